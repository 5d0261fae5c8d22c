//! Runs one batch: lets its groups take turns, splits and merges them, and sums up.

use super::carries::Carries;
use super::control::Flow;
use super::cost::Cost;
use super::execute::Step;
use super::experience::MIN_LANES;
use super::group::Group;
use super::habits::Arm;
use super::mask::Mask;
use super::overlay::Overlay;
use super::plan::{Effects, Plan, Refusal, SERIAL};
use super::pool::{Pool, Value};
use super::residue::Residue;
use crate::cpu::Memory;
use crate::program::Program;

/// A batch is given up after this many steps. Lanes that guessed wrong may loop for ever.
const MAX_STEPS: u64 = 1 << 18;
/// A batch is given up when it needs this many vectors.
const MAX_VECTORS: usize = 4096;
const STEPS_BETWEEN_CHECKS: u64 = 32;
/// How often the code is followed with better guesses of the carried words.
const MAX_GUESSES: usize = 3;
const MAX_FORKS: usize = 256;

/// What stays the same throughout a batch.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub program: &'a Program,
    pub memory: &'a Memory,
    pub plan: &'a Plan,
}

/// The working space for batches, kept from one to the next.
#[derive(Default)]
#[expect(clippy::vec_box, reason = "groups are large, and move from list to list at every branch")]
pub struct Batch {
    pub(super) pool: Pool,
    pub(super) overlay: Overlay,
    residue: Residue,
    pub(super) carries: Carries,
    lanes: usize,
    waiting: Vec<Box<Group>>,
    pub(super) ended: Vec<Box<Group>>,
    pub(super) spare: Vec<Box<Group>>,
    /// The running group stops when its turn reaches this.
    yield_at: u64,
    /// Arms that later lanes have taken apart from the earlier ones, each with the first such lane.
    forks: Vec<(Arm, usize)>,
    /// The count and the place that rounds begin with on the return stack.
    pub(super) loop_words: Vec<Value>,
    /// The stack that each lane ends with.
    pub(super) results: Vec<Value>,
    /// Whether a lane has read what lies under its own words on the return stack.
    pub(super) reads_old_returns: bool,
    /// Of following the code this time.
    pub(super) cost: Cost,
    /// Of following it with worse guesses.
    earlier_cost: Cost,
}

impl Batch {
    /// Works out what the planned units do, without changing the machine.
    pub fn run(
        &mut self,
        program: &Program,
        memory: &Memory,
        plan: &Plan,
        effects: &mut Effects,
    ) -> Result<(), Refusal> {
        let scene = Scene { program, memory, plan };
        (self.lanes, self.cost, self.earlier_cost) = (plan.lanes, Cost::default(), Cost::default());
        self.begin_carries(scene);

        let mut first_wrong = 0;
        for _ in 0..MAX_GUESSES {
            self.follow_code(scene)?;
            self.collect_results(scene)?;

            let settled = self.carries.settle(&mut self.pool, plan.lanes);
            self.cost += std::mem::take(&mut self.carries.cost);
            match settled {
                Ok(()) => return self.sum_up(scene, effects),
                Err(lane) => first_wrong = lane,
            }
        }
        Err(Refusal::from_lane(first_wrong))
    }

    /// What the last batch took.
    pub fn cost(&self) -> Cost {
        let mut cost = self.earlier_cost;
        cost += self.cost;
        cost.extra += self.overlay.effort;
        cost
    }

    /// The lanes of the last batch.
    pub fn lanes(&self) -> usize {
        self.lanes
    }

    /// The first arm at which a lane of the last batch left all those before it, if they were many.
    pub fn arm_first_taken_by(&self, lane: usize) -> Option<Arm> {
        self.forks.iter().find(|&&(_, first)| first == lane).map(|&(arm, _)| arm)
    }

    /// After a conflict, the cells that lanes have read together while an earlier one changes them.
    pub fn cells_in_conflict(&self) -> &[u32] {
        &self.overlay.cells_in_conflict
    }

    fn follow_code(&mut self, scene: Scene) -> Result<(), Refusal> {
        self.clear();
        self.pool.memo.get_mut().begin(scene.plan);
        let mut group = self.first_group(scene)?;
        loop {
            let flow = self.take_turn(scene, &mut group).map_err(|refusal| match refusal {
                Refusal::From(lane) => Refusal::from_lane(group.mask.first().max(lane.into())),
                other => other,
            })?;
            match flow {
                Flow::Continue => self.park(scene.plan, group),
                Flow::UnitEnded => self.retire(scene.plan, group)?,
            }

            let Some(first) = (0..self.waiting.len()).min_by_key(|&at| self.waiting[at].turn()) else { return Ok(()) };
            group = self.waiting.swap_remove(first);
            let later = self.waiting.iter().map(|other| other.turn()).filter(|&turn| turn > group.turn());
            self.yield_at = later.min().unwrap_or(u64::MAX);
        }
    }

    fn clear(&mut self) {
        self.earlier_cost += std::mem::replace(&mut self.cost, Cost { batches: 1, ..Cost::default() });
        self.pool.clear();
        self.overlay.clear();
        self.residue.clear();
        self.forks.clear();
        self.loop_words.clear();
        self.spare.append(&mut self.waiting);
        self.spare.append(&mut self.ended);
        (self.yield_at, self.reads_old_returns) = (u64::MAX, false);
    }

    fn take_turn(&mut self, scene: Scene, group: &mut Group) -> Result<Flow, Refusal> {
        let mut step = Step { batch: self, group, scene };
        loop {
            if step.batch.is_exhausted() {
                return Err(SERIAL);
            }

            let steps = step.batch.yield_at.saturating_sub(step.group.turn()).min(STEPS_BETWEEN_CHECKS);
            let flow = step.run_towards(step.group.next + steps as u32)?;
            if flow == Flow::UnitEnded || step.group.turn() >= step.batch.yield_at {
                return Ok(flow);
            }
        }
    }

    fn is_exhausted(&self) -> bool {
        self.cost.steps + self.cost.extra + self.overlay.effort > MAX_STEPS || self.pool.peak() > MAX_VECTORS
    }

    /// Notes that the first lane of a group has not taken an arm, and `lane` is the first that has.
    pub(super) fn note_fork(&mut self, arm: Arm, lane: usize) {
        if lane >= MIN_LANES && self.forks.len() < MAX_FORKS {
            self.forks.push((arm, lane));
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
    fn park(&mut self, plan: &Plan, mut group: Box<Group>) {
        self.residue.take_popped(&mut self.pool, plan, &mut group);
        self.cost.extra += 8 + (self.waiting.len() + group.cells.len() + group.stack.depth) as u64;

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

    fn retire(&mut self, plan: &Plan, mut group: Box<Group>) -> Result<(), Refusal> {
        if group.stack.depth != plan.final_depth() {
            return Err(match group.mask.first() {
                0 => Refusal::Balance(group.stack.depth as i16 - plan.habits.reach as i16),
                lane => Refusal::from_lane(lane),
            });
        }
        if group.data_bits != plan.habits.data_bits {
            return Err(match group.mask.first() {
                0 => Refusal::DataBits(group.data_bits as u16),
                lane => Refusal::from_lane(lane),
            });
        }
        if plan.habits.return_reach > 0 && group.returns.depth != plan.habits.return_reach {
            return Err(Refusal::from_lane(group.mask.first()));
        }

        self.residue.take_popped(&mut self.pool, plan, &mut group);
        self.residue.note_returns(&mut self.pool, &group, 0);
        self.ended.push(group);
        Ok(())
    }

    fn sum_up(&mut self, Scene { program, plan, .. }: Scene, effects: &mut Effects) -> Result<(), Refusal> {
        // The lanes' return stacks are not in memory, and each lies where the lanes before have left it.
        if let Some(lane) = self.overlay.return_stack_user.filter(|_| self.residue.has_returns()) {
            return Err(Refusal::from_lane(lane));
        }
        let leaves_returns = |group: &Group| group.returns.depth > plan.habits.return_reach;
        let leavers = self.ended.iter().filter(|group| self.reads_old_returns && leaves_returns(group));
        if let Some(lane) = leavers.map(|group| group.mask.first()).min() {
            return Err(Refusal::from_lane(lane));
        }
        self.overlay.check(&mut self.pool, plan, &self.ended)?;

        self.overlay.report(&self.pool, plan, &self.ended, effects);
        self.residue.stack(&self.pool, plan, &self.results, &mut effects.stack);
        self.residue.returns(&self.pool, plan, &self.ended, &mut effects.returns);
        effects.data_position = program.data.after(plan.data_position, plan.habits.data_bits * plan.lanes as u32);
        effects.work = self.cost.work;
        Ok(())
    }
}
