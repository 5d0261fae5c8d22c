//! The real window: Bevy's renderer, the picture on it, and the sound device.

mod pace;
mod screen;
mod shell;
mod slow_frames;
mod typing;

use std::panic::{self, AssertUnwindSafe};

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::window::{ExitCondition, WindowResizeConstraints, WindowResolution};
use bevy_egui::EguiPlugin;
use cartwheel_machine::Engine;

use crate::app::add_console;
use crate::audio::AudioPlugin;
use crate::{Launch, Start};

const DEFAULT_SIZE: (u32, u32) = (1280, 720);
const SMALLEST_SIDE: u32 = 64;
const LARGEST_SIDE: u32 = 8192;

const NO_DISPLAY: &str = "cannot open a window: no display was found\n\
    Run Cartwheel in a desktop session (DISPLAY or WAYLAND_DISPLAY must name a working display),\n\
    or use `cartwheel render`, which needs none.";
const NO_DRIVER: &str = "cannot open a window: no usable graphics driver was found\n\
    Cartwheel needs Vulkan, Metal or Direct3D 12. On Debian or Ubuntu, install mesa-vulkan-drivers,\n\
    which also works without a graphics card. `cartwheel render` needs no driver.";

/// Opens the console's window and returns when it is closed. The error says what to do.
pub fn run(launch: Launch) -> Result<(), String> {
    let mut app = App::new();
    let window = WindowPlugin {
        primary_window: Some(first_window(&launch.start)),
        exit_condition: ExitCondition::OnAllClosed,
        close_when_requested: false,
        ..default()
    };
    let log = LogPlugin { level: Level::ERROR, filter: "wgpu_hal=off,gilrs=off".to_owned(), ..default() };
    explain_panic(|| _ = app.add_plugins(DefaultPlugins.set(window).set(log)))?;
    app.add_plugins(EguiPlugin { bindless_mode_array_size: None });
    add_console(&mut app, launch);
    app.add_plugins((screen::ScreenPlugin, shell::ShellPlugin, pace::PacePlugin, AudioPlugin));
    typing::add(&mut app);
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err("the window closed because the display or the graphics driver failed".to_owned()),
    }
}

/// Bevy panics when it finds no display or no adapter; this turns that into advice.
fn explain_panic(set_up: impl FnOnce()) -> Result<(), String> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(set_up));
    panic::set_hook(hook);
    outcome.map_err(|payload| {
        let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        match cause.unwrap_or_default() {
            cause if cause.contains("could not be loaded") || cause.contains("LibraryOpenError") => {
                format!("cannot open a window: a system library is missing; tools/run names the packages\n{cause}")
            }
            cause if cause.contains("event loop") => NO_DISPLAY.to_owned(),
            cause if cause.contains("GPU") => NO_DRIVER.to_owned(),
            cause => format!("{NO_DRIVER}\nThe cause: {cause}"),
        }
    })
}

fn first_window(start: &Start) -> Window {
    let asked = match start {
        Start::Play(cartridge, _, options) => options.scale.and_then(|scale| {
            let machine = cartridge.boot(Engine::Interpreter).ok()?;
            let side = |side: u32| side.saturating_mul(scale).clamp(SMALLEST_SIDE, LARGEST_SIDE);
            Some((side(machine.picture().width), side(machine.picture().height)))
        }),
        _ => None,
    };
    let (width, height) = asked.unwrap_or(DEFAULT_SIZE);
    let smallest = SMALLEST_SIDE as f32;
    Window {
        title: "Cartwheel".to_owned(),
        name: Some("cartwheel".to_owned()),
        resolution: WindowResolution::new(width, height),
        resize_constraints: WindowResizeConstraints { min_width: smallest, min_height: smallest, ..default() },
        ..default()
    }
}
