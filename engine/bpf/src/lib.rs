//! BPF 1.0: 256 registers, a 255x255 screen, and one bitmap that is drawn through a mask.
//!
//! `assemble` turns source into a [`Program`], which is a `.bpf` file, and `Bpf` runs it:
//!
//! ```
//! use cartwheel_bpf::{Bpf, Options, assemble};
//! use cartwheel_machine::{Input, Machine};
//! use cartwheel_source::{MemoryFiles, SourceFile};
//!
//! // Set register 1 to 6, multiply it by 7, and print it.
//! let source = SourceFile::new("answer.asm", "Do 1 10 1 6\nDo 1 40 1 7\nEcho 1\n");
//! let (assembly, _warnings) = assemble(&source, &MemoryFiles::default(), &Options::default())?;
//!
//! let mut machine = Bpf::new(assembly.program);
//! machine.run(&Input::default(), u64::MAX)?;
//! assert_eq!(machine.take_text(), b"42\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The feature `run` is the machine, and `make` the assembler and the disassembler. Both are on by default.

#![forbid(unsafe_code)]
// The machine and the assembler each use their own part of what they share.
#![cfg_attr(not(all(feature = "run", feature = "make")), allow(dead_code))]

#[cfg(feature = "make")]
mod assembler;
#[cfg(feature = "run")]
mod clock;
#[cfg(feature = "make")]
mod disassemble;
mod instruction;
#[cfg(feature = "run")]
mod machine;
#[cfg(feature = "run")]
mod processor;
mod program;
mod registers;
#[cfg(feature = "run")]
mod screen;

#[cfg(feature = "make")]
pub use cartwheel_assembler::Region;
pub use cartwheel_machine::LineMap;
use cartwheel_machine::Spec;

#[cfg(feature = "make")]
pub use assembler::{Assembly, DIRECTIVES, KEYWORDS, Options, assemble, assemble_with_variables};
#[cfg(feature = "make")]
pub use disassemble::disassemble;
pub use instruction::MNEMONICS;
#[cfg(feature = "run")]
pub use machine::Bpf;
pub use program::{CODE_START, IMAGE_BYTES, MAX_CODE_BYTES, Program, ProgramError, SCREEN_SIDE};

/// The machine's fixed facts.
pub const SPEC: Spec = Spec {
    name: "bpf",
    title: "BPF",
    sample_rate: None,
    buttons: &["up", "down", "left", "right", "z", "x", "enter", "space", "click"],
    has_pointer: true,
    has_typing: false,
};
