//! Memory and registers: everything that instructions can change.

use serde::{Deserialize, Serialize};

use crate::VideoMode;
use crate::arithmetic::swap_halves;
use crate::data::Data;
use crate::input::InputDevice;

/// The words of memory.
pub const MEMORY_WORDS: usize = 1 << 20;
/// The words of a video page, one a pixel.
pub const PAGE_WORDS: u32 = 1 << 16;

/// No stack lies below this address.
pub const FIRST_STACK_CELL: u32 = Context::Audio.returns().base;

pub type Memory = [i32; MEMORY_WORDS];

/// The cell that a word on the stack names.
#[inline(always)]
pub fn address_of(word: i32) -> usize {
    swap_halves(word) as u32 as usize % MEMORY_WORDS
}

/// Which of the two stacks' pairs the code works on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Context {
    #[default]
    Video,
    Audio,
}

/// The part of memory in which a stack goes round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ring {
    pub base: u32,
    /// A power of two.
    pub words: u32,
}

impl Ring {
    /// The cell at any value of a stack pointer.
    #[inline(always)]
    pub fn address(self, pointer: u32) -> usize {
        (self.base + (pointer & (self.words - 1))) as usize % MEMORY_WORDS
    }
}

impl Context {
    pub const fn stack(self) -> Ring {
        match self {
            Self::Video => Ring { base: 0xE0000, words: 2 * PAGE_WORDS },
            Self::Audio => Ring { base: 0xD0000, words: 0x10000 },
        }
    }

    pub const fn returns(self) -> Ring {
        match self {
            Self::Video => Ring { base: 0xCC000, words: 0x4000 },
            Self::Audio => Ring { base: 0xC8000, words: 0x4000 },
        }
    }
}

impl VideoMode {
    /// Whether a whereami at this stack pointer completes a frame, after which the other page shows.
    ///
    /// In T mode every whereami at the start of a page does, even if that page is hidden already.
    #[inline(always)]
    pub(crate) fn flips_at(self, pointer: u32, showing_page: u32) -> bool {
        match self {
            Self::Tyx => pointer / PAGE_WORDS % 2 == showing_page,
            Self::T => pointer.is_multiple_of(PAGE_WORDS),
        }
    }
}

/// A context's stack pointers. They count on past their rings, which makes audio's its clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pointers {
    pub stack: u32,
    pub returns: u32,
}

/// The state outside memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Registers {
    pub context: Context,
    /// The next instruction, or `None` between two passes.
    pub next: Option<u32>,
    /// By context.
    pub pointers: [Pointers; 2],
    pub video_mode: VideoMode,
    /// 0 or 1.
    pub showing_page: u32,
    /// The video context's T.
    pub time: u32,
    /// The next bit that `G` reads.
    pub data_position: u32,
    pub input: InputDevice,
}

impl Registers {
    /// A context's stack pointer.
    pub fn stack_pointer(&self, context: Context) -> u32 {
        self.pointers[context as usize].stack
    }

    pub fn set_stack_pointer(&mut self, context: Context, pointer: u32) {
        self.pointers[context as usize].stack = pointer;
    }
}

/// Why execution stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    PassEnded,
    PageFlipped,
    Terminated,
    OutOfFuel,
}

#[derive(Clone)]
pub struct Cpu {
    pub memory: Box<Memory>,
    pub registers: Registers,
}

impl Cpu {
    /// The machine as a program finds it.
    pub fn new(data: &Data) -> Self {
        let mut registers = Registers { showing_page: 1, ..Registers::default() };
        registers.set_stack_pointer(Context::Audio, 1);
        let mut memory = vec![0; MEMORY_WORDS];
        data.fill(&mut memory);
        Self::from_parts(memory, registers)
    }

    /// `memory` must have [`MEMORY_WORDS`] words.
    pub fn from_parts(memory: Vec<i32>, registers: Registers) -> Self {
        Self { memory: memory.try_into().expect("memory has one size"), registers }
    }

    /// The page on the screen.
    pub fn showing(&self) -> &[i32] {
        &self.memory[Context::Video.stack().address(self.registers.showing_page * PAGE_WORDS)..][..PAGE_WORDS as usize]
    }
}
