//! Measures a program, for a build's report.

use cartwheel_source::{Diagnostics, SourceFile};

use crate::program::Program;

/// How large a program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Its instructions, not counting the end of the code.
    pub instructions: usize,
    /// The bits in its data segment.
    pub data_bits: usize,
}

impl Size {
    /// Checks a program without starting it.
    pub fn of(file: &SourceFile) -> Result<Self, Diagnostics> {
        let program = Program::parse(file)?;
        Ok(Self { instructions: program.code.len() - 1, data_bits: program.data.len() as usize })
    }
}
