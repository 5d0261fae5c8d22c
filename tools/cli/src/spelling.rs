//! The spellings that the argument parser cannot take itself.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use cartwheel_source::nearest;
use clap::CommandFactory;

use crate::args::Cli;
use crate::library;

/// Puts in a `play` that was left out, and respells the one-dash flags of cg1 and g1a.
pub fn standardise(mut arguments: Vec<OsString>) -> Vec<OsString> {
    match arguments.get(1) {
        Some(first) if first == "-v" => arguments[1] = "--version".into(),
        Some(first) if implies_play(first) => arguments.insert(1, "play".into()),
        _ => {}
    }
    respell_flags(arguments)
}

pub fn respell_flags(mut arguments: Vec<OsString>) -> Vec<OsString> {
    for argument in arguments.iter_mut().take_while(|argument| *argument != "--") {
        match argument.to_str() {
            Some("-fps") => *argument = "--show-fps".into(),
            Some("-src") => *argument = "--include-source".into(),
            _ => {}
        }
    }
    arguments
}

fn implies_play(first: &OsStr) -> bool {
    let Some(word) = first.to_str() else { return true };
    let cli = Cli::command();
    let commands = || cli.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let is_top_flag = ["-h", "--help", "-V", "--version", "--add"].contains(&word.split('=').next().unwrap_or(word));
    if is_top_flag || commands().any(|command| command == word) {
        return false;
    }
    // A slip in a command's name is left for the parser, which suggests the right one.
    let is_plain_word = word.chars().all(|c| c.is_ascii_alphabetic());
    !is_plain_word || nearest(word, commands()).is_none() || library::locate(Path::new(word)).is_ok()
}
