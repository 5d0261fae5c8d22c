//! Runs passes on trial, so that the machine keeps no trace of them.

use std::ops::{Index, IndexMut};

use crate::cpu::{Cpu, MEMORY_WORDS, Memory, Registers, Stop};
use crate::interpreter;
use crate::program::Program;

/// The words that are saved together before one of them is written.
const BLOCK: usize = 256;

/// A machine that is put back as it was when this is dropped.
///
/// It costs only what it changes, since some programs need one in every frame.
pub struct Trial<'a> {
    cpu: &'a mut Cpu,
    original_registers: Registers,
    journal: Journal,
}

impl<'a> Trial<'a> {
    pub fn of(cpu: &'a mut Cpu) -> Self {
        let journal = Journal { is_saved: [false; MEMORY_WORDS / BLOCK], blocks: Vec::new() };
        Self { original_registers: cpu.registers.clone(), cpu, journal }
    }

    pub fn cpu(&self) -> &Cpu {
        self.cpu
    }

    pub fn registers(&mut self) -> &mut Registers {
        &mut self.cpu.registers
    }

    /// As [`interpreter::run_pass`].
    pub fn run_pass(&mut self, program: &Program, fuel: &mut u64) -> Stop {
        let mut memory = Journalled { memory: &mut self.cpu.memory, journal: &mut self.journal };
        interpreter::run_pass_in(&mut memory, &mut self.cpu.registers, program, fuel)
    }

    /// The machine, for a change of its registers and of memory at these addresses alone.
    pub fn unlock(&mut self, addresses: impl Iterator<Item = usize>) -> &mut Cpu {
        addresses.for_each(|address| self.journal.save(&self.cpu.memory, address));
        self.cpu
    }
}

impl Drop for Trial<'_> {
    fn drop(&mut self) {
        std::mem::swap(&mut self.cpu.registers, &mut self.original_registers);
        for (block, words) in &self.journal.blocks {
            self.cpu.memory.as_chunks_mut().0[*block] = *words;
        }
    }
}

/// The blocks of memory that have been written, as they were before.
struct Journal {
    is_saved: [bool; MEMORY_WORDS / BLOCK],
    blocks: Vec<(usize, [i32; BLOCK])>,
}

impl Journal {
    #[inline]
    fn save(&mut self, memory: &Memory, address: usize) {
        if !self.is_saved[address / BLOCK] {
            self.save_block(memory, address / BLOCK);
        }
    }

    #[cold]
    fn save_block(&mut self, memory: &Memory, block: usize) {
        self.is_saved[block] = true;
        self.blocks.push((block, memory.as_chunks().0[block]));
    }
}

struct Journalled<'a> {
    memory: &'a mut Memory,
    journal: &'a mut Journal,
}

impl Index<usize> for Journalled<'_> {
    type Output = i32;

    #[inline]
    fn index(&self, address: usize) -> &i32 {
        &self.memory[address]
    }
}

impl IndexMut<usize> for Journalled<'_> {
    #[inline]
    fn index_mut(&mut self, address: usize) -> &mut i32 {
        self.journal.save(self.memory, address);
        &mut self.memory[address]
    }
}
