//! Cartwheel's command line.

#![forbid(unsafe_code)]

mod args;
mod bundled_game;
mod commands;
mod library;
mod spelling;
mod terminal;
mod window;

use std::process::ExitCode;

use clap::Parser;
use include_dir::Dir;

/// Runs the command in the process's arguments. `bundled` is the folder of the bundled library.
///
/// The exit code is 0 for success, 1 for a bad file or a fault, and 2 for bad usage.
pub fn main(bundled: &'static Dir<'static>) -> ExitCode {
    cartwheel_player::signals::clean_up_on_signals();
    library::install(bundled);

    let arguments = std::env::args_os().collect();
    let outcome = match bundled_game::find() {
        Some(game) => bundled_game::run(&game, arguments),
        None => commands::run(args::Cli::parse_from(spelling::standardise(arguments))),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(problems) => {
            terminal::report(&problems);
            ExitCode::FAILURE
        }
    }
}
