//! BytePusher in the window.

use bevy::prelude::*;
use cartwheel_bytepusher::BytePusher;
use cartwheel_cartridge::{MachineKind, PadButton};
use egui_phosphor::regular as icon;

use super::keypad::{self, KEYS, ToggleKeypad};
use crate::base::{Action, Offer, Place, Subject, add_offer};
use crate::game::{Adapter, Capture, Machines};
use crate::input::Source;
use crate::ui::legend::Line;

/// The keys in the keypad's places.
#[rustfmt::skip]
const KEYBOARD: [KeyCode; 16] = [
    KeyCode::Digit1, KeyCode::Digit2, KeyCode::Digit3, KeyCode::Digit4,
    KeyCode::KeyQ, KeyCode::KeyW, KeyCode::KeyE, KeyCode::KeyR,
    KeyCode::KeyA, KeyCode::KeyS, KeyCode::KeyD, KeyCode::KeyF,
    KeyCode::KeyZ, KeyCode::KeyX, KeyCode::KeyC, KeyCode::KeyV,
];

/// Directions lie round 5, as on a telephone. Select is left free to move the pad onto the keypad.
const CONTROLS: &[(Source, &str)] = &[
    (Source::Key(KeyCode::ArrowUp), "2"),
    (Source::Key(KeyCode::ArrowDown), "8"),
    (Source::Key(KeyCode::ArrowLeft), "4"),
    (Source::Key(KeyCode::ArrowRight), "6"),
    (Source::Pad(PadButton::Up), "2"),
    (Source::Pad(PadButton::Down), "8"),
    (Source::Pad(PadButton::Left), "4"),
    (Source::Pad(PadButton::Right), "6"),
    (Source::Pad(PadButton::South), "5"),
    (Source::Pad(PadButton::East), "0"),
    (Source::Pad(PadButton::West), "A"),
    (Source::Pad(PadButton::North), "B"),
    (Source::Pad(PadButton::LeftShoulder), "1"),
    (Source::Pad(PadButton::RightShoulder), "3"),
    (Source::Pad(PadButton::Start), "F"),
];

const SNAPSHOT: Capture =
    Capture::Other(".BytePusher", |session| Some(session.machine_as::<BytePusher>()?.snapshot().to_vec()));

/// Registers BytePusher's controls and adds its on-screen keypad.
pub struct BytePusherPlugin;

impl Plugin for BytePusherPlugin {
    fn build(&self, app: &mut App) {
        let by_position: Vec<_> = KEYBOARD.map(Source::Key).into_iter().zip(KEYS).collect();
        let adapter = Adapter {
            icon: icon::CPU,
            good_for: "One instruction, 216 colours",
            gain: 0.7,
            controls: [&by_position, CONTROLS].concat(),
            summary: Some(summary),
        };
        Machines::register(app, MachineKind::BytePusher, adapter);

        keypad::add(app);
        add_offer(app, Place::Tools, |subject| tool(subject, icon::NUMPAD, "Show or hide the keypad", ToggleKeypad));
        add_offer(app, Place::Tools, |subject| tool(subject, icon::MEMORY, "Export a memory snapshot", SNAPSHOT));
    }
}

fn summary(for_pad: bool) -> Line {
    match for_pad {
        true => Line::new(&["Select"], "on-screen keypad"),
        false => Line::new(&["1234", "QWER", "ASDF", "ZXCV"], "keypad"),
    }
}

fn tool(subject: &Subject, icon: &'static str, label: &'static str, action: impl Into<Action>) -> Option<Offer> {
    (subject.machine == Some(MachineKind::BytePusher)).then(|| Offer::new(icon, label, action))
}
