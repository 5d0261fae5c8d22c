//! Cartwheel's command line.
//!
//! An executable is one call: [`main`] for the whole console, with a folder of projects as its bundled library, or
//! [`runtime_main`] for the small player that `cartwheel bundle` adds a game to.
//!
//! ```
//! use std::process::ExitCode;
//!
//! // With no game added to it, the runtime only says what it is for.
//! assert_eq!(cartwheel_cli::runtime_main(), ExitCode::FAILURE);
//! ```
//!
//! The commands only parse arguments and print. The work is done by the library functions that the window calls too.
//! Without the feature `window`, every command but those that open it builds with no system library.

#![deny(unsafe_code)]

mod args;
mod bundled_game;
mod commands;
mod library;
mod spelling;
mod terminal;
mod window;
#[cfg(windows)]
mod windows;

use std::process::ExitCode;

use cartwheel_source::Diagnostics;
use clap::Parser;
use include_dir::Dir;

/// Runs the command in the process's arguments. `bundled` is the folder of the bundled library.
///
/// The exit code is 0 for success, 1 for a bad file or a fault, and 2 for bad usage.
pub fn main(bundled: &'static Dir<'static>) -> ExitCode {
    library::install(bundled);
    run_game_or(|| commands::run(args::Cli::parse_from(spelling::standardise(std::env::args_os().collect()))))
}

/// Plays the game that is bundled with this executable. The exit codes are those of [`main`].
pub fn runtime_main() -> ExitCode {
    run_game_or(|| Err(bundled_game::no_game()))
}

fn run_game_or(otherwise: impl FnOnce() -> Result<(), Diagnostics>) -> ExitCode {
    cartwheel_player::signals::clean_up_on_signals();
    #[cfg(windows)]
    windows::join_console();

    let outcome = match bundled_game::find() {
        Some(game) => bundled_game::run(&game, std::env::args_os().collect()),
        None => otherwise(),
    };
    let Err(problems) = outcome else { return ExitCode::SUCCESS };

    terminal::report(&problems);
    #[cfg(windows)]
    windows::show_if_unheard(&problems.to_string());
    ExitCode::FAILURE
}
