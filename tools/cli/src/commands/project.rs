//! `new`, `pack`, `unpack` and `bundle`.

use std::env::consts::EXE_SUFFIX;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{CARTRIDGE_SUFFIX, MachineKind, append_to_executable};
use cartwheel_pack::{OpenOptions, Origin, Packed, file_error, file_stem};
use cartwheel_source::{Diagnostic, Diagnostics, write_atomic_with};

use super::{protect_inputs, write};
use crate::terminal;

pub fn new(folder: &Path, machine: MachineKind) -> Result<(), Diagnostics> {
    cartwheel_pack::new_project(folder, machine)?;
    let (title, folder) = (machine.spec().title, folder.display().to_string());
    let folder = if folder.contains(' ') { format!("\"{folder}\"") } else { folder };
    terminal::note(format_args!("Made a project for {title}. Try it with: cartwheel play {folder} --watch"));
    Ok(())
}

pub fn pack(origin: &Origin, output: Option<PathBuf>, options: &OpenOptions) -> Result<(), Diagnostics> {
    let (packed, path) = pack_for(origin, options, output, CARTRIDGE_SUFFIX)?;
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

pub fn bundle(origin: &Origin, output: Option<PathBuf>, options: &OpenOptions) -> Result<(), Diagnostics> {
    let is_named = output.as_ref().is_some_and(|path| !path.is_dir());
    let (packed, mut path) = pack_for(origin, options, output, EXE_SUFFIX)?;
    // With no suffix, the default name is often that of the project's own folder.
    if !is_named && path.is_dir() {
        path.as_mut_os_string().push("-game");
    }
    if !is_named && path.exists() && cartwheel_pack::stored_label(&Origin::Path(path.clone())).is_none() {
        return Err(file_error("write", &path, "another kind of file has that name; choose one with -o"));
    }
    let own_path = std::env::current_exe()
        .and_then(|path| path.canonicalize())
        .map_err(|error| Diagnostic::error(format!("cannot find Cartwheel's own executable: {error}")))?;
    protect_inputs(&path, std::slice::from_ref(&own_path))?;
    let mut console = File::open(&own_path).map_err(|error| file_error("read", &own_path, error))?;
    write_atomic_with(&path, |out| {
        append_to_executable(&mut console, &packed.bytes, out)?;
        make_executable(out.get_ref())
    })
    .map_err(|error| file_error("write", &path, error))?;
    if !cfg!(feature = "window") {
        terminal::warn("this Cartwheel was built without its window, so the game can only `render`");
    }
    terminal::note(format_args!("Bundled {}", path.display()));
    Ok(())
}

/// Packs, and settles where the result goes: to `output`, or under the title's name in that or the working folder.
fn pack_for(
    origin: &Origin,
    options: &OpenOptions,
    output: Option<PathBuf>,
    suffix: &str,
) -> Result<(Packed, PathBuf), Diagnostics> {
    let packed = cartwheel_pack::pack(origin, options)?;
    terminal::report(&packed.warnings);
    let name = file_stem(&packed.cartridge.info().title) + suffix;
    let path = match output {
        Some(path) if !path.is_dir() => path,
        folder => folder.unwrap_or_default().join(name),
    };
    protect_inputs(&path, &packed.inputs)?;
    Ok((packed, path))
}

/// Lets whoever may read a file run it.
#[cfg(unix)]
fn make_executable(file: &File) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let metadata = file.metadata()?;
    let mode = metadata.permissions().mode();
    if metadata.is_file() {
        file.set_permissions(PermissionsExt::from_mode(mode | (mode & 0o444) >> 2))
    } else {
        Ok(())
    }
}

#[cfg(not(unix))]
fn make_executable(_file: &File) -> io::Result<()> {
    Ok(())
}

/// The map as a table, with numbers written as the machine's programs write them.
fn memory_map(packed: &Packed) -> String {
    let is_hexadecimal = matches!(packed.cartridge.info().machine, MachineKind::Ibniz | MachineKind::BytePusher);
    let number = |number: usize| if is_hexadecimal { format!("{number:>8X}") } else { format!("{number:>8}") };
    let rows = packed.memory_map.chunk_by(|a, b| a.group.is_some() && a.group == b.group).map(|run| {
        let (start, length) = (run[0].start, run.iter().map(|entry| entry.length).sum::<usize>());
        let group = run[0].group.filter(|_| run.len() > 1);
        let name = group.map_or_else(|| run[0].name.clone(), |group| format!("{} {group}", run.len()));
        [number(start), number(start + length.saturating_sub(1)), number(length), name]
    });
    let unit = if is_hexadecimal { "name (numbers in hexadecimal)" } else { "name" };
    let heading = ["   first", "    last", "  length", unit].map(str::to_owned);
    if packed.memory_map.is_empty() {
        String::new()
    } else {
        terminal::columns(&std::iter::once(heading).chain(rows).collect::<Vec<_>>())
    }
}
