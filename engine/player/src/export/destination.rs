//! Where an exported game is written.

use std::path::{Path, PathBuf};

use cartwheel_pack::{Origin, file_error, file_stem};
use cartwheel_source::{Diagnostics, read_file};

use super::Target;
use super::runtime::is_bundled_game;
use super::target::promised_by;

/// The named file, with the target's suffix if it lacks that, or else the title's name in a folder.
pub fn choose(output: Option<&Path>, target: Target, title: &str) -> Result<PathBuf, Diagnostics> {
    let mut path = match output {
        Some(path) if path.is_dir() => path.join(file_stem(title)),
        Some(path) if promised_by(path).is_some() || target.suffix().is_empty() => return Ok(path.to_owned()),
        // A pipe or a device.
        Some(path) if path.exists() && !path.is_file() => return Ok(path.to_owned()),
        Some(path) => path.to_owned(),
        None => file_stem(title).into(),
    };
    path.as_mut_os_string().push(target.suffix());

    // With no suffix, the title's name is often that of the project's own folder.
    if path.is_dir() && target.suffix().is_empty() {
        path.as_mut_os_string().push("-game");
    }

    // The user has not named this very file, so it is replaced only if an export made it.
    if path.exists() && !is_earlier_export(&path, target) {
        return Err(file_error("write", &path, "another kind of file has that name; choose one with -o"));
    }
    Ok(path)
}

/// Refuses an output that would replace a file that it is made from, or the running executable.
pub fn protect(output: &Path, origin: &Origin, mut inputs: Vec<PathBuf>) -> Result<(), Diagnostics> {
    inputs.extend(std::env::current_exe().ok());
    if let Origin::Path(path) = origin {
        inputs.extend(Some(path.clone()).filter(|path| !is_bundled_game(path)));
    }

    let Ok(real) = output.canonicalize() else { return Ok(()) };
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        return Err(file_error("write", output, "it is one of the files that were read; name another"));
    }
    Ok(())
}

fn is_earlier_export(path: &Path, target: Target) -> bool {
    let contents = || read_file(path).unwrap_or_default();
    match target {
        Target::WebPage => memchr::memmem::find(&contents(), br#"name="generator" content="Cartwheel"#).is_some(),
        Target::WebZip => holds_only_a_page(&contents()),
        _ => is_bundled_game(path),
    }
}

/// Whether a zip file begins with `index.html`, and its last record counts one entry.
fn holds_only_a_page(zip: &[u8]) -> bool {
    const FIRST_NAME: usize = 30;
    const ENTRY_COUNT: usize = 10;

    let is_page_first = zip.get(FIRST_NAME..).is_some_and(|name| name.starts_with(b"index.html"));
    is_page_first && zip.last_chunk::<22>().is_some_and(|end| end[ENTRY_COUNT..].starts_with(&[1, 0]))
}
