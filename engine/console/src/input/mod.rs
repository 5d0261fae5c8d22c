//! Keyboard, mouse and gamepads, read once a frame for the game and the menus alike.

mod devices;
mod names;
mod nav;

use bevy::prelude::*;

pub use devices::{Devices, Source};
pub use names::{control_label, is_key_name};
pub use nav::{Nav, NavQueue};

use crate::app::Sense;

/// Fills [`Devices`] and [`NavQueue`].
pub struct ConsoleInputPlugin;

impl Plugin for ConsoleInputPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Devices>()
            .init_resource::<NavQueue>()
            .add_systems(PreUpdate, (devices::read, nav::read_keys, nav::read_pads).chain().in_set(Sense::Devices));
    }
}
