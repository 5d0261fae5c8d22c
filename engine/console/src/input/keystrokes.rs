//! Key events as the editors and the shortcuts take them, by one rule for every layout.
//!
//! Modifiers are those of the keymap, so Caps Lock counts as Ctrl for someone who has made it so. A
//! shortcut's letter is the layout's own if that is Latin, and otherwise goes by the key's position.
//!
//! Each event carries the modifiers of its own moment. Looking at them once a frame would turn a chord
//! made within one slow frame into a plain letter.

use std::collections::{HashMap, VecDeque};

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::winit::RawWinitWindowEvent;
use cartwheel_player::live::modifier;
use winit::event::WindowEvent;
use winit::keyboard::ModifiersState;

/// The Mac's Command key, as a further [`modifier`].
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
        self.modifiers & both_sides(left) != 0
    }

    /// Whether Ctrl or the Mac's Command makes this a shortcut. Ctrl with Alt does not, being AltGr on some systems.
    pub fn is_shortcut(&self) -> bool {
        (self.holds(modifier::CTRL) && !self.holds(modifier::ALT)) || self.holds(COMMAND)
    }

    /// Whether the key has just gone down, and is not repeating.
    pub fn is_press(&self) -> bool {
        self.key.state.is_pressed() && !self.key.repeat
    }

    /// The lower-case Latin letter that the key stands for in a shortcut.
    pub fn letter(&self) -> Option<char> {
        let Key::Character(text) = &self.key.logical_key else { return None };
        match text.chars().next()? {
            letter if letter.is_ascii_alphabetic() => Some(letter.to_ascii_lowercase()),
            // Dvorak and AZERTY have punctuation in letters' places, and those letters elsewhere.
            sign if sign.is_ascii() => None,
            _ => letter_at(self.key.key_code),
        }
    }
}

fn both_sides(left: u32) -> u32 {
    left | left << 1
}

/// The letter that a US keyboard has in a place.
fn letter_at(code: KeyCode) -> Option<char> {
    let name = format!("{code:?}");
    name.strip_prefix("Key")?.chars().next().map(|letter| letter.to_ascii_lowercase())
}

/// The modifier that a key is by its name in the layout.
fn modifier_of(key: &KeyboardInput) -> u32 {
    use KeyCode::{AltRight, ControlRight, ShiftRight, SuperRight};

    let left = match key.logical_key {
        Key::Shift => modifier::SHIFT,
        Key::Control => modifier::CTRL,
        Key::Alt => modifier::ALT,
        Key::Super => COMMAND,
        _ => 0,
    };
    let is_right = matches!(key.key_code, ShiftRight | ControlRight | AltRight | SuperRight);
    left << u32::from(is_right)
}

/// Corrects the modifiers that the held keys' names suggest by those that the system reports.
///
/// The system knows of sticky keys, and of keys that keep their name while they act as another. Only the
/// keys know left from right.
fn reconcile(by_name: u32, reported: ModifiersState) -> u32 {
    let pairs = [
        (modifier::SHIFT, reported.shift_key()),
        (modifier::CTRL, reported.control_key()),
        (modifier::ALT, reported.alt_key()),
        (COMMAND, reported.super_key()),
    ];
    let held = pairs.into_iter().filter(|&(_, is_held)| is_held);
    held.map(|(left, _)| if by_name & both_sides(left) == 0 { left } else { by_name & both_sides(left) }).sum()
}

#[derive(Default)]
pub(super) struct Modifiers {
    /// What each held key was when it went down; by its release the layout may call it something else.
    held: HashMap<KeyCode, u32>,
    reported: ModifiersState,
}

pub(super) fn read(
    mut keys: MessageReader<KeyboardInput>,
    mut system_events: MessageReader<RawWinitWindowEvent>,
    mut keystrokes: MessageWriter<Keystroke>,
    mut state: Local<Modifiers>,
) {
    // Bevy passes on each of these presses, in order, but not the modifiers between them.
    let mut at_presses = VecDeque::new();
    for raw in system_events.read() {
        match &raw.event {
            WindowEvent::ModifiersChanged(modifiers) => state.reported = modifiers.state(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if event.state.is_pressed() => {
                at_presses.push_back(state.reported);
            }
            _ => {}
        }
    }

    for key in keys.read() {
        let reported = if key.state.is_pressed() {
            state.held.insert(key.key_code, modifier_of(key));
            at_presses.pop_front()
        } else {
            state.held.remove(&key.key_code);
            None
        };
        let by_name = state.held.values().fold(0, |all, bit| all | bit);
        let modifiers = reported.map_or(by_name, |reported| reconcile(by_name, reported));
        keystrokes.write(Keystroke { key: key.clone(), modifiers });
    }
}
