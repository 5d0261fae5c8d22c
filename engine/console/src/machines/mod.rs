//! One plugin a machine. Picture and sound reach the window through the `Machine` trait, in the same
//! way for all; a plugin adds the machine's loudness, default controls and anything of its own.

mod bpf;
mod bytepusher;
mod g1;
mod ibniz;
mod keypad;

use bevy::prelude::*;
use cartwheel_cartridge::PadButton;

use crate::input::Source;

/// For a machine whose directions have the usual names: the arrows, WASD and the d-pad.
const DIRECTIONS: [(Source, &str); 12] = [
    (Source::Key(KeyCode::ArrowUp), "up"),
    (Source::Key(KeyCode::ArrowDown), "down"),
    (Source::Key(KeyCode::ArrowLeft), "left"),
    (Source::Key(KeyCode::ArrowRight), "right"),
    (Source::Pad(PadButton::Up), "up"),
    (Source::Pad(PadButton::Down), "down"),
    (Source::Pad(PadButton::Left), "left"),
    (Source::Pad(PadButton::Right), "right"),
    (Source::Key(KeyCode::KeyW), "up"),
    (Source::Key(KeyCode::KeyS), "down"),
    (Source::Key(KeyCode::KeyA), "left"),
    (Source::Key(KeyCode::KeyD), "right"),
];

/// Every machine's plugin.
pub struct MachinePlugins;

impl Plugin for MachinePlugins {
    fn build(&self, app: &mut App) {
        app.add_plugins((ibniz::IbnizPlugin, bytepusher::BytePusherPlugin, g1::G1Plugin, bpf::BpfPlugin));
    }
}
