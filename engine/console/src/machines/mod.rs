//! One plugin a machine. Picture and sound reach the window through the `Machine` trait, and loudness and
//! default controls come from the table of machines; a plugin adds how it is presented, and anything of its own.

mod bytepusher;
mod keypad;

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use egui_phosphor::regular as icon;

use crate::game::{Adapter, Machines};

/// Every machine's plugin.
pub struct MachinePlugins;

impl Plugin for MachinePlugins {
    fn build(&self, app: &mut App) {
        app.add_plugins((ibniz, bytepusher::BytePusherPlugin, g1, bpf));
    }
}

fn ibniz(app: &mut App) {
    let adapter = Adapter { icon: icon::WAVEFORM, good_for: "Tiny demos, coded live", summary: None };
    Machines::register(app, MachineKind::Ibniz, adapter);
}

fn g1(app: &mut App) {
    let adapter = Adapter { icon: icon::GAME_CONTROLLER, good_for: "Games with sprites and sound", summary: None };
    Machines::register(app, MachineKind::G1, adapter);
}

fn bpf(app: &mut App) {
    let adapter = Adapter { icon: icon::CURSOR_CLICK, good_for: "Masked sprites and the mouse", summary: None };
    Machines::register(app, MachineKind::Bpf, adapter);
}
