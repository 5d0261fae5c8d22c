//! The `cartwheel` executable: the command line, with the bundled library built in.

use std::process::ExitCode;

use include_dir::{Dir, include_dir};

static LIBRARY: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/cartridges");

fn main() -> ExitCode {
    cartwheel_cli::main(&LIBRARY)
}
