//! Values that may differ from lane to lane, and the counted vectors that hold them.
//!
//! Moving a value between stack, return stack and memory copies a handle, never a vector, and
//! arithmetic on values that all lanes share is done once.

use super::kernels::{self, Operand, Ramp};
use super::mask::{Mask, Vector};
use crate::arithmetic::{Binary, Unary};
use crate::cpu::{Memory, Ring};

/// A word for each lane of a group. Whoever keeps one owns a count, got from the [`Pool`].
///
/// The high half numbers a vector. Where that is 0, the low half is the word of all lanes. Two fields
/// would be stored apart and loaded together, which stalls the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Value(u64);

impl Value {
    #[inline]
    pub const fn same(word: i32) -> Self {
        Self(word as u32 as u64)
    }

    /// The word, if it is known to be the same in all lanes.
    #[inline]
    pub fn shared(self) -> Option<i32> {
        (self.vector() == 0).then_some(self.0 as i32)
    }

    #[inline]
    fn vector(self) -> usize {
        (self.0 >> 32) as usize
    }
}

#[derive(Default)]
pub struct Pool {
    vectors: Vec<Vector>,
    /// The owners of each vector in use. The first is never used.
    owners: Vec<u32>,
    free: Vec<u32>,
}

/// The vectors other than one that is being written.
#[derive(Clone, Copy)]
struct Others<'a>(&'a [Vector], &'a [Vector]);

impl<'a> Others<'a> {
    #[inline]
    fn vector(self, value: Value) -> &'a Vector {
        let at = value.vector();
        self.0.get(at).unwrap_or_else(|| &self.1[at - self.0.len() - 1])
    }

    #[inline]
    fn operand(self, value: Value) -> Operand<'a> {
        value.shared().map_or_else(|| Operand::Each(self.vector(value)), Operand::Same)
    }
}

impl Pool {
    /// Forgets every value.
    pub fn clear(&mut self) {
        self.free.clear();
        self.owners.clear();
        self.owners.push(0);
    }

    /// The most vectors that have been in use at once.
    pub fn peak(&self) -> usize {
        self.owners.len()
    }

    /// Adds an owner.
    #[inline]
    pub fn share(&mut self, value: Value) -> Value {
        if value.shared().is_none() {
            self.owners[value.vector()] += 1;
        }
        value
    }

    #[inline]
    pub fn release(&mut self, value: Value) {
        if value.shared().is_some() {
            return;
        }
        let owners = &mut self.owners[value.vector()];
        *owners -= 1;
        if *owners == 0 {
            self.free.push(value.vector() as u32);
        }
    }

    /// Puts an owned value in a place and releases what was there.
    #[inline]
    pub fn replace(&mut self, place: &mut Value, value: Value) {
        self.release(std::mem::replace(place, value));
    }

    #[inline]
    pub fn operand(&self, value: Value) -> Operand<'_> {
        Others(&self.vectors, &[]).operand(value)
    }

    #[inline]
    pub fn unary(&mut self, operation: Unary, a: Value, mask: &Mask) -> Value {
        match a.shared() {
            Some(a) => Value::same(operation.apply(a)),
            None => self.create(|out, others| kernels::unary(operation, others.vector(a), out, mask)),
        }
    }

    #[inline(always)]
    pub fn binary(&mut self, operation: Binary, a: Value, b: Value, mask: &Mask) -> Value {
        match (a.shared(), b.shared()) {
            (Some(a), Some(b)) => Value::same(operation.apply(a, b)),
            _ => self.create(|out, others| kernels::binary(operation, others.operand(a), others.operand(b), out, mask)),
        }
    }

    /// Like [`Self::binary`] with a shared `b`, but uses up `a`.
    pub fn then(&mut self, a: Value, operation: Binary, b: u32, mask: &Mask) -> Value {
        let result = self.binary(operation, a, Value::same(b as i32), mask);
        self.release(a);
        result
    }

    #[inline(always)]
    pub fn swap_halves(&mut self, a: Value, mask: &Mask) -> Value {
        self.binary(Binary::RotateRight, a, Value::same(16 << 16), mask)
    }

    pub fn ramp(&mut self, ramp: Ramp, mask: &Mask) -> Value {
        self.create(|out, _| kernels::ramp(ramp, out, mask))
    }

    pub fn gather(&mut self, memory: &Memory, addresses: Value, mask: &Mask) -> Value {
        match addresses.shared() {
            Some(address) => Value::same(memory[address as usize]),
            None => self.create(|out, others| kernels::gather(memory, others.vector(addresses), out, mask)),
        }
    }

    /// Gives the lanes of `taken` the words of `from`. The lanes of `kept` keep theirs.
    #[inline]
    pub fn blend(&mut self, place: &mut Value, kept: &Mask, from: Value, taken: &Mask) {
        if *place == from || taken.is_empty() {
            return;
        }
        if place.shared().is_some() || self.owners[place.vector()] > 1 {
            let old = *place;
            let copy = self.create(|out, others| kernels::copy(others.operand(old), out, kept));
            self.replace(place, copy);
        }
        self.write(*place, |out, others| kernels::blend(others.operand(from), out, taken));
    }

    /// The lanes of the mask in which two values differ.
    pub fn differing(&self, a: Value, b: Value, mask: &Mask) -> Mask {
        match (self.operand(a), self.operand(b)) {
            _ if a == b => Mask::default(),
            (Operand::Each(vector), other) | (other, Operand::Each(vector)) => kernels::differing(vector, other, mask),
            _ => *mask,
        }
    }

    /// The least and the greatest word of a value that is never negative.
    #[inline]
    pub fn extent(&self, value: Value, mask: &Mask) -> Extent {
        let (low, high) = match self.operand(value) {
            Operand::Same(word) => (word as u32, word as u32),
            Operand::Each(vector) => kernels::extremes(vector, mask),
        };
        Extent { low, high }
    }

    #[inline(always)]
    fn create(&mut self, fill: impl FnOnce(&mut Vector, Others)) -> Value {
        let value = Value(u64::from(self.free.pop().unwrap_or_else(|| self.grow())) << 32);
        self.owners[value.vector()] = 1;
        self.write(value, fill);
        value
    }

    #[cold]
    fn grow(&mut self) -> u32 {
        self.owners.push(0);
        if self.vectors.len() < self.owners.len() {
            self.vectors.resize(self.owners.len(), Vector::ZERO);
        }
        self.owners.len() as u32 - 1
    }

    #[inline(always)]
    fn write(&mut self, value: Value, fill: impl FnOnce(&mut Vector, Others)) {
        let (before, rest) = self.vectors.split_at_mut(value.vector());
        let (out, after) = rest.split_first_mut().expect("a value's vector exists");
        fill(out, Others(before, after));
    }
}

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

    /// Whether it meets the `count` cells of a ring that follow `pointer`.
    pub fn meets(self, ring: Ring, pointer: u32, count: u32) -> bool {
        let (first, end) = (ring.address(pointer.wrapping_add(1)) as u32, ring.base + ring.words);
        let wrapped = (first + count).saturating_sub(end);
        count > 0 && self.overlaps(Self { low: first, high: (first + count).min(end) - 1 })
            || wrapped > 0 && self.overlaps(Self { low: ring.base, high: ring.base + wrapped.min(ring.words) - 1 })
    }
}
