//! Words that each lane hands to the next, in a memory cell or on the stack.
//!
//! Once the batch has followed the code, the [tape](super::tape) says how what a lane hands on
//! comes from what it got. A carry that does not depend on itself is only moved over by a lane. Those
//! that do form a [`Chain`], the one part of a batch that runs lane by lane.
//!
//! Solving is only a way to good guesses. A batch counts when each lane has got exactly what the one
//! before has handed on, which is checked last.

use super::chain::{Chain, ChainRunner};
use super::cost::Cost;
use super::kernels::{self, Operand};
use super::mask::{LANES, Mask, set_bits};
use super::pool::{Pool, Value};
use super::tape::Formula;

pub struct Carry {
    /// The word that the first lane gets.
    pub first: i32,
    /// What each lane is likely to get. While this is empty, the guess is that all get `first`.
    guesses: Vec<i32>,
    /// The pending value that each lane gets.
    pub input: Value,
    /// What each lane hands on.
    pub output: Value,
}

#[derive(Default)]
pub struct Carries {
    list: Vec<Carry>,
    runner: ChainRunner,
    /// What chains have cost since this was last taken.
    pub cost: Cost,
}

impl Carries {
    /// Begins a batch, with the words that its first lane gets.
    pub fn begin(&mut self, first_words: impl Iterator<Item = i32>) {
        let none = Value::same(0);
        self.list.clear();
        self.list.extend(first_words.map(|first| Carry { first, guesses: Vec::new(), input: none, output: none }));
    }

    /// A carry's value as the lanes begin, which the receiver owns.
    pub fn input(&mut self, pool: &mut Pool, index: usize, lanes: &Mask) -> Value {
        let carry = &mut self.list[index];
        let formula = Formula::Carry { index, guess: carry.guesses.is_empty().then_some(carry.first) };
        carry.input = pool.postpone(formula, lanes).expect("the tape begins with the carries");
        kernels::copy_in(&carry.guesses, pool.vector(carry.input).words());
        carry.input
    }

    pub fn set_output(&mut self, index: usize, output: Value) {
        self.list[index].output = output;
    }

    /// Gives every pending value its true words, or else the first lane that went by a wrong guess.
    ///
    /// After an error the guesses are better, and following the code again may succeed.
    pub fn settle(&mut self, pool: &mut Pool, lanes: usize) -> Result<(), usize> {
        if self.list.is_empty() {
            return Ok(());
        }
        if !pool.tape.is_observed() {
            self.solve(pool, lanes);
            pool.tape.mark_solved();
            let checked = self.check(pool, lanes);
            debug_assert!(checked.is_ok(), "the carries were solved wrongly");
            return checked;
        }

        pool.observe(pool.tape.entries[pool.tape.entries.len() - 1].result);
        self.check(pool, lanes).inspect_err(|_| {
            self.solve(pool, lanes);
            for carry in &mut self.list {
                carry.guesses.resize(lanes, 0);
                pool.operand(carry.input).read(&mut carry.guesses);
            }
        })
    }

    /// Finds the first lane that has not got what the one before hands on.
    fn check(&self, pool: &Pool, lanes: usize) -> Result<(), usize> {
        let first_wrong = |carry: &Carry| {
            let got = &pool.vector(carry.input).words()[1..lanes];
            match pool.operand(carry.output) {
                Operand::Each(handed_on) => kernels::first_difference(got, handed_on.words()),
                Operand::Same(handed_on) => got.iter().position(|got| got.get() != handed_on),
            }
        };
        self.list.iter().filter_map(first_wrong).min().map_or(Ok(()), |sender| Err(sender + 1))
    }

    /// Works out the carries in the order in which they need each other, and all else in lanes between them.
    fn solve(&mut self, pool: &Pool, lanes: usize) {
        let mut open = u64::MAX >> (64 - self.list.len());
        while open != 0 {
            let circles = set_bits(open).map(|index| self.needed_for(pool, index, open));
            let circle = circles.min_by_key(|circle| circle.count_ones()).expect("one is open");

            let carry = &self.list[circle.trailing_zeros() as usize];
            if pool.tape.carries_of(carry.output) & open == 0 {
                let mut words = [carry.first; LANES];
                pool.operand(carry.output).read(&mut words[1..lanes]);
                kernels::copy_in(&words, pool.vector(carry.input).words());
            } else {
                let chain = Chain::extract(pool, &self.list, circle);
                self.cost += chain.cost(lanes as u64);
                self.runner.run(&chain, pool, &self.list, lanes);
            }

            // The tape begins with the carries themselves.
            open &= !circle;
            let formulas = pool.tape.entries[self.list.len()..].iter();
            let ready = formulas.filter(|entry| entry.carries & circle != 0 && entry.carries & open == 0);
            ready.for_each(|entry| pool.compute(entry));
        }
    }

    /// A bit for a carry, and for each of the `open` ones that it needs, at first hand or not.
    fn needed_for(&self, pool: &Pool, index: usize, open: u64) -> u64 {
        let (mut needed, mut visited) = (1 << index, 0);
        while let Some(next) = set_bits(needed & !visited).next() {
            needed |= pool.tape.carries_of(self.list[next].output) & open;
            visited |= 1 << next;
        }
        needed
    }
}
