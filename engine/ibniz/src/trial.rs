//! Runs passes on trial, so that the machine keeps no trace of them.

use std::ops::{Index, IndexMut};

use crate::cpu::{Cpu, MEMORY_WORDS, Memory, Registers, Stop};
use crate::interpreter;
use crate::program::Program;

/// The words that are copied together when one of them is written.
const BLOCK: usize = 1024;

/// A copy of a machine that costs only what it changes. Some programs need one in every frame.
pub struct Trial<'a> {
    pub memory: CopyOnWrite<'a>,
    pub registers: Registers,
}

impl<'a> Trial<'a> {
    pub fn of(cpu: &'a Cpu) -> Self {
        let memory = CopyOnWrite { original: &cpu.memory, copies: vec![None; MEMORY_WORDS / BLOCK] };
        Self { memory, registers: cpu.registers.clone() }
    }

    /// As [`interpreter::run_pass`].
    pub fn run_pass(&mut self, program: &Program, fuel: &mut u64) -> Stop {
        interpreter::run_pass_in(&mut self.memory, &mut self.registers, program, fuel)
    }
}

pub struct CopyOnWrite<'a> {
    original: &'a Memory,
    copies: Vec<Option<Box<[i32; BLOCK]>>>,
}

impl Index<usize> for CopyOnWrite<'_> {
    type Output = i32;

    #[inline]
    fn index(&self, address: usize) -> &i32 {
        match &self.copies[address / BLOCK] {
            Some(copy) => &copy[address % BLOCK],
            None => &self.original[address],
        }
    }
}

impl IndexMut<usize> for CopyOnWrite<'_> {
    #[inline]
    fn index_mut(&mut self, address: usize) -> &mut i32 {
        let copy = self.copies[address / BLOCK].get_or_insert_with(|| copy_block(self.original, address / BLOCK));
        &mut copy[address % BLOCK]
    }
}

#[cold]
fn copy_block(memory: &Memory, block: usize) -> Box<[i32; BLOCK]> {
    Box::new(memory.as_chunks().0[block])
}
