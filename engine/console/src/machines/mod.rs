//! One plugin a machine. Picture and sound reach the window through the `Machine` trait, in the same
//! way for all; a plugin adds the machine's loudness, default controls and anything of its own.

mod bpf;
mod bytepusher;
mod g1;
mod ibniz;
mod keypad;

use std::collections::BTreeMap;

use bevy::prelude::*;
use cartwheel_cartridge::{Info, MachineKind, PadButton};
use cartwheel_player::{Bindings, Control, Settings};

pub use self::bpf::BpfPlugin;
pub use self::bytepusher::BytePusherPlugin;
pub use self::g1::G1Plugin;
pub use self::ibniz::IbnizPlugin;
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

struct Adapter {
    gain: f32,
    controls: Vec<(Control, &'static str)>,
}

/// What the machines' plugins have registered.
#[derive(Resource, Default)]
pub struct Machines(BTreeMap<MachineKind, Adapter>);

impl Machines {
    /// What a machine's samples are multiplied by, so that all are about as loud as the settings say.
    pub fn gain(&self, machine: MachineKind, settings: &Settings) -> f32 {
        // The ear hears loudness roughly as the square root of amplitude.
        self.0.get(&machine).map_or(1.0, |adapter| adapter.gain) * (settings.volume as f32 / 100.0).powi(2)
    }

    /// The controls in force for the cartridge with this description and key.
    pub fn bindings(&self, info: &Info, settings: &Settings, key: &str) -> Bindings {
        let defaults = self.0.get(&info.machine).map_or(&[][..], |adapter| &adapter.controls);
        Bindings::resolve(defaults, info, settings, key)
    }
}

fn register(app: &mut App, machine: MachineKind, gain: f32, controls: &[&[(Source, &'static str)]]) {
    let controls =
        controls.concat().into_iter().filter_map(|(source, button)| Some((source.control()?, button))).collect();
    app.world_mut().get_resource_or_init::<Machines>().0.insert(machine, Adapter { gain, controls });
}
