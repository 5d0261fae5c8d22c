//! The library, and what a FILE argument means.

use std::path::Path;
use std::sync::OnceLock;

use cartwheel_pack::{Bundled, Origin};
use cartwheel_player::library::{Entry, scan};
use cartwheel_player::{Dirs, Settings, Store};
use cartwheel_source::{Diagnostic, Diagnostics};
use include_dir::Dir;

use crate::terminal;

static BUNDLED: OnceLock<Vec<Bundled>> = OnceLock::new();

pub fn install(folder: &'static Dir<'static>) {
    BUNDLED.get_or_init(|| Bundled::all(folder));
}

/// The projects that are built into this executable.
pub fn bundled() -> &'static [Bundled] {
    BUNDLED.get().map_or(&[], Vec::as_slice)
}

/// The bundled cartridges, then those in the user's folders.
pub fn entries() -> Vec<Entry> {
    let dirs = Dirs::from_environment();
    let settings = Store::<Settings>::open(dirs.settings());
    if let Some(problem) = settings.problem() {
        terminal::report(&problem.clone().into());
    }
    scan(bundled(), &dirs.library_places(&settings.get().folders))
}

/// A path if there is such a file, and otherwise a cartridge of that name in the library.
pub fn locate(file: &Path) -> Result<Origin, Diagnostics> {
    let name = file.to_str().filter(|_| file.file_name() == Some(file.as_os_str()) && file.symlink_metadata().is_err());
    let Some(name) = name else { return Ok(Origin::Path(file.to_owned())) };
    if let Some(bundled) = bundled().iter().find(|bundled| bundled.name() == name) {
        return Ok(Origin::Bundled(*bundled));
    }
    let entries = entries();
    let exact = entries.iter().find(|entry| entry.name == name);
    let found = exact.or_else(|| entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name)));
    found.map(|entry| entry.origin.clone()).ok_or_else(|| {
        Diagnostic::error(format!("there is no file `{name}`, and no cartridge of that name in the library"))
            .help("`cartwheel list` shows the library")
            .suggest(name, entries.iter().map(|entry| entry.name.as_str()))
            .into()
    })
}
