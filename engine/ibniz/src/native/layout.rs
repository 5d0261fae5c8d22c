//! Finds the blocks of a window.

use std::ops::Range;

use crate::program::{Op, Program};

pub struct Layout {
    pub range: Range<usize>,
    /// For each instruction, whether control may arrive from elsewhere. A computed jump to any
    /// other instruction is interpreted until it reaches one of these.
    entries: Vec<bool>,
}

impl Layout {
    pub fn new(program: &Program, range: Range<usize>) -> Self {
        let mut entries = vec![false; range.len()];
        let mut mark = |place: usize| {
            if range.contains(&place) {
                entries[place - range.start] = true;
            }
        };
        mark(range.start);
        for (at, &op) in program.code.iter().enumerate() {
            match (op, program.code.get(at + 1)) {
                (Op::If(place) | Op::Else(place) | Op::Define(place), _) => mark(place as usize),
                (Op::Literal(word), Some(Op::Jump)) => mark(program.place(word) as usize),
                _ => {}
            }
            if never_falls_through(op) || matches!(op, Op::Times | Op::Do) {
                mark(at + 1);
            }
        }
        Self { range, entries }
    }

    pub fn is_entry(&self, place: u32) -> bool {
        self.entries.get((place as usize).wrapping_sub(self.range.start)).is_some_and(|&is_entry| is_entry)
    }

    /// The end of the run of instructions from `start`, which all happen if the first does.
    pub fn end_of_run(&self, program: &Program, start: usize) -> usize {
        let begins_run = |&at: &usize| {
            self.is_entry(at as u32)
                || matches!(program.code[at - 1], Op::If(_) | Op::Loop | Op::While)
                || matches!(program.code[at], Op::WhereAmI | Op::UserInput | Op::Terminate)
        };
        (start + 1..self.range.end).find(begins_run).unwrap_or(self.range.end)
    }

    /// Where the `L` or `]` at `end` most likely goes back to.
    pub fn likely_start_of_loop(&self, program: &Program, end: usize) -> Option<u32> {
        let (mut inner, mut nearest) = (0, None);
        for at in (self.range.start..end).rev() {
            match program.code[at] {
                Op::Loop | Op::While => inner += 1,
                Op::Times | Op::Do if inner == 0 => return Some(at as u32 + 1),
                Op::Times | Op::Do => (inner, nearest) = (inner - 1, nearest.or(Some(at as u32 + 1))),
                _ => {}
            }
        }
        nearest
    }
}

pub fn never_falls_through(op: Op) -> bool {
    matches!(op, Op::Else(_) | Op::Define(_) | Op::Jump | Op::Return | Op::Visit | Op::EndPass | Op::Terminate)
}
