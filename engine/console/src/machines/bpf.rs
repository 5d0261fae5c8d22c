//! BPF in the window.

use bevy::prelude::*;
use cartwheel_cartridge::{MachineKind, PadButton};
use egui_phosphor::regular as icon;

use super::DIRECTIONS;
use crate::game::{Adapter, Machines};
use crate::input::Source;

const CONTROLS: &[(Source, &str)] = &[
    (Source::Key(KeyCode::KeyZ), "z"),
    (Source::Key(KeyCode::KeyX), "x"),
    (Source::Key(KeyCode::Enter), "enter"),
    (Source::Key(KeyCode::Space), "space"),
    (Source::Pad(PadButton::South), "z"),
    (Source::Pad(PadButton::East), "x"),
    (Source::Pad(PadButton::Start), "enter"),
    (Source::Pad(PadButton::West), "space"),
    (Source::Pad(PadButton::Select), "space"),
    (Source::Pad(PadButton::RightShoulder), "click"),
];

/// Registers BPF's controls.
pub struct BpfPlugin;

impl Plugin for BpfPlugin {
    fn build(&self, app: &mut App) {
        let adapter = Adapter {
            icon: icon::CURSOR_CLICK,
            good_for: "Masked sprites and the mouse",
            gain: 1.0,
            controls: [&DIRECTIONS, CONTROLS].concat(),
            summary: None,
        };
        Machines::register(app, MachineKind::Bpf, adapter);
    }
}
