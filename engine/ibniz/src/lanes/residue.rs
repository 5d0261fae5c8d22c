//! Works out what the two stacks hold after a batch, popped words included.

use super::group::{Group, Slots};
use super::kernels::{self, Operand};
use super::mask::{LANES, Mask, Vector};
use super::plan::{Growth, Plan};
use super::pool::Pool;

#[derive(Default)]
pub struct Residue {
    /// The popped words that no later pass overwrites, each after the lane that left it.
    above_stack: Vec<(usize, i32)>,
    /// For each slot of the return stack, the lanes that have written it and their words.
    returns: Vec<(Mask, Box<Vector>)>,
    returns_used: usize,
}

impl Residue {
    pub fn clear(&mut self) {
        self.above_stack.clear();
        self.returns_used = 0;
    }

    /// Whether any pass has pushed on the return stack.
    pub fn has_returns(&self) -> bool {
        self.returns_used > 0
    }

    /// Takes a group's popped words off its hands, so that it can split or merge without them.
    pub fn take_popped(&mut self, pool: &mut Pool, plan: &Plan, group: &mut Group) {
        let (balance, slots) = (plan.balance as usize, &group.stack.values);
        let end = balance * plan.passes;
        for lane in (0..plan.passes).rev().take_while(|lane| lane * balance + slots.len() > end) {
            let first = group.stack.depth.max(end - lane * balance);
            for slot in (first..slots.len()).filter(|_| group.mask.contains(lane)) {
                let at = lane * balance + slot - end;
                if self.above_stack.len() <= at {
                    self.above_stack.resize(at + 1, (0, 0));
                }
                if self.above_stack[at].0 <= lane {
                    self.above_stack[at] = (lane, pool.operand(slots[slot]).lane(lane));
                }
            }
        }
        self.note_returns(pool, group, group.returns.depth);
        for Slots { values, depth } in [&mut group.stack, &mut group.returns] {
            values.drain(*depth..).for_each(|value| pool.release(value));
        }
    }

    /// Records the slots of a group's return stack from `first` on.
    pub fn note_returns(&mut self, pool: &Pool, group: &Group, first: usize) {
        for (slot, &value) in group.returns.values.iter().enumerate().skip(first) {
            while self.returns_used <= slot {
                match self.returns.get_mut(self.returns_used) {
                    Some((written, _)) => *written = Mask::default(),
                    None => self.returns.push((Mask::default(), Box::new(Vector::ZERO))),
                }
                self.returns_used += 1;
            }
            let (written, words) = &mut self.returns[slot];
            kernels::blend(pool.operand(value), words, &group.mask);
            *written |= group.mask;
        }
    }

    /// The stack after the passes of `ended`, which have all left the planned number of words.
    pub fn stack(&self, pool: &mut Pool, plan: &Plan, ended: &mut [Group], out: &mut Growth) {
        let balance = plan.balance as usize;
        out.advance = (balance * plan.passes) as u32;
        out.words.resize(balance * plan.passes, 0);
        let (first, others) = ended.split_first_mut().expect("every lane ends in a group");
        for (slot, result) in first.stack.values.iter_mut().enumerate() {
            let mut filled = first.mask;
            for other in &*others {
                pool.blend(result, &filled, other.stack.values[slot], &other.mask);
                filled |= other.mask;
            }
            match pool.operand(*result) {
                Operand::Each(vector) if balance == 1 => out.words.copy_from_slice(&vector.words()[..plan.passes]),
                Operand::Same(word) if balance == 1 => out.words.fill(word),
                words => (0..plan.passes).for_each(|lane| out.words[lane * balance + slot] = words.lane(lane)),
            }
        }
        out.words.extend(self.above_stack.iter().map(|&(_, word)| word));
    }

    /// The return stack after them. A pass that leaves a loop early often leaves words on it.
    pub fn returns(&self, plan: &Plan, ended: &[Group], out: &mut Growth) {
        let slots = &self.returns[..self.returns_used];
        out.words.clear();
        out.advance = 0;
        if ended.iter().all(|group| group.returns.depth == 0) {
            out.words.extend(slots.iter().map(|(written, words)| words.words()[written.last()]));
            return;
        }
        let mut left = [0u8; LANES];
        for group in ended {
            group.mask.lanes().for_each(|lane| left[lane] = group.returns.depth as u8);
        }
        for (lane, &left) in left[..plan.passes].iter().enumerate() {
            for (slot, (_, words)) in slots.iter().take_while(|(written, _)| written.contains(lane)).enumerate() {
                match out.words.get_mut(out.advance as usize + slot) {
                    Some(word) => *word = words.words()[lane],
                    None => out.words.push(words.words()[lane]),
                }
            }
            out.advance += u32::from(left);
        }
    }
}
