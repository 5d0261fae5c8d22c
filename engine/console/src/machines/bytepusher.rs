//! BytePusher in the window.

use bevy::prelude::*;
use cartwheel_bytepusher::BytePusher;
use cartwheel_cartridge::MachineKind;
use egui_phosphor::regular as icon;

use super::keypad::{self, ToggleKeypad};
use crate::base::{Action, Offer, Place, Subject, add_offer};
use crate::game::{Adapter, Capture, Machines};
use crate::ui::legend::Line;

const SNAPSHOT: Capture =
    Capture::Other(".BytePusher", |session| Some(session.machine_as::<BytePusher>()?.snapshot().to_vec()));

/// Adds BytePusher with its on-screen keypad and its snapshots.
pub struct BytePusherPlugin;

impl Plugin for BytePusherPlugin {
    fn build(&self, app: &mut App) {
        let adapter = Adapter { icon: icon::CPU, good_for: "One instruction, 216 colours", summary: Some(summary) };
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
