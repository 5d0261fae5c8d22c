//! Telling Bevy what the pads do, as its own back end would.

use bevy::ecs::system::SystemParam;
use bevy::input::gamepad::{
    GamepadConnection, GamepadConnectionEvent, RawGamepadAxisChangedEvent, RawGamepadButtonChangedEvent,
    RawGamepadEvent,
};
use bevy::prelude::*;
use cartwheel_player::pads::{PadState, Role, StickAxis};

use crate::input::devices::PAD_BUTTONS;

/// Each axis with its sign, since up is positive for Bevy.
const AXES: [(StickAxis, GamepadAxis, f32); 4] = [
    (StickAxis::LeftX, GamepadAxis::LeftStickX, 1.0),
    (StickAxis::LeftY, GamepadAxis::LeftStickY, -1.0),
    (StickAxis::RightX, GamepadAxis::RightStickX, 1.0),
    (StickAxis::RightY, GamepadAxis::RightStickY, -1.0),
];

/// What Bevy was last told of a pad.
pub(super) struct Reported {
    entity: Entity,
    buttons: [bool; PAD_BUTTONS.len()],
    axes: [f32; AXES.len()],
}

#[derive(SystemParam)]
pub(super) struct BevyPads<'w, 's> {
    commands: Commands<'w, 's>,
    events: MessageWriter<'w, RawGamepadEvent>,
    connections: MessageWriter<'w, GamepadConnectionEvent>,
}

impl BevyPads<'_, '_> {
    pub fn connect(&mut self, name: &str) -> Reported {
        let entity = self.commands.spawn_empty().id();
        self.announce(
            entity,
            GamepadConnection::Connected { name: name.to_owned(), vendor_id: None, product_id: None },
        );
        Reported { entity, buttons: default(), axes: default() }
    }

    pub fn disconnect(&mut self, reported: Reported) {
        self.announce(reported.entity, GamepadConnection::Disconnected);
    }

    /// Sends whatever differs from the last report. A pad with no `state` is at rest.
    pub fn update(&mut self, reported: &mut Reported, state: Option<&PadState>) {
        for ((button, role), was_down) in PAD_BUTTONS.into_iter().zip(&mut reported.buttons) {
            let is_down = state.is_some_and(|state| state.is_down(role.map_or(Role::Guide, Role::Button)));
            if std::mem::replace(was_down, is_down) != is_down {
                let event = RawGamepadButtonChangedEvent::new(reported.entity, button, is_down.into());
                self.events.write(RawGamepadEvent::Button(event));
            }
        }

        for ((stick, axis, sign), old) in AXES.into_iter().zip(&mut reported.axes) {
            let value = state.map_or(0.0, |state| state.tilt(stick) * sign);
            if std::mem::replace(old, value) != value {
                self.events.write(RawGamepadEvent::Axis(RawGamepadAxisChangedEvent::new(reported.entity, axis, value)));
            }
        }
    }

    fn announce(&mut self, entity: Entity, connection: GamepadConnection) {
        let event = GamepadConnectionEvent::new(entity, connection);
        self.connections.write(event.clone());
        self.events.write(RawGamepadEvent::Connection(event));
    }
}
