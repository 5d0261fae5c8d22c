//! What the arithmetic instructions compute, on 16.16 fixed-point words. Nothing here can trap.

use std::f64::consts::{SQRT_2, TAU};
use std::sync::LazyLock;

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

/// The angle of a point, in turns.
pub fn angle(x: i32, y: i32) -> i32 {
    (f64::from(y).atan2(f64::from(x)) * (65536.0 / TAU)) as i32
}

/// [`angle`] before truncation, to within 1e-5, with no branch or call. Not a number at the origin.
#[inline(always)]
pub fn estimate_angle(x: i32, y: i32) -> f64 {
    const EIGHTH: f64 = 8192.0;
    let (across, up) = (f64::from(x).abs(), f64::from(y).abs());
    let (small, large) = if up > across { (across, up) } else { (up, across) };
    // Measuring from the nearer of axis and diagonal keeps the series short.
    let (from, above, below) =
        if small > large * (SQRT_2 - 1.0) { (EIGHTH, small - large, small + large) } else { (0.0, small, large) };
    let tangent = above / below;
    // Two interleaved halves of the series, which the processor can sum at the same time.
    let (square, mut added, mut taken) = (tangent * tangent, 0.0, 0.0);
    for odd in [17.0, 13.0, 9.0, 5.0, 1.0] {
        added = 65536.0 / TAU / odd + square * square * added;
        taken = 65536.0 / TAU / (odd + 2.0) + square * square * taken;
    }
    let in_octant = from + tangent * (added - square * taken);
    let in_quadrant = if up > across { 2.0 * EIGHTH - in_octant } else { in_octant };
    (if x < 0 { 4.0 * EIGHTH - in_quadrant } else { in_quadrant }).copysign(y.into())
}

/// Whether an estimate is far enough from a whole number that, `truncated`, it is [`angle`].
#[inline(always)]
pub fn settles_angle(estimate: f64, truncated: i32) -> bool {
    ((estimate - f64::from(truncated)).abs() - 0.5).abs() < 0.4999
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

    #[test]
    fn an_estimated_angle_is_as_near_as_stated() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let (x, y) = (random.i32(..), random.i32(..));
            assert!((estimate_angle(x, y) - f64::from(y).atan2(x.into()) * (65536.0 / TAU)).abs() < 1e-5);
        }
    }
}
