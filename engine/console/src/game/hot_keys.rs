//! The console's own keys.

use bevy::prelude::*;
use cartwheel_cartridge::PadButton;
use cartwheel_player::Slot;
use cartwheel_player::live::modifier;

use super::{Capture, Deck, GameAction};
use crate::base::{Action, Actions, Covered, Profile, Screen};
use crate::input::{Devices, Keystroke, Source};

/// Key, pad button and meaning, for the help. None of them is one of the IBNIZ editor's.
pub const HOT_KEYS: [(&str, &str, &str); 12] = [
    ("Esc", "Start+Select", "Pause menu"),
    ("Backspace", "LT", "Rewind, while held"),
    ("`", "RT", "Fast-forward, while held"),
    ("F3", "", "Frame time"),
    ("F4", "", "Printed text"),
    ("F5", "", "Quick save"),
    ("F8", "", "Quick load"),
    ("F6", "", "Step a frame (Shift: run on)"),
    ("F7", "", "Save the input recording"),
    ("F9", "", "Screenshot"),
    ("F10", "", "GIF of the last seconds"),
    ("F11", "", "Full screen"),
];

/// Whether the console keeps a key for itself, so that it cannot be bound.
pub fn is_reserved(key: KeyCode) -> bool {
    use KeyCode::{Escape, F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12, Unidentified};
    matches!(key, Escape | F1 | F2 | F3 | F4 | F5 | F6 | F7 | F8 | F9 | F10 | F11 | F12 | Unidentified(_))
}

pub(super) fn press(
    mut strokes: MessageReader<Keystroke>,
    mut devices: ResMut<Devices>,
    deck: NonSend<Deck>,
    covered: Res<Covered>,
    screen: Res<State<Screen>>,
    mut profile: ResMut<Profile>,
    mut actions: ResMut<Actions>,
) {
    let step_key = strokes.read().filter(|stroke| stroke.is_press() && stroke.key.key_code == KeyCode::F6).last();
    let shift = step_key.is_some_and(|stroke| stroke.holds(modifier::SHIFT));
    let control = step_key.is_some_and(Keystroke::is_shortcut);

    let game = deck.get().filter(|_| !covered.0);
    let is_stepping = game.is_some_and(|game| game.is_held) && *screen.get() == Screen::GAME;
    for source in devices.pressed.clone() {
        let action: Action = match source {
            Source::Key(KeyCode::F11) => return profile.toggle_fullscreen(),
            _ if game.is_none() => continue,
            Source::Key(KeyCode::F3) => return profile.toggle_frame_time(),
            Source::Key(KeyCode::F4) => GameAction::ToggleText.into(),
            Source::Key(KeyCode::F5) => GameAction::SaveState(Slot::Quick).into(),
            Source::Key(KeyCode::F8) => GameAction::LoadState(Slot::Quick).into(),
            Source::Key(KeyCode::F6) if shift => GameAction::Hold(false).into(),
            Source::Key(KeyCode::F6) if control => GameAction::StepInstruction.into(),
            Source::Key(KeyCode::F6) => GameAction::StepFrame.into(),
            Source::Key(KeyCode::F7) => Capture::Inputs.into(),
            Source::Key(KeyCode::F9) => Capture::Screenshot.into(),
            Source::Key(KeyCode::F10) => Capture::Gif.into(),
            Source::Pad(PadButton::RightTrigger) if is_stepping => GameAction::StepFrame.into(),
            _ => continue,
        };
        devices.pressed.retain(|&pressed| pressed != source);
        actions.send(action);
    }
}
