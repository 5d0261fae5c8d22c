//! The command line of an executable that `cartwheel bundle` made.
//!
//! Nothing here may reach the pipeline, the library or the workshop: that is what lets the linker leave them out of
//! the runtime.

use std::ffi::OsString;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{CartridgeError, CartridgeFile, Format};
use cartwheel_pack::{Opened, file_error};
use cartwheel_player::export::RUNTIME_MARK;
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::args::{PlayArgs, RenderArgs};
use crate::{commands, spelling, window};

/// A larger file is not decoded for the sake of showing the line of a fault.
const MAX_SOURCE_BYTES: usize = 4 << 20;

#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Game {
    #[command(flatten)]
    play: PlayArgs,
    #[command(subcommand)]
    command: Option<GameCommand>,
}

#[derive(Subcommand)]
enum GameCommand {
    /// Run with no window or sound card, and save picture, sound, video or state
    Render(RenderArgs),
}

/// This executable, if a cartridge is bundled with it, even a damaged one.
pub fn find() -> Option<PathBuf> {
    // `bundle` knows a runtime by this text, so it has to be in the executable.
    std::hint::black_box(RUNTIME_MARK);

    let path = std::env::current_exe().ok()?;
    (!matches!(cartridge_in(&path), Err(CartridgeError::NotPng | CartridgeError::Io(_)))).then_some(path)
}

/// What the runtime says when it is started by itself.
pub fn no_game() -> Diagnostics {
    Diagnostic::error(format!("this is {RUNTIME_MARK} and has no game in it"))
        .help("`cartwheel bundle GAME` makes a game of it")
        .into()
}

pub fn run(executable: &Path, arguments: Vec<OsString>) -> Result<(), Diagnostics> {
    let opened = open(executable).map_err(|error| file_error("open", executable, error))?;

    let mut command = Game::command().about(format!("{}, a Cartwheel game", opened.cartridge.info().title));
    for flag in ["watch", "machine", "allow_outside"] {
        command = command.mut_arg(flag, |flag| flag.hide(true));
    }
    let matches = command.long_about(None).get_matches_from(spelling::respell_flags(arguments));
    let game = Game::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());

    match game.command {
        Some(GameCommand::Render(args)) => commands::render(&opened, &args),
        None => window::play_bundle(opened.cartridge, game.play),
    }
}

fn cartridge_in(executable: &Path) -> Result<CartridgeFile<BufReader<File>>, CartridgeError> {
    CartridgeFile::new(BufReader::new(File::open(executable)?))
}

fn open(executable: &Path) -> Result<Opened, CartridgeError> {
    let (cartridge, project) = cartridge_in(executable)?.contents()?;

    let is_source = |name: &str| Format::from_extension(Path::new(name)).is_some_and(Format::is_source);
    let sources = (project.0.iter())
        .filter(|(name, bytes)| is_source(name) && bytes.len() <= MAX_SOURCE_BYTES)
        .map(|(name, bytes)| SourceFile::decode(name, bytes))
        .collect();

    let (warnings, memory_map, inputs, paths) = Default::default();
    Ok(Opened { cartridge, sources, warnings, memory_map, inputs, paths })
}
