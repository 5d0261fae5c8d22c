//! Runs consecutive passes side by side, one in each lane of the processor's vectors.
//!
//! Nothing is compiled or analysed beforehand. A batch follows the code once for all its lanes, on
//! the guess that no pass needs the one before, and is applied only if the guess has held. Computed
//! calls, jumps and games with the return stack therefore need no special care.

#![forbid(unsafe_code)]

mod address_map;
mod batch;
mod conflicts;
mod cores;
mod execute;
mod group;
mod kernels;
mod mask;
mod overlay;
mod plan;
mod pool;
mod residue;

use batch::Batch;
use mask::LANES;
use plan::{Effects, Plan, Refusal};

use crate::cpu::{Context, Cpu, PAGE_WORDS};
use crate::program::Program;

/// The interpreted instructions that take as long as one plain step of a batch.
const COST_OF_EFFORT: u64 = 5;
/// With fewer lanes than this at work on average, native code is quicker.
const MIN_USEFUL_LANES: u64 = 16;
/// The most passes that run one by one before lanes are tried again.
const MAX_PAUSE: u32 = 1 << 15;
const MIN_LASTING_WIDTH: usize = 128;
const MAX_BALANCE: u32 = 64;
/// Less effort than this is not worth starting threads for.
const MIN_EFFORT_TO_SHARE: u64 = 1 << 15;

/// What has been learnt about one context's code.
#[derive(Clone, Copy)]
struct Experience {
    balance: u32,
    /// The passes to run one by one before the next try.
    pause: u32,
    /// The pause after the next failure.
    penalty: u32,
    /// The lanes that were free of conflicts lately, and for how many batches to keep to them.
    narrow: (usize, u32),
    /// A running average of a full batch's effort; 0 after any other batch.
    usual_effort: u64,
    /// The batches to run on one thread before several are tried again.
    solo: u32,
}

impl Default for Experience {
    fn default() -> Self {
        Self { balance: 1, pause: 0, penalty: 1, narrow: (LANES, 0), usual_effort: 0, solo: 0 }
    }
}

impl Experience {
    fn judge(&mut self, work: u64, steps: u64) {
        if work >= steps * MIN_USEFUL_LANES {
            self.penalty = 1;
        } else {
            (self.pause, self.penalty) = (self.penalty, (self.penalty * 4).min(MAX_PAUSE));
        }
    }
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
    experience: [Experience; 2],
}

impl Lanes {
    pub fn new(threads: usize) -> Self {
        let workers = (0..threads.max(1)).map(|_| Batch::default()).collect();
        Self { workers, effects: Effects::default(), experience: Default::default() }
    }

    /// The passes of a context that should run one by one before [`Self::run`] is called again.
    pub fn pause(&mut self, context: Context) -> &mut u32 {
        &mut self.experience[context as usize].pause
    }

    /// Runs whole passes until they have left `words` at most, within `work_left` instructions.
    ///
    /// The machine is between two passes. If it gets nowhere, there is a pause afterwards.
    pub fn run(&mut self, cpu: &mut Cpu, program: &Program, words: u32, budget: u64, work_left: u64) -> Gain {
        let experience = &mut self.experience[cpu.registers.context as usize];
        let passes = words.div_ceil(experience.balance) as usize;
        let width = if experience.narrow.1 > 0 { experience.narrow.0 } else { LANES };
        experience.narrow.1 = experience.narrow.1.saturating_sub(1);
        let plan = Plan::new(&cpu.registers, experience.balance, passes.min(width));
        // A round is a page at most, without the last passes, which may flip it.
        let batches = passes.min(PAGE_WORDS as usize).saturating_sub(plan::MAX_DEPTH) / LANES;
        let max_effort = (budget / COST_OF_EFFORT).saturating_mul(self.workers.len() as u64);
        let expected = (experience.usual_effort * batches as u64).min(max_effort);
        experience.solo = experience.solo.saturating_sub(1);
        if self.workers.len() == 1
            || batches < 2
            || width < LANES
            || experience.solo > 0
            || expected < MIN_EFFORT_TO_SHARE
        {
            return self.run_alone(cpu, program, plan, work_left);
        }
        let round = cores::run_round(&mut self.workers, cpu, program, &plan, batches, (max_effort, work_left));
        if round.kept <= round.wasted || round.kept < 2 {
            experience.solo = 16 * PAGE_WORDS / LANES as u32;
        }
        experience.judge(round.work, round.steps.max(1));
        Gain { work: round.work, cost: round.effort * COST_OF_EFFORT / self.workers.len() as u64 }
    }

    /// Runs one batch, narrowing it until it works.
    fn run_alone(&mut self, cpu: &mut Cpu, program: &Program, mut plan: Plan, work_left: u64) -> Gain {
        let (batch, experience) = (&mut self.workers[0], &mut self.experience[plan.context as usize]);
        let (mut work, mut steps, mut effort) = (0, 0, 0);
        let usual_effort = std::mem::take(&mut experience.usual_effort);
        for _ in 0..3 {
            let outcome = batch.run(program, &cpu.memory, &plan, &mut self.effects);
            (steps, effort) = (steps + batch.steps, effort + batch.effort());
            match outcome {
                Ok(()) if self.effects.work <= work_left => {
                    self.effects.apply(cpu);
                    work = self.effects.work;
                    if plan.passes == LANES && self.effects.stores.len() <= cores::MAX_STORES {
                        experience.usual_effort = (3 * usual_effort + batch.effort()) / 4;
                    }
                }
                Err(Refusal::From(lane)) if lane as u64 >= MIN_USEFUL_LANES => {
                    // Programs that need the row above, or set up each row, meet the same limit again.
                    if plan.passes == LANES && lane >= MIN_LASTING_WIDTH {
                        experience.narrow = (lane, 16);
                    }
                    plan.passes = lane;
                    continue;
                }
                Err(Refusal::Balance(balance @ 1..=MAX_BALANCE)) => experience.balance = balance,
                _ => {}
            }
            break;
        }
        experience.judge(work, steps.max(1));
        Gain { work, cost: effort * COST_OF_EFFORT }
    }
}
