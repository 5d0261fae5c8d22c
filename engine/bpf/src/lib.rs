//! BPF 1.0: 256 registers, a 255x255 screen, and one bitmap that is drawn through a mask.

#![forbid(unsafe_code)]

mod assembler;
mod clock;
mod disassemble;
mod instruction;
mod machine;
mod processor;
mod program;
mod registers;
mod screen;

pub use cartwheel_assembler::{LineMap, Region};
use cartwheel_machine::Spec;

pub use assembler::{Assembly, DIRECTIVES, KEYWORDS, Options, assemble};
pub use disassemble::disassemble;
pub use instruction::MNEMONICS;
pub use machine::Bpf;
pub use program::{CODE_START, IMAGE_BYTES, MAX_CODE_BYTES, Program, SCREEN_SIDE};

/// The machine's fixed facts.
pub const SPEC: Spec = Spec {
    name: "bpf",
    title: "BPF",
    sample_rate: None,
    buttons: &["up", "down", "left", "right", "z", "x", "enter", "space", "click"],
    has_pointer: true,
    has_typing: false,
};
