//! Operations on whole vectors, written so that the compiler turns them into vector instructions.
//!
//! A kernel may compute any lane of a chunk that its mask touches, and leaves other chunks alone.

/// A chunk made of an expression in `$lane`. Closures would not take on the caller's vector width.
macro_rules! chunk {
    ($lane:ident => $word:expr) => {{
        let mut chunk = [0; CHUNK];
        for ($lane, word) in chunk.iter_mut().enumerate() {
            *word = $word;
        }
        chunk
    }};
}

mod arithmetic;
mod formulas;
#[cfg(test)]
mod tests;

use std::cell::Cell;

pub use arithmetic::{binary, unary};

use self::formulas::Rotation;
use super::extent::Extent;
use super::mask::{CHUNK, CHUNKS, Chunk, Mask, Vector, WholeChunk};
use crate::cpu::{MEMORY_WORDS, Ring};
use crate::wide::wide;

/// A word for each lane.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Same(i32),
    Each(&'a Vector),
}

impl<'a> Operand<'a> {
    #[inline]
    pub fn lane(self, lane: usize) -> i32 {
        match self {
            Self::Same(word) => word,
            Self::Each(vector) => vector.words()[lane].get(),
        }
    }

    /// Copies the first lanes.
    pub fn read(self, out: &mut [i32]) {
        match self {
            Self::Same(word) => out.fill(word),
            Self::Each(vector) => copy_out(vector.words(), out),
        }
    }

    #[inline(always)]
    fn chunk(self, at: usize) -> Chunk {
        match self {
            Self::Same(word) => [word; CHUNK],
            Self::Each(vector) => vector.0[at].get(),
        }
    }

    #[inline(always)]
    fn spare_chunk(self) -> [[Cell<i32>; CHUNK]; 1] {
        [[self.lane(0); CHUNK].map(Cell::new)]
    }

    /// The chunks, and the mask that turns a chunk's number into an index of them.
    #[inline(always)]
    fn chunks(self, spare: &'a [[Cell<i32>; CHUNK]; 1]) -> (&'a [[Cell<i32>; CHUNK]], usize) {
        match self {
            Self::Same(_) => (spare, 0),
            Self::Each(vector) => (&vector.0, CHUNKS - 1),
        }
    }
}

/// `((start + step * lane) & keep) + offset`.
#[derive(Clone, Copy)]
pub struct Ramp {
    pub start: u32,
    pub step: u32,
    pub keep: u32,
    pub offset: u32,
}

impl Ramp {
    /// `start + step * lane`.
    pub fn plain(start: u32, step: u32) -> Self {
        Self { start, step, keep: !0, offset: 0 }
    }
}

/// For each lane, the `cells + growth * lane` cells of a ring that follow `pointer`.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub ring: Ring,
    pub pointer: u32,
    pub cells: u32,
    pub growth: u32,
}

wide! {
    /// Fills a fresh vector, perhaps in other chunks too.
    pub fn ramp(ramp: Ramp, out: &Vector, mask: &Mask) {
        // For WebAssembly the compiler vectorises this only as one plain loop.
        if cfg!(target_family = "wasm") {
            let mut position = ramp.start;
            for word in &out.words()[..=mask.last()] {
                word.set((position & ramp.keep).wrapping_add(ramp.offset) as i32);
                position = position.wrapping_add(ramp.step);
            }
            return;
        }

        let (keep, offset) = (ramp.keep as i32, ramp.offset as i32);
        let first = chunk!(lane => ramp.step.wrapping_mul(lane as u32).wrapping_add(ramp.start) as i32);
        for at in mask.chunks() {
            let ahead = ramp.step.wrapping_mul((at * CHUNK) as u32) as i32;
            out.0[at].set(chunk!(lane => (first[lane].wrapping_add(ahead) & keep).wrapping_add(offset)));
        }
    }

    /// Copies exactly the lanes of the mask.
    pub fn blend(from: Operand, out: &Vector, mask: &Mask) {
        // A compiler that sees a choice here makes a masked store of it, which some processors take ages for.
        let (lane_bits, all_bits) = (lane_bits(), std::hint::black_box(-1));
        for at in mask.chunks() {
            let (new, old, chosen) = (from.chunk(at), out.0[at].get(), spread(mask.bits(at), lane_bits));
            out.0[at].set(chunk!(lane => old[lane] ^ ((old[lane] ^ new[lane]) & all_bits & chosen[lane])));
        }
    }

    /// Copies at least the lanes of the mask.
    pub fn copy(from: Operand, out: &Vector, mask: &Mask) {
        for at in mask.chunks() {
            out.0[at].set(from.chunk(at));
        }
    }

    fn copy_out(words: &[Cell<i32>], out: &mut [i32]) {
        for (place, word) in out.iter_mut().zip(words) {
            *place = word.get();
        }
    }

    /// Copies as many words as both have.
    pub fn copy_in(words: &[i32], out: &[Cell<i32>]) {
        for (place, &word) in out.iter().zip(words) {
            place.set(word);
        }
    }

    /// The lanes of the mask in which the two differ.
    pub fn differing(a: &Vector, b: Operand, mask: &Mask) -> Mask {
        let (mut found, lane_bits) = ([0; CHUNKS], lane_bits());
        for at in mask.chunks() {
            let (a, b) = (a.0[at].get(), b.chunk(at));
            let flags = chunk!(lane => -i32::from(a[lane] != b[lane]) & lane_bits[lane]);
            found[at] = gather_flags(flags);
        }
        mask.only(&found)
    }

    /// The lanes of the mask whose address lies in their stretch.
    pub fn within(addresses: Operand, stretch: Stretch, mask: &Mask) -> Mask {
        let Stretch { ring, pointer, cells, growth } = stretch;
        let (mut found, lane_bits) = ([0; CHUNKS], lane_bits());
        let first_cells = chunk!(lane => cells + growth * lane as u32);
        for at in mask.chunks() {
            let (addresses, more) = (addresses.chunk(at), growth * (at * CHUNK) as u32);
            let flags = chunk!(lane => {
                let in_ring = (addresses[lane] as u32).wrapping_sub(ring.base);
                let ahead = in_ring.wrapping_sub(pointer.wrapping_add(1)) & (ring.words - 1);
                -i32::from((in_ring < ring.words) & (ahead < first_cells[lane] + more)) & lane_bits[lane]
            });
            found[at] = gather_flags(flags);
        }
        mask.only(&found)
    }

    /// The least and the greatest word in the lanes of the mask, where none is negative.
    pub fn extremes(a: &Vector, mask: &Mask) -> Extent {
        let (mut least, mut greatest, lane_bits) = ([u32::MAX; CHUNK], [0; CHUNK], lane_bits());
        for at in mask.chunks() {
            let a = a.0[at].get();
            if mask.bits(at) == u16::MAX {
                least = chunk!(lane => least[lane].min(a[lane] as u32));
                greatest = chunk!(lane => greatest[lane].max(a[lane] as u32));
            } else {
                let chosen = spread(mask.bits(at), lane_bits);
                least = chunk!(lane => least[lane].min((a[lane] | !chosen[lane]) as u32));
                greatest = chunk!(lane => greatest[lane].max((a[lane] & chosen[lane]) as u32));
            }
        }
        Extent { low: least.into_iter().fold(u32::MAX, u32::min), high: greatest.into_iter().fold(0, u32::max) }
    }

    /// Whether the words rise all the way, or fall all the way, so that no two are the same.
    pub fn is_strictly_ordered(words: &[Cell<i32>]) -> bool {
        let (mut rises, mut falls) = (true, true);
        for (earlier, later) in words.iter().zip(&words[1..]) {
            rises &= earlier.get() < later.get();
            falls &= earlier.get() > later.get();
        }
        rises || falls
    }

    /// The first place at which two lists of words differ.
    pub fn first_difference(a: &[Cell<i32>], b: &[Cell<i32>]) -> Option<usize> {
        let mut differences = 0;
        for (a, b) in a.iter().zip(b) {
            differences |= a.get() ^ b.get();
        }
        if differences == 0 { None } else { a.iter().zip(b).position(|(a, b)| a != b) }
    }

    /// The cells that words name.
    pub fn addresses(words: &Vector, out: &Vector, mask: &Mask) {
        let swap_halves = Rotation::by(16);
        for at in mask.chunks() {
            let words = words.0[at].get();
            out.0[at].set(chunk!(lane => swap_halves.apply(words[lane]) & (MEMORY_WORDS as i32 - 1)));
        }
    }
}

/// Indices wrap round the table. These are plain loads: most processors' gather instructions are no quicker.
#[inline(never)]
pub fn look_up<const WORDS: usize>(table: &[i32; WORDS], indices: &Vector, out: &Vector, mask: &Mask) {
    for at in mask.chunks() {
        for (place, index) in out.0[at].iter().zip(&indices.0[at]) {
            place.set(table[index.get() as u32 as usize % WORDS]);
        }
    }
}

/// Each lane's bit in a chunk's mask. Seen as constants, they lead the compiler to treat lanes unalike.
#[inline(always)]
fn lane_bits() -> Chunk {
    static BITS: Chunk = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];
    *std::hint::black_box(&BITS)
}

/// All ones in the lanes whose bit is set.
#[inline(always)]
fn spread(bits: u16, lane_bits: Chunk) -> Chunk {
    chunk!(lane => -i32::from(i32::from(bits) & lane_bits[lane] != 0))
}

/// The bits of a chunk's lanes, from flags that each hold their lane's bit or 0.
#[inline(always)]
fn gather_flags(flags: Chunk) -> u16 {
    flags.iter().fold(0, |all, flag| all | flag) as u16
}
