//! BytePusher: 16 MiB of memory, one instruction, 216 colours and 8-bit sound.

#![forbid(unsafe_code)]

mod assembler;
mod fast;
mod machine;
mod memory;
mod output;

pub use cartwheel_assembler::{LineMap, Region};
use cartwheel_machine::Spec;

pub use assembler::{Assembly, Asset, DIRECTIVES, MNEMONICS, Options, assemble};
pub use machine::BytePusher;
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
