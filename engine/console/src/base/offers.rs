//! Rows that one plugin adds to another's menu, so that neither has to know the other.

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use cartwheel_pack::Origin;

use super::{Action, Profile};

/// Where an offer is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// Wherever a cartridge is at hand: the pause menu, the library's menu and its details.
    Cartridge,
    /// The library's selected cartridge alone.
    Selection,
    /// The end of the pause menu.
    Exits,
    /// The pause menu's page of tools.
    Tools,
    /// The end of the settings.
    Settings,
    /// The library's menu and its header, which shows the label's first word.
    Library,
}

/// What a menu is about.
pub struct Subject<'a> {
    pub profile: &'a Profile,
    pub origin: Option<&'a Origin>,
    pub machine: Option<MachineKind>,
}

impl<'a> Subject<'a> {
    /// For a menu that is about no cartridge.
    pub fn general(profile: &'a Profile) -> Self {
        Self { profile, origin: None, machine: None }
    }
}

/// A row or a button.
pub struct Offer {
    pub icon: &'static str,
    pub label: &'static str,
    /// Shown at the right of a row.
    pub value: String,
    pub action: Action,
}

impl Offer {
    pub fn new(icon: &'static str, label: &'static str, action: impl Into<Action>) -> Self {
        Self { icon, label, value: String::new(), action: action.into() }
    }
}

type MakeOffer = fn(&Subject) -> Option<Offer>;

/// What the plugins have registered.
#[derive(Resource, Default)]
pub struct Offers(Vec<(Place, MakeOffer)>);

impl Offers {
    /// The offers for a place, in the order in which they were added.
    pub fn at(&self, place: Place, subject: &Subject) -> Vec<Offer> {
        self.0.iter().filter(|(known, _)| *known == place).filter_map(|(_, make)| make(subject)).collect()
    }
}

/// Adds a row to the menus at `place`, whenever `make` gives one.
pub fn add_offer(app: &mut App, place: Place, make: MakeOffer) {
    app.world_mut().resource_mut::<Offers>().0.push((place, make));
}
