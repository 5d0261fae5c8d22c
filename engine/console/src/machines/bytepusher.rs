//! BytePusher in the window.

use bevy::prelude::*;
use cartwheel_cartridge::{MachineKind, PadButton};

use super::keypad::{self, KEYS};
use super::register;
use crate::input::Source;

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

/// Registers BytePusher's controls and adds its on-screen keypad.
pub struct BytePusherPlugin;

impl Plugin for BytePusherPlugin {
    fn build(&self, app: &mut App) {
        let by_position: Vec<_> = KEYBOARD.map(Source::Key).into_iter().zip(KEYS).collect();
        register(app, MachineKind::BytePusher, 0.7, &[&by_position, CONTROLS]);
        keypad::add(app);
    }
}
