//! One instruction, for all lanes of a group.

use super::batch::Batch;
use super::group::Group;
use super::kernels::Ramp;
use super::plan::{Plan, Refusal, SERIAL};
use super::pool::{Extent, Value};
use crate::VideoMode;
use crate::arithmetic::{Binary, ONE, Unary};
use crate::cpu::{Context, MEMORY_WORDS, Memory, PAGE_WORDS, address_of};
use crate::program::{Op, Program};

/// What the slow kernels cost, in plain steps.
const SLOW_KERNEL_EFFORT: u64 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    PassEnded,
}

pub struct Step<'a> {
    pub batch: &'a mut Batch,
    pub group: &'a mut Group,
    pub program: &'a Program,
    pub memory: &'a Memory,
    pub plan: &'a Plan,
}

/// Where the index of `)` or `(` points.
enum Target {
    /// At this slot of the pass's own stack.
    Own(usize),
    /// At these addresses, which the receiver owns.
    Memory(Value),
}

impl Step<'_> {
    #[inline(always)]
    pub fn execute(&mut self) -> Result<Flow, Refusal> {
        let op = self.program.code[self.group.next as usize];
        self.group.next += 1;
        match op {
            Op::Literal(word) => self.push(Value::same(word))?,
            Op::Unary(operation) => {
                let a = self.pop()?;
                let result = self.batch.pool.unary(operation, a, &self.group.mask);
                self.push_result(result, matches!(operation, Unary::Sin | Unary::Sqrt))?;
            }
            Op::Binary(operation) => {
                let (b, a) = (self.pop()?, self.pop()?);
                let result = self.batch.pool.binary(operation, a, b, &self.group.mask);
                use Binary::{AngleXy, AngleYx, Divide, Modulo};
                self.push_result(result, matches!(operation, Divide | Modulo | AngleXy | AngleYx))?;
            }
            Op::Dup => self.push_copy(self.group.stack.peek(0)?)?,
            Op::Pop => drop(self.pop()?),
            Op::Exchange => {
                let second = self.group.stack.index(1)?;
                self.group.stack.values.swap(second, second + 1);
            }
            Op::Rotate => {
                let third = self.group.stack.index(2)?;
                self.group.stack.values.swap(third, third + 1);
                self.group.stack.values.swap(third + 1, third + 2);
            }
            Op::Pick => match self.pop_target(1)? {
                Target::Own(slot) => self.push_copy(self.group.stack.values[slot])?,
                Target::Memory(addresses) => self.load(addresses)?,
            },
            Op::Bury => match self.pop_target(2)? {
                Target::Own(slot) => {
                    let value = self.pop()?;
                    let value = self.batch.pool.share(value);
                    self.batch.pool.replace(&mut self.group.stack.values[slot], value);
                }
                Target::Memory(addresses) => {
                    let value = self.pop()?;
                    self.store(addresses, value)?;
                }
            },
            Op::Here => {
                let addresses = self.stack_addresses(self.plan.pointer_at(self.group.stack.depth + 1));
                self.push_swapped(addresses)?;
                self.batch.pool.release(addresses);
            }
            Op::ToReturns => self.move_to_returns()?,
            Op::FromReturns => {
                self.push_swapped(self.group.returns.peek(0)?)?;
                self.group.drop_returns(1);
            }
            Op::Load => {
                let addresses = self.pop_addresses()?;
                self.load(addresses)?;
            }
            Op::Store => {
                let (addresses, value) = (self.pop_addresses()?, self.pop()?);
                self.store(addresses, value)?;
            }
            Op::UserInput => self.push(Value::same(self.plan.input.ok_or(SERIAL)?))?,
            Op::If(otherwise) => {
                let condition = self.pop()?;
                self.branch(condition, self.group.next, |group| group.next = otherwise);
            }
            Op::Else(end) => self.group.next = end,
            Op::Times => {
                self.move_to_returns()?;
                self.push_place()?;
            }
            Op::Loop => {
                let (slot, start) = (self.group.returns.index(1)?, self.agree_on_place(self.group.returns.peek(0)?));
                let count = &mut self.group.returns.values[slot];
                *count = self.batch.pool.then(*count, Binary::Subtract, 1, &self.group.mask);
                self.branch(self.group.returns.values[slot], start, |group| group.drop_returns(2));
            }
            Op::Counter(down) => self.push_counter(down)?,
            Op::Do => self.push_place()?,
            Op::While => {
                let start = self.agree_on_place(self.group.returns.peek(0)?);
                let condition = self.pop()?;
                self.branch(condition, start, |group| group.drop_returns(1));
            }
            Op::Jump => {
                self.group.next = self.agree_on_place(self.group.stack.peek(0)?);
                self.pop()?;
            }
            Op::Define(end) => {
                let addresses = self.pop_addresses()?;
                self.store(addresses, Value::same(self.group.next as i32))?;
                self.group.next = end;
            }
            Op::Return => {
                self.group.next = self.agree_on_place(self.group.returns.peek(0)?);
                self.group.drop_returns(1);
            }
            Op::Visit => self.visit()?,
            Op::EndPass => return Ok(Flow::PassEnded),
            Op::WhereAmI => self.where_am_i()?,
            Op::GetData | Op::Terminate => return Err(Refusal::From(self.group.mask.first())),
            Op::Nothing => {}
        }
        Ok(Flow::Continue)
    }

    pub fn where_am_i(&mut self) -> Result<(), Refusal> {
        let (plan, depth) = (self.plan, self.group.stack.depth);
        let (pointer, balance) = (plan.pointer_at(depth), plan.balance);
        let ramp = |start: u32, shift: u32| Ramp { start: start << shift, step: balance << shift, keep: !0, offset: 0 };
        if plan.context == Context::Audio {
            return self.push_ramp(ramp(pointer.wrapping_add(1), 6));
        }
        if self.group.mask.last() >= plan.first_to_flip(depth) {
            return Err(Refusal::From(plan.first_to_flip(depth)));
        }
        let (time, pixel, offset) = (plan.time << 16, pointer % PAGE_WORDS, -ONE as u32);
        if plan.video_mode == VideoMode::T {
            return self.push_ramp(ramp(time | pixel, 0));
        }
        self.push(Value::same(time as i32))?;
        self.push_ramp(Ramp { offset, ..ramp(pixel, 1) })?;
        self.push_ramp(Ramp { offset, keep: 255 << 9, ..ramp(pixel, 9) })
    }

    fn visit(&mut self) -> Result<(), Refusal> {
        let addresses = self.addresses(self.group.stack.peek(0)?);
        let places = self.read(addresses)?;
        let place = self.agree_on_place(places);
        self.batch.pool.release(places);
        self.pop()?;
        self.push_place()?;
        self.group.enter_call();
        self.group.next = place;
        Ok(())
    }

    fn push_counter(&mut self, down: u32) -> Result<(), Refusal> {
        if let Ok(count) = self.group.returns.peek(down as usize) {
            return self.push_swapped(count);
        }
        self.batch.reads_old_returns = true;
        let pointer = self.plan.pointers.returns.wrapping_add(self.group.returns.depth as u32).wrapping_sub(down);
        let address = self.plan.context.returns().address(pointer) as u32;
        let Batch { pool, overlay, .. } = self.batch;
        let count = overlay.load(pool, self.memory, self.group, Value::same(address as i32), Extent::of(address))?;
        self.push_swapped(count)?;
        self.batch.pool.release(count);
        Ok(())
    }

    /// Lanes whose condition is 0 take `on_zero`; the others go to `place`.
    #[inline(always)]
    fn branch(&mut self, condition: Value, place: u32, on_zero: impl FnOnce(&mut Group)) {
        match condition.shared() {
            Some(0) => return on_zero(self.group),
            Some(_) => {}
            None => {
                let going = self.batch.pool.differing(condition, Value::same(0), &self.group.mask);
                if going.is_empty() {
                    return on_zero(self.group);
                }
                if going != self.group.mask {
                    self.batch.split(self.plan, self.group, self.group.mask - going, on_zero);
                }
            }
        }
        self.group.next = place;
    }

    /// The first lane's word. Lanes with another leave, to begin this instruction again later,
    /// so it must not have changed anything yet.
    #[inline]
    fn agree_on(&mut self, value: Value) -> i32 {
        value.shared().unwrap_or_else(|| self.part_ways(value))
    }

    fn part_ways(&mut self, value: Value) -> i32 {
        let word = self.batch.pool.operand(value).lane(self.group.mask.first());
        let others = self.batch.pool.differing(value, Value::same(word), &self.group.mask);
        if !others.is_empty() {
            self.batch.work -= others.count();
            self.batch.split(self.plan, self.group, others, |group| group.next -= 1);
        }
        word
    }

    #[inline]
    fn agree_on_place(&mut self, value: Value) -> u32 {
        self.program.place(self.agree_on(value))
    }

    /// Pops the index of an instruction that has `operands` words on the stack.
    #[inline]
    fn pop_target(&mut self, operands: usize) -> Result<Target, Refusal> {
        let (ring, own) = (self.plan.context.stack(), self.group.stack.index(operands - 1)?);
        let indices = self.batch.pool.swap_halves(self.group.stack.peek(0)?, &self.group.mask);
        let indices = self.batch.pool.then(indices, Binary::And, ring.words - 1, &self.group.mask);
        let target = if self.batch.pool.extent(indices, &self.group.mask).low as usize >= own
            && indices.shared().is_none()
        {
            let (pool, mask) = (&mut self.batch.pool, &self.group.mask);
            let tops = pool
                .ramp(Ramp { start: self.plan.pointer_at(own), step: self.plan.balance, keep: !0, offset: 0 }, mask);
            let pointers = pool.binary(Binary::Subtract, tops, indices, mask);
            pool.release(tops);
            let cells = pool.then(pointers, Binary::And, ring.words - 1, mask);
            Target::Memory(pool.then(cells, Binary::Add, ring.base, mask))
        } else {
            let index = self.agree_on(indices) as u32;
            match own.checked_sub(index as usize + 1) {
                Some(slot) => Target::Own(slot),
                None => Target::Memory(self.stack_addresses(self.plan.pointer_at(own).wrapping_sub(index))),
            }
        };
        self.batch.pool.release(indices);
        self.pop()?;
        Ok(target)
    }

    /// For each lane, the stack cell that is at `pointer` for the first.
    fn stack_addresses(&mut self, pointer: u32) -> Value {
        let ring = self.plan.context.stack();
        let ramp = Ramp { start: pointer, step: self.plan.balance, keep: ring.words - 1, offset: ring.base };
        self.batch.pool.ramp(ramp, &self.group.mask)
    }

    #[inline(always)]
    fn addresses(&mut self, words: Value) -> Value {
        match words.shared() {
            Some(word) => Value::same(address_of(word) as i32),
            None => {
                let swapped = self.batch.pool.swap_halves(words, &self.group.mask);
                self.batch.pool.then(swapped, Binary::And, MEMORY_WORDS as u32 - 1, &self.group.mask)
            }
        }
    }

    #[inline(always)]
    fn pop_addresses(&mut self) -> Result<Value, Refusal> {
        let words = self.pop()?;
        Ok(self.addresses(words))
    }

    /// Uses up `addresses`.
    #[inline(always)]
    fn read(&mut self, addresses: Value) -> Result<Value, Refusal> {
        let Batch { pool, overlay, .. } = self.batch;
        if let Some(cell) = overlay.own_cell(self.group, addresses) {
            return Ok(pool.share(self.group.cells[cell]));
        }
        let extent = overlay.locate(pool, self.plan, &self.group.mask, addresses, false)?;
        let value = overlay.load(pool, self.memory, self.group, addresses, extent)?;
        pool.release(addresses);
        Ok(value)
    }

    #[inline(always)]
    fn load(&mut self, addresses: Value) -> Result<(), Refusal> {
        let value = self.read(addresses)?;
        self.push(value)
    }

    /// Uses up `addresses`, but not `value`.
    #[inline(always)]
    fn store(&mut self, addresses: Value, value: Value) -> Result<(), Refusal> {
        let Batch { pool, overlay, .. } = self.batch;
        if let Some(cell) = overlay.own_cell(self.group, addresses) {
            let value = pool.share(value);
            pool.replace(&mut self.group.cells[cell], value);
            return Ok(());
        }
        let extent = overlay.locate(pool, self.plan, &self.group.mask, addresses, true)?;
        overlay.store(pool, self.memory, self.group, (addresses, extent), value)?;
        pool.release(addresses);
        Ok(())
    }

    fn move_to_returns(&mut self) -> Result<(), Refusal> {
        let value = self.pop()?;
        let swapped = self.batch.pool.swap_halves(value, &self.group.mask);
        self.group.returns.push(&mut self.batch.pool, swapped)
    }

    fn push_place(&mut self) -> Result<(), Refusal> {
        self.group.returns.push(&mut self.batch.pool, Value::same(self.group.next as i32))
    }

    #[inline(always)]
    fn pop(&mut self) -> Result<Value, Refusal> {
        self.group.stack.pop()
    }

    #[inline(always)]
    fn push(&mut self, value: Value) -> Result<(), Refusal> {
        self.group.stack.push(&mut self.batch.pool, value)
    }

    #[inline(always)]
    fn push_result(&mut self, value: Value, is_slow: bool) -> Result<(), Refusal> {
        if is_slow && value.shared().is_none() {
            self.batch.extra_effort += SLOW_KERNEL_EFFORT;
        }
        self.push(value)
    }

    #[inline(always)]
    fn push_copy(&mut self, value: Value) -> Result<(), Refusal> {
        let copy = self.batch.pool.share(value);
        self.push(copy)
    }

    fn push_swapped(&mut self, value: Value) -> Result<(), Refusal> {
        let swapped = self.batch.pool.swap_halves(value, &self.group.mask);
        self.push(swapped)
    }

    fn push_ramp(&mut self, ramp: Ramp) -> Result<(), Refusal> {
        let value = self.batch.pool.ramp(ramp, &self.group.mask);
        self.push(value)
    }
}
