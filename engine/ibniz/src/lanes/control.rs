//! The instructions at which a group goes on elsewhere, or its lanes may part.

use super::execute::Step;
use super::habits::Arm;
use super::mask::Mask;
use super::plan::{Refusal, SERIAL, Unit};
use super::pool::Value;
use crate::arithmetic::Binary;
use crate::program::Op;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    UnitEnded,
}

impl Step<'_> {
    /// Carries out the instruction that ends a straight run. The group's place is already the one after it.
    #[inline(always)]
    pub(super) fn steer(&mut self, op: Op) -> Result<Flow, Refusal> {
        match op {
            Op::Pick => self.pick()?,
            Op::Bury => self.bury()?,
            Op::GetData => self.get_data()?,

            Op::If(otherwise) => self.choose(otherwise)?,
            Op::Else(end) => self.group.next = end,
            Op::Times => {
                self.move_to_returns()?;
                self.push_place()?;
            }
            Op::Loop => return self.count_down(),
            Op::Do => self.push_place()?,
            Op::While => {
                let start = self.agree_on_place(self.group.peek_returns(0)?);
                let condition = self.pop()?;
                self.repeat(condition, start, 1);
            }
            Op::Jump => {
                self.group.next = self.agree_on_place(self.group.peek(0)?);
                self.pop()?;
            }
            Op::Define(end) => {
                self.define()?;
                self.group.next = end;
            }
            Op::Return => {
                self.group.next = self.agree_on_place(self.group.peek_returns(0)?);
                self.group.drop_returns(1);
            }
            Op::Visit => self.visit()?,

            Op::EndPass if self.scene.plan.unit == Unit::Pass => return Ok(Flow::UnitEnded),
            _ => return Err(SERIAL),
        }
        Ok(Flow::Continue)
    }

    /// `?`.
    #[inline(always)]
    fn choose(&mut self, otherwise: u32) -> Result<(), Refusal> {
        let (condition, after) = (self.pop()?, self.group.next);
        let is_zero = match condition.shared() {
            Some(word) => word == 0,
            None => {
                let going_on = self.batch.pool.differing(condition, Value::same(0), &self.group.mask);
                if !going_on.is_empty() && going_on != self.group.mask {
                    return self.fork(going_on.first(), self.group.mask - going_on, otherwise);
                }
                going_on.is_empty()
            }
        };

        if self.scene.plan.habits.is_barrier(Arm::new(after, is_zero)) {
            return Err(Refusal::Alone(self.group.mask.first() as u16));
        }
        if is_zero {
            self.group.next = otherwise;
        }
        Ok(())
    }

    /// A `?` at which some lanes skip to `otherwise`, and others, from `first_going_on`, do not.
    fn fork(&mut self, first_going_on: usize, skipping: Mask, otherwise: u32) -> Result<(), Refusal> {
        let (plan, after) = (self.scene.plan, self.group.next);
        let mut arms = [(first_going_on, Arm::new(after, false)), (skipping.first(), Arm::new(after, true))];
        arms.sort_unstable_by_key(|&(lane, _)| lane);
        if let Some(&(lane, _)) = arms.iter().find(|&&(_, arm)| plan.habits.is_barrier(arm)) {
            return Err(Refusal::Alone(lane as u16));
        }

        let [_, (lane, arm)] = arms;
        self.batch.note_fork(arm, lane);
        self.batch.split(plan, self.group, skipping, |group| group.next = otherwise);
        Ok(())
    }

    /// `L`.
    #[inline(always)]
    fn count_down(&mut self) -> Result<Flow, Refusal> {
        let slot = self.group.return_slot(1)?;
        if slot == 0 && self.scene.plan.unit != Unit::Pass {
            return self.end_round();
        }

        let start = self.agree_on_place(self.group.peek_returns(0)?);
        let count = &mut self.group.returns.values[slot];
        *count = self.batch.pool.then(*count, Binary::Subtract, 1, &self.group.mask);
        self.repeat(self.group.returns.values[slot], start, 2);
        Ok(Flow::Continue)
    }

    /// The `L` of the batch's own loop leads each lane to where the next began, if its words are untouched.
    fn end_round(&mut self) -> Result<Flow, Refusal> {
        if self.group.returns.values[..2] != self.batch.loop_words {
            return Err(SERIAL);
        }
        self.group.drop_returns(2);
        Ok(Flow::UnitEnded)
    }

    /// Lanes whose condition is 0 drop the loop's `words` of the return stack. The others go to `start`.
    #[inline(always)]
    fn repeat(&mut self, condition: Value, start: u32, words: usize) {
        match condition.shared() {
            Some(0) => return self.group.drop_returns(words),
            Some(_) => {}
            None => {
                let going = self.batch.pool.differing(condition, Value::same(0), &self.group.mask);
                if going.is_empty() {
                    return self.group.drop_returns(words);
                }
                if going != self.group.mask {
                    let leaving = self.group.mask - going;
                    self.batch.split(self.scene.plan, self.group, leaving, |group| group.drop_returns(words));
                }
            }
        }
        self.group.next = start;
    }

    fn visit(&mut self) -> Result<(), Refusal> {
        let places = self.read_named(self.group.peek(0)?)?;
        let place = self.agree_on_place(places);
        self.batch.pool.release(places);

        self.pop()?;
        self.push_place()?;
        self.group.enter_call();
        self.group.next = place;
        Ok(())
    }

    /// The first lane's word. Lanes with another leave, to begin this instruction again later,
    /// so it must not have changed anything yet.
    #[inline]
    pub(super) fn agree_on(&mut self, value: Value) -> i32 {
        value.shared().unwrap_or_else(|| self.part_ways(value))
    }

    fn part_ways(&mut self, value: Value) -> i32 {
        self.batch.pool.observe(value);
        let word = self.batch.pool.operand(value).lane(self.group.mask.first());

        let others = self.batch.pool.differing(value, Value::same(word), &self.group.mask);
        if !others.is_empty() {
            self.batch.cost.work -= others.count();
            self.batch.split(self.scene.plan, self.group, others, |group| group.next -= 1);
        }
        word
    }

    #[inline]
    fn agree_on_place(&mut self, value: Value) -> u32 {
        self.scene.program.place(self.agree_on(value))
    }

    fn push_place(&mut self) -> Result<(), Refusal> {
        self.group.returns.push(&mut self.batch.pool, Value::same(self.group.next as i32))
    }
}
