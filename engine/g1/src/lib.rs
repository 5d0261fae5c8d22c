//! The g1 machine: its assembler, its program formats and its execution.
//!
//! [`assemble`] turns source into a [`Program`], which [`G1`] runs.

mod assembler;
mod disassemble;
mod formats;
mod instruction;
pub mod limits;
mod machine;
mod native;
mod program;

pub use assembler::{Assembly, Asset, DIRECTIVES, KEYWORDS, MemoryMap, Options, Region, RegionKind, assemble};
pub use disassemble::disassemble;
pub use instruction::MNEMONICS;
pub use machine::{G1, SPEC};
pub use program::Program;
