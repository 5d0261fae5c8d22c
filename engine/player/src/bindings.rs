//! Which keys and pad buttons press which of a machine's buttons.

use std::collections::BTreeMap;

use cartwheel_cartridge::{Info, PadButton};
use cartwheel_machine::Spec;
use serde::{Deserialize, Serialize};

use crate::Settings;

/// Something on the keyboard or the gamepad.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Control {
    /// A key by its position, with the name that the W3C gives its code, such as `KeyZ`.
    Key(String),
    /// A gamepad's button.
    Pad(PadButton),
}

impl Control {
    fn is_same_device(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}

/// The controls that the user has changed, by the machine's button.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Remap {
    /// Changed keys.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub keys: BTreeMap<String, String>,
    /// Changed pad buttons.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub pad: BTreeMap<String, PadButton>,
}

impl Remap {
    /// Gives `control` to `button`, and to no other.
    pub fn set(&mut self, button: &str, control: &Control) {
        self.forget(button, control);
        match control {
            Control::Key(key) => _ = self.keys.insert(button.to_owned(), key.clone()),
            Control::Pad(pad) => _ = self.pad.insert(button.to_owned(), *pad),
        }
    }

    /// Forgets whatever would stand in the way of giving `control` to `button`.
    pub fn forget(&mut self, button: &str, control: &Control) {
        match control {
            Control::Key(key) => self.keys.retain(|name, bound| name != button && bound != key),
            Control::Pad(pad) => self.pad.retain(|name, bound| name != button && bound != pad),
        }
    }

    fn entries(&self) -> impl Iterator<Item = (&str, Control)> {
        let keys = self.keys.iter().map(|(button, key)| (button.as_str(), Control::Key(key.clone())));
        keys.chain(self.pad.iter().map(|(button, pad)| (button.as_str(), Control::Pad(*pad))))
    }
}

/// The controls in force: for each, the bit of the button that it presses.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings(Vec<(Control, u32)>);

impl Bindings {
    /// Lays over a machine's `defaults` the cartridge's own pad bindings, then the user's changes for
    /// the machine, then those for the cartridge with this `key`.
    pub fn resolve(defaults: &[(Control, &str)], info: &Info, settings: &Settings, key: &str) -> Self {
        let spec = info.machine.spec();
        let mut bindings = Self::default();
        for (control, button) in defaults {
            bindings.add(spec, control.clone(), button);
        }
        // A cartridge's bindings for a button stand in place of the defaults for it.
        let own: Vec<u32> = info.pad.values().filter_map(|button| spec.button_mask(button)).collect();
        bindings.0.retain(|(control, mask)| matches!(control, Control::Key(_)) || !own.contains(mask));
        for (pad, button) in &info.pad {
            bindings.add(spec, Control::Pad(*pad), button);
        }
        let remaps = [settings.machine_controls.get(&info.machine), settings.cartridge_controls.get(key)];
        for (button, control) in remaps.into_iter().flatten().flat_map(Remap::entries) {
            let mask = spec.button_mask(button);
            bindings.0.retain(|(bound, bit)| Some(*bit) != mask || !bound.is_same_device(&control));
            bindings.add(spec, control, button);
        }
        bindings
    }

    fn add(&mut self, spec: &Spec, control: Control, button: &str) {
        if let Some(mask) = spec.button_mask(button) {
            self.0.retain(|(bound, _)| *bound != control);
            self.0.push((control, mask));
        }
    }

    /// The bit of the button that `control` presses, or 0.
    pub fn mask(&self, control: &Control) -> u32 {
        self.0.iter().find(|(bound, _)| bound == control).map_or(0, |&(_, mask)| mask)
    }

    /// The controls that press the button with this bit.
    pub fn controls(&self, mask: u32) -> impl Iterator<Item = &Control> {
        self.0.iter().filter(move |(_, bit)| *bit == mask).map(|(control, _)| control)
    }

    /// The changes that give `control` to `button`. A button that would be left with nothing on that
    /// device gets the old control in exchange.
    pub fn changes_for(&self, spec: &Spec, button: &'static str, control: &Control) -> Vec<(&'static str, Control)> {
        let on_device = |mask| self.controls(mask).filter(|bound| bound.is_same_device(control));
        let (mask, displaced) = (spec.button_mask(button).unwrap_or(0), self.mask(control));
        let mut changes = vec![(button, control.clone())];
        if displaced != mask && on_device(displaced).count() == 1 {
            changes.extend(spec.button_names(displaced).zip(on_device(mask).cloned()));
        }
        changes
    }
}
