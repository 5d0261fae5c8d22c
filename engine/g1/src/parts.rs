//! A program taken apart, for compilers that make g1 programs without going through assembly text.

use std::sync::Arc;

use cartwheel_machine::Symbols;
use cartwheel_source::SourceFile;

pub use crate::instruction::{Instruction, Opcode, Operand};
pub use crate::program::{Entry, Line, Origin};
use crate::program::{Image, Meta, Origins};
use crate::{Program, limits};

/// Everything that a [`Program`] is made of.
#[derive(Clone, Debug, Default)]
pub struct Parts {
    /// The words of memory.
    pub memory: u32,
    /// The screen's width and height in pixels.
    pub screen: (u32, u32),
    /// Ticks a second.
    pub tick_rate: u32,
    /// The instructions.
    pub code: Vec<Instruction>,
    /// The instruction at which `start` begins.
    pub start: Option<u32>,
    /// The instruction at which each tick begins.
    pub tick: Option<u32>,
    /// What memory starts with.
    pub data: Vec<Entry>,
    /// The source files, the main one first.
    pub sources: Vec<SourceFile>,
    /// Where each instruction comes from, or nothing at all.
    pub lines: Vec<Origin>,
    /// The source's names. They are kept in the program's [stored form](Program::to_bytes).
    pub symbols: Symbols,
}

/// Why parts make no program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the program cannot be built: {0}")]
pub struct PartsError(String);

impl Program {
    /// Checks the parts against each other and against the [`limits`], and joins them.
    pub fn from_parts(parts: Parts) -> Result<Self, PartsError> {
        let Parts { memory, screen: (width, height), tick_rate, code, start, tick, data, sources, lines, symbols } =
            parts;
        let refuse = |cause: &str| Err(PartsError(cause.to_owned()));

        if code.len() > limits::INSTRUCTIONS || data.len() > limits::ENTRIES || sources.len() > limits::SOURCE_FILES {
            return refuse("it has too many instructions, data entries or source files");
        }
        if [start, tick].into_iter().flatten().any(|entry| entry as usize > code.len()) {
            return refuse("an entry point is outside its code");
        }
        let has_file = |origin: &Origin| (origin.used.file.max(origin.written.file) as usize) < sources.len();
        if !lines.is_empty() && (lines.len() != code.len() || !lines.iter().all(has_file)) {
            return refuse("its lines do not match its code and its sources");
        }

        let meta = Meta::new([memory, width, height, tick_rate].map(i64::from));
        let image = Image { meta: meta.map_err(|cause| PartsError(cause.to_string()))?, code, start, tick, data };
        image.check_data().map_err(|cause| PartsError(cause.to_string()))?;

        let files = sources.iter().map(|file| file.name().into()).collect();
        let origins = Origins { files, lines, texts: sources, ..Origins::default() };
        Ok(Self::new(image, origins).with_stored_symbols(Arc::new(symbols)))
    }

    /// A copy of everything that it is made of. Without the text of its sources it has no lines either.
    pub fn to_parts(&self) -> Parts {
        Parts {
            memory: self.memory_size(),
            screen: self.screen_size(),
            tick_rate: self.tick_rate(),
            code: self.image.code.clone(),
            start: self.image.start,
            tick: self.image.tick,
            data: self.image.data.clone(),
            sources: self.sources().to_vec(),
            lines: if self.sources().is_empty() { Vec::new() } else { self.origins.lines.clone() },
            symbols: self.symbols().map(|symbols| Symbols::clone(symbols)).unwrap_or_default(),
        }
    }
}
