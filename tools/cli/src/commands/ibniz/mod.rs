//! `ibniz`: the live editor under the flags of IBNIZ's own player.

mod dump;
mod video;

use std::io::Read;
use std::path::PathBuf;

use cartwheel_pack::file_error;
use cartwheel_player::live::Playback;
use cartwheel_source::{Diagnostic, Diagnostics, MAX_FILE_BYTES, SourceFile, read_file};
use clap::Args;

use crate::{terminal, window};

#[derive(Args)]
pub struct IbnizArgs {
    /// Print the version
    #[arg(short = 'v')]
    show_version: bool,
    /// Run this code
    #[arg(short, value_name = "CODE", allow_hyphen_values = true, conflicts_with = "file")]
    pub code: Option<String>,
    /// Open the editor without running the code
    #[arg(short)]
    no_autorun: bool,
    /// Write key presses to standard output
    #[arg(short = 'e', conflicts_with = "dump_media")]
    pub dump_keys: bool,
    /// Replay key presses from standard input
    #[arg(short)]
    playback: bool,
    /// With no window, write YUV4MPEG2 to standard output and 16-bit PCM at 44,100 Hz to standard error
    #[arg(short = 'M')]
    dump_media: bool,
    /// The program to run
    pub file: Option<PathBuf>,
}

impl IbnizArgs {
    pub fn autoruns(&self) -> bool {
        !self.no_autorun && (self.code.is_some() || self.file.is_some())
    }
}

pub fn run(args: IbnizArgs) -> Result<(), Diagnostics> {
    if args.show_version {
        return terminal::print(concat!(
            "cartwheel ",
            env!("CARGO_PKG_VERSION"),
            ", running IBNIZ as release 1.18 does\n"
        ));
    }
    if let Some(file) = &args.file {
        read_file(file).map_err(|error| file_error("read", file, error))?;
    }
    let playback = args.playback.then(read_playback).transpose()?;
    if args.dump_media { dump::run(&args, playback.unwrap_or_default()) } else { window::ibniz(args, playback) }
}

fn read_playback() -> Result<Playback, Diagnostics> {
    let mut bytes = Vec::new();
    let read = std::io::stdin().take(MAX_FILE_BYTES).read_to_end(&mut bytes);
    read.map_err(|error| Diagnostic::error(format!("cannot read key presses from standard input: {error}")))?;
    Playback::parse(&SourceFile::decode("standard input", &bytes))
}
