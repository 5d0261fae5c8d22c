//! What the arithmetic instructions compute, on 16.16 fixed-point words. Nothing here can trap.

use std::f64::consts::TAU;

/// The number 1.0.
pub const ONE: i32 = 0x1_0000;

/// Turns a number into an address, index or count, and back.
#[inline(always)]
pub fn swap_halves(word: i32) -> i32 {
    word.rotate_left(16)
}

/// An operation on the top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Not,
    Sqrt,
    Sin,
    KeepNegative,
    KeepPositive,
    IsZero,
    IsNotZero,
}

impl Unary {
    #[inline(always)]
    pub fn apply(self, a: i32) -> i32 {
        match self {
            Self::Not => !a,
            Self::Sqrt => ((f64::from(a.max(0)) / 65536.0).sqrt() * 65536.0) as i32,
            Self::Sin => ((f64::from(a) * (TAU / 65536.0)).sin() * 65536.0) as i32,
            Self::KeepNegative => a.min(0),
            Self::KeepPositive => a.max(0),
            Self::IsZero => i32::from(a == 0) * ONE,
            Self::IsNotZero => i32::from(a != 0) * ONE,
        }
    }
}

/// An operation on the second word of the stack, `a`, and the top, `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    RotateRight,
    Shift,
    /// The angle of the point (x, y) = (a, b).
    AngleXy,
    /// The angle of the point (y, x) = (a, b).
    AngleYx,
}

impl Binary {
    #[inline(always)]
    pub fn apply(self, a: i32, b: i32) -> i32 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => ((i64::from(a) * i64::from(b)) >> 16) as i32,
            Self::Divide => (i64::from(a) << 16).checked_div(b.into()).unwrap_or(0) as i32,
            Self::Modulo => a.checked_rem(b).unwrap_or(0),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::RotateRight => a.rotate_right((b >> 16) as u32 & 31),
            Self::Shift if (b >> 16) & 32 == 0 => a << ((b >> 16) & 31),
            Self::Shift => (a as u32 >> ((b >> 16) & 31)) as i32,
            Self::AngleXy => angle(a, b),
            Self::AngleYx => angle(b, a),
        }
    }
}

/// The angle of a point, in turns.
pub fn angle(x: i32, y: i32) -> i32 {
    (f64::from(y).atan2(f64::from(x)) * (65536.0 / TAU)) as i32
}
