//! Ranges of addresses, by which most accesses are told apart without a look at single lanes.

use crate::cpu::Ring;

/// The addresses or indices from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub low: u32,
    pub high: u32,
}

impl Extent {
    pub fn of(address: u32) -> Self {
        Self { low: address, high: address }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The least extent that holds both.
    pub fn join(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Whether it meets the `count` cells of a ring that follow `pointer`.
    pub fn meets(self, ring: Ring, pointer: u32, count: u32) -> bool {
        let (first, end) = (ring.address(pointer.wrapping_add(1)) as u32, ring.base + ring.words);
        let wrapped = (first + count).saturating_sub(end);
        count > 0 && self.overlaps(Self { low: first, high: (first + count).min(end) - 1 })
            || wrapped > 0 && self.overlaps(Self { low: ring.base, high: ring.base + wrapped.min(ring.words) - 1 })
    }

    /// 0 for extents that overlap, and 1 for neighbours.
    fn distance(self, other: Self) -> u32 {
        self.low.max(other.low).saturating_sub(self.high.min(other.high))
    }
}

/// A few extents that hold every address put in, and perhaps others.
#[derive(Clone, Debug, Default)]
pub struct Cover(Vec<Extent>);

impl Cover {
    const MAX_EXTENTS: usize = 16;

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn add(&mut self, extent: Extent) {
        let is_full = self.0.len() == Self::MAX_EXTENTS;
        match self.0.iter_mut().min_by_key(|known| known.distance(extent)) {
            Some(nearest) if is_full || nearest.distance(extent) <= 1 => *nearest = nearest.join(extent),
            _ => self.0.push(extent),
        }
    }

    pub fn overlaps(&self, extent: Extent) -> bool {
        self.0.iter().any(|known| known.overlaps(extent))
    }

    pub fn extents(&self) -> impl Iterator<Item = Extent> {
        self.0.iter().copied()
    }
}
