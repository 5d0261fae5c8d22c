//! Where something playable comes from.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use cartwheel_cartridge::MachineKind;
use cartwheel_source::MemoryFiles;
use include_dir::Dir;

use crate::MANIFEST_NAME;
use crate::project::owner_of_entry;

/// Anything that can be played.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A cartridge, a bundled executable, a project's folder or manifest, or a machine's own file.
    Path(PathBuf),
    /// A project that is built into the executable.
    Bundled(Bundled),
}

impl Origin {
    /// The folder, if this is a project on disk: its folder, its manifest, or the source that is its entry.
    pub fn project_folder(&self) -> Option<&Path> {
        let Self::Path(path) = self else { return None };
        if path.is_dir() {
            return path.join(MANIFEST_NAME).exists().then_some(path);
        }
        if path.file_name()?.eq_ignore_ascii_case(MANIFEST_NAME) { Some(folder_of(path)) } else { owner_of_entry(path) }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => path.display().fmt(f),
            Self::Bundled(bundled) => f.write_str(bundled.name()),
        }
    }
}

/// The folder that holds a file, which for a bare name is the working folder.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A project that is built into the executable. Two are equal if their names are.
#[derive(Clone, Copy)]
pub struct Bundled(&'static Dir<'static>);

impl Bundled {
    /// The projects directly inside an embedded folder, by name.
    pub fn all(library: &'static Dir<'static>) -> Vec<Self> {
        let mut all: Vec<Self> = library.dirs().map(Self).filter(|dir| dir.file(MANIFEST_NAME).is_some()).collect();
        all.sort_by_key(Self::name);
        all
    }

    /// The name of its folder, by which the command line finds it.
    pub fn name(&self) -> &'static str {
        self.0.path().file_name().and_then(|name| name.to_str()).unwrap_or_default()
    }

    pub(crate) fn file(self, name: &str) -> Option<&'static [u8]> {
        self.0.get_file(self.0.path().join(name)).map(|file| file.contents())
    }

    pub(crate) fn files(self) -> MemoryFiles {
        let (mut files, mut folders) = (MemoryFiles::default(), vec![self.0]);
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            for file in folder.files() {
                let name = file.path().strip_prefix(self.0.path()).unwrap_or(file.path());
                files.0.insert(name.to_string_lossy().replace('\\', "/"), file.contents().to_vec());
            }
        }
        files
    }
}

impl fmt::Debug for Bundled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Bundled").field(&self.name()).finish()
    }
}

impl PartialEq for Bundled {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Bundled {}

impl std::hash::Hash for Bundled {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

/// How an [`Origin`] is opened.
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    /// The machine of a bare file, whatever its name and content suggest.
    pub machine: Option<MachineKind>,
    /// Whether files outside the project's folder may be read.
    pub allow_outside: bool,
    /// Contents to use in place of files on disk, such as an editor's unsaved text.
    pub overrides: BTreeMap<PathBuf, Vec<u8>>,
    /// For g1 source, a data file to use in place of the one beside it.
    pub data_file: Option<PathBuf>,
    /// For a bare file, which has no manifest to name them: assets, each as its type's name and its file.
    pub assets: Vec<(String, PathBuf)>,
}
