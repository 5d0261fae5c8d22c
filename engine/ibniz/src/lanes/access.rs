//! The instructions that reach into memory, by address or by depth in a stack, or into the data.

use super::batch::{Batch, Scene};
use super::execute::Step;
use super::extent::Extent;
use super::habits::{MAX_DATA_BITS, MAX_REACH};
use super::kernels::Ramp;
use super::plan::{Refusal, SERIAL};
use super::pool::Value;
use crate::arithmetic::{Binary, swap_halves};
use crate::data::Data;

/// What reading the data costs beyond a plain step.
const DATA_EFFORT: u64 = 24;

/// Where the index of `)` or `(` points.
enum Target {
    /// At this slot of the lane's own stack.
    Own(usize),
    /// At these addresses, which the receiver owns.
    Memory(Value),
}

impl Step<'_> {
    /// `@`, whose operand has been popped.
    #[inline(always)]
    pub(super) fn load(&mut self, words: Value) -> Result<(), Refusal> {
        let value = self.read_named(words)?;
        self.push(value)
    }

    /// `!`, whose address has been popped.
    #[inline(always)]
    pub(super) fn store(&mut self, words: Value) -> Result<(), Refusal> {
        let value = self.pop()?;
        let addresses = self.batch.pool.addresses(words, &self.group.mask);
        self.write(addresses, value)
    }

    /// `G`. Each lane begins to read where the one before ends, if all read as much as is their habit.
    pub(super) fn get_data(&mut self) -> Result<(), Refusal> {
        let Scene { program, plan, .. } = self.scene;
        let count = Data::count_of(self.agree_on(self.group.peek(0)?));
        let (before, stride) = (self.group.data_bits, plan.habits.data_bits);
        self.group.data_bits += count;

        // Lanes that read on their own, or at great length, are setting something up.
        let most = if self.group.size == plan.lanes as u64 { MAX_DATA_BITS } else { stride };
        if self.group.data_bits > most {
            return Err(SERIAL);
        }

        let bits = self.batch.pool.allocate();
        let first = program.data.after(plan.data_position, before);
        let words = &self.batch.pool.vector(bits).words()[..=self.group.mask.last()];
        words.iter().zip(program.data.strided(first, stride, count)).for_each(|(place, word)| place.set(word));
        self.batch.cost.extra += DATA_EFFORT;

        self.pop()?;
        self.push(bits)
    }

    /// The store of `{`.
    pub(super) fn define(&mut self) -> Result<(), Refusal> {
        let words = self.pop()?;
        let addresses = self.batch.pool.addresses(words, &self.group.mask);
        self.write(addresses, Value::same(self.group.next as i32))
    }

    /// `)`.
    pub(super) fn pick(&mut self) -> Result<(), Refusal> {
        let target = self.pop_target(1)?;
        self.push_from(target)
    }

    /// `)` after a literal, which has not been pushed.
    #[inline(always)]
    pub(super) fn pick_at(&mut self, word: i32) -> Result<(), Refusal> {
        let index = swap_halves(word) as u32 & (self.scene.plan.context.stack().words - 1);
        let target = self.target_at(index as usize, self.group.stack.depth)?;
        self.push_from(target)
    }

    #[inline(always)]
    fn push_from(&mut self, target: Target) -> Result<(), Refusal> {
        match target {
            Target::Own(slot) => self.push_copy(self.group.stack.values[slot]),
            Target::Memory(addresses) => {
                let value = self.read(addresses)?;
                self.push(value)
            }
        }
    }

    /// `(`.
    pub(super) fn bury(&mut self) -> Result<(), Refusal> {
        let (target, value) = (self.pop_target(2)?, self.pop()?);
        match target {
            Target::Own(slot) => {
                let value = self.batch.pool.share(value);
                self.batch.pool.replace(&mut self.group.stack.values[slot], value);
                Ok(())
            }
            Target::Memory(addresses) => self.write(addresses, value),
        }
    }

    /// `z`.
    pub(super) fn here(&mut self) -> Result<(), Refusal> {
        let addresses = self.stack_addresses(self.scene.plan.pointer_at(self.group.stack.depth + 1));
        self.push_swapped(addresses)?;
        self.batch.pool.release(addresses);
        Ok(())
    }

    /// `i` and `j`.
    pub(super) fn push_counter(&mut self, down: u32) -> Result<(), Refusal> {
        if let Ok(count) = self.group.peek_returns(down as usize) {
            return self.push_swapped(count);
        }

        let plan = self.scene.plan;
        let pointer = plan.pointers.returns.wrapping_add(self.group.returns.depth as u32).wrapping_sub(down);
        let address = plan.context.returns().address(pointer) as u32;

        self.batch.reads_old_returns = true;
        let Batch { pool, overlay, .. } = self.batch;
        let count = overlay.load(pool, self.scene, self.group, Value::same(address as i32), Extent::of(address))?;
        self.push_swapped(count)?;
        self.batch.pool.release(count);
        Ok(())
    }

    /// Pops the index of an instruction that has `operands` words on the stack.
    #[inline(always)]
    fn pop_target(&mut self, operands: usize) -> Result<Target, Refusal> {
        let (ring, own) = (self.scene.plan.context.stack(), self.group.slot(operands - 1)?);
        let (words, mask) = (self.group.peek(0)?, &self.group.mask);
        let swapped = self.batch.pool.swap_halves(words, mask);
        let indices = self.batch.pool.then(swapped, Binary::And, ring.words - 1, mask);

        let target = match indices.shared() {
            Some(index) => self.target_at(index as usize, own)?,
            None => self.targets_at(indices, own)?,
        };
        self.batch.pool.release(indices);
        self.pop()?;
        Ok(target)
    }

    /// What lies `index` places under the top of a stack of `own` words.
    #[inline(always)]
    fn target_at(&mut self, index: usize, own: usize) -> Result<Target, Refusal> {
        if index < own {
            return Ok(Target::Own(own - 1 - index));
        }

        let (plan, missing) = (self.scene.plan, index + 1 - own);
        if plan.habits.reach + missing <= MAX_REACH {
            return Err(Refusal::Reach(missing as u16));
        }
        Ok(Target::Memory(self.stack_addresses(plan.pointer_at(own).wrapping_sub(index as u32))))
    }

    /// The same for an index that differs from lane to lane.
    fn targets_at(&mut self, indices: Value, own: usize) -> Result<Target, Refusal> {
        let (plan, pool, mask) = (self.scene.plan, &mut self.batch.pool, &self.group.mask);
        if (pool.extent(indices, mask).low as usize) < own {
            let index = self.agree_on(indices);
            return self.target_at(index as usize, own);
        }

        let ring = plan.context.stack();
        let tops = pool.ramp(Ramp::plain(plan.pointer_at(own), plan.habits.balance), mask);
        let pointers = pool.binary(Binary::Subtract, tops, indices, mask);
        let cells = pool.then(pointers, Binary::And, ring.words - 1, mask);
        Ok(Target::Memory(pool.then(cells, Binary::Add, ring.base, mask)))
    }

    /// For each lane, the stack cell that is at `pointer` for the first.
    fn stack_addresses(&mut self, pointer: u32) -> Value {
        let (ring, step) = (self.scene.plan.context.stack(), self.scene.plan.habits.balance);
        self.batch.pool.ramp(Ramp { start: pointer, step, keep: ring.words - 1, offset: ring.base }, &self.group.mask)
    }

    /// What the cells hold that `words` name.
    #[inline(always)]
    pub(super) fn read_named(&mut self, words: Value) -> Result<Value, Refusal> {
        let addresses = self.batch.pool.addresses(words, &self.group.mask);
        self.read(addresses)
    }

    /// Uses up `addresses`.
    #[inline(always)]
    fn read(&mut self, addresses: Value) -> Result<Value, Refusal> {
        let Batch { pool, overlay, .. } = self.batch;
        match overlay.own_cell(self.group, addresses) {
            Some(cell) => Ok(pool.share(self.group.cells[cell])),
            None => self.read_through_overlay(addresses),
        }
    }

    #[inline(never)]
    fn read_through_overlay(&mut self, addresses: Value) -> Result<Value, Refusal> {
        let Batch { pool, overlay, .. } = self.batch;
        let extent = match overlay.locate(pool, self.scene.plan, &self.group.mask, addresses, false) {
            Ok(extent) => extent,
            Err(refusal) => return self.read_own_stack(addresses).unwrap_or(Err(refusal)),
        };
        let value = overlay.load(pool, self.scene, self.group, addresses, extent)?;
        pool.release(addresses);
        Ok(value)
    }

    /// Reads as `)` would, if each lane's address is at the same small depth of its stack. Uses up `addresses`.
    #[cold]
    fn read_own_stack(&mut self, addresses: Value) -> Option<Result<Value, Refusal>> {
        let (plan, own, lane) = (self.scene.plan, self.group.stack.depth, self.group.mask.first());
        let top = plan.pointer_at(own + lane * plan.habits.balance as usize);
        let index = top.wrapping_sub(self.batch.pool.operand(addresses).lane(lane) as u32) % plan.context.stack().words;
        if index as usize + plan.habits.reach >= own + MAX_REACH {
            return None;
        }

        let at_that_depth = self.stack_addresses(plan.pointer_at(own).wrapping_sub(index));
        let is_alike = self.batch.pool.differing(addresses, at_that_depth, &self.group.mask).is_empty();
        self.batch.pool.release(at_that_depth);
        self.batch.pool.release(addresses);

        is_alike.then(|| self.group.peek(index as usize).map(|value| self.batch.pool.share(value)))
    }

    /// Uses up `addresses`, but not `value`.
    #[inline(always)]
    fn write(&mut self, addresses: Value, value: Value) -> Result<(), Refusal> {
        let Batch { pool, overlay, .. } = self.batch;
        let Some(cell) = overlay.own_cell(self.group, addresses) else {
            return self.write_through_overlay(addresses, value);
        };
        let value = pool.share(value);
        pool.replace(&mut self.group.cells[cell], value);
        Ok(())
    }

    #[inline(never)]
    fn write_through_overlay(&mut self, addresses: Value, value: Value) -> Result<(), Refusal> {
        let Batch { pool, overlay, .. } = self.batch;
        let extent = overlay.locate(pool, self.scene.plan, &self.group.mask, addresses, true)?;
        overlay.store(pool, self.scene.memory, self.group, (addresses, extent), value)?;
        pool.release(addresses);
        Ok(())
    }
}
