//! What is found out about a chunk before it is translated: its blocks, entries and loops.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use super::chunks::Chunks;
use crate::instruction::{Instruction, Opcode, Operand};
use crate::program::Image;

/// How many cells a loop keeps in registers, leaving some for its arithmetic.
const MOST_CARRIED: usize = 6;
/// How many targets a computed jump is compared with, before a table is quicker.
const MOST_GUESSES: usize = 6;

/// An instruction that can be reached other than from the one before it.
#[derive(Clone, Copy, Default)]
pub(super) struct Leader {
    /// Whether the function can be started here, and computed jumps can land here.
    pub is_entry: bool,
    /// Whether a jump may go back to it, so that every loop passes a check of the fuel.
    pub checks_fuel: bool,
}

/// An innermost loop.
pub(super) struct Loop {
    pub body: RangeInclusive<usize>,
    /// The cells that each round takes over from the round before.
    pub carried: Vec<i32>,
}

pub(super) struct Plan {
    pub range: Range<usize>,
    pub leaders: BTreeMap<usize, Leader>,
    /// In order, and apart from each other.
    pub loops: Vec<Loop>,
    /// For a cell that is jumped through, the leaders that the chunk stores in it: a subroutine's ways back.
    pub guesses: BTreeMap<i32, BTreeSet<usize>>,
}

impl Plan {
    pub fn new(image: &Image, chunks: &Chunks, chunk: usize) -> Self {
        let range = chunks.range(chunk);
        let mut leaders = BTreeMap::<usize, Leader>::new();
        let mut loop_ends = BTreeMap::new();
        for index in range.clone() {
            if let Some(target) = image.code[index].target().filter(|target| range.contains(target)) {
                leaders.entry(target).or_default().checks_fuel |= target <= index;
                loop_ends.extend((target <= index).then_some((target, index)));
            }
        }
        let loops = (loop_ends.iter())
            .filter(|&(&head, &end)| loop_ends.range(head..=end).count() == 1)
            .map(|(&head, &end)| Loop { body: head..=end, carried: carried_cells(image, &image.code[head..=end]) })
            .filter(|found| !found.carried.is_empty())
            .collect();

        let mut plan = Self { range: range.clone(), leaders: BTreeMap::new(), loops, guesses: BTreeMap::new() };
        for index in range {
            let leader = leaders.get(&index);
            // What only a computed jump can reach is most likely where a subroutine returns to.
            let is_cut_off = index == plan.range.start || !falls_through(image, &image.code[index - 1]);
            // Entries into the middle of a loop would spoil its registers; the interpreter soon reaches its head.
            let is_entry = match leader {
                Some(leader) => leader.checks_fuel || plan.loop_at(index).is_none(),
                None => is_cut_off,
            } || chunks.is_entered(index);
            if is_entry || leader.is_some() {
                plan.leaders.insert(index, Leader { is_entry, ..leader.copied().unwrap_or_default() });
            }
        }
        plan.guess_targets(&image.code[plan.range.clone()]);
        plan
    }

    fn guess_targets(&mut self, code: &[Instruction]) {
        for instruction in code {
            if let (Opcode::Jmp, Operand::Cell(cell)) = (instruction.opcode, instruction.slots[0]) {
                self.guesses.entry(cell).or_default();
            }
        }
        for instruction in code.iter().filter(|instruction| instruction.opcode == Opcode::Mov) {
            if let [Operand::Literal(cell), Operand::Literal(target), ..] = instruction.slots
                && let Some(targets) = self.guesses.get_mut(&cell)
                && self.leaders.contains_key(&(target as usize))
            {
                targets.insert(target as usize);
            }
        }
        self.guesses.retain(|_, targets| targets.len() <= MOST_GUESSES);
        for &target in self.guesses.values().flatten() {
            self.leaders.entry(target).or_default().checks_fuel = true;
        }
    }

    /// The position in [`Self::loops`] of the one that holds an instruction.
    pub fn loop_at(&self, instruction: usize) -> Option<usize> {
        let index = self.loops.partition_point(|found| *found.body.end() < instruction);
        self.loops.get(index).filter(|found| found.body.contains(&instruction)).map(|_| index)
    }

    pub fn entries(&self) -> impl Iterator<Item = usize> {
        self.leaders.iter().filter(|(_, leader)| leader.is_entry).map(|(&index, _)| index)
    }
}

/// The cells that an instruction reads at addresses which it names outright.
fn cells_read(instruction: &Instruction) -> impl Iterator<Item = i32> {
    instruction.operands().iter().enumerate().filter_map(|(position, &operand)| match operand {
        Operand::Cell(address) => Some(address),
        Operand::Literal(address) => (instruction.opcode == Opcode::Movp && position == 1).then_some(address),
    })
}

fn cell_written(instruction: &Instruction) -> Option<i32> {
    match instruction.slots[0] {
        Operand::Literal(address) if instruction.opcode.stores() => Some(address),
        _ => None,
    }
}

/// Whether an instruction is compiled. If so, every address that it names outright is inside memory.
pub(super) fn is_translated(image: &Image, instruction: &Instruction) -> bool {
    let is_inside = |address: i32| (address as u32) < image.meta.memory;
    match (instruction.opcode, instruction.slots[2]) {
        (Opcode::Putc | Opcode::Log | Opcode::Setch, _) | (Opcode::Div | Opcode::Mod, Operand::Literal(0)) => false,
        _ => cells_read(instruction).chain(cell_written(instruction)).all(is_inside),
    }
}

/// Whether compiled code can run on from an instruction into the next.
pub(super) fn falls_through(image: &Image, instruction: &Instruction) -> bool {
    let always_jumps = instruction.opcode == Opcode::Jmp
        && matches!(instruction.slots[1], Operand::Literal(condition) if condition != 0);
    !always_jumps && is_translated(image, instruction)
}

fn carried_cells(image: &Image, body: &[Instruction]) -> Vec<i32> {
    // Registers would not survive a call, which most rectangles do without, or a return to the interpreter.
    if body.iter().any(|it| it.opcode == Opcode::Line || !is_translated(image, it)) {
        return Vec::new();
    }
    let (mut read_first, mut written) = (BTreeSet::new(), BTreeSet::new());
    for instruction in body {
        read_first.extend(cells_read(instruction).filter(|cell| !written.contains(cell)));
        written.extend(cell_written(instruction));
    }
    read_first.intersection(&written).copied().take(MOST_CARRIED).collect()
}
