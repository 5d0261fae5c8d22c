//! Keeps stack slots and memory cells in registers from one entry of a window to the next.
//!
//! The stacks are part of memory, and programs look there. So every slot that has changed, popped
//! or not, is written back before a branch and before any access that might reach it.

use std::collections::BTreeMap;

use cartwheel_jit::codegen::ir::types::I32;
use cartwheel_jit::codegen::ir::{InstBuilder, Value};
use cartwheel_jit::frontend::Variable;

use super::arithmetic::{Emitter, TRUSTED, Word};
use crate::arithmetic::Binary;
use crate::cpu::{FIRST_STACK_CELL, MEMORY_WORDS, Ring, address_of};

pub struct Stack {
    pub ring: Ring,
    /// Holds the stack pointer wherever the stack has been written back.
    pub variable: Variable,
    memory: Value,
    /// The stack pointer at the last entry.
    origin: Option<Word>,
    /// How far the pointer has moved since.
    moved: u32,
    /// By distance from `origin` round the ring; each with whether memory lacks it.
    slots: BTreeMap<u32, (Word, bool)>,
}

impl Stack {
    pub fn new(ring: Ring, variable: Variable, memory: Value) -> Self {
        Self { ring, variable, memory, origin: None, moved: 0, slots: BTreeMap::new() }
    }

    pub fn pointer(&mut self, emit: &mut Emitter) -> Word {
        self.pointer_at(emit, self.moved)
    }

    /// The item `down` below the top.
    pub fn get(&mut self, emit: &mut Emitter, down: u32) -> Word {
        let slot = self.slot(down);
        if let Some(&(word, _)) = self.slots.get(&slot) {
            return word;
        }
        let pointer = self.pointer_at(emit, slot);
        let word = self.read(emit, pointer);
        self.slots.insert(slot, (word, false));
        word
    }

    pub fn set(&mut self, down: u32, word: Word) {
        self.slots.insert(self.slot(down), (word, true));
    }

    pub fn push(&mut self, word: Word) {
        self.moved = self.moved.wrapping_add(1);
        self.set(0, word);
    }

    pub fn drop(&mut self, count: u32) {
        self.moved = self.moved.wrapping_sub(count);
    }

    pub fn pop(&mut self, emit: &mut Emitter) -> Word {
        let word = self.get(emit, 0);
        self.drop(1);
        word
    }

    /// [`Self::get`] at a depth that may not be known yet.
    pub fn pick(&mut self, emit: &mut Emitter, down: Word) -> Word {
        if let Some(down) = down.known {
            return self.get(emit, down as u32);
        }
        let pointer = self.reach_down(emit, down);
        self.read(emit, pointer)
    }

    /// [`Self::set`] at a depth that may not be known yet.
    pub fn bury(&mut self, emit: &mut Emitter, down: Word, word: Word) {
        if let Some(down) = down.known {
            return self.set(down as u32, word);
        }
        let pointer = self.reach_down(emit, down);
        self.write(emit, pointer, word);
        self.slots.clear();
    }

    fn reach_down(&mut self, emit: &mut Emitter, down: Word) -> Word {
        self.write_back(emit);
        let top = self.pointer(emit);
        emit.binary(Binary::Subtract, top, down)
    }

    fn write_back(&mut self, emit: &mut Emitter) {
        let changed = self
            .slots
            .iter_mut()
            .filter_map(|(&slot, (word, changed))| std::mem::take(changed).then_some((slot, *word)));
        for (slot, word) in changed.collect::<Vec<_>>() {
            let pointer = self.pointer_at(emit, slot);
            self.write(emit, pointer, word);
        }
        if self.moved != 0 || self.origin.is_some() {
            let pointer = self.pointer(emit);
            emit.builder.def_var(self.variable, pointer.value);
        }
    }

    fn slot(&self, down: u32) -> u32 {
        self.moved.wrapping_sub(down) % self.ring.words
    }

    fn pointer_at(&mut self, emit: &mut Emitter, distance: u32) -> Word {
        let origin = *self.origin.get_or_insert_with(|| emit.builder.use_var(self.variable).into());
        if distance == 0 { origin } else { emit.with(origin, Binary::Add, distance as i32) }
    }

    fn read(&self, emit: &mut Emitter, pointer: Word) -> Word {
        let address = emit.element(self.memory, pointer, self.ring.words);
        emit.builder.ins().load(I32, TRUSTED, address, self.ring.base as i32 * 4).into()
    }

    fn write(&self, emit: &mut Emitter, pointer: Word, word: Word) {
        let address = emit.element(self.memory, pointer, self.ring.words);
        emit.builder.ins().store(TRUSTED, word.value, address, self.ring.base as i32 * 4);
    }
}

/// Both stacks, and the cells below them.
pub struct Storage {
    pub stack: Stack,
    pub returns: Stack,
    /// Cells whose word is in a register as well as in memory.
    cells: BTreeMap<usize, Word>,
}

impl Storage {
    pub fn new(stack: Stack, returns: Stack) -> Self {
        Self { stack, returns, cells: BTreeMap::new() }
    }

    /// Makes memory and the pointers' variables true.
    pub fn write_back(&mut self, emit: &mut Emitter) {
        self.stack.write_back(emit);
        self.returns.write_back(emit);
    }

    /// Begins at an entry, where nothing is in registers.
    pub fn enter(&mut self) {
        self.forget_words();
        for stack in [&mut self.stack, &mut self.returns] {
            (stack.origin, stack.moved) = (None, 0);
        }
    }

    /// `@` of an address as programs write it.
    pub fn load(&mut self, emit: &mut Emitter, address: Word) -> Word {
        let memory = self.stack.memory;
        let Some(cell) = plain_cell(address) else {
            let address = self.anywhere(emit, address);
            return emit.builder.ins().load(I32, TRUSTED, address, 0).into();
        };
        *self.cells.entry(cell).or_insert_with(|| emit.builder.ins().load(I32, TRUSTED, memory, cell as i32 * 4).into())
    }

    pub fn store(&mut self, emit: &mut Emitter, address: Word, word: Word) {
        if let Some(cell) = plain_cell(address) {
            emit.builder.ins().store(TRUSTED, word.value, self.stack.memory, cell as i32 * 4);
            self.cells.insert(cell, word);
        } else {
            let address = self.anywhere(emit, address);
            emit.builder.ins().store(TRUSTED, word.value, address, 0);
            self.forget_words();
        }
    }

    /// Prepares for an access that may reach a stack.
    fn anywhere(&mut self, emit: &mut Emitter, address: Word) -> Value {
        self.write_back(emit);
        let index = emit.swap_halves(address);
        emit.element(self.stack.memory, index, MEMORY_WORDS as u32)
    }

    fn forget_words(&mut self) {
        self.stack.slots.clear();
        self.returns.slots.clear();
        self.cells.clear();
    }
}

/// The cell that an address names, if that is known and in no stack.
fn plain_cell(address: Word) -> Option<usize> {
    address.known.map(address_of).filter(|&cell| cell < FIRST_STACK_CELL as usize)
}
