//! Operations on whole vectors, written so that the compiler turns them into vector instructions.
//!
//! A kernel may compute any lane of a chunk that its mask touches, and leaves other chunks alone.

use std::f64::consts::TAU;

use super::mask::{Bits, CHUNK, Chunk, Mask, Vector};
use crate::arithmetic::{self, Binary, Unary};
use crate::cpu::{MEMORY_WORDS, Memory};
use crate::wide::wide;

/// A word for each lane.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Same(i32),
    Each(&'a Vector),
}

impl Operand<'_> {
    #[inline]
    pub fn lane(self, lane: usize) -> i32 {
        match self {
            Self::Same(word) => word,
            Self::Each(vector) => vector.words()[lane],
        }
    }

    #[inline(always)]
    fn chunk(self, at: usize) -> Chunk {
        match self {
            Self::Same(word) => [word; CHUNK],
            Self::Each(vector) => vector.0[at],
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

/// A loop for each operation, so that none has a choice to make inside.
macro_rules! each_of {
    ($operation:ident: $kind:ident { $($name:ident)* } => $body:expr, $($rest:tt)*) => {
        match $operation {
            $($kind::$name => {
                const OPERATION: $kind = $kind::$name;
                $body
            })*
            $($rest)*
        }
    };
}

wide! {
    pub fn unary(operation: Unary, a: &Vector, out: &mut Vector, mask: &Mask) {
        macro_rules! map {
            ($word:ident => $result:expr) => {
                for at in mask.chunks() {
                    let a = a.0[at];
                    out.0[at] = chunk!(lane => { let $word = a[lane]; $result });
                }
            };
        }
        each_of!(operation: Unary { Not KeepNegative KeepPositive IsZero IsNotZero } => map!(a => OPERATION.apply(a)),
            Unary::Sqrt => map!(a => truncate((f64::from(a.max(0)) * 65536.0).sqrt())),
            Unary::Sin => map!(a => sine(a)),
        )
    }

    pub fn binary(operation: Binary, a: Operand, b: Operand, out: &mut Vector, mask: &Mask) {
        macro_rules! zip {
            ($x:ident, $y:ident => $chunk:expr) => {
                match (a, b) {
                    (Operand::Each(a), Operand::Each(b)) => zip!(at, $x = a.0[at], $y = b.0[at] => $chunk),
                    (Operand::Each(a), Operand::Same(b)) => zip!(at, $x = a.0[at], $y = [b; CHUNK] => $chunk),
                    (Operand::Same(a), b) => zip!(at, $x = [a; CHUNK], $y = b.chunk(at) => $chunk),
                }
            };
            ($at:ident, $x:ident = $a:expr, $y:ident = $b:expr => $chunk:expr) => {
                for $at in mask.chunks() {
                    let ($x, $y) = ($a, $b);
                    out.0[$at] = $chunk;
                }
            };
        }
        each_of!(operation: Binary { Add Subtract And Or Xor RotateRight Shift }
            => zip!(a, b => chunk!(lane => OPERATION.apply(a[lane], b[lane]))),
            Binary::Multiply => zip!(a, b => multiply(a, b)),
            Binary::Divide => zip!(a, b => chunk!(lane => quotient(f64::from(a[lane]) * 65536.0, b[lane]))),
            Binary::Modulo => zip!(a, b => chunk!(lane => remainder(a[lane], b[lane]))),
            Binary::AngleXy | Binary::AngleYx => {
                let (x, y) = if operation == Binary::AngleXy { (a, b) } else { (b, a) };
                zip!(at, x = x.chunk(at), y = y.chunk(at) => angles(x, y, mask.bits(at)));
            }
        )
    }

    pub fn ramp(ramp: Ramp, out: &mut Vector, mask: &Mask) {
        let first = chunk!(lane => ramp.step.wrapping_mul(lane as u32).wrapping_add(ramp.start) as i32);
        for at in mask.chunks() {
            let ahead = ramp.step.wrapping_mul((at * CHUNK) as u32) as i32;
            out.0[at] = chunk!(lane => (first[lane].wrapping_add(ahead) & ramp.keep as i32).wrapping_add(ramp.offset as i32));
        }
    }

    /// Copies exactly the lanes of the mask.
    pub fn blend(from: Operand, out: &mut Vector, mask: &Mask) {
        let lane_bits = lane_bits();
        for at in mask.chunks() {
            let (new, old, chosen) = (from.chunk(at), out.0[at], spread(mask.bits(at), lane_bits));
            out.0[at] = chunk!(lane => new[lane] & chosen[lane] | old[lane] & !chosen[lane]);
        }
    }

    /// Copies at least the lanes of the mask.
    pub fn copy(from: Operand, out: &mut Vector, mask: &Mask) {
        for at in mask.chunks() {
            out.0[at] = from.chunk(at);
        }
    }

    /// The lanes of the mask in which the two differ.
    pub fn differing(a: &Vector, b: Operand, mask: &Mask) -> Mask {
        let (mut bits, lane_bits) = (Bits::default(), lane_bits());
        for at in mask.chunks() {
            let (a, b) = (a.0[at], b.chunk(at));
            let flags = chunk!(lane => -i32::from(a[lane] != b[lane]) & lane_bits[lane]);
            let flags = flags.iter().fold(0, |all, flag| all | flag) as u64 & u64::from(mask.bits(at));
            bits[at / 4] |= flags << (at % 4 * CHUNK);
        }
        Mask::from_bits(bits)
    }

    /// The least and the greatest word in the lanes of the mask, where none is negative.
    pub fn extremes(a: &Vector, mask: &Mask) -> (u32, u32) {
        let (mut least, mut greatest, lane_bits) = ([u32::MAX; CHUNK], [0; CHUNK], lane_bits());
        for at in mask.chunks() {
            let (a, chosen) = (a.0[at], spread(mask.bits(at), lane_bits));
            least = chunk!(lane => least[lane].min((a[lane] | !chosen[lane]) as u32));
            greatest = chunk!(lane => greatest[lane].max((a[lane] & chosen[lane]) as u32));
        }
        (least.into_iter().fold(u32::MAX, u32::min), greatest.into_iter().fold(0, u32::max))
    }

    pub fn gather(memory: &Memory, addresses: &Vector, out: &mut Vector, mask: &Mask) {
        for at in mask.chunks() {
            out.0[at] = chunk!(lane => memory[addresses.0[at][lane] as u32 as usize % MEMORY_WORDS]);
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

/// Takes the lanes in pairs, because processors have a widening multiply of every other lane.
#[inline(always)]
fn multiply(a: Chunk, b: Chunk) -> Chunk {
    let (a, b): ([i64; CHUNK / 2], [i64; CHUNK / 2]) = (bytemuck::cast(a), bytemuck::cast(b));
    let mut pairs = [0u64; CHUNK / 2];
    for (at, pair) in pairs.iter_mut().enumerate() {
        let low = i64::from(a[at] as i32) * i64::from(b[at] as i32);
        let high = (a[at] >> 32) * (b[at] >> 32);
        *pair = (low as u64 >> 16) & 0xFFFF_FFFF | ((high as u64) << 16) & !0xFFFF_FFFF;
    }
    bytemuck::cast(pairs)
}

/// The low 32 bits of the integer part of a number below 2^51. Unlike `as`, this vectorises.
#[inline(always)]
fn truncate(number: f64) -> i32 {
    const ALIGN_UNITS: f64 = (3u64 << 51) as f64;
    (number.trunc() + ALIGN_UNITS).to_bits() as i32
}

/// Exact: a quotient of these sizes that is no integer is at least 2^-47 of itself away from one.
#[inline(always)]
fn quotient(dividend: f64, divisor: i32) -> i32 {
    truncate(dividend / f64::from(divisor)) & -i32::from(divisor != 0)
}

#[inline(always)]
fn remainder(a: i32, b: i32) -> i32 {
    a.wrapping_sub(quotient(a.into(), b).wrapping_mul(b)) & -i32::from(b != 0)
}

/// Quicker than looking sixteen sines up. The series is off by under 5e-7 of the last bit, no sine
/// is within 3e-6 of a step but 0 and 1, and adding 1e-6 puts those right.
#[inline(always)]
fn sine(turns: i32) -> i32 {
    let in_half = turns & 0x7FFF;
    let angle = f64::from(in_half.min(0x8000 - in_half)) * (TAU / 65536.0);
    let (square, mut series) = (angle * angle, 0.0);
    for factorial in [1_307_674_368_000.0, 6_227_020_800.0, 39_916_800.0, 362_880.0, 5040.0, 120.0, 6.0, 1.0] {
        series = 65536.0 / factorial - square * series;
    }
    let sign = turns << 16 >> 31;
    (truncate(angle * series + 1e-6) ^ sign) - sign
}

#[inline(always)]
fn angles(x: Chunk, y: Chunk, wanted: u16) -> Chunk {
    let (mut result, mut in_doubt) = ([0; CHUNK], [0; CHUNK]);
    for lane in 0..CHUNK {
        let estimate = arithmetic::estimate_angle(x[lane], y[lane]);
        result[lane] = truncate(estimate);
        in_doubt[lane] = i32::from(!arithmetic::settles_angle(estimate, result[lane]));
    }
    if in_doubt != [0; CHUNK] {
        for lane in (0..CHUNK).filter(|&lane| in_doubt[lane] != 0 && wanted >> lane & 1 == 1) {
            result[lane] = arithmetic::angle(x[lane], y[lane]);
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use super::super::mask::LANES;
    use super::*;

    /// Words of every size, with many at the edges.
    fn awkward_vector(random: &mut fastrand::Rng) -> Vector {
        let mut vector = Vector::ZERO;
        vector.0.as_flattened_mut().fill_with(|| match random.u8(..4) {
            0 => [0, 1, -1, i32::MIN, i32::MAX, 0x1_0000, -0x1_0000, 0x4000][random.usize(..8)],
            _ => random.i32(..) >> random.u32(..32),
        });
        vector
    }

    #[test]
    fn the_series_gives_every_sine() {
        assert!((0..0x1_0000).all(|turns| sine(turns) == Unary::Sin.apply(turns)));
    }

    #[test]
    fn kernels_compute_what_the_interpreter_does() {
        use {Binary::*, Unary::*};
        let (mut random, all, mut out) = (fastrand::Rng::with_seed(1), Mask::first_lanes(LANES), Vector::ZERO);
        for _ in 0..300 {
            let (a, b) = (awkward_vector(&mut random), awkward_vector(&mut random));
            for operation in [Not, Sqrt, Sin, KeepNegative, KeepPositive, IsZero, IsNotZero] {
                unary(operation, &a, &mut out, &all);
                assert!(out.words().iter().zip(a.words()).all(|(&out, &a)| out == operation.apply(a)), "{operation:?}");
            }
            let (each_a, each_b, same) = (Operand::Each(&a), Operand::Each(&b), Operand::Same(b.words()[0]));
            for operation in
                [Add, Subtract, Multiply, Divide, Modulo, And, Or, Xor, RotateRight, Shift, AngleXy, AngleYx]
            {
                for (a, b) in [(each_a, each_b), (each_a, same), (same, each_a)] {
                    binary(operation, a, b, &mut out, &all);
                    let is_right = |lane| out.words()[lane] == operation.apply(a.lane(lane), b.lane(lane));
                    assert!((0..LANES).all(is_right), "{operation:?}");
                }
            }
        }
    }
}
