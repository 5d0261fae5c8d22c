//! IBNIZ in the window.

use bevy::prelude::*;
use cartwheel_cartridge::{MachineKind, PadButton};
use egui_phosphor::regular as icon;

use super::DIRECTIONS;
use crate::game::{Adapter, Machines};
use crate::input::Source;

const CONTROLS: &[(Source, &str)] = &[
    (Source::Key(KeyCode::ShiftLeft), "shift"),
    (Source::Key(KeyCode::ShiftRight), "shift"),
    (Source::Key(KeyCode::AltLeft), "alt"),
    (Source::Key(KeyCode::AltRight), "alt"),
    (Source::Key(KeyCode::ControlLeft), "ctrl"),
    (Source::Key(KeyCode::ControlRight), "ctrl"),
    (Source::Pad(PadButton::South), "click"),
    (Source::Pad(PadButton::RightShoulder), "click"),
    (Source::Pad(PadButton::East), "shift"),
    (Source::Pad(PadButton::West), "ctrl"),
    (Source::Pad(PadButton::North), "alt"),
];

/// Registers IBNIZ's controls, and halves its sound, which is nearly always at full scale.
pub struct IbnizPlugin;

impl Plugin for IbnizPlugin {
    fn build(&self, app: &mut App) {
        // Without WASD, since letters are typed to the program.
        let adapter = Adapter {
            icon: icon::WAVEFORM,
            good_for: "Tiny demos, coded live",
            gain: 0.5,
            controls: [&DIRECTIONS[..8], CONTROLS].concat(),
            summary: None,
        };
        Machines::register(app, MachineKind::Ibniz, adapter);
    }
}
