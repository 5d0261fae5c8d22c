//! Estimates of time. A machine has no clock, and its choices must not depend on one.

use std::ops::AddAssign;

use crate::arithmetic::{Binary, Unary};
use crate::recurrence::{Link, Source};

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

/// How much longer an operation takes on one word than on its lane of a vector, in instructions of native code.
pub trait Slowness {
    fn slowness(self) -> u64;
}

impl Slowness for Unary {
    fn slowness(self) -> u64 {
        if self == Self::Sqrt { 8 } else { 0 }
    }
}

impl Slowness for Binary {
    fn slowness(self) -> u64 {
        match self {
            Self::AngleXy | Self::AngleYx => 24,
            Self::Divide | Self::Modulo => 6,
            _ => 0,
        }
    }
}

impl Slowness for Link {
    fn slowness(self) -> u64 {
        match self {
            Self::Binary(Binary::Divide | Binary::Modulo, _, Source::Constant(_)) | Self::Select { .. } => 0,
            Self::Binary(operation, ..) => operation.slowness(),
            Self::Unary(operation, _) => operation.slowness(),
        }
    }
}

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
    /// The [`Slowness`] of the instructions in `work`, added up.
    pub slow_work: u64,
    /// The same for `links`.
    pub slow_links: u64,
}

impl Cost {
    /// Counts instructions that a group of so many lanes has run.
    #[inline]
    pub fn note_steps(&mut self, steps: u64, lanes: u64) {
        self.steps += steps;
        self.work += steps * lanes;
    }

    /// The time in steps of a full batch, at most.
    pub fn effort(&self) -> u64 {
        self.steps + self.extra + self.links * LINK / 128
    }

    /// Whether running so many instructions one by one would have taken longer.
    pub fn is_worth(&self, work: u64) -> bool {
        let time = self.batches * BATCH + self.steps * STEP + self.work / LANES_AT_ONCE + self.links * LINK;
        // Batches that came to nothing have their share of the slow work.
        let slow_work = self.slow_work.saturating_mul(work) / self.work.max(1);
        time + self.slow_links <= work * ONE_BY_ONE + slow_work
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Self) {
        self.batches += other.batches;
        self.steps += other.steps;
        self.work += other.work;
        self.extra += other.extra;
        self.links += other.links;
        self.slow_work += other.slow_work;
        self.slow_links += other.slow_links;
    }
}
