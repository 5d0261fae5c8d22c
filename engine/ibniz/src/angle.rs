//! The angle of a point, which is the costliest instruction, and what its quick forms share.
//!
//! They fold the point into the first octant and estimate the angle there. An estimate that is
//! further from an integer than its error has the true integer part. Any other is in doubt, and is
//! left to a more exact form.

use std::f64::consts::TAU;
use std::sync::LazyLock;

/// An eighth of a turn.
const EIGHTH: i32 = 0x2000;
/// The pieces into which [`quickly`] cuts the tangents from 0 to 1.
const PIECES: usize = 256;

/// The angle in turns, as the machine defines it.
pub fn exactly(x: i32, y: i32) -> i32 {
    (f64::from(y).atan2(f64::from(x)) * (65536.0 / TAU)) as i32
}

/// The same, from a table of parabolas that are off by under 3e-5 of the last bit.
#[inline]
pub fn quickly(x: i32, y: i32) -> i32 {
    /// Rounds to the nearest end of a piece, whose number then stands in the lowest bits.
    const ALIGN_PIECES: f64 = (3u64 << 51) as f64 / PIECES as f64;
    /// Leaves twelve bits of fraction, so an estimate that does not round to an integer is 1e-4 from any.
    const ALIGN_FRACTION: f64 = (1u64 << 40) as f64;

    // A running value may be waiting for this, so as few steps as possible wait for each other.
    // The origin's tangent is no number, but its octant knows the angle.
    let (across, up) = (f64::from(x).abs(), f64::from(y).abs());
    let tangent = if across < up { across } else { up } / if across > up { across } else { up };
    let nearest = tangent + ALIGN_PIECES;
    let offset = tangent - (nearest - ALIGN_PIECES);

    let [value, slope, bend, _] = PARABOLAS[nearest.to_bits() as usize % (2 * PIECES)];
    let fixed = (value + offset * slope + offset * offset * bend + ALIGN_FRACTION).to_bits() as i32;

    let octant = Octant::of(x, y);
    if octant.is_in_doubt(fixed, 12) { exactly(x, y) } else { octant.unfold(fixed >> 12) }
}

/// The first three terms of the angle's Taylor series at each end of a piece, padded to powers of two.
static PARABOLAS: LazyLock<[[f64; 4]; 2 * PIECES]> = LazyLock::new(|| {
    std::array::from_fn(|piece| {
        let tangent = piece as f64 / PIECES as f64;
        let slope = 1.0 / (1.0 + tangent * tangent);
        [tangent.atan(), slope, -tangent * slope * slope, 0.0].map(|term| term * (65536.0 / TAU))
    })
});

/// Where a point lies. Nothing here branches, so that it vectorises.
#[derive(Clone, Copy)]
pub struct Octant {
    is_left: bool,
    is_below: bool,
    is_steep: bool,
    is_on_axis: bool,
    is_diagonal: bool,
}

impl Octant {
    #[inline(always)]
    pub fn of(x: i32, y: i32) -> Self {
        let (across, up) = (x.unsigned_abs(), y.unsigned_abs());
        let is_on_axis = across.min(up) == 0;
        Self { is_left: x < 0, is_below: y < 0, is_steep: up > across, is_on_axis, is_diagonal: up == across }
    }

    /// Whether an estimate, rounded to so many bits of fraction, leaves its integer part open.
    ///
    /// No angle in the octant is below 0, and those on its edges are known.
    #[inline(always)]
    pub fn is_in_doubt(self, fixed: i32, fraction_bits: u32) -> bool {
        (fixed & ((1 << fraction_bits) - 1) == 0) & (fixed != 0) & !self.is_diagonal
    }

    /// The whole angle, truncated toward zero, from the integer part of the angle in the octant.
    #[inline(always)]
    pub fn unfold(self, integer_part: i32) -> i32 {
        let is_on_edge = self.is_on_axis | self.is_diagonal;
        let edge = if self.is_on_axis { 0 } else { EIGHTH };
        let floor = if is_on_edge { edge } else { integer_part };

        // Measured back from the axis, it is the ceiling that counts.
        let axis = if self.is_left { 4 * EIGHTH } else { 0 };
        let axis = if self.is_steep { 2 * EIGHTH } else { axis };
        let is_backwards = self.is_left != self.is_steep;
        let start = axis - i32::from(is_backwards & !is_on_edge);

        // Only two steps wait for the floor: turning its sign with all ones or none, and a sum.
        let turn = -i32::from(is_backwards != self.is_below);
        (floor ^ turn) + (if self.is_below { -start } else { start } - turn)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_angle_is_the_exact_one() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut word = || random.i32(..) >> random.u32(..32);
        for _ in 0..300_000 {
            let (x, y) = (word(), word());
            for (x, y) in [(x, y), (x, x), (x, x.wrapping_neg()), (x, 0), (0, y), (i32::MIN, y), (x, !x)] {
                assert_eq!(quickly(x, y), exactly(x, y), "{x}, {y}");
            }
        }
    }
}
