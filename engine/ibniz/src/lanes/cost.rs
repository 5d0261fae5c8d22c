//! Estimates of time. A machine has no clock, and its choices must not depend on one.

use std::ops::AddAssign;

/// How much longer an instruction takes when units run one by one than it does as native code.
const ONE_BY_ONE: u64 = if cfg!(feature = "native") { 1 } else { 6 };
/// The instructions of native code that take as long as following one instruction in a batch,
const STEP: u64 = 30;
/// as beginning and summing up a batch,
const BATCH: u64 = 1200;
/// and as one link of a chain.
const LINK: u64 = 2 * ONE_BY_ONE;
/// The lanes that get through an instruction in the time of one instruction of native code.
const LANES_AT_ONCE: u64 = 12;

/// What batches have taken, whether or not they came to anything.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// How often the code was followed from the beginning of a unit.
    pub batches: u64,
    /// How often an instruction was carried out for a group.
    pub steps: u64,
    /// The same, counting each lane.
    pub work: u64,
    /// The time taken beyond the steps, in steps of a full batch.
    pub extra: u64,
    /// The links that chains have run, counting each lane.
    pub links: u64,
}

impl Cost {
    /// The time in steps of a full batch, at most.
    pub fn effort(&self) -> u64 {
        self.steps + self.extra + self.links * LINK / 128
    }

    /// Whether running so many instructions one by one would have taken longer.
    pub fn is_worth(&self, work: u64) -> bool {
        let time = self.batches * BATCH + self.steps * STEP + self.work / LANES_AT_ONCE + self.links * LINK;
        time <= work * ONE_BY_ONE
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.batches += other.batches;
        self.steps += other.steps;
        self.work += other.work;
        self.extra += other.extra;
        self.links += other.links;
    }
}
