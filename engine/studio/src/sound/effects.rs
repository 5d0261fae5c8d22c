//! Sound effects to begin from, and varying them.

use fastrand::Rng;

use super::arranging::IsTaken;
use super::{Instrument, Score, Setting, Step, Track, Waveform};

/// A kind of effect that most games need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each is the sound that it names")]
pub enum Preset {
    Jump,
    Coin,
    Hit,
    Explosion,
    Laser,
    PowerUp,
    Blip,
    Lose,
}

/// A track that plays once, together with its instrument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Effect {
    /// Its sound.
    pub instrument: Instrument,
    /// Its notes.
    pub track: Track,
}

impl Preset {
    /// All of them.
    pub const ALL: [Self; 8] =
        [Self::Jump, Self::Coin, Self::Hit, Self::Explosion, Self::Laser, Self::PowerUp, Self::Blip, Self::Lose];

    /// What it is called.
    pub fn title(self) -> &'static str {
        ["Jump", "Coin", "Hit", "Explosion", "Laser", "Power up", "Blip", "Lose"][self as usize]
    }

    /// The name that an effect made from it gets, such as `jump_sound`.
    pub fn name(self) -> String {
        format!("{}_sound", self.title().to_lowercase().replace(' ', "_"))
    }

    /// Its sound.
    pub fn effect(self) -> Effect {
        let (waveform, settings, ticks, steps) = match self {
            Self::Jump => (Waveform::Square, [44, 90, 0, 18, 0], 3, "d4 - - -"),
            Self::Coin => (Waveform::Square, [44, 90, 0, 0, 0], 4, "b5 e6 - - -"),
            Self::Hit => (Waveform::Noise, [85, 82, 0, -48, 0], 3, "e7 - -"),
            Self::Explosion => (Waveform::Noise, [100, 94, 0, -14, 0], 6, "g7 c7 - - - - -"),
            Self::Laser => (Waveform::Sawtooth, [60, 88, 0, -42, 0], 3, "a6 - - -"),
            Self::PowerUp => (Waveform::Square, [42, 92, 0, 3, 0], 3, "c5 e5 g5 c6 e6 g6 - - -"),
            Self::Blip => (Waveform::Triangle, [100, 80, 0, 0, 0], 3, "a5 -"),
            Self::Lose => (Waveform::Square, [42, 96, 0, -1, 8], 9, "g4 f#4 f4 e4 - - -"),
        };
        let steps = Step::read_all(steps).expect("the presets are well written");
        let track = Track { instrument: None, ticks, steps, repeats: false, bar: Track::USUAL_BAR };
        Effect { instrument: Instrument::new(waveform, settings), track }
    }
}

impl Effect {
    /// Makes it a little different, and still the same kind of sound. A seed always gives the same change.
    pub fn vary(&mut self, seed: u64) {
        let mut random = Rng::with_seed(seed);
        let mut nudge = |setting: Setting, most: i32| {
            let (value, range) = (self.instrument[setting], setting.range());
            let varied = value.saturating_add(random.i32(-most..=most)).clamp(*range.start(), *range.end());
            // A slide keeps its direction, and what is off stays off.
            if varied.signum() == value.signum() {
                self.instrument[setting] = varied;
            }
        };
        nudge(Setting::Keep, 2);
        nudge(Setting::Slide, 6);
        nudge(Setting::Vibrato, 3);

        if self.instrument.waveform != Waveform::Noise && random.u8(..5) == 0 {
            self.instrument.waveform = [Waveform::Square, Waveform::Sawtooth][random.usize(..2)];
        }

        // The pitch always moves, so that there is always something to hear.
        let track = &mut self.track;
        let semitones = random.i32(1..=3) * if random.bool() { 1 } else { -1 };
        track.transpose(0..track.steps.len(), semitones);
        if let Some(last) = track.notes().skip(1).last().filter(|_| random.u8(..3) == 0) {
            track.transpose(last.steps(), random.i32(-2..=2));
        }
        if random.u8(..3) == 0 {
            track.ticks = track.ticks.saturating_add_signed(if random.bool() { 1 } else { -1 }).max(2);
        }
    }
}

impl Score {
    /// Adds an effect with an instrument of its own, and gives its name.
    pub fn add_effect(&mut self, preset: Preset, is_taken: IsTaken) -> String {
        let Effect { instrument, track } = preset.effect();
        let instrument = Some(self.add_instrument(&preset.name().replace("_sound", "_voice"), instrument, is_taken));
        self.add_track(&preset.name(), &Track { instrument, ..track }, is_taken)
    }

    /// A track with its instrument, if this text has both.
    pub fn effect(&self, name: &str) -> Option<Effect> {
        let track = self.track(name)?.clone();
        Some(Effect { instrument: *self.instrument(track.instrument.as_ref()?)?, track })
    }

    /// Changes an effect and nothing else: an instrument that other tracks play too is copied before it is changed.
    pub fn edit_effect(&mut self, name: &str, is_taken: IsTaken, change: impl FnOnce(&mut Effect)) {
        let Some(old) = self.effect(name) else { return };
        let mut new = old.clone();
        change(&mut new);

        self.edit_track(name, |track| *track = Track { instrument: old.track.instrument, ..new.track });
        if new.instrument != old.instrument
            && let Some(own) = self.own_instrument(name, is_taken)
        {
            self.edit_instrument(&own, |instrument| *instrument = new.instrument);
        }
    }
}
