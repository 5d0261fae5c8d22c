//! What the lanes of a batch begin with, and what each hands on to the next.
//!
//! Carries are numbered in one order throughout: the varying slots of the stack, the slots of the
//! return stack, then the cells.

use super::batch::{Batch, Scene};
use super::execute::Step;
use super::group::Group;
use super::kernels::Ramp;
use super::mask::Mask;
use super::plan::{Refusal, Unit};
use super::pool::{Pool, Value};

impl Batch {
    /// Gives the carries the words that the first lane gets.
    pub(super) fn begin_carries(&mut self, scene: Scene) {
        let habits = &scene.plan.habits;
        let slots = (0..habits.reach).filter(|&slot| habits.varies(slot)).map(|slot| scene.taken_over(slot));
        let returns = (0..habits.return_reach).map(|slot| scene.taken_over_from_returns(slot));
        let cells = habits.cells().iter().map(|&address| scene.memory[address as usize]);
        self.carries.begin(slots.chain(returns).chain(cells));
    }

    /// All lanes, as their units begin.
    pub(super) fn first_group(&mut self, scene: Scene) -> Result<Box<Group>, Refusal> {
        let Scene { program, memory, plan } = scene;
        let all = Mask::first_lanes(plan.lanes);
        let mut group = self.spare.pop().unwrap_or_default();
        group.reset(all, program.entry(plan.context));

        let mut carried = 0..;
        let mut next_carry = |pool: &mut Pool| self.carries.input(pool, carried.next().unwrap_or_default(), &all);
        for slot in 0..plan.habits.reach {
            let value =
                if plan.habits.varies(slot) { next_carry(&mut self.pool) } else { Value::same(scene.taken_over(slot)) };
            group.stack.push(&mut self.pool, value)?;
        }
        for _ in 0..plan.habits.return_reach {
            let value = next_carry(&mut self.pool);
            group.returns.push(&mut self.pool, value)?;
        }
        for &address in plan.habits.cells() {
            self.overlay.add_carried_cell(memory, &mut group, address, next_carry(&mut self.pool));
        }

        match plan.unit {
            Unit::Pass => Step { batch: self, group: &mut group, scene }.where_am_i()?,
            Unit::Round { start, count } => {
                group.next = start;
                for value in [self.pool.ramp(Ramp::plain(count, u32::MAX), &all), Value::same(start as i32)] {
                    self.loop_words.push(self.pool.share(value));
                    group.returns.push(&mut self.pool, value)?;
                }
            }
        }
        Ok(group)
    }

    /// Brings together what the lanes end with, and tells the carries what each lane hands on.
    pub(super) fn collect_results(&mut self, scene: Scene) -> Result<(), Refusal> {
        let (plan, pool) = (scene.plan, &mut self.pool);
        self.ended.iter_mut().for_each(|group| self.overlay.update_cells(group));
        self.results.clear();
        for slot in 0..plan.final_depth() {
            self.results.push(of_all_lanes(pool, &self.ended, |group| group.stack.values[slot]));
        }

        let (mut carried, mut varying) = (0.., 0);
        for (slot, &output) in self.results[plan.habits.balance as usize..].iter().enumerate() {
            if plan.habits.varies(slot) {
                self.carries.set_output(carried.next().unwrap_or_default(), output);
                continue;
            }
            let (guess, all) = (Value::same(scene.taken_over(slot)), Mask::first_lanes(plan.lanes));
            if output.pending().is_some() || !pool.differing(output, guess, &all).is_empty() {
                varying |= 1 << (plan.habits.reach - 1 - slot);
            }
        }
        for (slot, carry) in (0..plan.habits.return_reach).zip(&mut carried) {
            self.carries.set_output(carry, of_all_lanes(pool, &self.ended, |group| group.returns.values[slot]));
        }
        for (cell, carry) in (0..plan.habits.cells().len()).zip(carried) {
            self.carries.set_output(carry, of_all_lanes(pool, &self.ended, |group| group.cells[cell]));
        }
        if varying == 0 { Ok(()) } else { Err(Refusal::Varying(varying)) }
    }
}

impl Scene<'_> {
    /// The word that the first lane takes over in a slot of its stack.
    fn taken_over(&self, slot: usize) -> i32 {
        self.memory[self.plan.context.stack().address(self.plan.pointer_at(slot + 1))]
    }

    fn taken_over_from_returns(&self, slot: usize) -> i32 {
        self.memory[self.plan.context.returns().address(self.plan.pointers.returns.wrapping_add(slot as u32 + 1))]
    }
}

/// One value that has, in each group's lanes, the words of the value that `of` picks from that group.
fn of_all_lanes(pool: &mut Pool, groups: &[Box<Group>], of: impl Fn(&Group) -> Value) -> Value {
    let (first, others) = groups.split_first().expect("every lane ends in a group");
    let (mut value, mut filled) = (pool.share(of(first)), first.mask);
    for other in others {
        pool.blend(&mut value, &filled, of(other), &other.mask);
        filled |= other.mask;
    }
    value
}
