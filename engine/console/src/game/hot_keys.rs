//! The console's own keys, and whatever else pauses a game.

use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use cartwheel_cartridge::PadButton;
use cartwheel_player::Slot;

use super::{Deck, Project};
use crate::action::Action;
use crate::app::Screen;
use crate::holder::Holder;
use crate::input::{Devices, NavQueue, Source};
use crate::menus::{Menu, Menus};
use crate::profile::Profile;
use crate::ui::Toasts;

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
    mut devices: ResMut<Devices>,
    deck: NonSend<Deck>,
    menus: Res<Menus>,
    screen: Res<State<Screen>>,
    mut profile: ResMut<Profile>,
    mut actions: MessageWriter<Action>,
) {
    let shift = devices.holds_either(KeyCode::ShiftLeft, KeyCode::ShiftRight);
    let control = devices.holds_either(KeyCode::ControlLeft, KeyCode::ControlRight);
    let game = deck.get().filter(|_| !menus.is_open());
    let is_stepping = game.is_some_and(|game| game.is_held) && *screen.get() == Screen::Game;
    for source in devices.pressed.clone() {
        let action = match source {
            Source::Key(KeyCode::F11) => return profile.toggle_fullscreen(),
            _ if game.is_none() => continue,
            Source::Key(KeyCode::F3) => return profile.toggle_frame_time(),
            Source::Key(KeyCode::F4) => Action::ToggleText,
            Source::Key(KeyCode::F5) => Action::SaveState(Slot::Quick),
            Source::Key(KeyCode::F8) => Action::LoadState(Slot::Quick),
            Source::Key(KeyCode::F6) if shift => Action::Hold(false),
            Source::Key(KeyCode::F6) if control => Action::StepInstruction,
            Source::Key(KeyCode::F6) => Action::StepFrame,
            Source::Key(KeyCode::F7) => Action::SaveInputs,
            Source::Key(KeyCode::F9) => Action::Screenshot,
            Source::Key(KeyCode::F10) => Action::SaveGif,
            Source::Pad(PadButton::RightTrigger) if is_stepping => Action::StepFrame,
            _ => continue,
        };
        devices.pressed.retain(|&pressed| pressed != source);
        actions.write(action);
    }
}

/// Opens the pause menu when asked to, when the window loses the focus, and when the pad in use is unplugged.
#[expect(clippy::too_many_arguments, reason = "each is a cause of pausing or a part of it")]
pub(super) fn pause(
    mut nav: ResMut<NavQueue>,
    mut focus: MessageReader<WindowFocused>,
    mut connections: MessageReader<GamepadConnectionEvent>,
    devices: Res<Devices>,
    profile: Res<Profile>,
    (deck, project): (NonSend<Deck>, NonSend<Holder<Project>>),
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
) {
    let lost_focus = focus.read().last().is_some_and(|window| !window.focused);
    let lost_pad =
        connections.read().filter(|pad| pad.disconnected() && Some(pad.gamepad) == devices.pad_in_use).count() > 0;
    let Some(game) = deck.get().filter(|_| !menus.is_open()) else { return };
    // With --watch the author is in another window by design, and a replay needs nobody.
    let is_attended = project.is_none() && game.replay.is_none();
    if lost_pad {
        toasts.tell("The gamepad was unplugged");
    }
    if nav.take_escape() || lost_pad || (lost_focus && is_attended && profile.settings().pause_unfocused) {
        menus.open(Menu::Pause);
    }
}
