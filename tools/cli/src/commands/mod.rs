//! What each command does.

mod assemble;
mod bundle;
mod describe;
mod ibniz;
mod manual;
mod output;
mod project;
mod recording;
mod render;
mod saved;

use std::path::{Path, PathBuf};

use cartwheel_pack::{OpenOptions, Opened, Origin, file_error};
use cartwheel_source::{Diagnostics, write_atomic};

pub use self::bundle::BundleArgs;
pub use self::ibniz::IbnizArgs;
#[cfg(feature = "window")]
pub use self::render::read_script;
pub use self::render::render;
use crate::args::{Cli, Command};
use crate::library::locate;
use crate::{terminal, window};

pub fn run(cli: Cli) -> Result<(), Diagnostics> {
    let Some(command) = cli.command else {
        for path in &cli.add {
            path.metadata().map_err(|error| file_error("add", path, error))?;
        }
        return window::launcher(cli.add);
    };
    match command {
        Command::Play { file, args } => match locate(&file)? {
            origin if file.is_dir() && origin.project_folder().is_none() => window::launcher(vec![file]),
            origin => window::play(origin, args),
        },
        Command::Edit { file } => window::edit(file.map(to_edit).transpose()?),
        Command::Ibniz(args) => ibniz::run(args),
        Command::Render { file, args, open: how } => render(&open(&file, &how.options())?, &args),
        Command::New { dir, machine, language } => project::new(&dir, machine, language),
        Command::Pack { file, output, open } => project::pack(&locate(&file)?, output, &open.options()),
        Command::Unpack { file, output } => project::unpack(&locate(&file)?, output),
        Command::Bundle(args) => bundle::run(args),
        Command::Info { file, json, open } => describe::info(&locate(&file)?, json, &open.options()),
        Command::List { json } => describe::list(json),
        Command::Asm(args) => assemble::asm(args),
        Command::Disasm(args) => assemble::disasm(&args),
        Command::Lsp { .. } => cartwheel_lsp::serve(std::io::stdin(), std::io::stdout())
            .map_err(|error| cartwheel_source::Diagnostic::error(error.to_string()).into()),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man { dir } => manual::man_pages(&dir),
    }
}

/// The workshop can also begin a source file that does not exist yet.
fn to_edit(file: PathBuf) -> Result<Origin, Diagnostics> {
    if cartwheel_cartridge::is_program_path(&file) { Ok(Origin::Path(file)) } else { locate(&file) }
}

/// Opens a FILE argument and shows its warnings.
fn open(file: &Path, options: &OpenOptions) -> Result<Opened, Diagnostics> {
    let opened = cartwheel_pack::open(&locate(file)?, options)?;
    terminal::report(&opened.warnings);
    Ok(opened)
}

fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostics> {
    write_atomic(path, bytes).map_err(|error| file_error("write", path, error))
}

/// Refuses an output that would replace one of the files that it is made from.
fn protect_inputs(output: &Path, inputs: &[PathBuf]) -> Result<(), Diagnostics> {
    if output.canonicalize().is_ok_and(|output| inputs.contains(&output)) {
        return Err(file_error("write", output, "it is one of the files that were read; name another"));
    }
    Ok(())
}
