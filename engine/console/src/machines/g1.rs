//! g1 in the window.

use bevy::prelude::*;
use cartwheel_cartridge::{MachineKind, PadButton};
use egui_phosphor::regular as icon;

use super::DIRECTIONS;
use crate::game::{Adapter, Machines};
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
        let adapter = Adapter {
            icon: icon::GAME_CONTROLLER,
            good_for: "Games with sprites and sound",
            gain: 1.0,
            controls: [&DIRECTIONS, CONTROLS].concat(),
            summary: None,
        };
        Machines::register(app, MachineKind::G1, adapter);
    }
}
