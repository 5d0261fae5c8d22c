//! Vectors with a word for each lane, and sets of lanes.

use std::ops::{BitAnd, BitOrAssign, Sub};

/// The passes that run side by side.
pub const LANES: usize = 1024;
/// The lanes that a kernel takes in one go, and skips together where none of them is wanted.
pub const CHUNK: usize = 16;
pub const CHUNKS: usize = LANES / CHUNK;

pub type Chunk = [i32; CHUNK];

#[derive(Clone)]
#[repr(align(64))]
pub struct Vector(pub [Chunk; CHUNKS]);

impl Vector {
    pub const ZERO: Self = Self([[0; CHUNK]; CHUNKS]);

    pub fn words(&self) -> &[i32] {
        self.0.as_flattened()
    }
}

/// A bit for each lane.
pub type Bits = [u64; LANES / 64];

/// A set of lanes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mask {
    bits: Bits,
    /// A bit for each chunk that has a lane in the set.
    chunks: u64,
}

impl Mask {
    #[inline(always)]
    pub fn from_bits(bits: Bits) -> Self {
        const TOPS: u64 = 0x8000_8000_8000_8000;
        let chunks = bits.iter().rev().fold(0, |chunks, word| {
            // Sets the top bit of each chunk that is not 0, then brings the four together.
            let tops = (((word & !TOPS) + !TOPS) | word) & TOPS;
            chunks << 4 | tops.wrapping_mul(0x2000_4000_8001) >> 60
        });
        Self { bits, chunks }
    }

    /// The lanes below `count`.
    pub fn first_lanes(count: usize) -> Self {
        Self::from_bits(std::array::from_fn(|at| !u64::MAX.unbounded_shl(count.saturating_sub(at * 64) as u32)))
    }

    #[inline(always)]
    pub fn bits(&self, chunk: usize) -> u16 {
        (self.bits[chunk / 4] >> (chunk % 4 * CHUNK)) as u16
    }

    /// The chunks that hold a lane of the set.
    #[inline(always)]
    pub fn chunks(&self) -> impl Iterator<Item = usize> + use<> {
        set_bits(self.chunks).map(|chunk| chunk % CHUNKS)
    }

    #[inline]
    pub fn lanes(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(at, &word)| set_bits(word).map(move |bit| (at * 64 + bit) % LANES))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.chunks == 0
    }

    #[inline]
    pub fn contains(&self, lane: usize) -> bool {
        self.bits[lane / 64] >> (lane % 64) & 1 == 1
    }

    pub fn count(&self) -> u64 {
        self.bits.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    /// The lowest lane of a set that is not empty.
    #[inline]
    pub fn first(&self) -> usize {
        let at = self.chunks.trailing_zeros() as usize / 4;
        at * 64 + self.bits[at].trailing_zeros() as usize
    }

    /// The highest lane of a set that is not empty.
    #[inline]
    pub fn last(&self) -> usize {
        let at = self.chunks.ilog2() as usize / 4;
        at * 64 + self.bits[at].ilog2() as usize
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

impl BitAnd for Mask {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self::from_bits(std::array::from_fn(|at| self.bits[at] & other.bits[at]))
    }
}

impl Sub for Mask {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::from_bits(std::array::from_fn(|at| self.bits[at] & !other.bits[at]))
    }
}

impl BitOrAssign for Mask {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.bits = std::array::from_fn(|at| self.bits[at] | other.bits[at]);
        self.chunks |= other.chunks;
    }
}
