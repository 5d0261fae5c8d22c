//! The program's exact clock.
//!
//! `Wait` adds fractions with any denominator up to 255, and they must never drift. So the part of a
//! frame is counted in units of 1 / lcm(1..=255), a number of 362 bits.

use cartwheel_machine::FRAME_RATE;
use serde::{Deserialize, Serialize};

/// A number of 384 bits, highest word first, so that arrays compare as the numbers do.
type Wide = [u32; 12];

const UNITS_PER_FRAME: Wide = {
    let mut multiple = [0; 12];
    multiple[11] = 1;
    let mut number = 2;
    while number <= 255 {
        // What is not yet a factor is a power of a prime, and needs that prime once more.
        if divide(multiple, number).1 != 0 {
            let mut prime = 2;
            while number % prime != 0 {
                prime += 1;
            }
            multiple = multiply_add(multiple, prime as i64, [0; 12]);
        }
        number += 1;
    }
    multiple
};

const fn divide(mut number: Wide, divisor: u32) -> (Wide, u32) {
    let (mut index, mut rest) = (0, 0);
    while index < number.len() {
        let part = rest << 32 | number[index] as u64;
        number[index] = (part / divisor as u64) as u32;
        rest = part % divisor as u64;
        index += 1;
    }
    (number, rest as u32)
}

/// `number * factor + sum`, which must be neither negative nor too large.
const fn multiply_add(number: Wide, factor: i64, mut sum: Wide) -> Wide {
    let (mut index, mut carry) = (sum.len(), 0);
    while index > 0 {
        index -= 1;
        carry += number[index] as i64 * factor + sum[index] as i64;
        sum[index] = carry as u32;
        carry >>= 32;
    }
    sum
}

/// A time since the program started.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Clock {
    frame: u64,
    units: Wide,
}

impl Clock {
    pub fn at_start_of(frame: u64) -> Self {
        Self { frame, units: Wide::default() }
    }

    /// The frame in which this time lies.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    pub fn is_valid(&self) -> bool {
        self.units < UNITS_PER_FRAME
    }

    /// Adds `numerator / denominator` seconds. The denominator must not be 0.
    pub fn wait(&mut self, numerator: u8, denominator: u8) {
        let (frames, denominator) = (u32::from(numerator) * FRAME_RATE, u32::from(denominator));
        let (mut whole, part) = (frames / denominator, frames % denominator);
        if part > 0 {
            self.units = multiply_add(divide(UNITS_PER_FRAME, denominator).0, part.into(), self.units);
        }
        if self.units >= UNITS_PER_FRAME {
            self.units = multiply_add(UNITS_PER_FRAME, -1, self.units);
            whole += 1;
        }
        self.frame = self.frame.saturating_add(whole.into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_of_every_denominator_add_up_exactly() {
        let mut clock = Clock::default();
        (1..=255).for_each(|denominator| clock.wait(1, denominator));
        (1..=255).for_each(|denominator| clock.wait(denominator - 1, denominator));
        assert_eq!((clock.frame, clock.units), (255 * 60, Wide::default()));
    }
}
