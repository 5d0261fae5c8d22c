//! `new`, `pack` and `unpack`.

use std::path::{Path, PathBuf};

use cartwheel_cartridge::{CARTRIDGE_SUFFIX, MachineKind};
use cartwheel_pack::{OpenOptions, Origin, Packed, file_stem};
use cartwheel_source::{Diagnostic, Diagnostics};

use super::{protect_inputs, write};
use crate::args::Language;
use crate::terminal;

pub fn new(folder: &Path, machine: MachineKind, language: Option<Language>) -> Result<(), Diagnostics> {
    if language.is_some() && machine != MachineKind::G1 {
        let message = format!("{} has only one language", machine.spec().title);
        return Err(Diagnostic::error(message).help("leave out --language, or use --machine g1").into());
    }
    match language {
        Some(Language::Mlg1) => cartwheel_pack::new_mlg1_project(folder)?,
        Some(Language::Assembly) | None => cartwheel_pack::new_project(folder, machine)?,
    }

    let (title, folder) = (machine.spec().title, folder.display().to_string());
    let folder = if folder.contains(' ') { format!("\"{folder}\"") } else { folder };
    terminal::note(format_args!("Made a project for {title}. Try it with: cartwheel play {folder} --watch"));
    Ok(())
}

pub fn pack(origin: &Origin, output: Option<PathBuf>, options: &OpenOptions) -> Result<(), Diagnostics> {
    let packed = cartwheel_pack::pack(origin, options)?;
    terminal::report(&packed.warnings);

    // Unless a file is named, the cartridge is called after its title.
    let path = match output {
        Some(path) if !path.is_dir() => path,
        folder => folder.unwrap_or_default().join(file_stem(&packed.cartridge.info().title) + CARTRIDGE_SUFFIX),
    };
    protect_inputs(&path, &packed.inputs)?;
    write(&path, &packed.bytes)?;

    terminal::note(format_args!("Packed {} ({} bytes)", path.display(), packed.bytes.len()));
    terminal::print(&memory_map(&packed))
}

pub fn unpack(origin: &Origin, output: Option<PathBuf>) -> Result<(), Diagnostics> {
    let folder = match output {
        Some(folder) => folder,
        None => file_stem(&cartwheel_pack::describe(origin)?.title).into(),
    };
    cartwheel_pack::unpack(origin, &folder)?;
    terminal::note(format_args!("Unpacked into {}", folder.display()));
    Ok(())
}

/// The map as a table, with numbers written as the machine's programs write them.
fn memory_map(packed: &Packed) -> String {
    if packed.memory_map.is_empty() {
        return String::new();
    }

    let is_hexadecimal = matches!(packed.cartridge.info().machine, MachineKind::Ibniz | MachineKind::BytePusher);
    let number = |number: usize| if is_hexadecimal { format!("{number:>8X}") } else { format!("{number:>8}") };
    let last_heading = if is_hexadecimal { "name (numbers in hexadecimal)" } else { "name" };
    let mut rows = vec![["   first", "    last", "  length", last_heading].map(str::to_owned)];

    // Neighbours of one group, such as variables, share a row.
    for run in packed.memory_map.chunk_by(|a, b| a.group.is_some() && a.group == b.group) {
        let start = run[0].start;
        let length: usize = run.iter().map(|entry| entry.length).sum();
        let name = match run[0].group {
            Some(group) if run.len() > 1 => format!("{} {group}", run.len()),
            _ => run[0].name.clone(),
        };
        rows.push([number(start), number(start + length.saturating_sub(1)), number(length), name]);
    }
    terminal::columns(&rows)
}
