//! The `.bpf` file: bitmap, mask, code.

use cartwheel_machine::LineMap;

use crate::instruction::{self, Opcode};

/// The width and height of the screen, the bitmap and the mask, in pixels.
pub const SCREEN_SIDE: usize = 255;
/// The size of the bitmap, and of the mask: red, green and blue for each pixel, row by row.
pub const IMAGE_BYTES: usize = SCREEN_SIDE * SCREEN_SIDE * 3;
/// The file offset, and so the location, of the first instruction.
pub const CODE_START: usize = 2 * IMAGE_BYTES;
/// The most code that a program may have.
pub const MAX_CODE_BYTES: usize = 2 << 20;

/// Why a file is no BPF program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProgramError {
    /// It has only this many bytes, too few for the graphics.
    #[error("a BPF program starts with {CODE_START} bytes of bitmap and mask, but this has only {0}")]
    TooShort(usize),
    /// Its code is longer than [`MAX_CODE_BYTES`].
    #[error("the program's code is larger than the limit of {} MiB", MAX_CODE_BYTES >> 20)]
    TooLong,
}

/// A program with its graphics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    file: Vec<u8>,
    lines: LineMap,
}

impl Program {
    /// Reads a `.bpf` file.
    pub fn read(file: &[u8]) -> Result<Self, ProgramError> {
        match file.len().checked_sub(CODE_START) {
            None => Err(ProgramError::TooShort(file.len())),
            Some(code) if code > MAX_CODE_BYTES => Err(ProgramError::TooLong),
            Some(_) => Ok(Self { file: file.to_vec(), lines: LineMap::default() }),
        }
    }

    /// Like [`Self::read`], with the error in words.
    pub fn from_bytes(file: &[u8]) -> Result<Self, String> {
        Self::read(file).map_err(|error| error.to_string())
    }

    /// Whether a file is certainly BPF: whole instructions after the graphics, and `End` as the last.
    pub fn looks_like(file: &[u8]) -> bool {
        let mut code = file.get(CODE_START..).unwrap_or_default();
        while let Some((opcode, operands)) = instruction::decode(code) {
            code = &code[1 + operands.len()..];
            if code.is_empty() {
                return opcode == Opcode::End;
            }
        }
        false
    }

    /// Adds the assembler's source lines, which faults and the debugger name.
    pub fn with_lines(self, lines: LineMap) -> Self {
        Self { lines, ..self }
    }

    /// The source lines, by file offset.
    pub fn lines(&self) -> &LineMap {
        &self.lines
    }

    /// The `.bpf` file.
    pub fn as_bytes(&self) -> &[u8] {
        &self.file
    }

    /// What `Draw` copies from.
    pub fn bitmap(&self) -> &[u8] {
        &self.file[..IMAGE_BYTES]
    }

    /// How clear each channel of each pixel of the bitmap is: 0 is opaque.
    pub fn mask(&self) -> &[u8] {
        &self.file[IMAGE_BYTES..CODE_START]
    }

    /// The instructions.
    pub fn code(&self) -> &[u8] {
        &self.file[CODE_START..]
    }
}
