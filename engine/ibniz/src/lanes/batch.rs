//! Runs one batch: lets its groups take turns, splits and merges them, and sums up.

use super::execute::{Flow, Step};
use super::group::Group;
use super::mask::Mask;
use super::overlay::Overlay;
use super::plan::{Effects, Plan, Refusal, SERIAL};
use super::pool::Pool;
use super::residue::Residue;
use crate::cpu::Memory;
use crate::program::Program;

/// A batch is given up after this much effort. Lanes that guessed wrong may loop for ever.
const MAX_EFFORT: u64 = 1 << 18;
/// A batch is given up when it needs this many vectors.
const MAX_VECTORS: usize = 4096;

/// The working space for batches, kept from one to the next.
#[derive(Default)]
pub struct Batch {
    pub(super) pool: Pool,
    pub(super) overlay: Overlay,
    residue: Residue,
    waiting: Vec<Group>,
    ended: Vec<Group>,
    spare: Vec<Group>,
    /// The running group stops when its turn reaches this.
    yield_at: u64,
    /// Whether a pass has read what those before it left on the return stack.
    pub(super) reads_old_returns: bool,
    pub(super) work: u64,
    /// How often an instruction was carried out for a group.
    pub steps: u64,
    /// The time taken beyond that, in steps.
    pub(super) extra_effort: u64,
}

impl Batch {
    /// The time that the last batch took, in plain steps.
    pub fn effort(&self) -> u64 {
        self.steps + self.extra_effort + self.overlay.effort
    }

    /// Works out what the planned passes do, without changing the machine.
    pub fn run(
        &mut self,
        program: &Program,
        memory: &Memory,
        plan: &Plan,
        effects: &mut Effects,
    ) -> Result<(), Refusal> {
        self.clear();
        let mut group = self.spare.pop().unwrap_or_default();
        group.reset(Mask::first_lanes(plan.passes), program.entry(plan.context));
        Step { batch: self, group: &mut group, program, memory, plan }.where_am_i()?;
        loop {
            match self.take_turn(program, memory, plan, &mut group)? {
                Flow::Continue => self.park(plan, group),
                Flow::PassEnded => self.retire(plan, group)?,
            }
            if self.pool.peak() > MAX_VECTORS {
                return Err(SERIAL);
            }
            let Some(first) = (0..self.waiting.len()).min_by_key(|&at| self.waiting[at].turn()) else { break };
            group = self.waiting.swap_remove(first);
            let later = self.waiting.iter().map(Group::turn).filter(|&turn| turn > group.turn());
            self.yield_at = later.min().unwrap_or(u64::MAX);
        }
        self.sum_up(plan, effects)
    }

    fn clear(&mut self) {
        self.pool.clear();
        self.overlay.clear();
        self.residue.clear();
        self.spare.append(&mut self.waiting);
        self.spare.append(&mut self.ended);
        (self.yield_at, self.reads_old_returns) = (u64::MAX, false);
        (self.work, self.steps, self.extra_effort) = (0, 0, 0);
    }

    fn take_turn(
        &mut self,
        program: &Program,
        memory: &Memory,
        plan: &Plan,
        group: &mut Group,
    ) -> Result<Flow, Refusal> {
        let mut step = Step { batch: self, group, program, memory, plan };
        loop {
            step.batch.steps += 1;
            step.batch.work += step.group.size;
            if step.batch.effort() > MAX_EFFORT {
                return Err(SERIAL);
            }
            let flow = step.execute()?;
            if flow == Flow::PassEnded || step.group.turn() >= step.batch.yield_at {
                return Ok(flow);
            }
        }
    }

    /// Moves some lanes out of the running group. They wait once `redirect` has sent them on their way.
    pub(super) fn split(&mut self, plan: &Plan, group: &mut Group, leaving: Mask, redirect: impl FnOnce(&mut Group)) {
        self.residue.take_popped(&mut self.pool, plan, group);
        let mut other = self.spare.pop().unwrap_or_default();
        group.split(&mut self.pool, leaving, &mut other);
        redirect(&mut other);
        self.yield_at = self.yield_at.min(other.turn());
        self.park(plan, other);
    }

    /// Lets a group wait, as part of another if one is waiting at the same place.
    fn park(&mut self, plan: &Plan, mut group: Group) {
        self.residue.take_popped(&mut self.pool, plan, &mut group);
        self.extra_effort += 8 + (self.waiting.len() + group.cells.len() + group.stack.depth) as u64;
        match self.waiting.iter_mut().find(|other| other.can_merge(&group)) {
            Some(other) => {
                self.overlay.update_cells(other);
                self.overlay.update_cells(&mut group);
                other.merge(&mut self.pool, &mut group);
                self.spare.push(group);
            }
            None => self.waiting.push(group),
        }
    }

    fn retire(&mut self, plan: &Plan, mut group: Group) -> Result<(), Refusal> {
        if group.stack.depth != plan.balance as usize {
            return Err(match group.mask.first() {
                0 => Refusal::Balance(group.stack.depth as u32),
                lane => Refusal::From(lane),
            });
        }
        self.residue.take_popped(&mut self.pool, plan, &mut group);
        self.residue.note_returns(&self.pool, &group, 0);
        self.ended.push(group);
        Ok(())
    }

    fn sum_up(&mut self, plan: &Plan, effects: &mut Effects) -> Result<(), Refusal> {
        if let Some(lane) = self.overlay.return_stack_user.filter(|_| self.residue.has_returns()) {
            return Err(Refusal::From(lane));
        }
        let leavers = self.ended.iter().filter(|group| self.reads_old_returns && group.returns.depth > 0);
        if let Some(lane) = leavers.map(|group| group.mask.first()).min() {
            return Err(Refusal::From(lane));
        }
        self.ended.iter_mut().for_each(|group| self.overlay.update_cells(group));
        self.overlay.check(&self.pool, &self.ended)?;
        self.overlay.report(&self.pool, plan, &self.ended, effects);
        self.residue.stack(&mut self.pool, plan, &mut self.ended, &mut effects.stack);
        self.residue.returns(plan, &self.ended, &mut effects.returns);
        effects.work = self.work;
        Ok(())
    }
}
