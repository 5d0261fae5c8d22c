//! The eight channels.

use cartwheel_machine::FRAME_RATE;
use serde::{Deserialize, Serialize};

pub(crate) const SAMPLE_RATE: u32 = 44_100;
pub(crate) const FRAME_SAMPLES: usize = (SAMPLE_RATE / FRAME_RATE) as usize;
pub(crate) const CHANNELS: usize = 8;

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) enum Waveform {
    #[default]
    Square,
    Triangle,
    Sawtooth,
    Noise,
}

impl Waveform {
    /// In the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Square, Self::Triangle, Self::Sawtooth, Self::Noise];
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Channel {
    pub waveform: Waveform,
    pub frequency: i32,
    pub volume: i32,
    /// In [0, 1). A float as in cg1, since its rounding decides on which sample a square wave turns.
    phase: f64,
    /// A xorshift generator whose state is the value that is held.
    noise: u32,
}

impl Channel {
    pub fn all() -> [Self; CHANNELS] {
        std::array::from_fn(|index| Self { noise: 0x9e37_79b9_u32.wrapping_mul(index as u32 + 1), ..Self::default() })
    }

    pub fn is_valid(&self) -> bool {
        (0.0..1.0).contains(&self.phase)
    }

    fn add_to(&mut self, sums: &mut [i64; FRAME_SAMPLES]) {
        let (volume, whole) = (f64::from(self.volume), i64::from(self.volume));
        let scaled = |level: f64| (level * volume) as i64;
        match self.waveform {
            Waveform::Square => self.add_wave(sums, |it| if it.phase < 0.5 { whole } else { -whole }),
            Waveform::Triangle => self.add_wave(sums, |it| scaled((4.0 * it.phase - 2.0).abs() - 1.0)),
            Waveform::Sawtooth => self.add_wave(sums, |it| scaled(2.0 * it.phase - 1.0)),
            Waveform::Noise => self.add_wave(sums, |it| scaled(f64::from(it.noise as i32) / -f64::from(i32::MIN))),
        }
    }

    fn add_wave(&mut self, sums: &mut [i64; FRAME_SAMPLES], sample: impl Fn(&Self) -> i64) {
        let step = f64::from(self.frequency) / f64::from(SAMPLE_RATE);
        for sum in sums {
            *sum += sample(self);
            self.phase += step;
            if !self.is_valid() {
                // A phase just under 0 rounds up to 1 at the first step.
                self.phase = (self.phase - self.phase.floor()).fract();
                self.noise ^= self.noise << 13;
                self.noise ^= self.noise >> 17;
                self.noise ^= self.noise << 5;
            }
        }
    }
}

/// The next frame's samples.
pub(crate) fn mix(channels: &mut [Channel; CHANNELS]) -> [i16; FRAME_SAMPLES] {
    let mut sums = [0; FRAME_SAMPLES];
    channels.iter_mut().filter(|channel| channel.volume != 0).for_each(|channel| channel.add_to(&mut sums));
    sums.map(|sum| (sum / CHANNELS as i64).clamp(i16::MIN.into(), i16::MAX.into()) as i16)
}
