//! The costly operations, rewritten so that they vectorise and still give the interpreter's every bit.
//!
//! None has a branch, a table or a saturating cast. Floating point supplies an estimate, and either a
//! bound on its error or a correction in integers makes the result exact. `FUSED` says whether the
//! processor multiplies and adds in one step; the bounds hold either way.

use std::ops::{Add, Mul};

use crate::angle::{self, Octant};
use crate::lanes::mask::{CHUNK, Chunk};

/// Whether vectors multiply words to their full 64 bits. Elsewhere a product is put together from halves.
pub const HAS_WIDE_PRODUCTS: bool = cfg!(target_arch = "x86_64");

/// Multiplies chunks, in the way that suits the processor.
#[derive(Clone, Copy)]
pub struct Multiplier {
    /// A compiler that sees this number narrows the products, and then misses the instruction for them.
    sixteen: u32,
}

impl Multiplier {
    #[inline(always)]
    pub fn new() -> Self {
        Self { sixteen: std::hint::black_box(16) }
    }

    /// Takes the lanes in pairs on x86, which has a widening multiply of every other lane.
    #[inline(always)]
    pub fn multiply(self, a: Chunk, b: Chunk) -> Chunk {
        if !HAS_WIDE_PRODUCTS {
            return chunk!(lane => product_by_halves(a[lane], b[lane]));
        }

        let (a, b): ([i64; CHUNK / 2], [i64; CHUNK / 2]) = (bytemuck::cast(a), bytemuck::cast(b));
        let mut pairs = [0u64; CHUNK / 2];
        for (at, pair) in pairs.iter_mut().enumerate() {
            let low = i64::from(a[at] as i32) * i64::from(b[at] as i32);
            let high = (a[at] >> 32) * (b[at] >> 32);
            *pair = (low as u64 >> 16) & 0xFFFF_FFFF | ((high as u64) << self.sixteen) & !0xFFFF_FFFF;
        }
        bytemuck::cast(pairs)
    }
}

/// Needs only 32-bit products, which WebAssembly's vectors have.
#[inline(always)]
pub fn product_by_halves(a: i32, b: i32) -> i32 {
    let (a_fraction, b_fraction) = (a & 0xFFFF, b & 0xFFFF);
    let of_fractions = (a_fraction as u32 * b_fraction as u32) >> 16;
    (a >> 16).wrapping_mul(b).wrapping_add(a_fraction.wrapping_mul(b >> 16)).wrapping_add(of_fractions as i32)
}

/// One product fewer than [`product_by_halves`], since the two mixed ones are the same.
#[inline(always)]
pub fn square_by_halves(a: i32) -> i32 {
    let fraction = a & 0xFFFF;
    let of_fractions = (fraction as u32 * fraction as u32) >> 16;
    (a >> 16).wrapping_mul(a.wrapping_add(fraction)).wrapping_add(of_fractions as i32)
}

/// One product fewer too, since the factor has no integer part.
#[inline(always)]
pub fn product_with_fraction(a: i32, fraction: u16) -> i32 {
    let of_fractions = ((a & 0xFFFF) as u32 * u32::from(fraction)) >> 16;
    ((a >> 16) * i32::from(fraction)).wrapping_add(of_fractions as i32)
}

/// Rotates words to the right by one count.
#[derive(Clone, Copy)]
pub struct Rotation {
    right: u32,
    left: u32,
}

impl Rotation {
    /// WebAssembly's vectors cannot rotate, and a compiler that recognises a rotation does it word by word.
    #[inline(always)]
    pub fn by(count: u32) -> Self {
        let left = count.wrapping_neg() % 32;
        Self { right: count, left: if cfg!(target_family = "wasm") { std::hint::black_box(left) } else { left } }
    }

    #[inline(always)]
    pub fn apply(self, word: i32) -> i32 {
        (word as u32).wrapping_shr(self.right) as i32 | word.wrapping_shl(self.left)
    }
}

/// The low 32 bits of the integer part of a number below 2^51. Unlike `as`, this vectorises.
#[inline(always)]
pub fn truncate(number: f64) -> i32 {
    const ALIGN_UNITS: f64 = (3u64 << 51) as f64;
    (number.trunc() + ALIGN_UNITS).to_bits() as i32
}

/// Exact: a quotient of these sizes that is no integer is at least 2^-47 of itself away from one.
#[inline(always)]
pub fn quotient(dividend: f64, divisor: i32) -> i32 {
    truncate(dividend / f64::from(divisor)) & -i32::from(divisor != 0)
}

#[inline(always)]
pub fn remainder(a: i32, b: i32) -> i32 {
    a.wrapping_sub(quotient(a.into(), b).wrapping_mul(b)) & -i32::from(b != 0)
}

/// A factor that stands in for a divisor in [`quotient`].
///
/// It is too large by 2^-50: enough that rounding never leaves a whole quotient just below its
/// integer, and too little to lift any other quotient past one.
pub fn reciprocal(divisor: i32) -> f64 {
    (1.0 + 4.0 * f64::EPSILON) / f64::from(divisor)
}

/// What makes a shift or a mask round toward zero, for a power of two less one.
#[inline(always)]
pub fn bias_toward_zero(a: i32, low_bits: i32) -> i32 {
    a >> 31 & low_bits
}

/// Single precision finds the root or the integer after it, and the square says which.
#[inline(always)]
pub fn square_root(a: i32) -> i32 {
    const WHOLE: f32 = (1 << 23) as f32;
    let a = a.max(0);
    let estimate = (a as f32).sqrt() * 256.0;

    // From 2^23 to 2^24, the bits of a number count its units.
    let lift = if estimate < WHOLE { WHOLE } else { 0.0 };
    let base = if estimate < WHOLE { WHOLE.to_bits() } else { WHOLE.to_bits() - (1 << 23) };
    let nearest = ((estimate + lift).to_bits() - base) as i32;

    let rest = (a << 16).wrapping_sub(nearest.wrapping_mul(nearest));
    nearest + (rest >> 31)
}

/// The polynomial is off by under 9e-7 of the last bit, no sine is within 3e-6 of a step but 0 and
/// 1, and adding 1e-6 puts those right. It beats a table only where it is fused.
#[inline(always)]
pub fn sine(turns: i32) -> i32 {
    /// The best fit, by Remez's method, to 65,536 sines over a quarter turn: odd powers, highest first.
    const TERMS: [f64; 6] = [
        -0.224_016_016_889_908_9,
        10.499_997_473_527_964,
        -306.814_671_327_328_14,
        5_222.733_403_596_544,
        -42_333.902_776_088_65,
        102_943.708_061_491_36,
    ];
    /// The same for an angle in 65,536ths of a turn. Scaling by powers of two loses nothing.
    const SCALED: [f64; 6] = {
        let (mut terms, mut at, mut scale) = (TERMS, TERMS.len(), 1.0 / 16384.0);
        while at > 0 {
            at -= 1;
            terms[at] *= scale;
            scale /= 16384.0 * 16384.0;
        }
        terms
    };
    /// Puts the integer part of a sine at the bottom of its high 32 bits.
    const ALIGN: f64 = (1 << 20) as f64 + 1e-6;

    let in_half = turns & 0x7FFF;
    let in_quarter = f64::from(in_half.min(0x8000 - in_half));
    let series = polynomial::<true, _, _>(SCALED, in_quarter * in_quarter);
    let size = (in_quarter.mul_add(series, ALIGN).to_bits() >> 32) as i32 & 0xF_FFFF;

    let sign = turns << 16 >> 31;
    (size ^ sign) - sign
}

/// Single precision settles all but one angle in a hundred. The `wanted` lanes among those are redone.
#[inline(always)]
pub fn angles<const FUSED: bool>(x: Chunk, y: Chunk, wanted: u16, lane_bits: Chunk) -> Chunk {
    /// Leaves seven bits of fraction, so an estimate that does not round to an integer is 1/256 from any.
    const ALIGN: f32 = 65536.0;

    let (mut result, mut in_doubt) = ([0; CHUNK], [0; CHUNK]);
    for lane in 0..CHUNK {
        let octant = Octant::of(x[lane], y[lane]);
        let (across, up) = ((x[lane] as f32).abs(), (y[lane] as f32).abs());
        let tangent = if across < up { across } else { up } / if across > up { across } else { up };

        let fixed = (arc_tangent::<FUSED>(tangent) + ALIGN).to_bits() as i32 & 0x7F_FFFF;
        result[lane] = octant.unfold(fixed >> 7);
        in_doubt[lane] = -i32::from(octant.is_in_doubt(fixed, 7)) & lane_bits[lane];
    }

    let mut to_redo = super::gather_flags(in_doubt) & wanted;
    while to_redo != 0 {
        let lane = to_redo.trailing_zeros() as usize;
        result[lane] = angle::quickly(x[lane], y[lane]);
        to_redo &= to_redo - 1;
    }
    result
}

/// For a tangent up to 1, in 65,536ths of a turn. It is off by under 0.002, and the rounding of the
/// tangent adds under 0.001.
#[inline(always)]
pub fn arc_tangent<const FUSED: bool>(tangent: f32) -> f32 {
    /// The best fit, by Remez's method: odd powers, highest first.
    const TERMS: [f32; 8] =
        [-42.290_756, 228.039_23, -583.187_13, 1_005.717_96, -1_450.722_8, 2_080.502_2, -3_476.430_7, 10_430.371];
    tangent * polynomial::<FUSED, _, _>(TERMS, tangent * tangent)
}

trait Float: Copy + Add<Output = Self> + Mul<Output = Self> {
    fn fused(self, factor: Self, term: Self) -> Self;
}

impl Float for f32 {
    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }
}

impl Float for f64 {
    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        self.mul_add(factor, term)
    }
}

#[inline(always)]
fn polynomial<const FUSED: bool, T: Float, const TERMS: usize>(terms: [T; TERMS], at: T) -> T {
    let mut sum = terms[0];
    for &term in &terms[1..] {
        sum = if FUSED { sum.fused(at, term) } else { sum * at + term };
    }
    sum
}
