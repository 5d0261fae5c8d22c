//! Keys for egui's text fields, in place of bevy_egui's own, which reads the modifiers once a frame.

use bevy::prelude::*;
use bevy_egui::egui::{self, Event};
use bevy_egui::helpers::{bevy_to_egui_key, bevy_to_egui_physical_key};
use bevy_egui::{EguiClipboard, EguiGlobalSettings, EguiInput, EguiPreUpdateSet};
use cartwheel_player::live::modifier;

use crate::base::Sense;
use crate::input::Keystroke;

pub(super) fn add(app: &mut App) {
    let mut settings = app.world_mut().resource_mut::<EguiGlobalSettings>();
    settings.input_system_settings.run_write_keyboard_input_messages_system = false;
    app.add_systems(
        PreUpdate,
        feed.after(Sense::Devices).after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
}

fn feed(
    mut keystrokes: MessageReader<Keystroke>,
    mut clipboard: ResMut<EguiClipboard>,
    mut input: Single<&mut EguiInput>,
) {
    for stroke in keystrokes.read() {
        let (pressed, is_shortcut) = (stroke.key.state.is_pressed(), stroke.is_shortcut());
        // On a Mac, Option types characters; elsewhere Alt makes a shortcut, and AltGr types.
        let is_alt_chord = stroke.holds(modifier::ALT) && !stroke.holds(modifier::CTRL) && !cfg!(target_os = "macos");
        let types = pressed && !is_shortcut && !is_alt_chord;
        let text = stroke.key.text.as_ref().filter(|text| types && !text.contains(char::is_control));
        input.events.extend(text.map(|text| Event::Text(text.to_string())));

        let physical_key = bevy_to_egui_physical_key(&stroke.key.key_code);
        let letter = stroke.letter().and_then(|letter| egui::Key::from_name(&letter.to_string()));
        let Some(key) = letter.or(bevy_to_egui_key(&stroke.key.logical_key)).or(physical_key) else { continue };
        let modifiers = egui::Modifiers {
            alt: stroke.holds(modifier::ALT),
            ctrl: stroke.holds(modifier::CTRL),
            shift: stroke.holds(modifier::SHIFT),
            mac_cmd: is_shortcut && cfg!(target_os = "macos"),
            command: is_shortcut,
        };
        input.events.push(Event::Key { key, physical_key, pressed, repeat: false, modifiers });
        input.events.extend(match key {
            _ if !(pressed && is_shortcut) => None,
            egui::Key::C => Some(Event::Copy),
            egui::Key::X => Some(Event::Cut),
            egui::Key::V => {
                clipboard.get_text().map(|text| Event::Paste(cartwheel_source::decode_text(text.as_bytes())))
            }
            _ => None,
        });
    }
}
