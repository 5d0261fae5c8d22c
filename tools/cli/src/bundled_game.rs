//! The command line of an executable that `cartwheel bundle` made.

use std::ffi::OsString;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{CartridgeError, CartridgeFile};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_source::Diagnostics;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::args::{PlayArgs, RenderArgs};
use crate::{commands, spelling, window};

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
    let path = std::env::current_exe().ok()?;
    let file = CartridgeFile::new(BufReader::new(File::open(&path).ok()?));
    (!matches!(file, Err(CartridgeError::NotPng | CartridgeError::Io(_)))).then_some(path)
}

pub fn run(executable: &Path, arguments: Vec<OsString>) -> Result<(), Diagnostics> {
    let opened = cartwheel_pack::open(&Origin::Path(executable.to_owned()), &OpenOptions::default())?;
    let command = ["watch", "machine", "allow_outside"]
        .into_iter()
        .fold(Game::command(), |command, flag| command.mut_arg(flag, |flag| flag.hide(true)))
        .about(format!("{}, a Cartwheel game", opened.cartridge.info().title))
        .long_about(None);
    let game = Game::from_arg_matches(&command.get_matches_from(spelling::respell_flags(arguments)))
        .unwrap_or_else(|error| error.exit());
    match game.command {
        Some(GameCommand::Render(args)) => commands::render(&opened, &args),
        None => window::play_bundle(opened.cartridge, game.play),
    }
}
