//! What the arithmetic instructions compute, on 16.16 fixed-point words. Nothing here can trap.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use crate::angle;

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
    /// Whether it takes many times as long as a sum.
    #[inline]
    pub fn is_costly(self) -> bool {
        matches!(self, Self::Sqrt | Self::Sin)
    }

    #[inline(always)]
    pub fn apply(self, a: i32) -> i32 {
        match self {
            Self::Not => !a,
            Self::Sqrt => ((f64::from(a.max(0)) / 65536.0).sqrt() * 65536.0) as i32,
            Self::Sin => sines()[usize::from(a as u16)],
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
    /// Whether it takes many times as long as a sum.
    #[inline]
    pub fn is_costly(self) -> bool {
        matches!(self, Self::Divide | Self::Modulo | Self::AngleXy | Self::AngleYx)
    }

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
            Self::AngleXy => angle::exactly(a, b),
            Self::AngleYx => angle::exactly(b, a),
        }
    }
}

/// The sine of each fraction of a turn.
///
/// Whole turns do not matter: they move a double-precision sine by under 1e-6 of the last bit, and
/// none of these but 0 and 1 is within 3e-6 of the next value.
pub fn sines() -> &'static [i32; 0x1_0000] {
    static SINES: LazyLock<Box<[i32; 0x1_0000]>> = LazyLock::new(|| {
        let sines: Vec<i32> = (0..0x1_0000).map(sine).collect();
        sines.try_into().expect("one for each fraction")
    });
    &SINES
}

fn sine(turns: i32) -> i32 {
    ((f64::from(turns) * (TAU / 65536.0)).sin() * 65536.0) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_turns_do_not_change_a_sine() {
        // The quarters, and the fraction whose sine is nearest to a step.
        for fraction in [0, 0x4000, 0x8000, 0xC000, 9494] {
            assert!((0..=0xFFFF).map(|turns| turns << 16 | fraction).all(|a| Unary::Sin.apply(a) == sine(a)));
        }
    }
}
