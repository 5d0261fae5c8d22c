//! Works out what the two stacks hold after a batch, popped words included.

use super::group::{Group, Slots};
use super::mask::{LANES, Mask};
use super::plan::{Growth, Plan, Unit};
use super::pool::{Pool, Value};

#[derive(Default)]
pub struct Residue {
    /// The popped words that no later lane overwrites, each as the lane that left it and its value.
    above_stack: Vec<(usize, Value)>,
    /// For each slot of the return stack, the lanes that have written it and their words.
    returns: Vec<(Mask, Value)>,
}

impl Residue {
    pub fn clear(&mut self) {
        self.above_stack.clear();
        self.returns.clear();
    }

    /// Whether any lane has had words on the return stack.
    pub fn has_returns(&self) -> bool {
        !self.returns.is_empty()
    }

    /// Takes a group's popped words off its hands, so that it can split or merge without them.
    pub fn take_popped(&mut self, pool: &mut Pool, plan: &Plan, group: &mut Group) {
        self.note_above_stack(pool, plan, group);
        self.note_returns(pool, group, group.returns.depth);
        for Slots { values, depth } in [&mut group.stack, &mut group.returns] {
            values.drain(*depth..).for_each(|value| pool.release(value));
        }
    }

    fn note_above_stack(&mut self, pool: &mut Pool, plan: &Plan, group: &Group) {
        let (balance, slots) = (plan.habits.balance as usize, &group.stack.values);
        let end = plan.habits.reach + balance * plan.lanes;

        // Only the last lanes reach past the end. With no balance all write the same cells, and the last counts.
        let last = group.mask.last();
        let first_reaching = (end + 1).saturating_sub(slots.len());
        let first_reaching = if balance == 0 { last } else { first_reaching.div_ceil(balance) };

        for lane in (first_reaching..last + 1).filter(|&lane| group.mask.contains(lane)) {
            let first = group.stack.depth.max(end - lane * balance);
            for (slot, &value) in slots.iter().enumerate().skip(first) {
                let at = lane * balance + slot - end;
                if self.above_stack.len() <= at {
                    self.above_stack.resize(at + 1, (0, Value::same(0)));
                }
                let (writer, place) = &mut self.above_stack[at];
                if *writer <= lane {
                    let is_pending = value.pending().is_some();
                    let kept = if is_pending { pool.share(value) } else { Value::same(pool.operand(value).lane(lane)) };
                    pool.replace(place, kept);
                    *writer = lane;
                }
            }
        }
    }

    /// Records the slots of a group's return stack from `first` on.
    pub fn note_returns(&mut self, pool: &mut Pool, group: &Group, first: usize) {
        for (slot, &value) in group.returns.values.iter().enumerate().skip(first) {
            if self.returns.len() <= slot {
                self.returns.resize(slot + 1, (Mask::default(), Value::same(0)));
            }

            let (written, words) = &mut self.returns[slot];
            if written.is_empty() || *written == group.mask {
                let value = pool.share(value);
                pool.replace(words, value);
            } else {
                pool.blend(words, written, value, &group.mask);
            }
            *written |= group.mask;
        }
    }

    /// The stack after lanes that have ended with the words of `results`.
    pub fn stack(&self, pool: &Pool, plan: &Plan, results: &[Value], out: &mut Growth) {
        let balance = plan.habits.balance as usize;
        (out.below, out.advance) = (plan.habits.reach as u32, (balance * plan.lanes) as u32);
        out.words.resize(balance * plan.lanes, 0);

        // The next lane takes over all but a lane's lowest words.
        let (left, handed_on) = results.split_at(balance);
        for (slot, words) in left.iter().map(|&result| pool.operand(result)).enumerate() {
            if balance == 1 {
                words.read(&mut out.words);
            } else {
                (0..plan.lanes).for_each(|lane| out.words[lane * balance + slot] = words.lane(lane));
            }
        }
        out.words.extend(handed_on.iter().map(|&result| pool.operand(result).lane(plan.lanes - 1)));
        out.words.extend(self.above_stack.iter().map(|&(lane, value)| pool.operand(value).lane(lane)));
    }

    /// The return stack after them.
    pub fn returns(&self, pool: &Pool, plan: &Plan, ended: &[Box<Group>], out: &mut Growth) {
        out.words.clear();
        (out.below, out.advance) = (plan.unit.returns(&plan.habits) as u32, 0);
        if ended.iter().any(|group| group.returns.depth > plan.habits.return_reach) {
            return self.pile_up_returns(pool, plan, ended, out);
        }

        out.words.extend(self.returns.iter().map(|(written, words)| pool.operand(*words).lane(written.last())));
        if let Unit::Round { count, .. } = plan.unit {
            out.words[0] = (count - plan.lanes as u32) as i32;
        }
    }

    /// A pass that leaves a loop early often leaves words on the return stack, and the next goes on above them.
    fn pile_up_returns(&self, pool: &Pool, plan: &Plan, ended: &[Box<Group>], out: &mut Growth) {
        let leavers = || ended.iter().filter(|group| group.returns.depth > 0);

        // Where each lane's return stack begins, and then where the last one's ends.
        let mut starts = [0u32; LANES + 1];
        for group in leavers() {
            group.mask.lanes().for_each(|lane| starts[lane + 1] = group.returns.depth as u32);
        }
        for start in &mut starts[..=plan.lanes] {
            out.advance += *start;
            *start = out.advance;
        }

        out.words.resize(out.advance as usize, 0);
        for group in leavers() {
            for (slot, &value) in group.returns.values[..group.returns.depth].iter().enumerate() {
                let (words, places) = (pool.operand(value), &mut out.words[slot..]);
                group.mask.lanes().for_each(|lane| places[starts[lane] as usize] = words.lane(lane));
            }
        }

        // Each popped word above those is from the last lane that has reached so far.
        for lane in (0..plan.lanes).rev() {
            let Some(reaching) = self.returns.get(out.words.len() - starts[lane] as usize..) else { break };
            let popped = reaching.iter().take_while(|(written, _)| written.contains(lane));
            popped.for_each(|&(_, words)| out.words.push(pool.operand(words).lane(lane)));
        }
    }
}
