//! Keys, as the frontend reports them.
//!
//! Events are used, and not polling, because RetroArch holds back the events of the keys that stand in for the pad.
//! So no key presses two buttons.

use std::collections::BTreeSet;
use std::ffi::c_uint;

use cartwheel_cartridge::MachineKind;

const MAX_TYPED_BYTES: usize = 256;

pub struct Keyboard {
    held: BTreeSet<c_uint>,
    /// Keys pressed since the last frame began, so that a short press is not lost.
    tapped: BTreeSet<c_uint>,
    typed: String,
}

impl Keyboard {
    pub const fn new() -> Self {
        Self { held: BTreeSet::new(), tapped: BTreeSet::new(), typed: String::new() }
    }

    pub fn note(&mut self, is_down: bool, key: c_uint, character: u32) {
        if !is_down {
            self.held.remove(&key);
            return;
        }
        self.held.insert(key);
        self.tapped.insert(key);
        if character != 0 && self.typed.len() < MAX_TYPED_BYTES {
            self.typed.extend(char::from_u32(character));
        }
    }

    /// The buttons and the text for the frame that begins.
    pub fn take(&mut self, machine: MachineKind) -> (u32, String) {
        let tapped = std::mem::take(&mut self.tapped);
        let codes: Vec<String> = self.held.union(&tapped).filter_map(|&key| code_of(key)).collect();

        let pressed = machine.default_keys().filter(|(key, _)| codes.iter().any(|code| code == key));
        let buttons =
            pressed.filter_map(|(_, button)| machine.spec().button_mask(button)).fold(0, |all, one| all | one);
        (buttons, std::mem::take(&mut self.typed))
    }
}

/// The W3C's name for one of libretro's keys, which are ASCII as far as that goes.
fn code_of(key: c_uint) -> Option<String> {
    let name = match (key, char::from_u32(key)?) {
        (_, letter @ 'a'..='z') => return Some(format!("Key{}", letter.to_ascii_uppercase())),
        (_, digit @ '0'..='9') => return Some(format!("Digit{digit}")),
        (_, '\r') => "Enter",
        (_, ' ') => "Space",
        (273, _) => "ArrowUp",
        (274, _) => "ArrowDown",
        (275, _) => "ArrowRight",
        (276, _) => "ArrowLeft",
        (303, _) => "ShiftRight",
        (304, _) => "ShiftLeft",
        (305, _) => "ControlRight",
        (306, _) => "ControlLeft",
        (307, _) => "AltRight",
        (308, _) => "AltLeft",
        _ => return None,
    };
    Some(name.to_owned())
}
