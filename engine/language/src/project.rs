//! Which program a file is a part of.

use std::path::{Path, PathBuf};

use cartwheel_pack::{Field, MANIFEST_NAME, ManifestEditor};

use crate::Language;
use crate::analysis::{Unsaved, real_path};
use crate::index::{File, Index, read_text};

/// How many folders above a file its manifest may lie.
const MANIFEST_REACH: usize = 8;
/// Without a manifest, how many folders above a file its main one may lie, and how many files are tried.
const MAIN_REACH: usize = 2;
const MOST_CANDIDATES: usize = 64;

pub(crate) struct Project {
    /// What is built: a manifest, or a bare source file.
    pub origin: PathBuf,
    /// The nearest manifest, whose assets the file may use even before the program includes it.
    pub manifest: Option<PathBuf>,
    pub index: Index,
    /// The language of a bare source.
    pub language: Option<Language>,
}

impl Project {
    /// The project of a source, a manifest or a project's folder, given by its real path.
    pub fn of(path: &Path, unsaved: &Unsaved) -> Self {
        let has_file = |path: &PathBuf| unsaved.contains_key(path) || path.is_file();
        let manifest =
            path.ancestors().take(1 + MANIFEST_REACH).map(|folder| folder.join(MANIFEST_NAME)).find(has_file);
        let mut index = Index::default();
        if let Some(entry) = manifest.as_ref().and_then(|manifest| entry_of(manifest, unsaved)) {
            index.add(entry, unsaved);
        }

        // A data file goes with the source of the same stem.
        let is_data = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("g1d"));
        let source = if is_data { path.with_extension("g1") } else { path.to_owned() };
        let stray = File::read(&source, unsaved, None).filter(|_| index.file(&source).is_none());
        let Some(file) = stray else {
            let origin = manifest.clone().unwrap_or_else(|| path.to_owned());
            return Self { origin, manifest, index, language: None };
        };

        if file.has_entry_point() {
            index = Index::default();
        }
        let main = main_file_for(&file, unsaved).unwrap_or(file);
        let (origin, language) = (main.path.clone().unwrap_or(source), Some(main.language));
        index.add(main, unsaved);
        Self { origin, manifest, index, language }
    }
}

/// The source that a manifest names as its entry.
pub(crate) fn entry_of(manifest: &Path, unsaved: &Unsaved) -> Option<File> {
    let editor = ManifestEditor::parse(read_text(manifest, unsaved)?.text().as_bytes()).ok()?;
    let entry = real_path(&manifest.with_file_name(editor.get(Field::Entry).replace('\\', "/")));
    File::read(&entry, unsaved, editor.machine().and_then(Language::of_machine))
}

/// Of the sources nearby that include a file, the one that takes in the most.
fn main_file_for(file: &File, unsaved: &Unsaved) -> Option<File> {
    if file.has_entry_point() || file.language == Language::Ibniz {
        return None;
    }
    let path = file.path.as_deref()?;
    let reach_of = |candidate: &File| {
        let mut index = Index::default();
        index.add(candidate.clone(), unsaved);
        index.file(path).map(|_| (candidate.has_entry_point(), index.files.len()))
    };
    let candidates = sources_near(path, file.language).filter_map(|other| File::read(&other, unsaved, None));
    let includers = candidates.filter_map(|candidate| Some((reach_of(&candidate)?, candidate)));
    includers.max_by_key(|(reach, _)| *reach).map(|(_, main)| main)
}

/// The other sources for the same machine beside a file and above it, in each folder those called `main` first.
fn sources_near(path: &Path, language: Language) -> impl Iterator<Item = PathBuf> {
    /// A folder of downloads or photos is not searched to its end.
    const MOST_ENTRIES: usize = 2000;

    let in_folder = move |folder: &Path| {
        let entries = folder.read_dir().into_iter().flatten().flatten().take(MOST_ENTRIES).map(|entry| entry.path());
        let is_source = |other: &PathBuf| Language::of(other, "").is_some_and(|it| it.machine() == language.machine());
        let mut sources: Vec<PathBuf> = entries.filter(|other| other != path && is_source(other)).collect();
        sources.sort_by_key(|source| (source.file_stem().is_none_or(|stem| stem != "main"), source.clone()));
        sources
    };
    path.ancestors().skip(1).take(1 + MAIN_REACH).flat_map(in_folder).take(MOST_CANDIDATES)
}
