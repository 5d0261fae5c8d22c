//! Keeps the results of costly operations from one frame to the next.
//!
//! Many programs take the angle or the sine of something that depends only on the pixel's place. A batch's first few
//! such operations are compared with those of the batch at the same place in an earlier frame. A result is reused only
//! if the operation and every word of its operands are the same, so no guess here can change it.

use super::kernels::{self, Operand};
use super::mask::{LANES, Mask, Vector};
use super::plan::{Plan, Unit};
use crate::arithmetic::{Binary, Unary};
use crate::cpu::{Context, PAGE_WORDS};

/// The operations of a batch that are kept. Each takes up to 768 kB for a page.
const MAX_KEPT: usize = 6;
/// A few lanes, in different rows and columns, that tell most changing operands from steady ones.
const SAMPLED: [usize; 3] = [37, 466, 939];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Unary(Unary),
    Binary(Binary),
}

/// An operation, and the sampled words of its operands.
type Glimpse = (Operation, [[i32; SAMPLED.len()]; 2]);

/// One operation at one place in the page.
#[derive(Default)]
struct Entry {
    last: Option<Glimpse>,
    /// Only for an operation that has looked the same twice running.
    kept: Option<Kept>,
}

struct Kept {
    /// `None` for one word, which is in the glimpse.
    operands: [Option<Box<Vector>>; 2],
    result: Box<Vector>,
}

impl Kept {
    fn has_operands(&self, operands: [Operand; 2]) -> bool {
        self.operands.iter().zip(operands).all(|pair| match pair {
            (Some(kept), Operand::Each(vector)) => kernels::first_difference(kept.words(), vector.words()).is_none(),
            (kept, operand) => kept.is_none() && matches!(operand, Operand::Same(_)),
        })
    }
}

#[derive(Default)]
pub struct Memo {
    entries: Vec<Entry>,
    /// The entries that the present batch has yet to use.
    unused: std::ops::Range<usize>,
}

impl Memo {
    /// Only the passes of the picture come round again.
    pub fn begin(&mut self, plan: &Plan) {
        self.unused = 0..0;
        if plan.unit == Unit::Pass && plan.context == Context::Video {
            let first = (plan.pointers.stack % PAGE_WORDS) as usize / LANES * MAX_KEPT;
            self.unused = first..first + MAX_KEPT;
            self.entries.resize_with(self.entries.len().max(self.unused.end), Entry::default);
        }
    }

    /// Fills `out`, which may be an operand, as `kernel` does.
    pub fn compute(&mut self, operation: Operation, operands: [Operand; 2], out: &Vector, kernel: impl FnOnce()) {
        let Some(entry) = self.unused.next().map(|index| &mut self.entries[index]) else { return kernel() };

        let glimpse = Some((operation, operands.map(|operand| SAMPLED.map(|lane| operand.lane(lane)))));
        if std::mem::replace(&mut entry.last, glimpse) != glimpse {
            entry.kept = None;
            return kernel();
        }
        if let Some(kept) = entry.kept.as_ref().filter(|kept| kept.has_operands(operands)) {
            return kernels::copy(Operand::Each(&kept.result), out, &Mask::ALL);
        }

        let operands = operands.map(|operand| match operand {
            Operand::Each(vector) => Some(copy_of(vector)),
            Operand::Same(_) => None,
        });
        kernel();
        entry.kept = Some(Kept { operands, result: copy_of(out) });
    }
}

fn copy_of(vector: &Vector) -> Box<Vector> {
    let copy = Box::<Vector>::default();
    kernels::copy(Operand::Each(vector), &copy, &Mask::ALL);
    copy
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cpu::Registers;
    use crate::lanes::habits::Habits;

    /// The angles of a frame's first batch. Says whether they had to be computed.
    fn computes(memo: &mut Memo, operation: Binary, x: &Vector, y: Operand) -> bool {
        let (out, mut has_computed) = (Vector::default(), false);
        memo.begin(&Plan::new(&Registers::default(), Unit::Pass, Habits::with_balance(1), LANES));
        memo.compute(Operation::Binary(operation), [Operand::Each(x), y], &out, || {
            kernels::binary(operation, Operand::Each(x), y, &out, &Mask::ALL);
            has_computed = true;
        });

        let is_right = |lane: usize| out.words()[lane].get() == operation.apply(x.words()[lane].get(), y.lane(lane));
        assert!((0..LANES).all(is_right));
        has_computed
    }

    #[test]
    fn a_result_is_reused_only_while_nothing_changes() {
        let (mut memo, x, y) = (Memo::default(), Vector::default(), Vector::default());
        x.words().iter().zip(1..).for_each(|(word, number)| word.set(number));
        let mut frames = |operation, y| [(); 3].map(|()| computes(&mut memo, operation, &x, y));

        assert_eq!(frames(Binary::AngleXy, Operand::Same(0)), [true, true, false]);

        // A lane that is not sampled, of either operand.
        x.words()[LANES - 1].set(-5);
        assert_eq!(frames(Binary::AngleXy, Operand::Same(0)), [true, false, false]);
        y.words()[0].set(9);
        assert_eq!(frames(Binary::AngleXy, Operand::Each(&y)), [true, false, false]);

        assert_eq!(frames(Binary::AngleYx, Operand::Each(&y)), [true, true, false]);
    }
}
