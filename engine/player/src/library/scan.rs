//! Finding cartridges on disk.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cartwheel_pack::{Bundled, MANIFEST_NAME, Origin};
use walkdir::{DirEntry, WalkDir};

use super::Entry;
use super::recognise::{is_ours, may_be_ours};
use crate::watch::Stamp;

const MAX_DEPTH: usize = 12;
/// How many of a project's files are looked at to tell when it last changed.
const MAX_PROJECT_FILES: usize = 500;

/// The bundled cartridges, then everything in `places`, which are files or folders.
pub fn scan(bundled: &[Bundled], places: &[PathBuf]) -> Vec<Entry> {
    let mut places: Vec<Place> = places.iter().cloned().map(Place::new).collect();
    for place in &mut places {
        let _ = place.scan(|_| ControlFlow::Continue(()));
    }

    let found = distinct(places.iter().flat_map(|place| &place.entries));
    drop(places);
    bundled_entries(bundled).chain(found.into_iter().map(Arc::unwrap_or_clone)).collect()
}

pub(super) fn bundled_entries(bundled: &[Bundled]) -> impl Iterator<Item = Entry> {
    bundled.iter().map(|bundled| Entry::describe(Origin::Bundled(bundled.to_owned()), None))
}

/// The first of each entry, since places may overlap.
pub(super) fn distinct<'a>(entries: impl Iterator<Item = &'a Arc<Entry>>) -> Vec<Arc<Entry>> {
    let mut seen = HashSet::new();
    entries.filter(|entry| seen.insert(&entry.key)).cloned().collect()
}

/// A file or folder of the library, and what its last scan found.
pub(super) struct Place {
    given: PathBuf,
    /// Where it really is, which is what events call it.
    pub root: PathBuf,
    pub entries: Vec<Arc<Entry>>,
    /// The folders that were walked, inside projects too. None is hidden.
    pub folders: BTreeSet<PathBuf>,
    /// Each file or project that was looked at, so that it is read again only after a change.
    examined: HashMap<PathBuf, Examined>,
    /// The place itself and its folders, as they were before they were read.
    outline: Vec<(PathBuf, Option<Stamp>)>,
}

struct Examined {
    /// The file, or the project's files and folders.
    stamps: Vec<(PathBuf, Option<Stamp>)>,
    /// `None` if it is not for us.
    entry: Option<Arc<Entry>>,
}

impl Place {
    pub fn new(given: PathBuf) -> Self {
        let (entries, folders, examined, outline) = Default::default();
        Self { root: real_path(&given), given, entries, folders, examined, outline }
    }

    /// Finds each playable thing once. A project counts as one thing, whatever is inside it.
    ///
    /// `progress` is shown the entries so far after each look at a file, and may stop the scan.
    pub fn scan(&mut self, mut progress: impl FnMut(&[Arc<Entry>]) -> ControlFlow<()>) -> ControlFlow<()> {
        let mut before = std::mem::replace(self, Self::new(self.given.clone())).examined;
        self.outline.push(stamped(self.given.clone()));

        let walker = WalkDir::new(&self.root).follow_links(true).max_depth(MAX_DEPTH).sort_by_file_name();
        let mut walker = walker.into_iter().filter_entry(is_shown);
        while let Some(found) = walker.next() {
            let Ok(found) = found else { continue };
            let (is_folder, was_added) = (found.file_type().is_dir(), found.depth() == 0);
            if !is_folder && !was_added && !may_be_ours(found.path()) {
                continue;
            }

            // A link may lead to what has been seen already.
            let Ok(path) = found.path().canonicalize() else { continue };
            let is_new = !self.folders.contains(&path) && !self.examined.contains_key(&path);
            let is_project = is_folder && path.join(MANIFEST_NAME).is_file();
            if is_folder && (is_project || !is_new) {
                walker.skip_current_dir();
            }

            if is_new && is_folder && !is_project {
                self.outline.push(stamped(path.clone()));
                self.folders.insert(path);
            } else if is_new {
                let earlier = before.remove(&path);
                self.examine(path, is_project || was_added, earlier);
                progress(&self.entries)?;
            }
        }
        ControlFlow::Continue(())
    }

    fn examine(&mut self, path: PathBuf, is_wanted: bool, earlier: Option<Examined>) {
        let mut stamps = Vec::new();
        for part in WalkDir::new(&path).into_iter().filter_entry(is_shown).take(MAX_PROJECT_FILES).flatten() {
            if part.file_type().is_dir() {
                self.folders.insert(part.path().to_owned());
            }
            stamps.push(stamped(part.into_path()));
        }

        let examined = earlier.filter(|earlier| earlier.stamps == stamps).unwrap_or_else(|| {
            let modified = stamps.iter().filter_map(|(_, stamp)| stamp.as_ref()?.modified).max();
            let describe = || Arc::new(Entry::describe(Origin::Path(path.clone()), modified));
            Examined { entry: (is_wanted || is_ours(&path)).then(describe), stamps }
        });
        self.entries.extend(examined.entry.clone());
        self.examined.insert(path, examined);
    }

    /// Whether a change at `path` can change what this place holds.
    pub fn depends_on(&self, path: &Path) -> bool {
        if self.root.starts_with(path) || self.folders.contains(path) || self.examined.contains_key(path) {
            return true;
        }

        let is_in_walked_folder = path.parent().is_some_and(|folder| self.folders.contains(folder));
        if !is_in_walked_folder || is_hidden(path) {
            return false;
        }

        let is_in_project = path.ancestors().any(|folder| self.examined.contains_key(folder));
        is_in_project || may_be_ours(path) || path.ends_with(MANIFEST_NAME) || path.is_dir()
    }

    /// Whether a folder or an entry differs from the last scan, for where there are no events. Nothing is opened.
    pub fn is_stale(&self) -> bool {
        let listed = self.examined.values().filter(|examined| examined.entry.is_some());
        let mut stamps = self.outline.iter().chain(listed.flat_map(|examined| &examined.stamps));
        stamps.any(|(path, stamp)| Stamp::of(path) != *stamp)
    }
}

fn stamped(path: PathBuf) -> (PathBuf, Option<Stamp>) {
    let stamp = Stamp::of(&path);
    (path, stamp)
}

/// The path without links, as far as it exists.
fn real_path(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned())
}

fn is_shown(found: &DirEntry) -> bool {
    found.depth() == 0 || !is_hidden(found.path())
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn scanned(path: &Path) -> Place {
        let mut place = Place::new(path.to_owned());
        let _ = place.scan(|_| ControlFlow::Continue(()));
        place
    }

    #[test]
    fn only_a_change_that_can_matter_calls_for_a_scan() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap();
        for name in ["added.ib", "game/cartridge.toml", "game/art/hero.bmp", "game/.git/index", ".cache/deep/a.ib"] {
            fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
            fs::write(root.join(name), "").unwrap();
        }

        let file = scanned(&root.join("added.ib"));
        assert!(file.depends_on(&root.join("added.ib")));
        assert!(!file.depends_on(&root.join("download.cart.png")));
        fs::write(root.join("film.mkv"), "").unwrap();
        assert!(!file.is_stale());

        let whole = scanned(&root);
        assert_eq!(whole.folders, [root.clone(), root.join("game"), root.join("game/art")].into());
        for (name, matters) in [
            ("new.cart.png", true),
            ("game/art/hero.bmp", true),
            ("film.mkv", false),
            (".cache/deep/a.ib", false),
            ("game/.git", false),
        ] {
            assert_eq!(whole.depends_on(&root.join(name)), matters, "{name}");
        }
    }
}
