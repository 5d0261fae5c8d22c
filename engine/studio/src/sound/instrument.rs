//! What a note sounds like.

use std::ops::{Index, IndexMut, RangeInclusive};

/// The shape of a channel's wave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waveform {
    /// Hollow and bright.
    Square,
    /// Soft.
    Triangle,
    /// Buzzing.
    Sawtooth,
    /// Hissing, or rumbling at a low pitch.
    Noise,
}

impl Waveform {
    /// In the order of their numbers.
    pub const ALL: [Self; 4] = [Self::Square, Self::Triangle, Self::Sawtooth, Self::Noise];

    /// What follows `wave.` in source.
    pub fn name(self) -> &'static str {
        ["square", "triangle", "sawtooth", "noise"][self as usize]
    }
}

/// One of an instrument's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// Percent of a channel's loudest.
    Volume,
    /// Percent of the loudness that is kept at each tick.
    Keep,
    /// Percent of the volume at which a held note stops fading.
    Sustain,
    /// Sixteenths of a semitone added at each tick.
    Slide,
    /// Depth in sixteenths of a semitone.
    Vibrato,
}

impl Setting {
    /// In the order of the table.
    pub const ALL: [Self; 5] = [Self::Volume, Self::Keep, Self::Sustain, Self::Slide, Self::Vibrato];

    /// The values that are of use. A file may have others.
    pub fn range(self) -> RangeInclusive<i32> {
        match self {
            Self::Volume | Self::Sustain => 0..=100,
            Self::Keep => 40..=100,
            Self::Slide => -80..=80,
            Self::Vibrato => 0..=64,
        }
    }
}

/// A waveform, and a number for each [`Setting`], by which it is indexed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instrument {
    /// Its wave.
    pub waveform: Waveform,
    /// In the order of [`Setting::ALL`].
    pub settings: [i32; 5],
}

impl Instrument {
    /// An instrument with these settings, in the order of [`Setting::ALL`].
    pub const fn new(waveform: Waveform, settings: [i32; 5]) -> Self {
        Self { waveform, settings }
    }

    /// The words of its table.
    pub(super) fn words(&self) -> Vec<String> {
        let settings = self.settings.iter().map(i32::to_string);
        std::iter::once(format!("wave.{}", self.waveform.name())).chain(settings).collect()
    }
}

impl Index<Setting> for Instrument {
    type Output = i32;

    fn index(&self, setting: Setting) -> &i32 {
        &self.settings[setting as usize]
    }
}

impl IndexMut<Setting> for Instrument {
    fn index_mut(&mut self, setting: Setting) -> &mut i32 {
        &mut self.settings[setting as usize]
    }
}
