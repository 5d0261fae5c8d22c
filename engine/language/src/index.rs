//! A program's files with their outlines, found by following its includes.

use std::path::{Path, PathBuf};

use cartwheel_source::{SourceFile, read_file};

use crate::analysis::{Unsaved, real_path};
use crate::built_in;
use crate::outline::Outline;
use crate::{Language, Location};

/// As many as any of the languages takes.
const MOST_FILES: usize = 1024;
/// Nobody writes more than this by hand, and an outline takes several times its text.
const MOST_BYTES: usize = 16 << 20;
/// How many folders above a source an include is looked for. Real games name theirs from the repository's root.
const FOLDERS_ABOVE: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// `None` for a part of a library.
    pub path: Option<PathBuf>,
    pub source: SourceFile,
    pub language: Language,
    pub outline: Outline,
}

impl File {
    pub fn new(path: Option<PathBuf>, source: SourceFile, language: Language) -> Self {
        let is_too_long = source.text().len() > MOST_BYTES;
        let outline = if is_too_long { Outline::default() } else { Outline::of(&source, language) };
        Self { path, source, language, outline }
    }

    /// Reads a source whose language is `otherwise` unless its name says so. `path` is a real one.
    pub fn read(path: &Path, unsaved: &Unsaved, otherwise: Option<Language>) -> Option<Self> {
        let source = read_text(path, unsaved)?;
        let named = Language::of(path, source.text());
        let is_vague = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("asm"));
        let language = if is_vague { otherwise.or(named) } else { named.or(otherwise) };
        Some(Self::new(Some(path.to_owned()), source, language?))
    }

    pub fn location(&self, span: std::ops::Range<usize>) -> Location {
        Location { path: self.path.clone(), file: self.source.clone(), span }
    }

    /// Whether it is a whole program, as far as its names tell.
    pub fn has_entry_point(&self) -> bool {
        let is_entry = |name: &str| matches!(name, "start" | "tick");
        self.outline.symbols.iter().any(|symbol| symbol.scope.is_none() && is_entry(&symbol.name))
    }

    /// The file that one of its includes means.
    pub fn included(&self, written: &str, unsaved: &Unsaved) -> Option<Self> {
        let library = || built_in::library_part(self.language, written).cloned();
        let Some(path) = self.find(written, unsaved) else { return library() };
        Self::read(&path, unsaved, Some(self.language))
    }

    /// Where on disk one of its includes lies.
    fn find(&self, written: &str, unsaved: &Unsaved) -> Option<PathBuf> {
        let written = written.replace('\\', "/");
        let with_extension =
            (self.language == Language::Mlg1).then(|| format!("{written}.{}", cartwheel_mlg1::EXTENSION));
        let names: Vec<String> = with_extension.into_iter().chain([written]).collect();

        let folders = self.path.as_ref()?.ancestors().skip(1).take(1 + FOLDERS_ABOVE).chain([Path::new(".")]);
        let mut paths = folders.flat_map(|folder| names.iter().map(|name| real_path(&folder.join(name))));
        paths.find(|path| unsaved.contains_key(path) || path.is_file())
    }

    fn is(&self, other: &File) -> bool {
        self.path == other.path && self.source.name() == other.source.name()
    }
}

pub(crate) fn read_text(path: &Path, unsaved: &Unsaved) -> Option<SourceFile> {
    let name = path.to_string_lossy();
    match unsaved.get(path) {
        Some(text) => Some(SourceFile::decode(name, text.as_bytes())),
        None => read_file(path).ok().map(|bytes| SourceFile::decode(name, &bytes)),
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Index {
    pub files: Vec<File>,
}

impl Index {
    /// Adds a file and all that it includes, as far as they are new.
    pub fn add(&mut self, file: File, unsaved: &Unsaved) {
        let mut next = self.files.len();
        self.add_one(file);
        while let Some(file) = self.files.get(next).cloned() {
            for include in &file.outline.includes {
                let is_known = file.find(&include.path, unsaved).is_some_and(|path| self.file(&path).is_some());
                if !is_known && let Some(included) = file.included(&include.path, unsaved) {
                    self.add_one(included);
                }
            }
            next += 1;
        }
    }

    fn add_one(&mut self, file: File) {
        if self.files.len() < MOST_FILES && !self.files.iter().any(|known| known.is(&file)) {
            self.files.push(file);
        }
    }

    pub fn file(&self, path: &Path) -> Option<&File> {
        self.files.iter().find(|file| file.path.as_deref() == Some(path))
    }
}
