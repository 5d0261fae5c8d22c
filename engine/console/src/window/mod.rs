//! The real window: Bevy's renderer, and the picture on it.

mod error;
mod pace;
mod screen;
mod shell;
mod slow_frames;
mod typing;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::{ExitCondition, WindowResizeConstraints, WindowResolution};
use bevy_egui::EguiPlugin;

pub use self::error::WindowError;

const NAME: &str = "Cartwheel";
const DEFAULT_SIZE: UVec2 = UVec2::new(1280, 720);
const SMALLEST_SIDE: u32 = 64;
const LARGEST_SIDE: u32 = 8192;

/// Adds Bevy's own plugins, with a window of `size` or else of the usual size.
pub fn open(app: &mut App, size: Option<UVec2>) -> Result<(), WindowError> {
    let window = WindowPlugin {
        primary_window: Some(first_window(size)),
        exit_condition: ExitCondition::OnAllClosed,
        close_when_requested: false,
        ..default()
    };
    let log = LogPlugin { level: Level::ERROR, filter: "wgpu_hal=off,gilrs=off".to_owned(), ..default() };
    error::catch(|| _ = app.add_plugins(DefaultPlugins.set(window).set(log)))?;
    app.add_plugins(EguiPlugin { bindless_mode_array_size: None });
    Ok(())
}

/// Shows the console in the window that [`open`] made.
pub struct ConsoleWindowPlugin;

impl Plugin for ConsoleWindowPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((screen::ScreenPlugin, shell::ShellPlugin, pace::PacePlugin));
        typing::add(app);
    }
}

fn first_window(size: Option<UVec2>) -> Window {
    let size = size.unwrap_or(DEFAULT_SIZE).clamp(UVec2::splat(SMALLEST_SIDE), UVec2::splat(LARGEST_SIDE));
    let smallest = SMALLEST_SIDE as f32;
    Window {
        title: NAME.to_owned(),
        name: Some("cartwheel".to_owned()),
        resolution: WindowResolution::new(size.x, size.y),
        resize_constraints: WindowResizeConstraints { min_width: smallest, min_height: smallest, ..default() },
        ..default()
    }
}
