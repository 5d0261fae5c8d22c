//! The decoded form of an instruction.

/// What a step does. Below, `to`, `a`, `b` and `c` are its operands, and `[a]` is the cell at `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Anything without a kind of its own.
    Interpret,

    /// `[to] = a`
    Set,
    /// `[to] = [a]`
    Copy,
    /// `[to] = [[a]]`
    Load,
    /// `[[to]] = [a]`
    Store,
    /// `[[to]] = a`
    StoreLiteral,
    /// `[[to]] = a + b`, with [mixed](Step::literals) operands.
    StoreSum,

    /// `[to] = [a] + [b]`
    Add,
    /// `[to] = [a] + b`
    AddLiteral,
    /// `[to] = [a] - [b]`
    Subtract,
    /// `[to] = a - [b]`
    SubtractFrom,
    /// `[to] = [a] * [b]`
    Multiply,
    /// `[to] = [a] * b`
    MultiplyLiteral,
    /// `[to] = a / b`, with mixed operands.
    Divide,
    /// `[to] = [a] / d`, where `b` and `c` are the [`Reciprocal`] of a `d` above 1.
    DivideLiteral,
    /// `[to] = a % b`, with mixed operands.
    Modulo,
    /// `[to] = [a] % d`, with `b` and `c` as above and `d` in [`Step::extra`].
    ModuloLiteral,
    /// `[to] = [a] & b`, for `%` by a power of two.
    Mask,

    /// `[to] = [a] < [b]`
    Less,
    /// `[to] = [a] == [b]`
    Equal,
    /// `[to] = b <= [a] <= b + c`. Every comparison with a literal is one, and so is `not`.
    Within,

    /// These store a comparison as above, and jump to [`Step::extra`] if it holds.
    JumpIfLess,
    JumpIfEqual,
    JumpIfWithin,
    /// Jumps to [`Step::extra`].
    Jump,
    /// Jumps to [`Step::extra`] unless `[a]` is 0.
    JumpIf,
    /// Jumps to `[to]`.
    Return,

    /// `color [to] [a] [b]`
    Colour,
    /// `point [to] [a]`
    Point,
    /// The drawing instructions with mixed operands.
    MixedColour,
    MixedPoint,
    MixedRect,
}

impl Kind {
    /// In the order of their numbers.
    pub const ALL: [Self; 32] = {
        use Kind::*;
        [
            Interpret,
            Set,
            Copy,
            Load,
            Store,
            StoreLiteral,
            StoreSum,
            Add,
            AddLiteral,
            Subtract,
            SubtractFrom,
            Multiply,
            MultiplyLiteral,
            Divide,
            DivideLiteral,
            Modulo,
            ModuloLiteral,
            Mask,
            Less,
            Equal,
            Within,
            JumpIfLess,
            JumpIfEqual,
            JumpIfWithin,
            Jump,
            JumpIf,
            Return,
            Colour,
            Point,
            MixedColour,
            MixedPoint,
            MixedRect,
        ]
    };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub kind: Kind,
    /// For a kind with mixed operands, a bit for each that is a literal and not a cell's address.
    pub literals: u8,
    /// Which code runs this step, alone or with the next.
    pub route: u16,
    pub operands: [i32; 4],
    pub extra: u32,
}

impl Step {
    pub const INTERPRET: Self = Self::new(Kind::Interpret, [0; 4]);

    pub const fn new(kind: Kind, operands: [i32; 4]) -> Self {
        Self { kind, literals: 0, route: 0, operands, extra: 0 }
    }
}

/// Divides by multiplying, after Granlund and Montgomery.
#[derive(Clone, Copy)]
pub(super) struct Reciprocal {
    pub factor: u32,
    pub shift: u32,
}

impl Reciprocal {
    /// For a divisor above 1.
    pub fn of(divisor: i32) -> Self {
        let shift = 31 + (divisor as u32).next_power_of_two().ilog2();
        Self { factor: ((1u64 << shift) / divisor as u64 + 1) as u32, shift }
    }

    /// The quotient, truncated toward zero.
    #[inline(always)]
    pub fn divide(self, dividend: i32) -> i32 {
        let rounded_down = (i64::from(dividend) * i64::from(self.factor)).wrapping_shr(self.shift) as i32;
        rounded_down - (dividend >> 31)
    }
}
