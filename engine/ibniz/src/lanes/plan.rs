//! What a batch is asked to do, and what comes of it.

use super::pool::Extent;
use crate::VideoMode;
use crate::cpu::{Context, Cpu, Memory, PAGE_WORDS, Pointers, Registers, Ring};

/// The most words that a pass in a batch may have on its stack.
pub const MAX_DEPTH: usize = 128;

/// Consecutive passes, on the guess that each leaves `balance` words.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub context: Context,
    /// As the first pass begins.
    pub pointers: Pointers,
    pub balance: u32,
    pub passes: usize,
    pub video_mode: VideoMode,
    pub time: u32,
    /// What `U` gives, unless that changes with each read.
    pub input: Option<i32>,
}

impl Plan {
    pub fn new(registers: &Registers, balance: u32, passes: usize) -> Self {
        let Registers { context, video_mode, time, .. } = *registers;
        let (pointers, input) = (registers.pointers[context as usize], registers.input.steady_value());
        Self { context, pointers, balance, passes, video_mode, time, input }
    }

    /// The stack pointer of the first pass while it has `depth` words.
    pub fn pointer_at(&self, depth: usize) -> u32 {
        self.pointers.stack.wrapping_add(depth as u32)
    }

    /// How many cells of the stack the passes up to this one may write.
    pub fn reach(&self, lane: usize) -> u32 {
        self.balance * lane as u32 + MAX_DEPTH as u32
    }

    /// The first pass for which a whereami at `depth` would flip the pages.
    pub fn first_to_flip(&self, depth: usize) -> usize {
        (PAGE_WORDS - self.pointers.stack % PAGE_WORDS).saturating_sub(depth as u32).div_ceil(self.balance) as usize
    }
}

/// Why a batch cannot run as planned. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This pass has to wait for those before it.
    From(usize),
    /// The first pass leaves this many words.
    Balance(u32),
}

/// The first pass does something that lanes cannot.
pub const SERIAL: Refusal = Refusal::From(0);

/// What a batch adds to a stack.
#[derive(Clone, Debug, Default)]
pub struct Growth {
    /// The cells above the old top. They go on past the new top, as programs can see what was popped.
    pub words: Vec<i32>,
    /// How far the pointer moves.
    pub advance: u32,
}

impl Growth {
    fn apply(&self, memory: &mut Memory, ring: Ring, pointer: &mut u32) {
        let (mut rest, mut at) = (&self.words[..], ring.address(pointer.wrapping_add(1)));
        while !rest.is_empty() {
            let (part, wrapped) = rest.split_at(rest.len().min((ring.base + ring.words) as usize - at));
            memory[at..][..part.len()].copy_from_slice(part);
            (rest, at) = (wrapped, ring.base as usize);
        }
        *pointer = pointer.wrapping_add(self.advance);
    }
}

/// Everything that the passes of a batch do to the machine.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub stack: Growth,
    pub returns: Growth,
    /// Addresses and words, in order.
    pub stores: Vec<(u32, i32)>,
    /// Where the batch relied on memory as it was.
    pub reads: Vec<Extent>,
    /// The instructions of all passes together.
    pub work: u64,
}

impl Effects {
    pub fn apply(&self, cpu: &mut Cpu) {
        let context = cpu.registers.context;
        let pointers = &mut cpu.registers.pointers[context as usize];
        self.stack.apply(&mut cpu.memory, context.stack(), &mut pointers.stack);
        self.returns.apply(&mut cpu.memory, context.returns(), &mut pointers.returns);
        self.stores.iter().for_each(|&(address, word)| cpu.memory[address as usize] = word);
    }
}
