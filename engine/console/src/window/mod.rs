//! The real window: opening it, drawing in it, and its place on the desktop.

mod error;
#[cfg(target_os = "linux")]
mod exposure;
mod pace;
mod render;
mod screen;
mod shell;
mod typing;

use std::sync::mpsc::channel;

use bevy::input::InputPlugin;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimePlugin;
use bevy::window::{ExitCondition, WindowResizeConstraints, WindowResolution};
use bevy::winit::WinitPlugin;
use bevy_egui::EguiPlugin;

pub use self::error::WindowError;

const NAME: &str = "Cartwheel";
const DEFAULT_SIZE: UVec2 = UVec2::new(1280, 720);
const SMALLEST_SIDE: u32 = 64;
const LARGEST_SIDE: u32 = 8192;

/// Adds Bevy's own plugins, with a window of `size` physical pixels or else of the usual size.
pub fn open(app: &mut App, size: Option<UVec2>) -> Result<(), WindowError> {
    let size = size.map(|size| size.clamp(UVec2::splat(SMALLEST_SIDE), UVec2::splat(LARGEST_SIDE)));
    let window = WindowPlugin {
        primary_window: Some(first_window(size.unwrap_or(DEFAULT_SIZE))),
        exit_condition: ExitCondition::OnAllClosed,
        close_when_requested: false,
        ..default()
    };
    let log = LogPlugin { level: Level::ERROR, filter: "wgpu_hal=off,gilrs=off".to_owned(), ..default() };
    // Not the default plugins: nothing here needs Bevy's assets, transforms or renderer.
    app.add_plugins((log, TaskPoolPlugin::default(), TimePlugin, StatesPlugin, InputPlugin, window));
    app.add_plugins(bevy::a11y::AccessibilityPlugin);
    error::catch(|| _ = app.add_plugins(WinitPlugin::default()))?;
    app.add_plugins(EguiPlugin::default());
    if let Some(size) = size {
        app.insert_resource(shell::ExactSize(size));
    }
    Ok(())
}

/// Shows the console in the window that [`open`] made, until it is closed.
pub fn run(mut app: App) -> Result<(), WindowError> {
    let (report, failures) = channel();
    app.insert_resource(screen::Failures(report));
    app.add_plugins((screen::ScreenPlugin, shell::ShellPlugin, pace::PacePlugin));
    #[cfg(target_os = "linux")]
    app.add_plugins(exposure::ExposurePlugin);
    typing::add(&mut app);

    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(failures.try_recv().unwrap_or(WindowError::Lost)),
    }
}

fn first_window(size: UVec2) -> Window {
    let smallest = SMALLEST_SIDE as f32;
    Window {
        title: NAME.to_owned(),
        name: Some("cartwheel".to_owned()),
        resolution: WindowResolution::new(size.x, size.y),
        resize_constraints: WindowResizeConstraints { min_width: smallest, min_height: smallest, ..default() },
        ..default()
    }
}
