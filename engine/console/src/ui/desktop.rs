//! What passes between the console and the real window, which knows no game.

use std::sync::Arc;

use bevy::prelude::*;

/// How long the mouse's pointer, and the button for it, stay after it last moved.
pub const POINTER_SECONDS: f32 = 2.0;

/// A machine's picture.
#[derive(PartialEq, Eq)]
pub struct Shown {
    pub size: UVec2,
    pub rgba: Vec<u8>,
}

/// What the window shows beneath the interface, and what it is called.
#[derive(Resource, Default)]
pub struct Desktop {
    /// In place of the console's own name.
    pub title: Option<String>,
    pub picture: Option<Arc<Shown>>,
    /// Whether a machine is running, and so needs a frame for each tick.
    pub is_running: bool,
}

/// How the window stands on the desktop.
#[derive(Resource, Clone, Copy, PartialEq, Eq)]
pub struct WindowState {
    pub is_focused: bool,
    /// Minimised, or wholly covered.
    pub is_hidden: bool,
    /// Whether a file that is dropped on it arrives, so that dropping may be suggested.
    pub takes_drops: bool,
}

impl Default for WindowState {
    fn default() -> Self {
        Self { is_focused: true, is_hidden: false, takes_drops: true }
    }
}

impl WindowState {
    /// A run condition: the user is looking at this window, and at no other.
    pub fn is_attended(state: Res<Self>) -> bool {
        state.is_focused && !state.is_hidden
    }
}
