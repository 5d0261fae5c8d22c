//! The data segment: a ring of bits.

use crate::arithmetic::swap_halves;

/// The most bits that a data segment may hold (16 MiB).
pub const MAX_DATA_BITS: u32 = 1 << 27;

/// Bits, the first one highest in its word.
#[derive(Clone, Debug, Default)]
pub struct Data {
    /// The bits, then their start again, so that no read has to wrap.
    words: Vec<u32>,
    length: u32,
}

impl Data {
    /// The number of bits.
    pub fn len(&self) -> u32 {
        self.length
    }

    /// Appends the low `size` bits of a digit.
    pub fn push(&mut self, digit: u32, size: u32) {
        let (at, used) = (self.length as usize / 32, self.length % 32);
        let placed = u64::from(digit & ((1 << size) - 1)) << (64 - used - size);
        self.words.resize(at + 2, 0);
        self.words[at] |= (placed >> 32) as u32;
        self.words[at + 1] |= placed as u32;
        self.length += size;
    }

    /// Joins the end to the start. Call it once, after the last [`Self::push`].
    pub fn close_ring(&mut self) {
        let length = self.length;
        if length > 0 {
            (0..64).for_each(|at| self.push(self.words[at / 32] >> (31 - at % 32), 1));
            self.length = length;
        }
    }

    /// Repeats the bits, if there are any, through all of `words`.
    pub fn fill(&self, words: &mut [i32]) {
        // As many words as there are bits hold the ring a whole number of times.
        let mut filled = words.len().min(self.length as usize);
        let mut position = 0;
        words[..filled].fill_with(|| self.read(&mut position, 32));

        while (1..words.len()).contains(&filled) {
            let more = filled.min(words.len() - filled);
            words.copy_within(..more, filled);
            filled += more;
        }
    }

    /// The number of bits that `G` reads for an operand.
    #[inline]
    pub fn count_of(operand: i32) -> u32 {
        (operand >> 16) as u32 & 31
    }

    /// What `G` makes of its operand.
    #[inline]
    pub fn get(&self, position: &mut u32, operand: i32) -> i32 {
        swap_halves(self.read(position, Self::count_of(operand)))
    }

    /// What `G` gives for `count` bits at `first`, and then at every `stride` bits after it.
    pub fn strided(&self, first: u32, stride: u32, count: u32) -> impl Iterator<Item = i32> {
        let positions = std::iter::successors(Some(first), move |&position| Some(self.after(position, stride)));
        positions.map(move |position| swap_halves(self.bits_at(position, count)))
    }

    /// The position that lies so many bits further round the ring.
    #[inline]
    pub fn after(&self, position: u32, bits: u32) -> u32 {
        let ahead = position + bits;
        if ahead < self.length { ahead } else { ahead % self.length.max(1) }
    }

    /// Reads up to 32 bits at `position`, which is below the length, and moves it on.
    #[inline]
    pub fn read(&self, position: &mut u32, count: u32) -> i32 {
        let bits = self.bits_at(*position, count);
        *position = self.after(*position, count);
        bits
    }

    #[inline]
    fn bits_at(&self, position: u32, count: u32) -> i32 {
        if self.length == 0 || count == 0 {
            return 0;
        }
        let at = position as usize / 32;
        let window = (u64::from(self.words[at]) << 32 | u64::from(self.words[at + 1])) << (position % 32);
        (window >> (64 - count)) as i32
    }
}
