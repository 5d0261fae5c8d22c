//! The commands that open the console's window.

use std::path::PathBuf;

use cartwheel_cartridge::Cartridge;
use cartwheel_pack::Origin;
use cartwheel_source::{Diagnostic, Diagnostics};

use crate::args::PlayArgs;

pub fn launcher(_add: Vec<PathBuf>) -> Result<(), Diagnostics> {
    no_window()
}

pub fn play(_origin: Origin, _args: PlayArgs) -> Result<(), Diagnostics> {
    no_window()
}

pub fn edit(_origin: Option<Origin>) -> Result<(), Diagnostics> {
    no_window()
}

pub fn play_bundle(_cartridge: Cartridge, _args: PlayArgs) -> Result<(), Diagnostics> {
    no_window()
}

fn no_window() -> Result<(), Diagnostics> {
    Err(Diagnostic::error("this Cartwheel was built without its window")
        .help("build it with the default features, or use `render`, which needs no window")
        .into())
}
