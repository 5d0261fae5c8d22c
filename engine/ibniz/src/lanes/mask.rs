//! Vectors with a word for each lane, and sets of lanes.

use std::cell::Cell;
use std::ops::{BitAnd, BitOrAssign, Sub};

use crate::wide::wide;

/// The passes, or the rounds of a loop, that run side by side.
pub const LANES: usize = 1024;
/// The lanes that a kernel takes in one go, and skips together where none of them is wanted.
pub const CHUNK: usize = 16;
pub const CHUNKS: usize = LANES / CHUNK;

pub type Chunk = [i32; CHUNK];

/// Its words are cells, so that a kernel can write its result over an operand.
#[repr(align(64))]
pub struct Vector(pub [[Cell<i32>; CHUNK]; CHUNKS]);

impl Default for Vector {
    fn default() -> Self {
        Self([const { [const { Cell::new(0) }; CHUNK] }; CHUNKS])
    }
}

impl Vector {
    #[inline]
    pub fn words(&self) -> &[Cell<i32>] {
        self.0.as_flattened()
    }
}

/// Reads and writes a chunk of cells as a whole.
pub trait WholeChunk {
    fn get(&self) -> Chunk;
    fn set(&self, words: Chunk);
}

impl WholeChunk for [Cell<i32>; CHUNK] {
    #[inline(always)]
    fn get(&self) -> Chunk {
        let mut words = [0; CHUNK];
        for (word, cell) in words.iter_mut().zip(self) {
            *word = cell.get();
        }
        words
    }

    #[inline(always)]
    fn set(&self, words: Chunk) {
        for (word, cell) in words.into_iter().zip(self) {
            cell.set(word);
        }
    }
}

/// A bit for each lane.
type Bits = [u64; LANES / 64];

/// A set of lanes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mask {
    bits: Bits,
    /// A bit for each chunk that has a lane in the set.
    chunks: u64,
}

impl Mask {
    pub const ALL: Self = Self { bits: [u64::MAX; LANES / 64], chunks: u64::MAX };

    #[inline(always)]
    fn from_bits(bits: Bits) -> Self {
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
        if count == LANES {
            return Self::ALL;
        }
        let mut bits = Bits::default();
        bits[..count / 64].fill(u64::MAX);
        bits[count / 64] = (1 << (count % 64)) - 1;
        Self { bits, chunks: !u64::MAX.unbounded_shl(count.div_ceil(CHUNK) as u32) }
    }

    /// Those of its lanes that have their bit in `chunks`.
    #[inline(always)]
    pub fn only(&self, chunks: &[u16; CHUNKS]) -> Self {
        let mut bits = self.bits;
        for (word, &[a, b, c, d]) in bits.iter_mut().zip(chunks.as_chunks().0) {
            *word &= u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32 | u64::from(d) << 48;
        }
        Self::from_bits(bits)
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
        count_bits(&self.bits)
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

wide! {
    fn count_bits(bits: &Bits) -> u64 {
        let mut count = 0;
        for word in bits {
            count += u64::from(word.count_ones());
        }
        count
    }
}

/// The numbers of the bits that are set, lowest first.
#[inline(always)]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The derived comparison would call `memcmp`, which in WebAssembly goes byte by byte.
impl PartialEq for Mask {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.chunks == other.chunks && self.bits.iter().zip(&other.bits).fold(0, |any, (a, b)| any | a ^ b) == 0
    }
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
