//! `completions` and `man`.

use std::path::Path;

use cartwheel_pack::file_error;
use cartwheel_source::Diagnostics;
use clap::CommandFactory;

use crate::args::Cli;
use crate::terminal;

pub fn completions(shell: clap_complete::Shell) -> Result<(), Diagnostics> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "cartwheel", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}

pub fn man_pages(folder: &Path) -> Result<(), Diagnostics> {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder))
        .map_err(|error| file_error("write into", folder, error))
}
