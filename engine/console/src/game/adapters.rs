//! What the window knows about each machine, beyond its row in the table of machines.

use std::collections::BTreeMap;

use bevy::prelude::*;
use cartwheel_cartridge::{Info, MachineKind};
use cartwheel_player::{Bindings, Control, Settings};

use crate::ui::legend::{self, Line};

/// A machine as the window sees it.
pub struct Adapter {
    pub icon: &'static str,
    /// A few words for someone who is choosing a machine.
    pub good_for: &'static str,
    /// Stands in for a list of every button, for a pad or for the keyboard.
    pub summary: Option<fn(bool) -> Line>,
}

/// What the machines' plugins have registered.
#[derive(Resource, Default)]
pub struct Machines(BTreeMap<MachineKind, Adapter>);

impl Machines {
    pub fn register(app: &mut App, machine: MachineKind, adapter: Adapter) {
        app.world_mut().resource_mut::<Self>().0.insert(machine, adapter);
    }

    pub fn get(&self, machine: MachineKind) -> Option<&Adapter> {
        self.0.get(&machine)
    }

    /// What a machine's samples are multiplied by, so that all are about as loud as the settings say.
    pub fn gain(&self, machine: MachineKind, settings: &Settings) -> f32 {
        // The ear hears loudness roughly as the square root of amplitude.
        let volume = (settings.volume as f32 / 100.0).powi(2);
        machine.gain() * volume
    }

    /// The controls in force for the cartridge with this description and key.
    pub fn bindings(&self, info: &Info, settings: &Settings, key: &str) -> Bindings {
        let keys = info.machine.default_keys().map(|(key, button)| (Control::Key(key.to_owned()), button));
        let pad = info.machine.default_pad().map(|(pad, button)| (Control::Pad(pad), button));
        Bindings::resolve(&keys.chain(pad).collect::<Vec<_>>(), info, settings, key)
    }

    /// Which key or pad button does what in a cartridge.
    pub fn legend(&self, info: &Info, bindings: &Bindings, for_pad: bool) -> Vec<Line> {
        let names_no_control = info.controls.is_empty() && !legend::is_only_watched(info);
        match self.get(info.machine).and_then(|adapter| adapter.summary) {
            Some(summary) if names_no_control => vec![summary(for_pad)],
            _ => legend::lines(info, bindings, for_pad),
        }
    }
}
