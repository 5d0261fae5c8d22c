//! The keys and pad buttons that every player gives a machine unless it is told otherwise.

use std::collections::BTreeMap;

use crate::{Info, MachineKind, PadButton};

/// Keys by position, with the names that the W3C gives their codes, and the button that each presses.
pub(crate) type Keys = &'static [(&'static str, &'static str)];
/// Pad buttons, and the button that each presses.
pub(crate) type Pad = &'static [(PadButton, &'static str)];

pub(crate) const ARROWS: Keys =
    &[("ArrowUp", "up"), ("ArrowDown", "down"), ("ArrowLeft", "left"), ("ArrowRight", "right")];
pub(crate) const WASD: Keys = &[("KeyW", "up"), ("KeyS", "down"), ("KeyA", "left"), ("KeyD", "right")];
pub(crate) const D_PAD: Pad =
    &[(PadButton::Up, "up"), (PadButton::Down, "down"), (PadButton::Left, "left"), (PadButton::Right, "right")];

impl MachineKind {
    /// Its default keys, by the names that the W3C gives their codes, such as `KeyZ`, with the button of each.
    pub fn default_keys(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.row().keys.iter().copied().flatten().copied()
    }

    /// Its default pad buttons, with the button that each presses.
    pub fn default_pad(self) -> impl Iterator<Item = (PadButton, &'static str)> {
        self.row().pad.iter().copied().flatten().copied()
    }

    /// What its samples are multiplied by, so that all machines are about as loud.
    pub fn gain(self) -> f32 {
        self.row().gain
    }
}

impl Info {
    /// The bit of the machine's button that each pad button presses.
    ///
    /// The author's bindings for a button stand in place of the defaults for it.
    pub fn pad_masks(&self) -> BTreeMap<PadButton, u32> {
        let spec = self.machine.spec();
        let mask_of = |pad: PadButton, button: &str| Some((pad, spec.button_mask(button)?));

        let own: BTreeMap<_, _> = self.pad.iter().filter_map(|(&pad, button)| mask_of(pad, button)).collect();
        let mut masks: BTreeMap<_, _> =
            self.machine.default_pad().filter_map(|(pad, button)| mask_of(pad, button)).collect();
        masks.retain(|_, mask| own.values().all(|own_mask| own_mask != mask));
        masks.extend(own);
        masks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_names_a_button_of_its_machine() {
        for machine in MachineKind::ALL {
            let keys = machine.default_keys().map(|(_, button)| button);
            for button in keys.chain(machine.default_pad().map(|(_, button)| button)) {
                assert!(machine.spec().button_mask(button).is_some(), "{machine} has no `{button}`");
            }
        }
    }

    #[test]
    fn the_authors_pad_replaces_the_defaults_of_the_buttons_that_it_names() {
        let mut info = Info::new(MachineKind::G1, "Game");
        info.pad.insert(PadButton::North, "a".to_owned());
        let masks = info.pad_masks();
        let pressed = [PadButton::North, PadButton::South, PadButton::East].map(|pad| masks.get(&pad).copied());
        assert_eq!(pressed, [Some(1 << 2), None, Some(1 << 3)]);
    }
}
