//! Finds the blocks of a window, and where its computed jumps most likely lead.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::arithmetic::swap_halves;
use crate::gates::MIN_ROUNDS;
use crate::program::{Op, Program};

/// The instructions in a piece of code.
pub const PIECE: usize = u128::BITS as usize;
/// A loop is unrolled if that makes no more instructions than this.
const MAX_UNROLLED: usize = 32;
/// How far back the start of a loop or of a subroutine is looked for.
const MAX_SEARCH: usize = 1024;

pub struct Layout {
    /// The stretches of code in the window, in order and apart.
    pub ranges: Vec<Range<usize>>,
    /// By piece, a bit for each instruction at which control may arrive from elsewhere. A computed
    /// jump to any other instruction is interpreted until it reaches one of these.
    entries: BTreeMap<usize, u128>,
    /// The loops that are written out in full, by their `L`: where the body starts, and the rounds.
    unrolled: BTreeMap<usize, (usize, usize)>,
    /// The places of subroutines, by the literal that names their cell.
    subroutines: BTreeMap<i32, u32>,
}

impl Layout {
    /// `pieces` are in the order of the code. Each begins with an entry.
    pub fn new(program: &Program, pieces: &[usize]) -> Self {
        let range = |run: &[usize]| run[0] * PIECE..program.code.len().min((run[run.len() - 1] + 1) * PIECE);
        let mut layout = Self {
            ranges: pieces.chunk_by(|piece, next| piece + 1 == *next).map(range).collect(),
            entries: pieces.iter().map(|&piece| (piece, 1)).collect(),
            unrolled: BTreeMap::new(),
            subroutines: BTreeMap::new(),
        };

        for (at, &op) in program.code.iter().enumerate() {
            match (op, literal_before(program, at)) {
                (Op::If(place) | Op::Else(place) | Op::Define(place), _) => layout.mark(place as usize),
                (Op::Jump, Some(word)) => layout.mark(program.place(word) as usize),
                _ => {}
            }
            if let (Op::Define(_), Some(name)) = (op, literal_before(program, at)) {
                layout.subroutines.insert(name, at as u32 + 1);
            }
            if never_falls_through(op) || op == Op::Do {
                layout.mark(at + 1);
            }
        }

        let loops: Vec<usize> = layout.places().filter(|&at| program.code[at] == Op::Times).collect();
        for at in loops {
            match layout.short_loop(program, at) {
                Some((end, rounds)) => drop(layout.unrolled.insert(end, (at + 1, rounds))),
                None => layout.mark(at + 1),
            }
        }
        layout
    }

    /// Every instruction of the window.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.ranges.iter().cloned().flatten()
    }

    fn mark(&mut self, place: usize) {
        if let Some(bits) = self.entries.get_mut(&(place / PIECE)) {
            *bits |= 1 << (place % PIECE);
        }
    }

    /// The `L` and the rounds of an idiom such as `4X3)L`, in which nothing can disturb the count.
    fn short_loop(&self, program: &Program, times: usize) -> Option<(usize, usize)> {
        let rounds = swap_halves(literal_before(program, times)?) as u32 as usize;
        let is_plain = |at: usize| match program.code[at] {
            Op::Literal(_) | Op::Unary(_) | Op::Binary(_) | Op::Counter(_) | Op::Load | Op::GetData => true,
            Op::Dup | Op::Pop | Op::Exchange | Op::Rotate | Op::Pick | Op::Bury => true,
            Op::Store => program.code[at - 1] == Op::Counter(1),
            _ => false,
        };
        let end = (times + 1..end_of_piece(program, times)).find(|&at| !is_plain(at))?;

        let is_short = (1..=MAX_UNROLLED / (end - times)).contains(&rounds);
        let is_closed = program.code[end] == Op::Loop && !(times..=end).any(|at| self.is_entry(at as u32));
        (is_short && is_closed).then_some((end, rounds))
    }

    pub fn is_entry(&self, place: u32) -> bool {
        self.entries.get(&(place as usize / PIECE)).is_some_and(|bits| bits >> (place as usize % PIECE) & 1 == 1)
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
        for at in (start + 1..end_of_piece(program, start)).take_while(continues) {
            run.push(at);
            if let Some(&(body, rounds)) = self.unrolled.get(&at) {
                (1..rounds).for_each(|_| run.extend(body..=at));
            }
        }
        run
    }

    /// Where the `V` at a place most likely leads.
    pub fn likely_subroutine(&self, program: &Program, visit: usize) -> Option<u32> {
        self.subroutines.get(&literal_before(program, visit)?).copied()
    }

    /// The places in the window to which the `}` at `end` most likely returns.
    pub fn likely_callers(&self, program: &Program, end: usize) -> Vec<u32> {
        let start = before(end).find(|&at| matches!(program.code[at], Op::Define(_))).map(|at| at as u32 + 1);
        let is_call = |&at: &usize| program.code[at] == Op::Visit && self.likely_subroutine(program, at) == start;
        self.places().filter(is_call).map(|at| at as u32 + 1).collect()
    }
}

/// Where the `L` or `]` at `end` most likely goes back to.
pub fn likely_start_of_loop(program: &Program, end: usize) -> Option<u32> {
    let (mut inner, mut nearest) = (0, None);
    for at in before(end) {
        match program.code[at] {
            Op::Loop | Op::While => inner += 1,
            Op::Times | Op::Do if inner == 0 => return Some(at as u32 + 1),
            Op::Times | Op::Do => (inner, nearest) = (inner - 1, nearest.or(Some(at as u32 + 1))),
            _ => {}
        }
    }
    nearest
}

/// Whether the loop whose body starts at a place may have enough rounds for the lanes.
pub fn may_be_long(program: &Program, start: u32) -> bool {
    let opening = start as usize - 1;
    let is_short = |count| (1..=MIN_ROUNDS).contains(&(swap_halves(count) as u32));
    program.code[opening] == Op::Times && !literal_before(program, opening).is_some_and(is_short)
}

pub fn never_falls_through(op: Op) -> bool {
    matches!(op, Op::Else(_) | Op::Define(_) | Op::Jump | Op::Return | Op::Visit | Op::EndPass | Op::Terminate)
}

fn literal_before(program: &Program, place: usize) -> Option<i32> {
    match program.code[place.checked_sub(1)?] {
        Op::Literal(word) => Some(word),
        _ => None,
    }
}

/// The places before one, nearest first.
fn before(place: usize) -> impl Iterator<Item = usize> {
    (0..place).rev().take(MAX_SEARCH)
}

fn end_of_piece(program: &Program, place: usize) -> usize {
    program.code.len().min((place / PIECE + 1) * PIECE)
}
