//! Making, renaming and deleting a project's source files.

use std::io;
use std::path::{Component, Path, PathBuf};

use crate::unused_path;

/// Where deleted files go, inside the project.
const BIN: &str = ".deleted";
const MAX_DEPTH: usize = 4;
const MAX_ENTRIES: usize = 5000;
/// Not allowed in a name on some system to which the project may be taken.
const FORBIDDEN: [char; 7] = ['<', '>', ':', '"', '|', '?', '*'];

/// Why a file was not made, renamed or deleted.
#[derive(Debug, thiserror::Error)]
pub enum SourceFileError {
    /// The name is empty, hidden, not portable, or leads out of the project.
    #[error("`{0}` cannot be a file's name; use one such as enemies or levels/cave")]
    BadName(String),
    /// Something of that name is there already.
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    /// The file is not in the project's folder.
    #[error("{} is outside the project", .0.display())]
    Outside(PathBuf),
    /// The system refused.
    #[error("cannot change {}: {cause}", path.display())]
    Refused {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

/// The folder that holds a program's source.
#[derive(Clone, Debug)]
pub struct SourceFolder {
    /// The folder, as a canonical path.
    pub root: PathBuf,
    /// The extension of its language, which a name without one is given.
    pub extension: String,
}

impl SourceFolder {
    /// The files with the language's extension, by name. Hidden folders are left out.
    pub fn sources(&self) -> Vec<PathBuf> {
        let is_shown = |entry: &walkdir::DirEntry| entry.depth() == 0 || !is_hidden(entry.file_name());
        let walk = walkdir::WalkDir::new(&self.root).max_depth(MAX_DEPTH).sort_by_file_name();
        let entries = walk.into_iter().filter_entry(is_shown).flatten().take(MAX_ENTRIES);
        let files = entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path);
        files.filter(|path| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(&self.extension))).collect()
    }

    /// A file's name within the folder, with `/` between its parts.
    pub fn name_of(&self, path: &Path) -> Option<String> {
        Some(with_slashes(path.strip_prefix(&self.root).ok()?))
    }

    /// Makes an empty file, and any folders on the way to it.
    pub fn create(&self, name: &str) -> Result<PathBuf, SourceFileError> {
        let path = self.make_room(name)?;
        std::fs::File::create_new(&path).map_err(refused(&path))?;
        Ok(path)
    }

    /// Gives a file another name. It never replaces one.
    pub fn rename(&self, path: &Path, name: &str) -> Result<PathBuf, SourceFileError> {
        self.check_inside(path)?;
        let new = self.make_room(name)?;
        std::fs::rename(path, &new).map_err(refused(path))?;
        Ok(new)
    }

    /// Moves a file to a hidden folder in the project, and gives its place there.
    pub fn delete(&self, path: &Path) -> Result<PathBuf, SourceFileError> {
        self.check_inside(path)?;
        let bin = self.root.join(BIN);
        std::fs::create_dir_all(&bin).map_err(refused(&bin))?;

        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let suffix = path.extension().map(|extension| format!(".{}", extension.display())).unwrap_or_default();
        let kept = unused_path(&bin, &stem, &suffix);
        std::fs::rename(path, &kept).map_err(refused(path))?;
        Ok(kept)
    }

    fn check_inside(&self, path: &Path) -> Result<(), SourceFileError> {
        if path.starts_with(&self.root) { Ok(()) } else { Err(SourceFileError::Outside(path.to_owned())) }
    }

    /// The free path for a name that the user typed, with its folders made.
    fn make_room(&self, name: &str) -> Result<PathBuf, SourceFileError> {
        let name = name.trim().replace('\\', "/");
        let is_plain = |part: &str| !part.is_empty() && !part.starts_with('.') && !part.ends_with(['.', ' ']);
        if !name.split('/').all(is_plain) || name.contains(FORBIDDEN) || name.contains(char::is_control) {
            return Err(SourceFileError::BadName(name));
        }

        let mut path: PathBuf = self.root.iter().chain(name.split('/').map(AsRef::as_ref)).collect();
        if path.extension().is_none() {
            path.set_extension(&self.extension);
        }
        if path.symlink_metadata().is_ok() {
            return Err(SourceFileError::Exists(path));
        }
        std::fs::create_dir_all(path.parent().unwrap_or(&self.root)).map_err(refused(&path))?;
        Ok(path)
    }
}

fn is_hidden(name: &std::ffi::OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

fn refused(path: &Path) -> impl FnOnce(io::Error) -> SourceFileError {
    move |cause| SourceFileError::Refused { path: path.to_owned(), cause }
}

fn with_slashes(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The text of `file` after the file `old` has become `new`.
///
/// Each quoted path that led to `old` now leads to `new`. If `file` is the one that moved, so does each that
/// led to a file beside it. Paths count from the file's own folder or, failing that, from `root`.
pub fn follow_rename(text: &str, file: &Path, root: &Path, old: &Path, new: &Path) -> String {
    let folder_of = |file: &Path| file.parent().unwrap_or(root).to_owned();
    let was_in = folder_of(file);
    let is_in = if file == old { folder_of(new) } else { was_in.clone() };

    let mended = |quoted: &str| {
        let target = resolve(&was_in, quoted);
        if target == old {
            Some(route(&is_in, new))
        } else if target.is_file() {
            (is_in != was_in).then(|| route(&is_in, &target))
        } else {
            (resolve(root, quoted) == old).then(|| route(root, new))
        }
    };
    let mend_line = |line: &str| {
        let quote = line.chars().find(|c| matches!(c, '"' | '\'')).unwrap_or('"').to_string();
        let parts = line.split(&quote).enumerate();
        let parts =
            parts.map(|(index, part)| (index % 2 == 1).then(|| mended(part)).flatten().unwrap_or(part.to_owned()));
        parts.collect::<Vec<_>>().join(&quote)
    };
    text.split_inclusive('\n').map(mend_line).collect()
}

/// Where a written path leads from a folder, without asking the disk.
fn resolve(folder: &Path, written: &str) -> PathBuf {
    let mut path = folder.to_owned();
    for part in written.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => _ = path.pop(),
            name => path.push(name),
        }
    }
    path
}

/// The path to write for `target` in a file in `folder`.
fn route(folder: &Path, target: &Path) -> String {
    let shared = folder.components().zip(target.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    with_slashes(&up.chain(target.components().skip(shared)).collect::<PathBuf>())
}
