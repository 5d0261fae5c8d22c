//! The `cartwheel` executable: the command line, with the bundled library built in.

use std::process::ExitCode;

use include_dir::{Dir, include_dir};

/// glibc's allocator keeps what each thread has freed, which adds up to hundreds of megabytes as games are switched.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

static LIBRARY: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/cartridges");

fn main() -> ExitCode {
    cartwheel_cli::main(&LIBRARY)
}
