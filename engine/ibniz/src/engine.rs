//! Chooses how each stretch of a program runs: in lanes, as native code or in the interpreter.

use cartwheel_machine::Engine;

use crate::cpu::{Context, Cpu, PAGE_WORDS, Stop};
use crate::interpreter;
use crate::lanes::{Gain, Lanes, Limits};
#[cfg(feature = "native")]
use crate::native::Native as OneByOne;
#[cfg(not(feature = "native"))]
use crate::portable::Portable as OneByOne;
use crate::program::Program;
use crate::schedule::{Phase, Schedule};
use crate::trial::Trial;

/// A smaller budget than this would be far overspent by a batch.
const MIN_BUDGET_FOR_LANES: u64 = 1 << 10;

/// More threads than this gain little, since a page has only so many batches.
pub const MAX_THREADS: usize = if cfg!(feature = "threads") { 8 } else { 1 };

/// One for each core.
pub fn available_threads() -> usize {
    #[cfg(feature = "threads")]
    if let Ok(cores) = std::thread::available_parallelism() {
        return cores.get().min(MAX_THREADS);
    }
    1
}

/// A stretch of execution.
pub struct Stretch {
    /// The instructions that were run.
    pub work: u64,
    /// The budget that they have used.
    pub cost: u64,
    pub stop: Stop,
}

/// The means of running one program. Nothing in it changes a result.
pub struct Executor {
    engine: Engine,
    threads: usize,
    lanes: Lanes,
    one_by_one: OneByOne,
}

impl Executor {
    pub fn new(engine: Engine, threads: usize) -> Self {
        Self { engine, threads, lanes: Lanes::new(threads), one_by_one: OneByOne::default() }
    }

    pub fn set_threads(&mut self, threads: usize) {
        (self.threads, self.lanes) = (threads, Lanes::new(threads));
    }

    /// Drops all that belongs to the old code.
    pub fn forget_program(&mut self) {
        *self = Self::new(self.engine, self.threads);
    }

    pub fn end_frame(&mut self) {
        self.lanes.end_frame();
        self.one_by_one.cool();
    }

    /// Runs on, but not past a point at which the schedule has a choice to make. `budget` is not 0.
    pub fn run(&mut self, cpu: &mut Cpu, program: &Program, schedule: &Schedule, budget: u64) -> Stretch {
        let start = schedule.start.limit(cpu.registers.context);
        let granted = budget.min(schedule.work_left()).min(start.unwrap_or(u64::MAX));
        let mut fuel = granted;
        if self.engine == Engine::Interpreter || start.is_some() {
            let stop = interpreter::run_pass(cpu, program, &mut fuel);
            return Stretch { work: granted - fuel, cost: granted - fuel, stop };
        }

        let limits = Limits { budget, work: schedule.work_left() };
        if budget >= MIN_BUDGET_FOR_LANES
            && let Some(Gain { work, cost }) = self.run_in_lanes(cpu, program, schedule, limits)
        {
            // Budget that is spent without getting anywhere must not end the call.
            let cost = if work == 0 { cost.min(budget / 2) } else { cost };
            let has_ended_passes = work > 0 && cpu.registers.next.is_none();
            return Stretch { work, cost, stop: if has_ended_passes { Stop::PassEnded } else { Stop::OutOfFuel } };
        }

        let planned = if schedule.phase == Phase::Drawing { (*self.lanes.pause(cpu)).max(1) } else { 1 };
        let mut passes = planned;
        let (stop, compiling) = self.one_by_one.run(cpu, program, self.lanes.gates(), &mut passes, &mut fuel);

        let pause = self.lanes.pause(cpu);
        *pause = pause.saturating_sub(planned - passes);
        Stretch { work: granted - fuel, cost: granted - fuel + compiling, stop }
    }

    /// Runs some whole passes in lanes, which leave `words` at most. False if the next is for the interpreter.
    pub fn run_on_trial(&mut self, trial: &mut Trial, program: &Program, words: u32, fuel: &mut u64) -> bool {
        if self.engine == Engine::Interpreter {
            return false;
        }
        let pause = self.lanes.pause(trial.cpu());
        if *pause > 0 {
            *pause -= 1;
            return false;
        }

        let work = self.lanes.run_passes_on_trial(trial, program, words, *fuel);
        *fuel -= work;
        work > 0
    }

    /// Runs passes or the rounds of a loop, if the machine is at the start of either and it is their turn.
    fn run_in_lanes(&mut self, cpu: &mut Cpu, program: &Program, schedule: &Schedule, limits: Limits) -> Option<Gain> {
        if cpu.registers.next.is_some() {
            let long_loop = self.lanes.gates().waiting(cpu, program)?;
            return self.lanes.run_rounds(cpu, program, long_loop, limits);
        }
        let words = words_wanted(cpu, schedule);
        (words > 0 && *self.lanes.pause(cpu) == 0).then(|| self.lanes.run_passes(cpu, program, words, limits))
    }
}

/// How many words passes may leave before the schedule has to look again; 0 if it looks after each.
fn words_wanted(cpu: &Cpu, schedule: &Schedule) -> u32 {
    let pointer = cpu.registers.stack_pointer(Context::Video);
    let flips = cpu.registers.video_mode.flips_at(pointer, cpu.registers.showing_page);
    match schedule.phase {
        Phase::Sound => schedule.samples_missing(&cpu.registers).max(0) as u32,
        Phase::Drawing if !flips => PAGE_WORDS - pointer % PAGE_WORDS,
        _ => 0,
    }
}
