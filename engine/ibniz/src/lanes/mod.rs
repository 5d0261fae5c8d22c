//! Runs consecutive passes, or the rounds of a long loop, side by side in the lanes of vectors.
//!
//! # The idea
//!
//! Nothing is compiled or analysed beforehand. A [`Batch`] follows the code once for all its lanes,
//! on a guess of how they depend on each other, and is applied only if the guess has held. Computed
//! calls, jumps and games with the return stack therefore need no special care.
//!
//! - Lanes that are at the same instruction form a [group](group). Groups split at a branch, and merge
//!   where they meet again. A value that all lanes of a group share is computed once.
//! - Memory is seen through an [overlay](overlay), which finds out afterwards whether a lane has read
//!   what an earlier one changes.
//! - Costly results that stay the same from frame to frame are kept in a [memo](memo).
//! - A refused batch says why, and [`Experience`] turns that into better [habits](habits). A word that
//!   each lane hands to the next becomes a [carry](carries). A rare branch that prepares something
//!   for the other lanes becomes a barrier, and its pass runs alone.
//!
//! # Invariants
//!
//! - A batch only reads the machine. Its [`Effects`] are applied whole or not at all, and leave
//!   exactly the state that the interpreter would, down to popped words and the count of instructions.
//! - What is learnt changes only the time taken. It is no part of a saved state.
//! - Every batch ends, since its effort and its vectors are bounded.

#![forbid(unsafe_code)]

mod access;
mod address_map;
mod batch;
mod carries;
mod chain;
mod conflicts;
mod control;
mod cores;
mod cost;
mod execute;
mod experience;
mod extent;
mod group;
mod habits;
mod handover;
mod kernels;
mod mask;
mod memo;
mod overlay;
mod plan;
mod pool;
mod residue;
mod tape;

use std::collections::BTreeMap;

use batch::Batch;
use cores::Sharing;
use cost::Cost;
use experience::Experience;
use mask::LANES;
use plan::{Effects, Plan, Unit};

use crate::cpu::Cpu;
use crate::gates::{Gates, LongLoop};
use crate::program::Program;
use crate::trial::Trial;

/// The interpreted instructions that take as long as one plain step of a batch.
const BUDGET_OF_EFFORT: u64 = 5;
/// How often a batch is tried with what its refusal has taught.
const MAX_TRIES: usize = 8;
/// Bounds the memory that experience takes.
const MAX_LOOPS: usize = 256;
/// A loop with a longer pause than this is not even looked at, for a frame for each so many rounds.
const PAUSE_OF_A_FRAME: u32 = 256;
/// How often carries are forgotten, in frames.
const FRAMES_OF_A_HABIT: u32 = 64;

/// How far a stretch may go.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The time that it should take, in interpreted instructions.
    pub budget: u64,
    /// The instructions that it must not pass.
    pub work: u64,
}

/// The instructions that were run, perhaps none, and the budget that the attempt has used.
pub struct Gain {
    pub work: u64,
    pub cost: u64,
}

pub struct Lanes {
    /// One for each thread.
    workers: Vec<Batch>,
    effects: Effects,
    /// By context.
    passes: [(Experience, Sharing); 2],
    /// By the place where the body starts.
    loops: BTreeMap<u32, Experience>,
    gates: Gates,
    frames: u32,
}

impl Lanes {
    pub fn new(threads: usize) -> Self {
        Self {
            workers: (0..threads.max(1)).map(|_| Batch::default()).collect(),
            effects: Effects::default(),
            passes: [(); 2].map(|()| (Experience::new(1), Sharing::default())),
            loops: BTreeMap::new(),
            gates: Gates::OPEN,
            frames: 0,
        }
    }

    /// The passes of the present context that should run one by one before [`Self::run_passes`] is called.
    pub fn pause(&mut self, cpu: &Cpu) -> &mut u32 {
        &mut self.passes[cpu.registers.context as usize].0.pause
    }

    /// The loops at which running one by one should stop for [`Self::run_rounds`].
    pub fn gates(&self) -> &Gates {
        &self.gates
    }

    pub fn end_frame(&mut self) {
        self.frames = self.frames.wrapping_add(1);
        if self.frames.is_multiple_of(FRAMES_OF_A_HABIT) {
            let all = self.passes.iter_mut().map(|(experience, _)| experience).chain(self.loops.values_mut());
            all.for_each(|experience| experience.habits.forget_carries());
        }

        self.gates = Gates::OPEN;
        for (&start, experience) in &mut self.loops {
            experience.pause = experience.pause.saturating_sub(PAUSE_OF_A_FRAME);
            if experience.pause >= PAUSE_OF_A_FRAME {
                self.gates.close(start);
            }
        }
    }

    /// Runs whole passes until they have left `words` at most.
    ///
    /// The machine is between two passes. If it gets nowhere, there is a pause afterwards.
    pub fn run_passes(&mut self, cpu: &mut Cpu, program: &Program, words: u32, limits: Limits) -> Gain {
        let (experience, sharing) = &mut self.passes[cpu.registers.context as usize];
        let passes = |experience: &Experience| experience.units_for(words);

        let threads = self.workers.len() as u64;
        let max_effort = (limits.budget / BUDGET_OF_EFFORT).saturating_mul(threads);
        let is_regular = experience.habits.is_independent() && !experience.is_narrow();
        if threads > 1 && is_regular && sharing.is_worthwhile(passes(experience), max_effort) {
            let plan = Plan::new(&cpu.registers, Unit::Pass, experience.habits, passes(experience));
            let (work, cost) = sharing.run(&mut self.workers, cpu, program, &plan, max_effort, limits.work);
            if work > 0 {
                experience.judge(work, cost);
                return Gain { work, cost: cost.effort() * BUDGET_OF_EFFORT / threads };
            }
        }

        let mut attempt =
            Attempt { batch: &mut self.workers[0], effects: &mut self.effects, experience, max_work: limits.work };
        let gain = attempt.run(cpu, program, Unit::Pass, passes);
        sharing.note_batch(attempt.batch, gain.work > 0);
        self.apply(cpu, gain)
    }

    /// One batch of [`Self::run_passes`], of `max_work` instructions at most. Gives how many it has run.
    pub fn run_passes_on_trial(&mut self, trial: &mut Trial, program: &Program, words: u32, max_work: u64) -> u64 {
        let (experience, _) = &mut self.passes[trial.registers().context as usize];
        let mut attempt = Attempt { batch: &mut self.workers[0], effects: &mut self.effects, experience, max_work };

        let Gain { work, .. } = attempt.run(trial.cpu(), program, Unit::Pass, |experience| experience.units_for(words));
        if work > 0 {
            self.effects.apply_on_trial(trial);
        }
        work
    }

    /// Runs rounds of the loop at whose start the machine is, but never the last. `None` in a pause.
    pub fn run_rounds(&mut self, cpu: &mut Cpu, program: &Program, at: LongLoop, limits: Limits) -> Option<Gain> {
        let LongLoop { start, count } = at;
        if self.loops.len() == MAX_LOOPS && !self.loops.contains_key(&start) {
            self.gates.close(start);
            return None;
        }

        let experience = self.loops.entry(start).or_insert_with(|| Experience::new(0));
        if experience.pause >= PAUSE_OF_A_FRAME {
            self.gates.close(start);
            return None;
        }
        if experience.pause > 0 {
            experience.pause -= 1;
            return None;
        }

        let mut attempt =
            Attempt { batch: &mut self.workers[0], effects: &mut self.effects, experience, max_work: limits.work };
        let gain = attempt.run(cpu, program, Unit::Round { start, count }, |_| count as usize - 1);
        Some(self.apply(cpu, gain))
    }

    fn apply(&self, cpu: &mut Cpu, gain: Gain) -> Gain {
        if gain.work > 0 {
            self.effects.apply(cpu);
        }
        gain
    }
}

/// One batch on this thread.
struct Attempt<'a> {
    batch: &'a mut Batch,
    effects: &'a mut Effects,
    experience: &'a mut Experience,
    max_work: u64,
}

impl Attempt<'_> {
    /// Tries the batch until it works or nothing more is learnt. `units` says how many are to be had.
    ///
    /// If any work comes of it, the effects are then there to be applied.
    fn run(&mut self, cpu: &Cpu, program: &Program, unit: Unit, units: impl Fn(&Experience) -> usize) -> Gain {
        let (mut width, mut work, mut cost) = (self.experience.take_width().min(LANES), 0, Cost::default());
        for _ in 0..MAX_TRIES {
            let plan = Plan::new(&cpu.registers, unit, self.experience.habits, width.min(units(self.experience)));
            let outcome = self.batch.run(program, &cpu.memory, &plan, self.effects);
            cost += self.batch.cost();

            let Err(refusal) = outcome else {
                if self.effects.work <= self.max_work {
                    work = self.effects.work;
                }
                break;
            };
            match self.experience.learn(refusal, unit, self.batch) {
                Some(lanes) => width = width.min(lanes),
                None => break,
            }
        }

        self.experience.judge(work, cost);
        Gain { work, cost: cost.effort() * BUDGET_OF_EFFORT }
    }
}
