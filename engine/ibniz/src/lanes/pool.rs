//! Values that may differ from lane to lane, and the counted vectors that hold them.
//!
//! Moving a value between stack, return stack and memory copies a handle, never a vector, and
//! arithmetic on values that all lanes share is done once. A result takes the vector of an operand
//! that has no other owner, which keeps a batch within the processor's nearest cache.

use std::cell::RefCell;

use super::extent::Extent;
use super::kernels::{self, Operand, Ramp};
use super::mask::{Mask, Vector};
use super::memo::{Memo, Operation};
use super::tape::{Formula, Tape};
use crate::arithmetic::{Binary, Unary};
use crate::cpu::{Memory, address_of};

/// A word for each lane of a group. Whoever keeps one owns a count, got from the [`Pool`].
///
/// The high half numbers a vector. Where that is 0, the low half is the word of all lanes. Otherwise it
/// is 0, or for a pending value one more than its entry on the [`Tape`]. Separate fields would be
/// stored apart and loaded together, which stalls the processor.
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

    /// Its entry on the tape, if it depends on what lanes hand to each other.
    #[inline]
    pub fn pending(self) -> Option<usize> {
        (self.vector() != 0 && self.0 as u32 != 0).then(|| self.0 as u32 as usize - 1)
    }

    /// The same vector, as the result of an entry on the tape.
    pub fn with_entry(self, entry: usize) -> Self {
        Self((self.vector() as u64) << 32 | (entry as u64 + 1))
    }

    #[inline]
    fn vector(self) -> usize {
        (self.0 >> 32) as usize
    }
}

/// Whether it divides all lanes by one word, which is quick in vectors and, for a literal, in native code.
#[inline]
pub fn is_short_division(operation: Binary, by: Value) -> bool {
    by.shared().is_some() && matches!(operation, Binary::Divide | Binary::Modulo)
}

#[derive(Default)]
pub struct Pool {
    vectors: Vec<Vector>,
    /// The owners of each vector in use. The first is never used.
    owners: Vec<u32>,
    free: Vec<u32>,
    pub tape: Tape,
    /// Used while vectors are borrowed.
    pub memo: RefCell<Memo>,
}

impl Pool {
    /// Forgets every value.
    pub fn clear(&mut self) {
        self.free.clear();
        self.owners.clear();
        self.owners.push(0);
        self.tape.clear();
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

    /// The words of a value. A pending one has them only once it is observed, or the tape is solved.
    #[inline]
    pub fn operand(&self, value: Value) -> Operand<'_> {
        value.shared().map_or_else(|| Operand::Each(self.vector(value)), Operand::Same)
    }

    /// The vector of a value that is not shared.
    #[inline]
    pub fn vector(&self, value: Value) -> &Vector {
        &self.vectors[value.vector()]
    }

    /// Uses up `a`.
    #[inline(always)]
    pub fn unary(&mut self, operation: Unary, a: Value, mask: &Mask) -> Value {
        if let Some(a) = a.shared() {
            return Value::same(operation.apply(a));
        }
        if a.pending().is_some()
            && let Some(result) = self.postpone(Formula::Unary(operation, a), mask)
        {
            self.release(a);
            return result;
        }

        let result = self.allocate_over(a);
        let (a, out) = (self.vector(a), self.vector(result));
        if operation == Unary::Sin && *mask == Mask::ALL {
            let kernel = || kernels::unary(operation, a, out, mask);
            self.memo.borrow_mut().compute(
                Operation::Unary(operation),
                [Operand::Each(a), Operand::Same(0)],
                out,
                kernel,
            );
        } else {
            kernels::unary(operation, a, out, mask);
        }
        result
    }

    /// Uses up `a`, but not `b`.
    #[inline(always)]
    pub fn binary(&mut self, operation: Binary, a: Value, b: Value, mask: &Mask) -> Value {
        match (a.shared(), b.shared()) {
            (Some(a), Some(b)) => Value::same(operation.apply(a, b)),
            _ => self.binary_in_lanes(operation, a, b, mask),
        }
    }

    fn binary_in_lanes(&mut self, operation: Binary, a: Value, b: Value, mask: &Mask) -> Value {
        if (a.pending().is_some() || b.pending().is_some())
            && let Some(result) = self.postpone(Formula::Binary(operation, a, b), mask)
        {
            self.release(a);
            return result;
        }

        let result = self.allocate_over(a);
        let is_worth_keeping = operation.is_costly() && !is_short_division(operation, b) && *mask == Mask::ALL;
        let (a, b, out) = (self.operand(a), self.operand(b), self.vector(result));
        if is_worth_keeping {
            let kernel = || kernels::binary(operation, a, b, out, mask);
            self.memo.borrow_mut().compute(Operation::Binary(operation), [a, b], out, kernel);
        } else {
            kernels::binary(operation, a, b, out, mask);
        }
        result
    }

    /// [`Self::binary`] with a shared `b`.
    #[inline(always)]
    pub fn then(&mut self, a: Value, operation: Binary, b: u32, mask: &Mask) -> Value {
        self.binary(operation, a, Value::same(b as i32), mask)
    }

    /// Leaves `a` to its owner.
    #[inline(always)]
    pub fn swap_halves(&mut self, a: Value, mask: &Mask) -> Value {
        let copy = self.share(a);
        self.then(copy, Binary::RotateRight, 16 << 16, mask)
    }

    /// The cells that words name. Leaves `words` to its owner.
    #[inline(always)]
    pub fn addresses(&mut self, words: Value, mask: &Mask) -> Value {
        if let Some(word) = words.shared() {
            return Value::same(address_of(word) as i32);
        }
        self.observe(words);
        let result = self.allocate();
        kernels::addresses(self.vector(words), self.vector(result), mask);
        result
    }

    pub fn ramp(&mut self, ramp: Ramp, mask: &Mask) -> Value {
        if ramp.step == 0 {
            return Value::same((ramp.start & ramp.keep).wrapping_add(ramp.offset) as i32);
        }
        let result = self.allocate();
        kernels::ramp(ramp, self.vector(result), mask);
        result
    }

    pub fn gather(&mut self, memory: &Memory, addresses: Value, mask: &Mask) -> Value {
        if let Some(address) = addresses.shared() {
            return Value::same(memory[address as usize]);
        }
        self.observe(addresses);
        let result = self.allocate();
        kernels::look_up(memory, self.vector(addresses), self.vector(result), mask);
        result
    }

    /// Gives the lanes of `taken` the words of `from`. The lanes of `kept` keep theirs.
    #[inline]
    pub fn blend(&mut self, place: &mut Value, kept: &Mask, from: Value, taken: &Mask) {
        if *place == from || taken.is_empty() {
            return;
        }
        if (place.pending().is_some() || from.pending().is_some())
            && let Some(result) = self.postpone(Formula::Blend { kept: *place, taken: from }, taken)
        {
            return self.replace(place, result);
        }

        if place.shared().is_some() || self.owners[place.vector()] > 1 {
            let copy = self.allocate();
            kernels::copy(self.operand(*place), self.vector(copy), kept);
            self.replace(place, copy);
        }
        kernels::blend(self.operand(from), self.vector(*place), taken);
    }

    /// The lanes of the mask in which two values differ.
    pub fn differing(&mut self, a: Value, b: Value, mask: &Mask) -> Mask {
        if a == b {
            return Mask::default();
        }
        self.observe(a);
        self.observe(b);
        match (self.operand(a), self.operand(b)) {
            (Operand::Each(vector), other) | (other, Operand::Each(vector)) => kernels::differing(vector, other, mask),
            _ => *mask,
        }
    }

    /// The least and the greatest word of a value that is never negative.
    #[inline]
    pub fn extent(&mut self, value: Value, mask: &Mask) -> Extent {
        if let Some(word) = value.shared() {
            return Extent::of(word as u32);
        }
        self.observe(value);
        kernels::extremes(self.vector(value), mask)
    }

    /// A vector with one owner and any words.
    #[inline(always)]
    pub fn allocate(&mut self) -> Value {
        let value = Value(u64::from(self.free.pop().unwrap_or_else(|| self.grow())) << 32);
        self.owners[value.vector()] = 1;
        value
    }

    /// Releases an operand, whose words stay until the result is written, perhaps over them.
    #[inline(always)]
    fn allocate_over(&mut self, operand: Value) -> Value {
        self.release(operand);
        self.allocate()
    }

    #[cold]
    fn grow(&mut self) -> u32 {
        self.owners.push(0);
        if self.vectors.len() < self.owners.len() {
            self.vectors.resize_with(self.owners.len(), Vector::default);
        }
        self.owners.len() as u32 - 1
    }
}
