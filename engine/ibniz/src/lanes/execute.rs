//! Straight runs of instructions, for all lanes of a group.
//!
//! Those that reach into memory are in [`super::access`], and those that end a run in [`super::control`].

use super::batch::{Batch, Scene};
use super::control::Flow;
use super::cost::Slowness;
use super::group::Group;
use super::kernels::Ramp;
use super::plan::{Refusal, SERIAL};
use super::pool::{Value, is_short_division};
use crate::VideoMode;
use crate::arithmetic::{Binary, ONE, Unary};
use crate::cpu::{Context, PAGE_WORDS};
use crate::program::Op;

/// What the slow kernels cost beyond a plain step.
const SLOW_KERNEL_EFFORT: u64 = 10;

pub struct Step<'a> {
    pub batch: &'a mut Batch,
    pub group: &'a mut Group,
    pub scene: Scene<'a>,
}

impl Step<'_> {
    /// Runs at least one instruction, and on until `end` or through the first that may lead elsewhere.
    #[inline(always)]
    pub fn run_towards(&mut self, end: u32) -> Result<Flow, Refusal> {
        let (code, start) = (&self.scene.program.code[..], self.group.next);
        let mut next = start;
        let turning = loop {
            let op = code[next as usize];
            next += 1;
            match op {
                Op::Literal(word) => next += u32::from(self.literal(word, code[next as usize])?),
                Op::Unary(operation) => self.unary(operation)?,
                Op::Binary(operation) => {
                    let second = self.group.slot(1)?;
                    self.group.stack.depth = second + 1;
                    self.binary(operation, second, self.group.stack.values[second + 1]);
                }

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

                Op::Here => self.here()?,
                Op::Load => self.pop().and_then(|words| self.load(words))?,
                Op::Store => self.pop().and_then(|words| self.store(words))?,
                Op::Counter(down) => self.push_counter(down)?,
                Op::UserInput => self.push(Value::same(self.scene.plan.input.ok_or(SERIAL)?))?,
                Op::WhereAmI => self.where_am_i()?,
                Op::Nothing => {}
                _ => break Some(op),
            }
            if next >= end {
                break None;
            }
        };

        self.batch.cost.note_steps((next - start).into(), self.group.size);
        self.group.next = next;
        turning.map_or(Ok(Flow::Continue), |op| self.steer(op))
    }

    /// A literal, and with it the instruction that follows if that takes it at once. Says whether it has.
    #[inline(always)]
    fn literal(&mut self, word: i32, following: Op) -> Result<bool, Refusal> {
        let value = Value::same(word);
        match following {
            Op::Load => self.load(value)?,
            Op::Pick => self.pick_at(word)?,
            Op::Store => {
                self.leave_popped(value)?;
                self.store(value)?;
            }
            Op::Binary(operation) => {
                self.leave_popped(value)?;
                self.binary(operation, self.group.slot(0)?, value);
            }
            _ => return self.push(value).map(|()| false),
        }
        Ok(true)
    }

    /// Puts a value just above the stack, where programs can still see it.
    #[inline(always)]
    fn leave_popped(&mut self, value: Value) -> Result<(), Refusal> {
        self.push(value)?;
        self.group.stack.depth -= 1;
        Ok(())
    }

    #[inline(always)]
    fn unary(&mut self, operation: Unary) -> Result<(), Refusal> {
        let (slot, group) = (self.group.slot(0)?, &mut *self.group);
        let result = self.batch.pool.unary(operation, group.stack.values[slot], &group.mask);
        group.stack.values[slot] = result;

        if operation.is_costly() {
            self.note_costly(result, operation.slowness());
        }
        Ok(())
    }

    /// Replaces the first operand, which is in `slot`, with the result.
    #[inline(always)]
    fn binary(&mut self, operation: Binary, slot: usize, b: Value) {
        let place = &mut self.group.stack.values[slot];
        let result = self.batch.pool.binary(operation, *place, b, &self.group.mask);
        *place = result;

        if operation.is_costly() {
            self.note_costly(result, if is_short_division(operation, b) { 0 } else { operation.slowness() });
        }
    }

    #[inline(always)]
    fn note_costly(&mut self, result: Value, slowness: u64) {
        self.batch.cost.slow_work += slowness * self.group.size;
        if result.shared().is_none() {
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

    pub(super) fn move_to_returns(&mut self) -> Result<(), Refusal> {
        let value = self.pop()?;
        let swapped = self.batch.pool.swap_halves(value, &self.group.mask);
        self.group.returns.push(&mut self.batch.pool, swapped)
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
