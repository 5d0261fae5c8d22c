//! The computer's keys as a piano. They go by position, so the two rows are a keyboard in every layout.

use std::collections::HashMap;

use bevy_egui::egui::{Event, Key, Ui};
use cartwheel_studio::sound::{Pitch, Step};

use crate::workshop::studio::commands::{self, Keys};

/// An octave upward from the bottom row's first key, with the black keys in the row above.
const LOWER_ROW: [Key; 13] = {
    use Key::*;
    [Z, S, X, D, C, V, G, B, H, N, J, M, Comma]
};
/// Likewise from the top row's, an octave higher.
const UPPER_ROW: [Key; 17] = {
    use Key::*;
    [Q, Num2, W, Num3, E, R, Num5, T, Num6, Y, Num7, U, I, Num9, O, Num0, P]
};
const DRUMS: [(Key, Step); 3] = [(Key::Z, Step::Kick), (Key::X, Step::Snare), (Key::C, Step::HiHat)];
const HIGHEST_OCTAVE: i32 = 8;

pub(super) const OCTAVE_DOWN: Keys = Keys::plain(Key::PageDown);
pub(super) const OCTAVE_UP: Keys = Keys::plain(Key::PageUp);

pub(super) struct Keyboard {
    /// That of the bottom row.
    pub octave: i32,
    /// Whether what is played is written into the track.
    pub writes: bool,
    /// The keys that are down, and what each struck.
    held: HashMap<Key, Step>,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self { octave: 4, writes: false, held: HashMap::new() }
    }
}

impl Keyboard {
    /// The note of the bottom row's first key.
    pub fn lowest(&self) -> Pitch {
        Pitch::new(12 * self.octave)
    }

    pub fn is_held(&self, step: Step) -> bool {
        self.held.values().any(|&held| held == step)
    }

    pub fn shift_octave(&mut self, octaves: i32) {
        self.octave = (self.octave + octaves).clamp(0, HIGHEST_OCTAVE);
    }

    /// The steps that were typed in this frame, in order: notes, or drums, and `-` and `.` as in the notation.
    pub fn steps(&mut self, ui: &Ui, plays_drums: bool) -> Vec<Step> {
        let mut steps = Vec::new();
        if !commands::has_keys(ui) || !ui.input(|input| input.focused) {
            self.held.clear();
        }
        for event in ui.input(|input| input.events.clone()).into_iter().filter(|_| commands::has_keys(ui)) {
            let Event::Key { key, physical_key, pressed, modifiers, .. } = event else { continue };
            let place = physical_key.unwrap_or(key);
            if !pressed {
                self.held.remove(&place);
            } else if modifiers.is_none() {
                match (self.strike_at(place, plays_drums), key) {
                    // A key that repeats is one note.
                    (Some(strike), _) => steps.extend(self.held.insert(place, strike).is_none().then_some(strike)),
                    (None, Key::Minus) => steps.push(Step::Hold),
                    (None, Key::Period) => steps.push(Step::Rest),
                    _ => {}
                }
            }
        }
        steps
    }

    fn strike_at(&self, place: Key, plays_drums: bool) -> Option<Step> {
        if plays_drums {
            return DRUMS.into_iter().find(|(key, _)| *key == place).map(|(_, drum)| drum);
        }
        let along = |row: &[Key]| row.iter().position(|&key| key == place);
        let semitones = along(&LOWER_ROW).or_else(|| Some(12 + along(&UPPER_ROW)?))?;
        Some(Step::Note(Pitch::new(self.lowest().semitones() + semitones as i32)))
    }
}
