//! Finding cartridges on disk.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cartwheel_cartridge::is_program_path;
use cartwheel_pack::{Bundled, Origin};
use walkdir::{DirEntry, WalkDir};

use super::Entry;

const MAX_DEPTH: usize = 12;
/// How many of a project's files are looked at to tell when it last changed.
const MAX_PROJECT_FILES: usize = 500;

/// The bundled cartridges, then everything in `places`, which are files or folders.
pub fn scan(bundled: &[Bundled], places: &[PathBuf]) -> Vec<Entry> {
    let mut entries: Vec<Entry> = bundled_entries(bundled).collect();
    let _ = walk(places, |path, modified| {
        entries.push(Entry::describe(Origin::Path(path), modified));
        ControlFlow::Continue(())
    });
    entries
}

pub(super) fn bundled_entries(bundled: &[Bundled]) -> impl Iterator<Item = Entry> {
    bundled.iter().map(|bundled| Entry::describe(Origin::Bundled(bundled.to_owned()), None))
}

/// Visits each playable thing once. A project counts as one thing, whatever is inside it.
pub(super) fn walk(
    places: &[PathBuf],
    mut visit: impl FnMut(PathBuf, Option<SystemTime>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut seen = HashSet::new();
    for place in places {
        let walker = WalkDir::new(place).follow_links(true).max_depth(MAX_DEPTH).sort_by_file_name();
        let mut walker = walker.into_iter().filter_entry(is_shown);
        while let Some(found) = walker.next() {
            let Ok(found) = found else { continue };
            let is_folder = found.file_type().is_dir();
            if !is_folder && found.depth() > 0 && !is_program_path(found.path()) {
                continue;
            }
            let Ok(path) = found.path().canonicalize() else { continue };
            let is_new = seen.insert(path.clone());
            let is_project = is_folder && path.join("cartridge.toml").is_file();
            if is_folder && (is_project || !is_new) {
                walker.skip_current_dir();
            }
            if is_new && (is_project || !is_folder) {
                let modified = last_change(&path);
                visit(path, modified)?;
            }
        }
    }
    ControlFlow::Continue(())
}

fn is_shown(found: &DirEntry) -> bool {
    found.depth() == 0 || !found.file_name().as_encoded_bytes().starts_with(b".")
}

fn last_change(path: &Path) -> Option<SystemTime> {
    let files = WalkDir::new(path).into_iter().filter_entry(is_shown).take(MAX_PROJECT_FILES);
    files.filter_map(|file| file.ok()?.metadata().ok()?.modified().ok()).max()
}
