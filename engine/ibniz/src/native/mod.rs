//! Runs passes one by one, as native code where that pays and in the interpreter elsewhere.
//!
//! # The idea
//!
//! The code is cut into pieces, and nothing is compiled until a piece is hot, so no program waits to
//! start. A short survey then finds the pieces that run along with it, wherever they lie, and they
//! become one function: a window. A subroutine far from its caller, or a pass that skips thousands of
//! literals, so stays within native code.
//!
//! # Invariants
//!
//! - A window is entered and left only between instructions, with memory and registers as the
//!   interpreter would have them. So the two can take turns anywhere, and a state shows no difference.
//! - Stack slots and cells live in registers only from one entry to the next ([`stacks`]).
//! - Fuel is paid before each straight run of instructions. A run that it does not cover, a flip, `T`
//!   and typed characters are left to the interpreter.
//! - Every index is masked to the size of its array, so no program can reach outside the machine.

mod arithmetic;
mod control;
mod layout;
mod recurrences;
mod stacks;
mod translate;
mod window;

use std::collections::BTreeMap;

use cartwheel_jit::{Effort, Jit};

pub use self::recurrences::Recurrences;
use crate::cpu::{Cpu, Stop};
use crate::gates::Gates;
use crate::interpreter;
use crate::program::Program;
use layout::PIECE;
use window::{Variant, Window};

/// A piece is compiled once the interpreter has lately run this many of its instructions.
const HOT: u64 = 1 << 15;
/// The instructions that the interpreter runs before it looks where it has got to.
const STRIDE: u64 = 64;
/// The instructions of a survey.
const SURVEY: u32 = 4096;
/// The most pieces in a window, which bounds the wait for it.
const MAX_PIECES: usize = 8;
/// The interpreted instructions that take as long as compiling a window.
const COST_OF_COMPILING: u64 = 1 << 20;
/// The most pieces that are ever compiled, which bounds the memory that native code takes.
const MAX_COMPILED: usize = 2048;

#[derive(Clone, Copy)]
enum Piece {
    Interpreted { heat: u64 },
    InWindow(usize),
}

/// Counts in which pieces the instructions run after one has become hot.
struct Survey {
    hot_piece: usize,
    steps_left: u32,
    visits: BTreeMap<usize, u32>,
}

impl Survey {
    /// The hot piece and those most visited, in the order of the code.
    fn pieces(mut self) -> Vec<usize> {
        self.visits.insert(self.hot_piece, u32::MAX);
        let mut pieces: Vec<usize> = self.visits.keys().copied().collect();
        pieces.sort_by_key(|piece| std::cmp::Reverse(self.visits[piece]));
        pieces.truncate(MAX_PIECES);
        pieces.sort_unstable();
        pieces
    }
}

/// What is known of the code in one [`Variant`].
#[derive(Default)]
struct Profile {
    pieces: Vec<Piece>,
    survey: Option<Survey>,
}

impl Profile {
    /// Takes note of interpreted instructions, and gives the pieces of a window once one is due.
    fn note(&mut self, piece: usize, work: u64) -> Option<Vec<usize>> {
        if let Some(survey) = &mut self.survey {
            *survey.visits.entry(piece).or_default() += 1;
            survey.steps_left -= 1;
        } else if let Piece::Interpreted { heat } = &mut self.pieces[piece] {
            *heat += work;
            if *heat >= HOT {
                *heat = 0;
                self.survey = Some(Survey { hot_piece: piece, steps_left: SURVEY, visits: BTreeMap::new() });
            }
        }
        self.survey.take_if(|survey| survey.steps_left == 0).map(Survey::pieces)
    }
}

#[derive(Default)]
pub struct Native {
    /// By [`Variant::index`].
    profiles: [Profile; 3],
    windows: Vec<Window>,
    /// Owns the code of `windows`.
    jit: Option<Jit>,
    /// How many pieces have been compiled; the most there may be if compiling has failed.
    compiled: usize,
}

impl Native {
    /// Lets the interpreted pieces cool a little, so that only steady use makes one hot.
    pub fn cool(&mut self) {
        for piece in self.profiles.iter_mut().flat_map(|profile| &mut profile.pieces) {
            if let Piece::Interpreted { heat } = piece {
                *heat -= *heat / 8;
            }
        }
    }

    /// Runs until `passes` have ended or a gate is reached, as calls of [`interpreter::run_to_gate`] would.
    ///
    /// Gives why it stopped, and the budget that went into compiling. `program` is the same in every call.
    pub fn run(
        &mut self,
        cpu: &mut Cpu,
        program: &Program,
        gates: &Gates,
        passes: &mut u32,
        fuel: &mut u64,
    ) -> (Stop, u64) {
        let variant = Variant::of(&cpu.registers);
        let pieces = &mut self.profiles[variant.index()].pieces;
        pieces.resize(program.code.len().div_ceil(PIECE), Piece::Interpreted { heat: 0 });

        while *passes > 0 && *fuel > 0 {
            if cpu.registers.next.is_none() && interpreter::begin_pass(cpu, program) == Stop::PageFlipped {
                return (Stop::PageFlipped, 0);
            }
            let piece = cpu.registers.next.unwrap_or_default() as usize / PIECE;
            let profile = &mut self.profiles[variant.index()];

            // Beside a window, the interpreter takes single steps until that can go on.
            let stride = match profile.pieces[piece] {
                _ if profile.survey.is_some() => 1,
                Piece::InWindow(window) if self.windows[window].run(cpu, program, gates, passes, fuel) => 0,
                Piece::InWindow(_) => 1,
                Piece::Interpreted { .. } => STRIDE.min(*fuel),
            };
            if stride > 0 {
                let mut left = stride;
                let stop = interpreter::run_to_gate(cpu, program, gates, &mut left);
                *fuel -= stride - left;
                *passes -= u32::from(stop == Stop::PassEnded);
                if matches!(stop, Stop::PageFlipped | Stop::Terminated) {
                    return (stop, 0);
                }

                if self.compiled < MAX_COMPILED
                    && let Some(pieces) = profile.note(piece, stride - left)
                {
                    self.compile(program, &pieces, variant);
                    return (stop, COST_OF_COMPILING);
                }
            }
            if gates.waiting(cpu, program).is_some() {
                break;
            }
        }
        (if cpu.registers.next.is_none() { Stop::PassEnded } else { Stop::OutOfFuel }, 0)
    }

    fn compile(&mut self, program: &Program, pieces: &[usize], variant: Variant) {
        if self.jit.is_none() {
            self.jit = Jit::new(Effort::Optimised).ok();
        }
        let window = self.jit.as_mut().map(|jit| Window::new(jit, program, pieces, variant));
        debug_assert!(!matches!(window, Some(Err(_))), "{:?}", window.and_then(Result::err));

        if let Some(Ok(window)) = window {
            let profile = &mut self.profiles[variant.index()];
            pieces.iter().for_each(|&piece| profile.pieces[piece] = Piece::InWindow(self.windows.len()));
            self.windows.push(window);
            self.compiled += pieces.len();
        } else {
            self.compiled = MAX_COMPILED;
        }
        if self.compiled >= MAX_COMPILED {
            self.profiles.iter_mut().for_each(|profile| profile.survey = None);
        }
    }
}
