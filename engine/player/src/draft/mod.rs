//! Unsaved work that outlives its window.
//!
//! Each window writes a draft file of its own, and leaves those of other open windows alone. A draft that was left
//! behind is removed only once its contents are safe elsewhere: in a new draft, in the file, or in a copy.

mod format;
mod windows;

use std::cmp::Reverse;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::dirs::hash_name;
use crate::saving::write_making_folder;
use crate::{Dirs, FileError, save_new};

/// Stands for a file's contents, to tell later whether they have changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fingerprint(String);

impl Fingerprint {
    /// The fingerprint of these bytes.
    pub fn of(bytes: &[u8]) -> Self {
        Self(hash_name(blake3::hash(bytes).into()))
    }
}

/// Work that a window left behind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered {
    /// The contents as they were in the editor.
    pub bytes: Vec<u8>,
    /// What the file held when the editing began.
    pub base: Fingerprint,
}

/// One editor's draft of one file, of text or of any other bytes.
#[derive(Debug)]
pub struct Draft {
    dirs: Dirs,
    /// The file's path, or what stands for it.
    key: String,
    /// The name beside which other windows' drafts are handed back.
    file: PathBuf,
    /// Where this draft is written.
    path: PathBuf,
    /// What was last written there, or tried.
    kept: Option<Fingerprint>,
    is_written: bool,
    /// The drafts that were taken up, and that this one replaces.
    inherited: Vec<PathBuf>,
    copies: Vec<PathBuf>,
}

impl Draft {
    /// The draft of a file, which need not exist. Nothing is read or written yet.
    pub fn of_file(dirs: &Dirs, file: &Path) -> Self {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        Self::new(dirs, file.display().to_string(), file)
    }

    /// IBNIZ code with no file goes by what it began as, so that starting the same way finds the draft again.
    pub(crate) fn of_untitled(dirs: &Dirs, beginning: &Fingerprint) -> Self {
        Self::new(dirs, format!("untitled {}", beginning.0), dirs.projects().join("untitled.ib"))
    }

    fn new(dirs: &Dirs, key: String, file: PathBuf) -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("{}.{}.{number}.toml", Fingerprint::of(key.as_bytes()).0, windows::own_id());
        Self {
            path: dirs.drafts().join(name),
            dirs: dirs.clone(),
            key,
            file,
            kept: None,
            is_written: false,
            inherited: Vec::new(),
            copies: Vec::new(),
        }
    }

    /// Takes up the newest draft that a closed window left behind, unless it is the same as `saved`.
    ///
    /// Each other one becomes a file beside this draft's, which [`Self::take_copies`] names.
    pub fn recover(&mut self, saved: &[u8]) -> Option<Recovered> {
        let mut distinct: Vec<Recovered> = Vec::new();
        for path in self.left_behind() {
            let Some(found) = format::read(&path) else { continue };
            let is_new = found.bytes != saved && distinct.iter().all(|other| other.bytes != found.bytes);

            if is_new && !distinct.is_empty() {
                // If no copy can be made, the draft stays for the next time.
                let Ok(copy) = self.write_copy(&found.bytes) else { continue };
                self.copies.push(copy);
                let _ = fs::remove_file(path);
            } else {
                self.inherited.push(path);
            }

            if is_new {
                distinct.push(found);
            }
        }
        distinct.into_iter().next()
    }

    /// The files that [`Self::recover`] has made of further drafts, once, to tell the user.
    pub fn take_copies(&mut self) -> Vec<PathBuf> {
        std::mem::take(&mut self.copies)
    }

    /// Brings the draft up to date. `base` is what the file held when the editing began.
    ///
    /// A failure is reported once for each edit, not at every call.
    pub fn keep(&mut self, bytes: &[u8], base: &Fingerprint) -> Result<(), FileError> {
        // Where locks do not work, another window may have taken this one for closed.
        let was_taken = self.is_written && !self.path.exists();
        let contents = Some(Fingerprint::of(bytes));
        if self.kept == contents && !was_taken {
            return Ok(());
        }
        self.kept = contents;
        self.is_written = false;

        windows::announce(&self.dirs.windows());
        write_making_folder(&self.path, format::encode(&self.key, bytes, base).as_bytes())?;
        self.is_written = true;
        self.remove_inherited();
        Ok(())
    }

    /// Removes the draft, when the work has been saved or thrown away.
    pub fn remove(&mut self) {
        if self.kept.take().is_some() {
            let _ = fs::remove_file(&self.path);
        }
        self.is_written = false;
        self.remove_inherited();
    }

    fn remove_inherited(&mut self) {
        for path in self.inherited.drain(..) {
            let _ = fs::remove_file(path);
        }
    }

    /// The drafts of this file that no other open window owns, newest first.
    fn left_behind(&self) -> Vec<PathBuf> {
        let key = Fingerprint::of(self.key.as_bytes()).0;
        let is_left_behind = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            match name.split('.').collect::<Vec<_>>()[..] {
                [of, "toml"] => of == key,
                [of, window, _, "toml"] => of == key && !windows::is_open_elsewhere(&self.dirs.windows(), window),
                _ => false,
            }
        };

        let files = fs::read_dir(self.dirs.drafts()).into_iter().flatten().flatten();
        let mut found: Vec<PathBuf> = files.map(|file| file.path()).filter(is_left_behind).collect();
        found.retain(|path| *path != self.path);
        found.sort_by_cached_key(|path| Reverse(path.metadata().and_then(|metadata| metadata.modified()).ok()));
        found
    }

    /// Writes `main.recovered.g1` beside `main.g1`, or among the projects if that folder is closed to us.
    fn write_copy(&self, bytes: &[u8]) -> Result<PathBuf, FileError> {
        let stem = format!("{}.recovered", self.file.file_stem().unwrap_or_default().display());
        let suffix = self.file.extension().map(|extension| format!(".{}", extension.display())).unwrap_or_default();
        let write_into = |folder: &Path| save_new(folder, &stem, &suffix, |file| file.write_all(bytes));

        write_into(self.file.parent().unwrap_or(Path::new(""))).or_else(|_| write_into(&self.dirs.projects()))
    }
}
