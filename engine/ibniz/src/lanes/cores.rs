//! Runs batches on several threads, all against memory as it was, and applies them in order.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::batch::Batch;
use super::cost::Cost;
use super::extent::Cover;
use super::mask::LANES;
use super::plan::{Effects, Plan};
use crate::cpu::{Cpu, PAGE_WORDS};
use crate::program::Program;

/// Less effort than this is not worth starting threads for.
const MIN_EFFORT: u64 = 1 << 13;
/// The batches that run on one thread after sharing has gone badly.
const BATCHES_ALONE: u32 = 16 * PAGE_WORDS / LANES as u32;

/// Decides when one context's passes are shared among threads, and does it.
#[derive(Default)]
pub struct Sharing {
    /// A running average of a full batch's effort; 0 after a batch that came to nothing.
    usual_effort: u64,
    /// The batches to run on one thread before several are tried again.
    alone: u32,
}

impl Sharing {
    /// Takes note of a batch that ran on one thread.
    pub fn note_batch(&mut self, batch: &Batch, has_worked: bool) {
        self.alone = self.alone.saturating_sub(1);
        if batch.lanes() == LANES {
            self.usual_effort = if has_worked { (self.usual_effort + batch.cost().effort()) / 2 } else { 0 };
        }
    }

    pub fn is_worthwhile(&self, passes: usize, max_effort: u64) -> bool {
        let expected = self.usual_effort * (passes / LANES) as u64;
        self.alone == 0 && passes >= 2 * LANES && expected.min(max_effort) >= MIN_EFFORT
    }

    /// Runs the passes of `whole` batch by batch, until the threads have spent `max_effort` together.
    ///
    /// Gives the instructions that were run, which stay within `max_work`, and what they took.
    pub fn run(
        &mut self,
        workers: &mut [Batch],
        cpu: &mut Cpu,
        program: &Program,
        whole: &Plan,
        max_effort: u64,
        max_work: u64,
    ) -> (u64, Cost) {
        let (results, cost) = speculate(workers, cpu, program, whole, max_effort);
        let (computed, mut kept, mut redone) = (results.len(), 0, 0);
        let (mut changes, mut work) = (Changes::default(), 0);

        for (index, mut effects) in results.into_iter().enumerate() {
            if changes.spoil(whole, &effects) {
                redone += 1;
                let plan = Plan::new(&cpu.registers, whole.unit, whole.habits, part_of(whole, index).lanes);
                if redone > 2 + index / 8 || workers[0].run(program, &cpu.memory, &plan, &mut effects).is_err() {
                    break;
                }
            } else {
                kept += 1;
            }
            if work + effects.work > max_work {
                break;
            }
            work += effects.work;
            changes.note(cpu, &effects);
            effects.apply(cpu);
        }

        // A first batch that is refused has cost the others little, and one thread finds out why.
        self.usual_effort = cost.effort() / cost.batches.max(1) * u64::from(computed > 0);
        if computed > 0 && (2 * kept <= computed || kept < 2) {
            self.alone = BATCHES_ALONE;
        }
        (work, cost)
    }
}

/// The plan for one batch of many.
fn part_of(whole: &Plan, index: usize) -> Plan {
    let mut plan = Plan { lanes: LANES.min(whole.lanes - index * LANES), ..*whole };
    plan.pointers.stack = whole.pointer_at(index * LANES * whole.habits.balance as usize);
    plan
}

/// The effects of the first so many batches, and what all that were begun have taken.
fn speculate(
    workers: &mut [Batch],
    cpu: &Cpu,
    program: &Program,
    whole: &Plan,
    max_effort: u64,
) -> (Vec<Effects>, Cost) {
    // More than a page would come round to its own start.
    let count = whole.lanes.min((PAGE_WORDS / whole.habits.balance) as usize).div_ceil(LANES);
    let (claimed, effort) = (AtomicUsize::new(0), AtomicU64::new(0));

    let mut outcomes = side_by_side(workers, |batch| {
        let mut outcomes = Vec::new();
        while effort.load(Relaxed) < max_effort {
            let index = claimed.fetch_add(1, Relaxed);
            if index >= count {
                break;
            }

            let mut effects = Effects::default();
            let has_worked = batch.run(program, &cpu.memory, &part_of(whole, index), &mut effects).is_ok();
            effort.fetch_add(batch.cost().effort(), Relaxed);
            outcomes.push((index, has_worked.then_some(effects), batch.cost()));
            if !has_worked {
                claimed.store(count, Relaxed);
            }
        }
        outcomes
    });
    outcomes.sort_unstable_by_key(|&(index, ..)| index);

    let mut total = Cost::default();
    outcomes.iter().for_each(|&(.., cost)| total += cost);
    (outcomes.into_iter().map_while(|(_, effects, _)| effects).collect(), total)
}

/// Gives each worker a thread, and joins what they return.
#[cfg(feature = "threads")]
fn side_by_side<T: Send>(workers: &mut [Batch], work: impl Fn(&mut Batch) -> Vec<T> + Sync) -> Vec<T> {
    use std::thread;

    /// About as long as a batch takes. To sleep and be woken again often takes longer.
    const LOOKS_BEFORE_SLEEPING: usize = 200;

    let mut results: Vec<Vec<T>> = workers.iter().map(|_| Vec::new()).collect();
    let mut tasks = workers.iter_mut().zip(&mut results).map(|(batch, result)| || *result = work(batch));
    thread::scope(|scope| {
        let own = tasks.next();

        // Where the system has no thread to give, the others do its share.
        let threads: Vec<_> = tasks.filter_map(|task| thread::Builder::new().spawn_scoped(scope, task).ok()).collect();
        own.into_iter().for_each(|mut task| task());

        let is_running = |_: &usize| !threads.iter().all(thread::ScopedJoinHandle::is_finished);
        (0..LOOKS_BEFORE_SLEEPING).take_while(is_running).for_each(|_| thread::yield_now());
    });
    results.into_iter().flatten().collect()
}

#[cfg(not(feature = "threads"))]
fn side_by_side<T>(workers: &mut [Batch], work: impl Fn(&mut Batch) -> Vec<T>) -> Vec<T> {
    workers.iter_mut().flat_map(work).collect()
}

/// What the batches applied so far have changed.
#[derive(Default)]
struct Changes {
    cells: BTreeSet<u32>,
    scattered: Cover,
    stack_advance: u32,
    /// The cells written after the first batch's stack pointer.
    stack_cells: u32,
    returns: bool,
}

impl Changes {
    fn note(&mut self, cpu: &Cpu, effects: &Effects) {
        let changed = effects.cells.iter().filter(|&&(address, word)| cpu.memory[address as usize] != word);
        self.cells.extend(changed.map(|&(address, _)| address));
        effects.scattered_over.extents().for_each(|extent| self.scattered.add(extent));

        self.stack_cells = self.stack_cells.max(self.stack_advance + effects.stack.words.len() as u32);
        self.stack_advance += effects.stack.advance;
        self.returns |= !effects.returns.words.is_empty();
    }

    /// Whether a batch may have read something that has changed since.
    fn spoil(&self, whole: &Plan, effects: &Effects) -> bool {
        let (stack, returns) = (whole.context.stack(), whole.context.returns());
        effects.reads.iter().any(|&read| {
            self.cells.range(read.low..=read.high).next().is_some()
                || self.scattered.overlaps(read)
                || read.meets(stack, whole.pointers.stack, self.stack_cells)
                || self.returns && read.meets(returns, 0, returns.words)
        })
    }
}
