//! Runs batches on several threads, all against memory as it was, and applies them in order.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::batch::Batch;
use super::mask::LANES;
use super::plan::{Effects, Plan};
use crate::cpu::Cpu;
use crate::program::Program;

/// Batches that store more words than this are not worth checking against each other.
pub const MAX_STORES: usize = 128;

/// What a round has done.
#[derive(Default)]
pub struct Round {
    pub work: u64,
    pub steps: u64,
    pub effort: u64,
    /// The batches that were applied as their threads had computed them.
    pub kept: usize,
    /// The batches that were computed in vain.
    pub wasted: usize,
}

/// Runs up to `count` full batches from `first` on, until the threads have spent `max_effort` together.
pub fn run_round(
    workers: &mut [Batch],
    cpu: &mut Cpu,
    program: &Program,
    first: &Plan,
    count: usize,
    (max_effort, work_left): (u64, u64),
) -> Round {
    let (results, steps, effort) = speculate(workers, cpu, program, first, count, max_effort);
    let mut round = Round { steps, effort, wasted: results.len(), ..Round::default() };
    let (mut changes, mut redone) = (Changes::default(), 0);
    for (index, mut effects) in results.into_iter().enumerate() {
        if changes.spoil(first, &effects) {
            redone += 1;
            let plan = Plan::new(&cpu.registers, first.balance, LANES);
            if redone > 2 + index / 8 || workers[0].run(program, &cpu.memory, &plan, &mut effects).is_err() {
                break;
            }
        } else {
            (round.kept, round.wasted) = (round.kept + 1, round.wasted - 1);
        }
        if round.work + effects.work > work_left {
            break;
        }
        round.work += effects.work;
        changes.note(cpu, &effects);
        effects.apply(cpu);
    }
    round
}

/// The effects of the first so many batches, and the steps and effort spent.
fn speculate(
    workers: &mut [Batch],
    cpu: &Cpu,
    program: &Program,
    first: &Plan,
    count: usize,
    max_effort: u64,
) -> (Vec<Effects>, u64, u64) {
    let (claimed, steps, effort) = (AtomicUsize::new(0), AtomicU64::new(0), AtomicU64::new(0));
    let work = |batch: &mut Batch| {
        let mut done = Vec::new();
        while effort.load(Relaxed) < max_effort {
            let index = claimed.fetch_add(1, Relaxed);
            if index >= count {
                break;
            }
            let (mut plan, mut effects) = (*first, Effects::default());
            plan.pointers.stack = first.pointer_at(index * LANES * first.balance as usize);
            let outcome = batch.run(program, &cpu.memory, &plan, &mut effects);
            steps.fetch_add(batch.steps, Relaxed);
            effort.fetch_add(batch.effort(), Relaxed);
            if outcome.is_err() || effects.stores.len() > MAX_STORES {
                claimed.store(count, Relaxed);
                break;
            }
            done.push((index, effects));
        }
        done
    };
    let mut done = side_by_side(workers, work);
    done.sort_unstable_by_key(|&(index, _)| index);
    let unbroken = done.into_iter().enumerate().map_while(|(at, (index, effects))| (at == index).then_some(effects));
    (unbroken.collect(), steps.into_inner(), effort.into_inner())
}

/// Gives each worker a thread, and joins what they return.
#[cfg(feature = "threads")]
fn side_by_side<T: Send>(workers: &mut [Batch], work: impl Fn(&mut Batch) -> Vec<T> + Sync) -> Vec<T> {
    use std::thread;

    let (own, others) = workers.split_first_mut().expect("there is always one worker");
    thread::scope(|scope| {
        // Where the system has no thread to give, the others do its share.
        let threads: Vec<_> = others
            .iter_mut()
            .filter_map(|batch| thread::Builder::new().spawn_scoped(scope, || work(batch)).ok())
            .collect();
        let mut done = work(own);
        done.extend(threads.into_iter().flat_map(|thread| thread.join().expect("batches do not panic")));
        done
    })
}

#[cfg(not(feature = "threads"))]
fn side_by_side<T>(workers: &mut [Batch], work: impl Fn(&mut Batch) -> Vec<T>) -> Vec<T> {
    workers.iter_mut().flat_map(work).collect()
}

/// What the batches applied so far have changed.
#[derive(Default)]
struct Changes {
    addresses: BTreeSet<u32>,
    stack_advance: u32,
    /// The cells written after the round's first stack pointer.
    stack_cells: u32,
    returns: bool,
}

impl Changes {
    fn note(&mut self, cpu: &Cpu, effects: &Effects) {
        let changed = effects.stores.iter().filter(|&&(address, word)| cpu.memory[address as usize] != word);
        self.addresses.extend(changed.map(|&(address, _)| address));
        self.stack_cells = self.stack_cells.max(self.stack_advance + effects.stack.words.len() as u32);
        self.stack_advance += effects.stack.advance;
        self.returns |= !effects.returns.words.is_empty();
    }

    /// Whether a batch may have read something that has changed since.
    fn spoil(&self, first: &Plan, effects: &Effects) -> bool {
        let (stack, returns) = (first.context.stack(), first.context.returns());
        effects.reads.iter().any(|read| {
            self.addresses.range(read.low..=read.high).next().is_some()
                || read.meets(stack, first.pointers.stack, self.stack_cells)
                || self.returns && read.meets(returns, 0, returns.words)
        })
    }
}
