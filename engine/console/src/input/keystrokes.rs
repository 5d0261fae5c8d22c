//! Key events, each with the modifiers that were held at that moment.
//!
//! Looking at the modifiers once a frame would turn a chord made within one slow frame into a plain letter.

use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;
use cartwheel_player::live::modifier;

const COMMAND: u32 = 0x400;

/// A key going down or up.
#[derive(Message)]
pub struct Keystroke {
    pub key: KeyboardInput,
    /// Bits as in [`modifier`].
    pub modifiers: u32,
}

impl Keystroke {
    /// Whether the left or right one of a pair of [`modifier`] keys is held.
    pub fn holds(&self, left: u32) -> bool {
        self.modifiers & (left | left << 1) != 0
    }

    /// Whether Ctrl or the Mac's Command makes this a shortcut. Ctrl with Alt does not, being AltGr on some systems.
    pub fn is_shortcut(&self) -> bool {
        (self.holds(modifier::CTRL) && !self.holds(modifier::ALT)) || self.holds(COMMAND)
    }
}

pub(super) fn read(
    mut keys: MessageReader<KeyboardInput>,
    mut keystrokes: MessageWriter<Keystroke>,
    mut held: Local<u32>,
) {
    for key in keys.read() {
        let bit = match key.key_code {
            KeyCode::ShiftLeft => modifier::SHIFT,
            KeyCode::ShiftRight => modifier::SHIFT << 1,
            KeyCode::ControlLeft => modifier::CTRL,
            KeyCode::ControlRight => modifier::CTRL << 1,
            KeyCode::AltLeft => modifier::ALT,
            KeyCode::AltRight => modifier::ALT << 1,
            KeyCode::SuperLeft => COMMAND,
            KeyCode::SuperRight => COMMAND << 1,
            _ => 0,
        };
        *held = if key.state.is_pressed() { *held | bit } else { *held & !bit };
        keystrokes.write(Keystroke { key: key.clone(), modifiers: *held });
    }
}
