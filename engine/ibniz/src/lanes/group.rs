//! Lanes that are at the same instruction with stacks of the same depth.

use super::mask::Mask;
use super::plan::{MAX_DEPTH, Refusal, SERIAL};
use super::pool::{Pool, Value};

/// What each lane of a group has on one of its stacks.
#[derive(Default)]
pub struct Slots {
    /// Past `depth` lie popped values, which the real stack would still hold.
    pub values: Vec<Value>,
    pub depth: usize,
}

impl Slots {
    /// Takes over the ownership of `value`.
    #[inline(always)]
    pub fn push(&mut self, pool: &mut Pool, value: Value) -> Result<(), Refusal> {
        match self.values.get_mut(self.depth) {
            Some(slot) => pool.replace(slot, value),
            None if self.depth == MAX_DEPTH => return Err(SERIAL),
            None => self.values.push(value),
        }
        self.depth += 1;
        Ok(())
    }
}

#[derive(Default)]
pub struct Group {
    pub mask: Mask,
    /// The number of lanes in `mask`.
    pub size: u64,
    pub next: u32,
    pub stack: Slots,
    pub returns: Slots,
    /// The memory cells that the batch stores into, by their number in its overlay.
    pub cells: Vec<Value>,
    /// A bit for each of the first cells that all of the lanes have stored into.
    pub own_cells: u64,
    /// The bits that each lane has read with `G`.
    pub data_bits: u32,
    /// A bit for each slot of `returns` that a call has pushed.
    calls: u128,
    /// The high half of [`Self::turn`]: lower for more calls.
    rank: u64,
}

impl Group {
    /// Empties a used group, whose values need no releasing, for new lanes.
    pub fn reset(&mut self, mask: Mask, next: u32) {
        self.lists().into_iter().for_each(Vec::clear);
        (self.stack.depth, self.returns.depth, self.own_cells, self.data_bits, self.next) = (0, 0, 0, 0, next);
        self.set_mask(mask);
        self.set_calls(0);
    }

    /// Groups take turns in this order, so that those behind catch up and can merge.
    #[inline]
    pub fn turn(&self) -> u64 {
        self.rank | u64::from(self.next)
    }

    /// The slot of the item `down` below the top of the stack. Deeper items have to be taken over.
    #[inline(always)]
    pub fn slot(&self, down: usize) -> Result<usize, Refusal> {
        let depth = self.stack.depth;
        depth.checked_sub(down + 1).ok_or_else(|| Refusal::Reach((down + 1 - depth) as u16))
    }

    #[inline(always)]
    pub fn peek(&self, down: usize) -> Result<Value, Refusal> {
        Ok(self.stack.values[self.slot(down)?])
    }

    /// The slot of the item `down` below the top of the return stack. Deeper items have to be taken over.
    #[inline(always)]
    pub fn return_slot(&self, down: usize) -> Result<usize, Refusal> {
        let depth = self.returns.depth;
        depth.checked_sub(down + 1).ok_or_else(|| Refusal::ReturnReach((down + 1 - depth) as u16))
    }

    #[inline(always)]
    pub fn peek_returns(&self, down: usize) -> Result<Value, Refusal> {
        Ok(self.returns.values[self.return_slot(down)?])
    }

    /// Notes that the top of the return stack is a call's.
    pub fn enter_call(&mut self) {
        self.set_calls(self.calls | 1 << (self.returns.depth - 1));
    }

    /// The return stack has at least `count` items.
    pub fn drop_returns(&mut self, count: usize) {
        self.returns.depth -= count;
        self.set_calls(self.calls & ((1 << self.returns.depth) - 1));
    }

    /// Moves some of the lanes to `other`, a used group.
    pub fn split(&mut self, pool: &mut Pool, leaving: Mask, other: &mut Self) {
        other.reset(leaving, self.next);
        for (theirs, ours) in other.lists().into_iter().zip(self.lists()) {
            theirs.extend(ours.iter().map(|&value| pool.share(value)));
        }
        (other.stack.depth, other.returns.depth) = (self.stack.depth, self.returns.depth);
        (other.calls, other.rank, other.own_cells) = (self.calls, self.rank, self.own_cells);
        other.data_bits = self.data_bits;
        (self.mask, self.size) = (self.mask - leaving, self.size - other.size);
    }

    pub fn can_merge(&self, other: &Self) -> bool {
        self.turn() == other.turn()
            && self.stack.depth == other.stack.depth
            && self.returns.depth == other.returns.depth
            && self.data_bits == other.data_bits
    }

    /// Takes in the lanes of `other`. Both have the same number of slots and cells.
    pub fn merge(&mut self, pool: &mut Pool, other: &mut Self) {
        let (kept, taken) = (self.mask, other.mask);
        for (ours, theirs) in self.lists().into_iter().zip(other.lists()) {
            for (place, value) in ours.iter_mut().zip(theirs.drain(..)) {
                pool.blend(place, &kept, value, &taken);
                pool.release(value);
            }
        }
        self.mask |= taken;
        self.size += other.size;
        self.own_cells &= other.own_cells;
    }

    fn lists(&mut self) -> [&mut Vec<Value>; 3] {
        [&mut self.stack.values, &mut self.returns.values, &mut self.cells]
    }

    fn set_mask(&mut self, mask: Mask) {
        (self.mask, self.size) = (mask, mask.count());
    }

    fn set_calls(&mut self, calls: u128) {
        (self.calls, self.rank) = (calls, u64::from(calls.count_zeros()) << 32);
    }
}
