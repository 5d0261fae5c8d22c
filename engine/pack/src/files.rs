//! The files that a build may read, and the record of those that it did.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};

use cartwheel_cartridge::MAX_INFLATED_BYTES;
use cartwheel_source::{FileData, Files, MemoryFiles, candidate_names, read_file};

use crate::{Bundled, OpenOptions};

/// The folder in which an unpacked project keeps its copies of files that lay outside it.
const OUTSIDE_FOLDER: &str = "_outside";
const MAX_PATH_BYTES: usize = 1024;

/// A project's files, by `/`-separated names from its root.
pub struct ProjectFiles<'a> {
    store: Store,
    allow_outside: bool,
    overrides: BTreeMap<PathBuf, &'a [u8]>,
    /// Files that the user named, which may lie anywhere, by the names that they have in the project.
    named: BTreeMap<String, PathBuf>,
    record: RefCell<Record>,
}

enum Store {
    /// Real paths of the folders in which a name is looked for, in order.
    Disk(Vec<PathBuf>),
    Bundled(Bundled),
}

/// What a build has read.
#[derive(Default)]
pub struct Record {
    /// The contents, by the names under which an unpacked project holds them.
    pub files: MemoryFiles,
    /// Where on disk each name was found.
    pub paths: BTreeMap<String, PathBuf>,
    /// Every path read or looked for.
    pub inputs: BTreeSet<PathBuf>,
    total_bytes: usize,
}

/// Why a file was not read.
#[derive(Debug, thiserror::Error)]
enum Miss {
    #[error("there is no such file")]
    Absent,
    #[error("it lies outside the project's folder, which needs --allow-outside")]
    Outside,
    #[error("{0}")]
    Unreadable(io::Error),
}

/// A file that a build cannot read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read `{path}`: {cause}")]
pub struct Unread {
    path: String,
    cause: Miss,
}

impl Miss {
    fn of(self, path: &str) -> Unread {
        Unread { path: path.to_owned(), cause: self }
    }
}

impl From<Unread> for String {
    fn from(unread: Unread) -> Self {
        unread.to_string()
    }
}

impl<'a> ProjectFiles<'a> {
    pub fn on_disk(folders: &[&Path], options: &'a OpenOptions) -> Self {
        let mut roots: Vec<PathBuf> = folders.iter().map(|folder| real_path(folder)).collect();
        roots.dedup();
        Self::new(Store::Disk(roots), options)
    }

    pub fn bundled(bundled: Bundled, options: &'a OpenOptions) -> Self {
        Self::new(Store::Bundled(bundled), options)
    }

    fn new(store: Store, options: &'a OpenOptions) -> Self {
        let overrides = options.overrides.iter().map(|(path, bytes)| (real_path(path), bytes.as_slice())).collect();
        let (named, record) = Default::default();
        Self { store, allow_outside: options.allow_outside, overrides, named, record }
    }

    /// Lets a file that the user named be read as `name`, wherever it lies.
    pub fn admit(&mut self, name: &str, path: &Path) {
        self.named.insert(name.to_owned(), path.to_owned());
    }

    pub fn into_record(self) -> Record {
        self.record.into_inner()
    }

    /// Reads a file that need not exist. It is not looked for in the working folder.
    pub fn read_if_present(&self, name: &str) -> Option<Result<FileData, Unread>> {
        match self.find(name, 1).and_then(|bytes| self.keep(name.to_owned(), bytes)) {
            Err(Miss::Absent) => None,
            found => Some(found.map_err(|miss| miss.of(name))),
        }
    }

    /// Reads a file that the user named, wherever it lies.
    pub fn read_named(&self, path: &Path) -> Result<FileData, Unread> {
        let name = path.to_string_lossy().replace('\\', "/");
        let bytes = self.read_path(&name, path, None).map_err(|miss| miss.of(&name))?;
        Ok(FileData { name, bytes })
    }

    fn look_up(&self, from: &str, path: &str) -> Result<FileData, Miss> {
        if path.len() > MAX_PATH_BYTES {
            let cause = format!("the path is longer than the limit of {MAX_PATH_BYTES} bytes");
            return Err(Miss::Unreadable(io::Error::other(cause)));
        }
        let mut miss = Miss::Absent;
        for name in candidate_names(from, path) {
            // A build sees one version of a file, even if it is saved meanwhile.
            if let Some(bytes) = self.record.borrow().files.0.get(&stored_name(&name)) {
                return Ok(FileData { name, bytes: bytes.clone() });
            }
            match self.find(&name, usize::MAX) {
                Err(Miss::Absent) => {}
                Err(Miss::Outside) => miss = Miss::Outside,
                found => return self.keep(name, found?),
            }
        }
        Err(miss)
    }

    /// Looks for a name in the first `folders` roots.
    fn find(&self, name: &str, folders: usize) -> Result<Vec<u8>, Miss> {
        let stored = stored_name(name);
        let roots = match &self.store {
            Store::Disk(roots) => roots,
            Store::Bundled(bundled) => return bundled.file(&stored).map(<[u8]>::to_vec).ok_or(Miss::Absent),
        };
        if let Some(path) = self.named.get(name) {
            return self.read_path(name, path, None);
        }
        let copy = (stored != name).then(|| roots[0].join(&stored));
        let originals = roots.iter().take(folders).flat_map(|root| extension_spellings(root.join(name)));
        let mut miss = Miss::Absent;
        for path in copy.into_iter().chain(originals) {
            match self.read_path(name, &path, (!self.allow_outside).then_some(roots)) {
                Err(Miss::Absent) => {}
                Err(Miss::Outside) => miss = Miss::Outside,
                found => return found,
            }
        }
        Err(miss)
    }

    /// Links are followed before the check against `roots`, so that none leads out.
    fn read_path(&self, name: &str, path: &Path, roots: Option<&[PathBuf]>) -> Result<Vec<u8>, Miss> {
        let path = real_path(path);
        if roots.is_some_and(|roots| !roots.iter().any(|root| path.starts_with(root))) {
            return Err(if path.exists() { Miss::Outside } else { Miss::Absent });
        }
        let mut record = self.record.borrow_mut();
        record.inputs.insert(path.clone());
        let bytes = match self.overrides.get(&path) {
            Some(bytes) => bytes.to_vec(),
            None => read_file(&path).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Miss::Absent,
                _ => Miss::Unreadable(error),
            })?,
        };
        record.paths.insert(name.to_owned(), path);
        Ok(bytes)
    }

    fn keep(&self, name: String, bytes: Vec<u8>) -> Result<FileData, Miss> {
        let mut record = self.record.borrow_mut();
        if record.total_bytes + bytes.len() > MAX_INFLATED_BYTES {
            let cause = format!("the project's files pass the limit of {} MiB in all", MAX_INFLATED_BYTES >> 20);
            return Err(Miss::Unreadable(io::Error::other(cause)));
        }
        record.total_bytes += bytes.len();
        record.files.0.insert(stored_name(&name), bytes.clone());
        Ok(FileData { name, bytes })
    }
}

impl Files for ProjectFiles<'_> {
    fn read(&self, from: &str, path: &str) -> Result<FileData, String> {
        self.look_up(from, path).map_err(|miss| miss.of(path).into())
    }
}

/// The name under which a cartridge holds a file: its own, unless that leads out of the project.
fn stored_name(name: &str) -> String {
    if Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
        return name.to_owned();
    }
    let parts = name.split('/').map(|part| match part {
        "" => "_root".to_owned(),
        ".." => "_up".to_owned(),
        _ => part.replace(':', "_"),
    });
    std::iter::once(OUTSIDE_FOLDER.to_owned()).chain(parts).collect::<Vec<_>>().join("/")
}

/// A path as written, then with its extension in capitals or without, as files from Windows may have it.
fn extension_spellings(path: PathBuf) -> Vec<PathBuf> {
    let others = path.extension().into_iter().flat_map(|written| {
        [written.to_ascii_lowercase(), written.to_ascii_uppercase()].into_iter().filter(move |other| other != written)
    });
    let others: Vec<PathBuf> = others.map(|other| path.with_extension(other)).filter(|other| other.exists()).collect();
    std::iter::once(path).chain(others).collect()
}

/// An absolute path with every link followed, as far as the path exists.
pub fn real_path(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = |existing: &Path| {
        let mut real = existing.canonicalize().ok()?;
        real.extend(path.strip_prefix(existing).ok()?);
        Some(real)
    };
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.clone())
}
