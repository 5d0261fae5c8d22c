//! Finds the blocks of a window.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::arithmetic::swap_halves;
use crate::program::{Op, Program};

/// A loop is unrolled if that makes no more instructions than this.
const MAX_UNROLLED: usize = 32;

pub struct Layout {
    pub range: Range<usize>,
    /// For each instruction, whether control may arrive from elsewhere. A computed jump to any
    /// other instruction is interpreted until it reaches one of these.
    entries: Vec<bool>,
    /// The loops that are written out in full, by their `L`: where the body starts, and the rounds.
    unrolled: BTreeMap<usize, (usize, usize)>,
}

impl Layout {
    pub fn new(program: &Program, range: Range<usize>) -> Self {
        let mut layout = Self { entries: vec![false; range.len()], range, unrolled: BTreeMap::new() };
        layout.mark(layout.range.start);
        for (at, &op) in program.code.iter().enumerate() {
            match (op, program.code.get(at + 1)) {
                (Op::If(place) | Op::Else(place) | Op::Define(place), _) => layout.mark(place as usize),
                (Op::Literal(word), Some(Op::Jump)) => layout.mark(program.place(word) as usize),
                _ => {}
            }
            if never_falls_through(op) || op == Op::Do {
                layout.mark(at + 1);
            }
        }
        for at in layout.range.clone().filter(|&at| program.code[at] == Op::Times) {
            match layout.short_loop(program, at) {
                Some((end, rounds)) => drop(layout.unrolled.insert(end, (at + 1, rounds))),
                None => layout.mark(at + 1),
            }
        }
        layout
    }

    fn mark(&mut self, place: usize) {
        if self.range.contains(&place) {
            self.entries[place - self.range.start] = true;
        }
    }

    /// The `L` and the rounds of an idiom such as `4X3)L`, in which nothing can disturb the count.
    fn short_loop(&self, program: &Program, times: usize) -> Option<(usize, usize)> {
        let Op::Literal(count) = program.code[times.checked_sub(1)?] else { return None };
        let is_plain = |at: usize| match program.code[at] {
            Op::Literal(_) | Op::Unary(_) | Op::Binary(_) | Op::Counter(_) | Op::Load | Op::GetData => true,
            Op::Dup | Op::Pop | Op::Exchange | Op::Rotate | Op::Pick | Op::Bury => true,
            Op::Store => program.code[at - 1] == Op::Counter(1),
            _ => false,
        };
        let (end, rounds) =
            ((times + 1..self.range.end).find(|&at| !is_plain(at))?, swap_halves(count) as u32 as usize);
        let is_short = (1..=MAX_UNROLLED / (end - times)).contains(&rounds);
        let is_closed = program.code[end] == Op::Loop && !(times..=end).any(|at| self.is_entry(at as u32));
        (is_short && is_closed).then_some((end, rounds))
    }

    pub fn is_entry(&self, place: u32) -> bool {
        self.entries.get((place as usize).wrapping_sub(self.range.start)).is_some_and(|&is_entry| is_entry)
    }

    /// Whether the `L` at a place belongs to an unrolled loop.
    pub fn is_unrolled(&self, place: usize) -> bool {
        self.unrolled.contains_key(&place)
    }

    /// The instructions from `start` that all happen if the first does, in order. The last is the furthest.
    pub fn run_from(&self, program: &Program, start: usize) -> Vec<usize> {
        let continues = |&at: &usize| {
            let follows_branch =
                matches!(program.code[at - 1], Op::If(_) | Op::Loop | Op::While) && !self.is_unrolled(at - 1);
            let needs_check = matches!(program.code[at], Op::WhereAmI | Op::UserInput | Op::Terminate);
            !(self.is_entry(at as u32) || follows_branch || needs_check)
        };
        let mut run = vec![start];
        for at in (start + 1..self.range.end).take_while(continues) {
            run.push(at);
            if let Some(&(body, rounds)) = self.unrolled.get(&at) {
                (1..rounds).for_each(|_| run.extend(body..=at));
            }
        }
        run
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
