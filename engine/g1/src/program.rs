//! An assembled program, whichever format it came from.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use cartwheel_machine::{Location, Symbols};
use cartwheel_source::SourceFile;

use crate::formats::FormatError;
use crate::instruction::Instruction;
use crate::limits;

/// The cells at the start of memory that the machine writes before each tick.
pub(crate) const RESERVED_CELLS: usize = 13;

/// One of the four numbers that shape the machine.
pub(crate) struct Setting {
    pub name: &'static str,
    pub default: u32,
    range: RangeInclusive<u32>,
}

impl Setting {
    pub fn check(&self, value: i64) -> Result<u32, FormatError> {
        let outside =
            FormatError::Setting { name: self.name, value, least: *self.range.start(), most: *self.range.end() };
        u32::try_from(value).ok().filter(|value| self.range.contains(value)).ok_or(outside)
    }
}

/// In the order of [`Meta::values`].
pub(crate) const SETTINGS: [Setting; 4] = [
    Setting { name: "memory", default: 128, range: RESERVED_CELLS as u32..=limits::MEMORY_WORDS },
    Setting { name: "width", default: 100, range: 1..=limits::SCREEN_SIDE },
    Setting { name: "height", default: 100, range: 1..=limits::SCREEN_SIDE },
    Setting { name: "tickrate", default: 60, range: 1..=limits::TICK_RATE },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Meta {
    pub memory: u32,
    pub width: u32,
    pub height: u32,
    pub tick_rate: u32,
}

impl Meta {
    pub fn new(values: [i64; 4]) -> Result<Self, FormatError> {
        let [memory, width, height, tick_rate] = std::array::from_fn(|index| SETTINGS[index].check(values[index]));
        Ok(Self { memory: memory?, width: width?, height: height?, tick_rate: tick_rate? })
    }

    /// In the order in which the formats, and cells 8 to 11, hold them.
    pub fn values(self) -> [u32; 4] {
        [self.memory, self.width, self.height, self.tick_rate]
    }
}

/// Words that memory starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// Where the first of them lies.
    pub address: u32,
    /// The words.
    pub words: Vec<i32>,
}

/// Everything that decides what a program does.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Image {
    pub meta: Meta,
    pub code: Vec<Instruction>,
    pub start: Option<u32>,
    pub tick: Option<u32>,
    pub data: Vec<Entry>,
}

impl Image {
    /// An entry point as the formats hold it. One past the end runs nothing, like one at the end.
    pub fn entry_point(index: i32, instructions: usize) -> Option<u32> {
        u32::try_from(index).ok().map(|index| index.min(instructions as u32))
    }

    pub fn check_data(&self) -> Result<(), FormatError> {
        let memory = self.meta.memory;
        if self.data.iter().map(|entry| entry.words.len()).sum::<usize>() > limits::MEMORY_WORDS as usize {
            return Err(FormatError::TooMuchData);
        }
        match self.data.iter().find(|entry| u64::from(entry.address) + entry.words.len() as u64 > memory.into()) {
            Some(Entry { address, words }) => {
                Err(FormatError::DataOutsideMemory { words: words.len(), address: *address, memory })
            }
            None => Ok(()),
        }
    }
}

/// A line, counted from 1, of one of a program's source files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// The position of the file among them.
    pub file: u32,
    /// The line.
    pub number: u32,
}

/// Where an instruction comes from. The two differ only for one that a macro made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The line outside all macros.
    pub used: Line,
    /// The line that holds its text.
    pub written: Line,
}

/// What is known of a program's source.
#[derive(Debug, Default)]
pub(crate) struct Origins {
    pub files: Vec<Arc<str>>,
    /// One for each instruction, or none.
    pub lines: Vec<Origin>,
    /// The text of each file, or of none.
    pub texts: Vec<SourceFile>,
    /// The digit count of addresses written like `$007`, by instruction and operand, since JSON keeps them so.
    pub padded: BTreeMap<(usize, usize), usize>,
}

impl Origins {
    pub fn locate(&self, line: Line) -> Location {
        Location { file: self.files[line.file as usize].clone(), line: line.number }
    }
}

/// A checked program, cheap to clone. Two are equal if they run alike, whatever their source.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) image: Arc<Image>,
    pub(crate) origins: Arc<Origins>,
    symbols: Option<Arc<Symbols>>,
    /// Whether the stored form holds the symbols. That of assembly must not, since save states go by its hash.
    pub(crate) stores_symbols: bool,
}

impl Program {
    pub(crate) fn new(image: Image, origins: Origins) -> Self {
        Self { image: Arc::new(image), origins: Arc::new(origins), symbols: None, stores_symbols: false }
    }

    /// Adds the source's names, which leave the stored form as it is.
    pub(crate) fn with_symbols(self, symbols: Arc<Symbols>) -> Self {
        Self { symbols: Some(symbols), ..self }
    }

    /// Adds the source's names as a part of the stored form.
    pub(crate) fn with_stored_symbols(self, symbols: Arc<Symbols>) -> Self {
        Self { symbols: Some(symbols), stores_symbols: true, ..self }
    }

    /// The source's names for its procedures and its memory, where they are known.
    pub fn symbols(&self) -> Option<&Arc<Symbols>> {
        self.symbols.as_ref()
    }

    /// The screen's width and height in pixels.
    pub fn screen_size(&self) -> (u32, u32) {
        (self.image.meta.width, self.image.meta.height)
    }

    /// The words of memory.
    pub fn memory_size(&self) -> u32 {
        self.image.meta.memory
    }

    /// Ticks a second.
    pub fn tick_rate(&self) -> u32 {
        self.image.meta.tick_rate
    }

    /// How many instructions there are.
    pub fn instruction_count(&self) -> usize {
        self.image.code.len()
    }

    /// The source line of an instruction, where there is source. For one from a macro it is the line of the use.
    pub fn location(&self, instruction: usize) -> Option<Location> {
        self.origins.lines.get(instruction).map(|origin| self.origins.locate(origin.used))
    }

    /// The files that it was assembled from, the main one first; none if it was read from another format.
    pub fn sources(&self) -> &[SourceFile] {
        &self.origins.texts
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        self.image == other.image
    }
}

impl Eq for Program {}
