//! One instruction, for all lanes of a group. Those that reach into memory are in [`super::access`].

use super::batch::{Batch, Scene};
use super::group::Group;
use super::habits::Arm;
use super::kernels::Ramp;
use super::mask::Mask;
use super::plan::{Refusal, SERIAL, Unit};
use super::pool::Value;
use crate::VideoMode;
use crate::arithmetic::{Binary, ONE, Unary};
use crate::cpu::{Context, PAGE_WORDS};
use crate::program::Op;

/// What the slow kernels cost beyond a plain step.
const SLOW_KERNEL_EFFORT: u64 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    UnitEnded,
}

pub struct Step<'a> {
    pub batch: &'a mut Batch,
    pub group: &'a mut Group,
    pub scene: Scene<'a>,
}

impl Step<'_> {
    #[inline(always)]
    pub fn execute(&mut self) -> Result<Flow, Refusal> {
        let op = self.scene.program.code[self.group.next as usize];
        self.group.next += 1;
        match op {
            Op::Literal(word) => self.push(Value::same(word))?,
            Op::Unary(operation) => self.unary(operation)?,
            Op::Binary(operation) => self.binary(operation)?,

            Op::Dup => self.push_copy(self.group.peek(0)?)?,
            Op::Pop => drop(self.pop()?),
            Op::Exchange => {
                let second = self.group.slot(1)?;
                self.group.stack.values.swap(second, second + 1);
            }
            Op::Rotate => {
                let third = self.group.slot(2)?;
                self.group.stack.values.swap(third, third + 1);
                self.group.stack.values.swap(third + 1, third + 2);
            }
            Op::ToReturns => self.move_to_returns()?,
            Op::FromReturns => {
                self.push_swapped(self.group.peek_returns(0)?)?;
                self.group.drop_returns(1);
            }

            Op::Pick => self.pick()?,
            Op::Bury => self.bury()?,
            Op::Here => self.here()?,
            Op::Load => self.load()?,
            Op::Store => self.store()?,
            Op::Counter(down) => self.push_counter(down)?,
            Op::UserInput => self.push(Value::same(self.scene.plan.input.ok_or(SERIAL)?))?,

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

            Op::WhereAmI => self.where_am_i()?,
            Op::EndPass if self.scene.plan.unit == Unit::Pass => return Ok(Flow::UnitEnded),
            Op::EndPass | Op::GetData | Op::Terminate => return Err(SERIAL),
            Op::Nothing => {}
        }
        Ok(Flow::Continue)
    }

    #[inline(always)]
    fn unary(&mut self, operation: Unary) -> Result<(), Refusal> {
        let (slot, group) = (self.group.slot(0)?, &mut *self.group);
        let result = self.batch.pool.unary(operation, group.stack.values[slot], &group.mask);
        group.stack.values[slot] = result;

        self.note_effort(result, operation.is_costly());
        Ok(())
    }

    #[inline(always)]
    fn binary(&mut self, operation: Binary) -> Result<(), Refusal> {
        let (slot, group) = (self.group.slot(1)?, &mut *self.group);
        let (a, b) = (group.stack.values[slot], group.stack.values[slot + 1]);
        let result = self.batch.pool.binary(operation, a, b, &group.mask);
        (group.stack.values[slot], group.stack.depth) = (result, slot + 1);

        self.note_effort(result, operation.is_costly());
        Ok(())
    }

    #[inline(always)]
    fn note_effort(&mut self, result: Value, is_slow: bool) {
        if is_slow && result.shared().is_none() {
            self.batch.cost.extra += SLOW_KERNEL_EFFORT;
        }
    }

    pub fn where_am_i(&mut self) -> Result<(), Refusal> {
        let (plan, depth) = (self.scene.plan, self.group.stack.depth);
        let pointer = plan.pointer_at(depth);
        let ramp = |start: u32, shift: u32| Ramp::plain(start << shift, plan.habits.balance << shift);
        if plan.context == Context::Audio {
            return self.push_ramp(ramp(pointer.wrapping_add(1), 6));
        }

        let first_to_flip = plan.first_to_flip(depth);
        if self.group.mask.last() >= first_to_flip {
            return Err(Refusal::from_lane(first_to_flip));
        }

        let (time, pixel, offset) = (plan.time << 16, pointer % PAGE_WORDS, -ONE as u32);
        if plan.video_mode == VideoMode::T {
            return self.push_ramp(ramp(time | pixel, 0));
        }
        self.push(Value::same(time as i32))?;
        self.push_ramp(Ramp { offset, ..ramp(pixel, 1) })?;
        self.push_ramp(Ramp { offset, keep: 255 << 9, ..ramp(pixel, 9) })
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

    fn move_to_returns(&mut self) -> Result<(), Refusal> {
        let value = self.pop()?;
        let swapped = self.batch.pool.swap_halves(value, &self.group.mask);
        self.group.returns.push(&mut self.batch.pool, swapped)
    }

    fn push_place(&mut self) -> Result<(), Refusal> {
        self.group.returns.push(&mut self.batch.pool, Value::same(self.group.next as i32))
    }

    /// The slot still owns the value, until something is pushed over it.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Result<Value, Refusal> {
        self.group.stack.depth = self.group.slot(0)?;
        Ok(self.group.stack.values[self.group.stack.depth])
    }

    #[inline(always)]
    pub(super) fn push(&mut self, value: Value) -> Result<(), Refusal> {
        self.group.stack.push(&mut self.batch.pool, value)
    }

    #[inline(always)]
    pub(super) fn push_copy(&mut self, value: Value) -> Result<(), Refusal> {
        let copy = self.batch.pool.share(value);
        self.push(copy)
    }

    pub(super) fn push_swapped(&mut self, value: Value) -> Result<(), Refusal> {
        let swapped = self.batch.pool.swap_halves(value, &self.group.mask);
        self.push(swapped)
    }

    fn push_ramp(&mut self, ramp: Ramp) -> Result<(), Refusal> {
        let value = self.batch.pool.ramp(ramp, &self.group.mask);
        self.push(value)
    }
}
