//! Arithmetic that has to wait for what lanes hand to each other.
//!
//! A carried word is not known while the batch follows the code, so whatever is computed from it is
//! pending: it has a vector, but only its formula is noted. The vectors are filled in afterwards.
//! Where the batch needs a pending value's words to go on, for a branch or an address, they are
//! computed from the carried words as guessed, and the tape remembers that it has been observed.
//!
//! The tape owns every value that it names, so none of their vectors is reused or written over.

use super::kernels::{self, Operand};
use super::mask::Mask;
use super::pool::{Pool, Value};
use crate::arithmetic::{Binary, Unary};

/// Further arithmetic on pending values observes them.
const MAX_ENTRIES: usize = 320;

#[derive(Clone, Copy)]
pub enum Formula {
    /// The words that the lanes get for a carry. Its vector has them, unless they are all guessed as one word.
    Carry {
        index: usize,
        guess: Option<i32>,
    },
    Unary(Unary, Value),
    Binary(Binary, Value, Value),
    /// The entry's mask has the lanes that get `taken`.
    Blend {
        kept: Value,
        taken: Value,
    },
}

impl Formula {
    pub fn operands(self) -> impl Iterator<Item = Value> {
        match self {
            Self::Carry { .. } => [None, None],
            Self::Unary(_, a) => [Some(a), None],
            Self::Binary(_, a, b) | Self::Blend { kept: a, taken: b } => [Some(a), Some(b)],
        }
        .into_iter()
        .flatten()
    }
}

pub struct Entry {
    pub formula: Formula,
    pub mask: Mask,
    pub result: Value,
    /// A bit for each carry that it depends on.
    pub carries: u64,
}

#[derive(Default)]
pub struct Tape {
    /// Each comes after its operands.
    pub entries: Vec<Entry>,
    /// How many entries have their words, from guesses or solved.
    observed: usize,
}

impl Tape {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.observed = 0;
    }

    /// Whether the batch has gone by guessed words, and so holds only if they are right.
    pub fn is_observed(&self) -> bool {
        self.observed > 0
    }

    /// Notes that every vector has its true words, which observing must not replace with guesses.
    pub fn mark_solved(&mut self) {
        self.observed = self.entries.len();
    }

    /// A bit for each carry that a value depends on.
    pub fn carries_of(&self, value: Value) -> u64 {
        value.pending().map_or(0, |entry| self.entries[entry].carries)
    }
}

impl Pool {
    /// Notes a formula and gives its result. If the tape is full, its operands are observed instead.
    #[inline(never)]
    pub fn postpone(&mut self, formula: Formula, mask: &Mask) -> Option<Value> {
        if self.tape.entries.len() == MAX_ENTRIES {
            formula.operands().for_each(|operand| self.observe(operand));
            return None;
        }

        let mut carries = if let Formula::Carry { index, .. } = formula { 1 << index } else { 0 };
        for operand in formula.operands() {
            carries |= self.tape.carries_of(operand);
            self.share(operand);
        }
        let result = self.allocate().with_entry(self.tape.entries.len());
        self.tape.entries.push(Entry { formula, mask: *mask, result, carries });
        Some(self.share(result))
    }

    /// Gives a value its words, from the guesses if it is pending.
    #[inline(always)]
    pub fn observe(&mut self, value: Value) {
        if let Some(entry) = value.pending().filter(|&entry| entry >= self.tape.observed) {
            self.observe_through(entry);
        }
    }

    #[inline(never)]
    fn observe_through(&mut self, last: usize) {
        self.tape.entries[self.tape.observed..=last].iter().for_each(|entry| self.compute(entry));
        self.tape.observed = last + 1;
    }

    /// Fills an entry's vector from those of its operands.
    pub fn compute(&self, entry: &Entry) {
        let (out, mask) = (self.vector(entry.result), &entry.mask);
        match entry.formula {
            Formula::Carry { guess: None, .. } => {}
            Formula::Carry { guess: Some(word), .. } => kernels::copy(Operand::Same(word), out, mask),
            Formula::Unary(operation, a) => kernels::unary(operation, self.vector(a), out, mask),
            Formula::Binary(operation, a, b) => kernels::binary(operation, self.operand(a), self.operand(b), out, mask),
            Formula::Blend { kept, taken } => {
                kernels::copy(self.operand(kept), out, &Mask::ALL);
                kernels::blend(self.operand(taken), out, mask);
            }
        }
    }
}
