//! BytePusher: 16 MiB of memory, one instruction, 216 colours and 8-bit sound.
//!
//! A program is the start of memory. `assemble` makes one from ByteByteJump source, and `BytePusher` runs it:
//!
//! ```
//! use cartwheel_bytepusher::BytePusher;
//! use cartwheel_machine::{Engine, Input, Machine};
//!
//! let program = [
//!     0, 0, // the keys
//!     0, 0, 8, // where each frame starts
//!     1, // the picture is at 010000
//!     2, 0, // the sound is at 020000
//!     0, 0, 17, 1, 0, 0, 0, 0, 8, // copy byte 17 to the first pixel, for ever
//!     180, // red
//! ];
//! let mut machine = BytePusher::load(&program, Engine::Fast)?;
//! machine.run(&Input::default(), u64::MAX)?;
//! assert_eq!(machine.picture().rgba[..4], [255, 0, 0, 255]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `run` is the machine, and `make` the assembler. Both are on by default.

#![forbid(unsafe_code)]
// The machine and the assembler each use their own part of what they share.
#![cfg_attr(not(all(feature = "run", feature = "make")), allow(dead_code))]

#[cfg(feature = "make")]
mod assembler;
#[cfg(feature = "run")]
mod fast;
#[cfg(feature = "run")]
mod machine;
mod memory;
mod output;

#[cfg(feature = "make")]
pub use cartwheel_assembler::Region;
pub use cartwheel_machine::LineMap;
use cartwheel_machine::Spec;

#[cfg(feature = "make")]
pub use assembler::{Assembly, Asset, DIRECTIVES, MNEMONICS, Options, assemble, assemble_with_variables};
#[cfg(feature = "run")]
pub use machine::{BytePusher, ProgramTooLarge};
pub use memory::MEMORY_BYTES;
pub use output::{PALETTE, SAMPLES_PER_FRAME, SCREEN_SIDE};

/// The machine's fixed facts.
pub const SPEC: Spec = Spec {
    name: "bytepusher",
    title: "BytePusher",
    sample_rate: Some(15_360),
    buttons: &["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "A", "B", "C", "D", "E", "F"],
    has_pointer: false,
    has_typing: false,
};

/// How many instructions run in every frame.
pub const INSTRUCTIONS_PER_FRAME: u32 = 65_536;
