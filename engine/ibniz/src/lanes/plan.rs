//! What a batch is asked to do, and what comes of it.

use super::extent::{Cover, Extent};
use super::habits::Habits;
use crate::VideoMode;
use crate::cpu::{Context, Cpu, MEMORY_WORDS, Memory, PAGE_WORDS, Pointers, Registers, Ring};
use crate::trial::Trial;

/// The most words that a lane may have on one of its stacks.
pub const MAX_DEPTH: usize = 128;

/// What one lane runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A whole pass.
    Pass,
    /// One round of the `X` loop whose body begins at `start`, and whose first lane has this count.
    Round { start: u32, count: u32 },
}

impl Unit {
    /// The words of the return stack that a lane takes over as it begins.
    pub fn returns(self, habits: &Habits) -> usize {
        if self == Self::Pass { habits.return_reach } else { 2 }
    }
}

/// Consecutive units, on the guess that they keep to their habits.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub unit: Unit,
    pub lanes: usize,
    pub habits: Habits,
    pub context: Context,
    /// Those of the first lane, below the words that it takes over.
    pub pointers: Pointers,
    pub video_mode: VideoMode,
    pub showing_page: u32,
    pub time: u32,
    /// The first bit that the first lane reads with `G`.
    pub data_position: u32,
    /// What `U` gives, unless that changes with each read.
    pub input: Option<i32>,
}

impl Plan {
    pub fn new(registers: &Registers, unit: Unit, habits: Habits, lanes: usize) -> Self {
        let Registers { context, video_mode, showing_page, time, data_position, .. } = *registers;
        let Pointers { stack, returns } = registers.pointers[context as usize];
        let pointers = Pointers {
            stack: stack.wrapping_sub(habits.reach as u32),
            returns: returns.wrapping_sub(unit.returns(&habits) as u32),
        };
        let input = registers.input.steady_value();
        Self { unit, lanes, habits, context, pointers, video_mode, showing_page, time, data_position, input }
    }

    /// The stack pointer of the first lane while it has `depth` words.
    pub fn pointer_at(&self, depth: usize) -> u32 {
        self.pointers.stack.wrapping_add(depth as u32)
    }

    /// The words that each lane ends with: those that it has taken over, and its balance.
    pub fn final_depth(&self) -> usize {
        self.habits.reach + self.habits.balance as usize
    }

    /// The first lane for which a whereami at `depth` may flip the pages.
    pub fn first_to_flip(&self, depth: usize) -> usize {
        let pointer = self.pointer_at(depth);
        if self.video_mode.flips_at(pointer, self.showing_page) {
            return 0;
        }
        match self.habits.balance {
            0 => self.lanes,
            balance => (PAGE_WORDS - pointer % PAGE_WORDS).div_ceil(balance) as usize,
        }
    }
}

/// Why a batch cannot run as planned. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This lane has to wait for those before it.
    From(u16),
    /// This lane takes a branch that is known to need a pass of its own.
    Alone(u16),
    /// A lane has read from memory what an earlier one changes.
    Conflict { writer: u16, reader: u16 },
    /// The first lane leaves this many words.
    Balance(i16),
    /// The first lane reads this many bits of data.
    DataBits(u16),
    /// A lane needs this many words more from under its own on the stack.
    Reach(u16),
    /// The same on the return stack.
    ReturnReach(u16),
    /// Words that lanes take over on the stack differ between them: a bit for each, from the top down.
    Varying(u32),
    /// Computed loads come near stores, so that only their addresses can tell them apart.
    NeedsAddresses,
}

impl Refusal {
    pub fn from_lane(lane: usize) -> Self {
        Self::From(lane.min(u16::MAX.into()) as u16)
    }
}

/// The running group does something that lanes cannot. The batch adds which lane is its first.
pub const SERIAL: Refusal = Refusal::From(0);

/// What a batch does to a stack.
#[derive(Clone, Debug, Default)]
pub struct Growth {
    /// How many of the old top words are written anew.
    pub below: u32,
    /// The cells from there on. They go on past the new top, as programs can see what was popped.
    pub words: Vec<i32>,
    /// How far the pointer moves.
    pub advance: u32,
}

impl Growth {
    /// The cells that it writes.
    fn addresses(&self, ring: Ring, pointer: u32) -> impl Iterator<Item = usize> + use<> {
        let under_first = pointer.wrapping_sub(self.below);
        (1..=self.words.len() as u32).map(move |offset| ring.address(under_first.wrapping_add(offset)))
    }

    fn apply(&self, memory: &mut Memory, ring: Ring, pointer: &mut u32) {
        let (mut rest, mut at) = (&self.words[..], ring.address(pointer.wrapping_sub(self.below).wrapping_add(1)));
        while !rest.is_empty() {
            let (part, wrapped) = rest.split_at(rest.len().min((ring.base + ring.words) as usize - at));
            memory[at..][..part.len()].copy_from_slice(part);
            (rest, at) = (wrapped, ring.base as usize);
        }
        *pointer = pointer.wrapping_add(self.advance);
    }
}

/// Everything that the lanes of a batch do to the machine.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub stack: Growth,
    pub returns: Growth,
    /// Addresses and words of the stores at computed addresses, in order.
    pub scattered: Vec<(u32, i32)>,
    /// Where those lie.
    pub scattered_over: Cover,
    /// The last word of each cell that lanes have stored into together. These come after the others.
    pub cells: Vec<(u32, i32)>,
    /// Where the batch relied on memory as it was.
    pub reads: Vec<Extent>,
    /// The next bit that `G` reads afterwards.
    pub data_position: u32,
    /// The instructions of all lanes together.
    pub work: u64,
}

impl Effects {
    pub fn apply_on_trial(&self, trial: &mut Trial) {
        let context = trial.registers().context;
        let Pointers { stack, returns } = trial.registers().pointers[context as usize];
        let stacks =
            self.stack.addresses(context.stack(), stack).chain(self.returns.addresses(context.returns(), returns));
        let stores = self.scattered.iter().chain(&self.cells).map(|&(address, _)| address as usize);
        self.apply(trial.unlock(stacks.chain(stores)));
    }

    pub fn apply(&self, cpu: &mut Cpu) {
        let context = cpu.registers.context;
        let pointers = &mut cpu.registers.pointers[context as usize];
        self.stack.apply(&mut cpu.memory, context.stack(), &mut pointers.stack);
        self.returns.apply(&mut cpu.memory, context.returns(), &mut pointers.returns);
        cpu.registers.data_position = self.data_position;

        for stores in [&self.scattered, &self.cells] {
            stores.iter().for_each(|&(address, word)| cpu.memory[address as usize % MEMORY_WORDS] = word);
        }
    }
}
