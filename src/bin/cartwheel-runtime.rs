//! The executable that `cartwheel bundle` adds a game to: the player, with no library, workshop, assembler or importer.

use std::process::ExitCode;

fn main() -> ExitCode {
    cartwheel_cli::runtime_main()
}
