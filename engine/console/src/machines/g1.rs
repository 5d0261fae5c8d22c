//! g1 in the window.

use bevy::prelude::*;
use cartwheel_cartridge::{MachineKind, PadButton};

use super::{DIRECTIONS, register};
use crate::input::Source;

const CONTROLS: &[(Source, &str)] = &[
    (Source::Key(KeyCode::Enter), "control1"),
    (Source::Key(KeyCode::ShiftRight), "control2"),
    (Source::Key(KeyCode::KeyZ), "a"),
    (Source::Key(KeyCode::KeyX), "b"),
    (Source::Pad(PadButton::Start), "control1"),
    (Source::Pad(PadButton::Select), "control2"),
    (Source::Pad(PadButton::South), "a"),
    (Source::Pad(PadButton::East), "b"),
    (Source::Pad(PadButton::West), "b"),
];

/// Registers g1's controls, which include cg1's.
pub struct G1Plugin;

impl Plugin for G1Plugin {
    fn build(&self, app: &mut App) {
        register(app, MachineKind::G1, 1.0, &[&DIRECTIONS, CONTROLS]);
    }
}
