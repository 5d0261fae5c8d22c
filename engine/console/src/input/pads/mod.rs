//! Gamepads, from their drivers' raw events to Bevy's.
//!
//! Bevy's own back end goes by gilrs's mappings, which cannot say that two directions share an axis, and it drops
//! whatever they leave out. So the raw events are read here, and `cartwheel_player::pads` gives them their meaning.

mod built_in;
mod driver;
mod numbering;
mod to_bevy;

use std::collections::BTreeMap;

use bevy::input::InputSystems;
use bevy::prelude::*;
use cartwheel_cartridge::PadButton;
use cartwheel_player::StoreError;
use cartwheel_player::pads::{KnownPads, Mapping, PadId, PadState, RawEvent, SetUp};

pub use self::driver::PadDriverPlugin;
use self::to_bevy::{BevyPads, Reported};
use super::Devices;
use crate::base::Profile;

/// News of the pad that the driver numbers so.
#[derive(Message, Clone, Debug)]
pub struct PadEvent(pub usize, pub PadChange);

#[derive(Clone, Debug)]
pub enum PadChange {
    Connected(Model),
    Raw(RawEvent),
    Disconnected,
}

/// What the driver says of a pad.
#[derive(Clone, Debug)]
pub struct Model {
    pub id: PadId,
    pub name: String,
    /// The built-in database's mapping, or else what the driver's own names for the controls suggest.
    pub mapping: Mapping,
    /// Whether that mapping is more than a guess.
    pub is_known: bool,
}

struct Pad {
    model: Model,
    state: PadState,
    reported: Reported,
    /// Whether its first press is to bring up the offer to set it up.
    is_stranger: bool,
}

/// The offer to set up a pad that has no known mapping.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invitation {
    /// It is yet to be shown.
    Due,
    Shown,
    /// A pad that has no button to work a menu with was pressed again.
    Accepted,
}

/// The pads that are plugged in.
#[derive(Resource)]
pub struct Pads {
    pub known: KnownPads,
    connected: BTreeMap<usize, Pad>,
    /// The pad that "this gamepad" means: the one last pressed, or else last plugged in.
    current: Option<usize>,
    /// The set-up of the current pad, which meanwhile presses nothing.
    pub set_up: Option<SetUp>,
    pub invitation: Option<Invitation>,
}

impl Pads {
    /// The current pad.
    pub fn model(&self) -> Option<&Model> {
        Some(&self.connected.get(&self.current?)?.model)
    }

    /// Whether the current pad has a button that picks a menu's row.
    pub fn can_accept(&self) -> bool {
        let pad = self.current.and_then(|current| self.connected.get(&current));
        pad.is_some_and(|pad| pad.state.mapping().0.iter().any(|(role, _)| *role == PadButton::South.into()))
    }

    /// Begins to set up the current pad, if there is one.
    pub fn begin_set_up(&mut self) {
        self.set_up = self.current.and_then(|current| self.connected.get(&current)).map(|pad| SetUp::new(&pad.state));
    }

    /// Stores a mapping for the current pad's model, or with `None` that it keeps its usual one.
    pub fn store(&mut self, mapping: Option<&Mapping>) -> Result<(), StoreError> {
        let Some(Model { id, name, .. }) = self.model().cloned() else { return Ok(()) };
        let stored = self.known.store(id, &name, mapping);

        for pad in self.connected.values_mut().filter(|pad| pad.model.id == id) {
            pad.state.remap(users_mapping(&self.known, &pad.model).unwrap_or_else(|| pad.model.mapping.clone()));
            pad.is_stranger = false;
        }
        stored
    }

    fn connect(&mut self, number: usize, model: Model, reported: Reported) {
        let own = users_mapping(&self.known, &model);
        let is_stranger = own.is_none() && !model.is_known && !self.known.is_settled(model.id);
        let state = PadState::new(own.unwrap_or_else(|| model.mapping.clone()));

        self.connected.insert(number, Pad { model, state, reported, is_stranger });
        self.make_current(number);
    }

    fn disconnect(&mut self, number: usize) -> Option<Pad> {
        let pad = self.connected.remove(&number);
        if self.current == Some(number) {
            self.current = self.connected.keys().next().copied();
            (self.set_up, self.invitation) = (None, None);
        }
        pad
    }

    fn make_current(&mut self, number: usize) {
        if self.set_up.is_none() && self.invitation.is_none() {
            self.current = Some(number);
        }
    }

    /// Notes a button's press in the foreground. True if the offer to set the pad up has used it.
    fn greet(&mut self, number: usize) -> bool {
        self.make_current(number);
        let can_accept = self.can_accept();
        let is_free = self.current == Some(number) && self.set_up.is_none();
        let Some(pad) = self.connected.get_mut(&number).filter(|_| is_free) else { return false };

        if std::mem::take(&mut pad.is_stranger) {
            self.invitation = Some(Invitation::Due);
        } else if self.invitation.is_some() && !can_accept {
            self.invitation = Some(Invitation::Accepted);
        } else {
            return false;
        }
        true
    }

    fn report(&mut self, bevy: &mut BevyPads) {
        for (&number, pad) in &mut self.connected {
            let is_muted = self.set_up.is_some() && self.current == Some(number);
            bevy.update(&mut pad.reported, (!is_muted).then_some(&pad.state));
        }
    }
}

fn users_mapping(known: &KnownPads, model: &Model) -> Option<Mapping> {
    known.mapping(model.id).or_else(|| known.similar_mapping(model.id).filter(|_| !model.is_known))
}

pub(super) fn add(app: &mut App) {
    let known = KnownPads::load(&app.world().resource::<Profile>().dirs);
    app.insert_resource(Pads { known, connected: BTreeMap::new(), current: None, set_up: None, invitation: None })
        .add_message::<PadEvent>()
        .add_systems(PreUpdate, translate.before(InputSystems));
}

fn translate(
    mut events: MessageReader<PadEvent>,
    mut pads: ResMut<Pads>,
    mut bevy: BevyPads,
    devices: Res<Devices>,
    time: Res<Time<Real>>,
) {
    for PadEvent(number, change) in events.read().cloned() {
        let event = match change {
            PadChange::Raw(event) => event,
            PadChange::Connected(model) if !pads.connected.contains_key(&number) => {
                let reported = bevy.connect(&model.name);
                pads.connect(number, model, reported);
                continue;
            }
            PadChange::Connected(_) => continue,
            PadChange::Disconnected => {
                pads.disconnect(number).into_iter().for_each(|pad| bevy.disconnect(pad.reported));
                continue;
            }
        };

        if !devices.is_in_background {
            if matches!(event, RawEvent::Button(_, true)) && pads.greet(number) {
                continue;
            }
            let is_current = pads.current == Some(number);
            if let Some(set_up) = pads.set_up.as_mut().filter(|_| is_current) {
                set_up.observe(event, time.elapsed());
            }
        }

        // Reported after each event, so that a press shorter than a frame still counts.
        if let Some(pad) = pads.connected.get_mut(&number) {
            pad.state.apply(event);
        }
        pads.report(&mut bevy);
    }

    if let Some(set_up) = &mut pads.set_up {
        set_up.update(time.elapsed());
    }
    pads.report(&mut bevy);
}
