//! What keys and pad buttons are called on screen.

use bevy::prelude::KeyCode;
use bevy::reflect::{TypeInfo, Typed};
use cartwheel_cartridge::PadButton;
use cartwheel_player::Control;

/// Whether the settings may name a key so.
pub fn is_key_name(name: &str) -> bool {
    matches!(KeyCode::type_info(), TypeInfo::Enum(keys) if keys.contains_variant(name))
}

/// A short name for a key cap or pad button. Keys are named as on a US keyboard, pads as on an Xbox's.
pub fn control_label(control: &Control) -> String {
    match control {
        Control::Key(name) => key_label(name),
        Control::Pad(button) => match button {
            PadButton::Up => "↑",
            PadButton::Down => "↓",
            PadButton::Left => "←",
            PadButton::Right => "→",
            PadButton::South => "A",
            PadButton::East => "B",
            PadButton::West => "X",
            PadButton::North => "Y",
            PadButton::LeftShoulder => "LB",
            PadButton::RightShoulder => "RB",
            PadButton::LeftTrigger => "LT",
            PadButton::RightTrigger => "RT",
            PadButton::Select => "Select",
            PadButton::Start => "Start",
        }
        .to_owned(),
    }
}

fn key_label(name: &str) -> String {
    let label = match name {
        "ArrowUp" => "↑",
        "ArrowDown" => "↓",
        "ArrowLeft" => "←",
        "ArrowRight" => "→",
        "ShiftLeft" => "L Shift",
        "ShiftRight" => "R Shift",
        "ControlLeft" => "L Ctrl",
        "ControlRight" => "R Ctrl",
        "AltLeft" => "L Alt",
        "AltRight" => "R Alt",
        _ => name.strip_prefix("Key").or(name.strip_prefix("Digit")).unwrap_or(name),
    };
    label.replace("Numpad", "Num ")
}
