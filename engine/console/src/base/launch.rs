//! What the window opens with.

use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Engine, InputScript};
use cartwheel_pack::{Bundled, OpenOptions, Origin};
use cartwheel_player::Dirs;
use cartwheel_player::live::Playback;

/// Everything that the window is started with.
pub struct Launch {
    /// Where the user's things are kept.
    pub dirs: Dirs,
    /// The cartridges that come with the console.
    pub bundled: Vec<Bundled>,
    /// The first screen.
    pub start: Start,
}

/// The first screen.
pub enum Start {
    /// The library, with these files and folders added to it.
    Launcher(Vec<PathBuf>),
    /// A game. Without an origin it is a bundle's, and the library is not offered.
    Play(Cartridge, Option<Origin>, PlayOptions),
    /// The workshop, on this project or file, or else on a choice of new projects.
    Edit(Option<Origin>),
    /// The IBNIZ editor, as `cartwheel ibniz` opens it.
    Live(LiveOptions),
}

/// How a game is played for this run. None of it is written to the settings.
#[derive(Clone, Default)]
pub struct PlayOptions {
    /// The window's size as a multiple of the picture's.
    pub scale: Option<u32>,
    /// Whether to fill the screen.
    pub fullscreen: bool,
    /// The window's title, in place of the cartridge's.
    pub title: Option<String>,
    /// Whether to show the frame rate.
    pub show_fps: bool,
    /// Build again, with these options, whenever a source or asset changes.
    pub watch: Option<OpenOptions>,
    /// Input to replay.
    pub input: Option<InputScript>,
    /// How the program is executed.
    pub engine: Engine,
}

/// How the IBNIZ editor starts.
#[derive(Clone, Default)]
pub struct LiveOptions {
    /// The file to edit.
    pub file: Option<PathBuf>,
    /// The code to edit if there is no file.
    pub code: Option<String>,
    /// Whether it starts running, with the editor hidden.
    pub autorun: bool,
    /// Whether key presses are written to standard output.
    pub dumps_keys: bool,
    /// Key presses to replay.
    pub playback: Option<Playback>,
}

/// Holds the [`Start`] until the app is running. Each plugin looks for its own kind in `Startup`.
#[derive(Resource)]
pub struct PendingStart(pub Option<Start>);
