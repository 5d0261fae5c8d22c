//! Keyboard, mouse and gamepads, read once a frame for the game and the menus alike.

mod devices;
mod keystrokes;
mod names;
mod nav;
mod pads;

use bevy::prelude::*;

pub use devices::{Devices, Source};
pub use keystrokes::Keystroke;
pub use names::{control_label, is_key_name};
pub use nav::{Nav, NavQueue};
pub use pads::{Invitation, PadDriverPlugin, Pads};
#[cfg(test)]
pub use pads::{Model, PadChange, PadEvent};

use crate::base::Sense;

/// Fills [`Devices`] and [`NavQueue`].
pub struct ConsoleInputPlugin;

impl Plugin for ConsoleInputPlugin {
    fn build(&self, app: &mut App) {
        app.add_message::<bevy::winit::RawWinitWindowEvent>();
        app.init_resource::<Devices>().init_resource::<NavQueue>().add_message::<Keystroke>().add_systems(
            PreUpdate,
            (devices::note_focus, devices::read, keystrokes::read, nav::read_keys, nav::read_pads)
                .chain()
                .in_set(Sense::Devices),
        );
        pads::add(app);
    }
}
