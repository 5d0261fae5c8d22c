//! The console put together: the one place that names every plugin.

use bevy::prelude::*;

use crate::audio::AudioPlugin;
use crate::base::{self, Launch, Start};
use crate::game::{GamePlugin, SourcesPlugin};
use crate::input::{ConsoleInputPlugin, PadDriverPlugin};
use crate::machines::MachinePlugins;
use crate::menus::MenusPlugin;
use crate::ui::UiPlugin;
use crate::window::{self, WindowError};

/// Opens the console's window and returns when it is closed.
pub fn open(launch: Launch) -> Result<(), WindowError> {
    show(launch, add_console)
}

/// As [`open`], with the error as text that says what to do.
pub fn run(launch: Launch) -> Result<(), String> {
    open(launch).map_err(|error| error.to_string())
}

/// Opens a window that only plays the game of a [`Start::Play`].
///
/// Nothing here reaches a screen, an assembler or an importer, so the linker leaves them out of a
/// program that calls no other entry.
pub fn run_game(launch: Launch) -> Result<(), WindowError> {
    show(launch, add_player)
}

fn show(launch: Launch, add_plugins: fn(&mut App, Launch)) -> Result<(), WindowError> {
    let mut app = App::new();
    window::open(&mut app, asked_size(&launch.start))?;
    add_plugins(&mut app, launch);
    app.add_plugins((AudioPlugin, PadDriverPlugin, base::SignalsPlugin));
    window::run(app)
}

/// Adds what playing a cartridge needs, short of a display, a sound card and a renderer.
pub fn add_player(app: &mut App, launch: Launch) {
    base::add(app, launch);
    app.add_plugins((ConsoleInputPlugin, UiPlugin, GamePlugin, MachinePlugins, MenusPlugin));
}

/// Adds the player, the opening of files, and the screens.
pub fn add_console(app: &mut App, launch: Launch) {
    add_player(app, launch);
    app.add_plugins(SourcesPlugin);

    #[cfg(feature = "launcher")]
    app.add_plugins(crate::launcher::LauncherPlugin);
    #[cfg(feature = "workshop")]
    app.add_plugins(crate::workshop::WorkshopPlugin);
}

/// The size in pixels that `--scale` asks for.
fn asked_size(start: &Start) -> Option<UVec2> {
    let Start::Play(cartridge, _, options) = start else { return None };
    let scale = options.scale?;
    let machine = cartridge.boot(cartwheel_machine::Engine::Interpreter).ok()?;
    let picture = machine.picture();
    Some(UVec2::new(picture.width, picture.height).saturating_mul(UVec2::splat(scale)))
}
