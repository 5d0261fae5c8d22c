//! What the console wants of the real window, which reads this and knows no game.

use bevy::prelude::*;

/// How long the mouse's pointer, and the button for it, stay after it last moved.
pub const POINTER_SECONDS: f32 = 2.0;

/// A machine's picture.
#[derive(Default)]
pub struct Shown {
    /// Changes whenever the pixels may have.
    pub version: u64,
    pub size: UVec2,
    pub rgba: Vec<u8>,
}

/// What the window shows beneath the interface, and what it is called.
#[derive(Resource, Default)]
pub struct Desktop {
    /// In place of the console's own name.
    pub title: Option<String>,
    pub picture: Option<Shown>,
    /// Whether a machine is running, and so needs a frame for each tick.
    pub is_running: bool,
}
