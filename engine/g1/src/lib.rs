//! The g1 machine: its assembler, its program formats and its execution.
//!
//! `assemble` turns source into a [`Program`], which `G1` runs. A program is also read and written as `.g1b` and
//! as `.json`, the files that other g1 players take.
//!
//! ```
//! use cartwheel_g1::{G1, Options, Program, assemble};
//! use cartwheel_machine::{Engine, Input, Machine};
//! use cartwheel_source::{MemoryFiles, SourceFile};
//!
//! let source = SourceFile::new("dot.g1", "tick:\n  color 255 128 0\n  point 0 0\n");
//! let (assembly, _warnings) = assemble(&source, &MemoryFiles::default(), &Options::default())?;
//!
//! let file = assembly.program.to_g1b()?;
//! let program = Program::from_g1b("dot.g1b", &file)?;
//!
//! let mut machine = G1::new(program, Engine::Fast);
//! machine.run(&Input::default(), u64::MAX)?;
//! assert_eq!(machine.picture().rgba[..4], [255, 128, 0, 255]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! All are on by default.
//!
//! | feature | adds |
//! | --- | --- |
//! | `run` | the machine |
//! | `make` | the assembler and the disassembler |
//! | `native` | the back end that compiles with Cranelift. Without it the [portable fast path](G1::portable) gives the same results |

// The machine, its back end and the assembler each use their own part of what they share.
#![cfg_attr(not(all(feature = "native", feature = "make")), allow(dead_code))]

#[cfg(feature = "make")]
mod assembler;
#[cfg(feature = "make")]
mod disassemble;
mod formats;
mod instruction;
pub mod limits;
#[cfg(feature = "run")]
mod machine;
#[cfg(feature = "native")]
mod native;
pub mod parts;
#[cfg(feature = "run")]
mod portable;
mod program;

#[cfg(feature = "make")]
pub use assembler::{
    Assembly, Asset, DIRECTIVES, KEYWORDS, LIBRARY, MemoryMap, Options, Region, RegionKind, assemble, library_part_with,
};
#[cfg(feature = "make")]
pub use disassemble::disassemble;
pub use instruction::MNEMONICS;
#[cfg(feature = "run")]
pub use machine::{G1, SPEC};
pub use program::Program;
