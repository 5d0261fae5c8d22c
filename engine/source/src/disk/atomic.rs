//! Writing a file so that it is either whole or not there.
//!
//! The contents go to a temporary file in the same folder, which is renamed once it is on the disk. Every
//! temporary file of the process is on one list, so that [`abandon_writes`] can remove them when a signal ends it.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

static TEMPORARY_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Replaces a file's contents so that it holds either all of the old or all of the new.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_atomic_with(path, |file| file.write_all(bytes))
}

/// Like [`write_atomic`], with the contents written by `write`.
///
/// A link is followed and the old file's permissions are kept. A device or pipe is written in place.
pub fn write_atomic_with<T, E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<T, E>,
) -> Result<T, E> {
    let file = AtomicFile::create(path)?;
    let value = fill(&file.file, write)?;
    file.commit()?;
    Ok(value)
}

/// Writes a file under the first of `names` that is free, and gives that name. They must share a folder.
///
/// Nothing is ever replaced, even if another process is after the same name.
pub fn write_new(
    names: impl IntoIterator<Item = PathBuf>,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let mut names = names.into_iter().peekable();
    let first = names.peek().ok_or(ErrorKind::InvalidInput)?;
    let (file, temporary) = Temporary::beside(&std::path::absolute(first)?)?;
    fill(&file, write)?;
    close(file)?;

    // An empty file claims the name: unlike hard links and renaming without replacing, that works on any file system.
    for name in names {
        match File::create_new(&name) {
            Ok(claim) => drop(claim),
            Err(error) if error.kind() == ErrorKind::AlreadyExists || name.is_dir() => continue,
            Err(error) => return Err(error),
        }
        temporary.rename(&name).inspect_err(|_| _ = fs::remove_file(&name))?;
        return Ok(name);
    }
    Err(ErrorKind::AlreadyExists.into())
}

/// Removes the temporary file of every write under way, for a process that is about to end.
///
/// Any thread that then begins or ends a write waits for ever.
pub fn abandon_writes() {
    let files = temporary_files();
    for path in files.iter() {
        let _ = fs::remove_file(path);
    }
    std::mem::forget(files);
}

/// Passes over the error of a file system that has no such thing as syncing or permissions.
///
/// Network shares answer "unsupported" or "invalid", and memory cards "not permitted".
pub fn unless_unsupported(outcome: io::Result<()>) -> io::Result<()> {
    match outcome.as_ref().map_err(io::Error::kind) {
        Err(ErrorKind::Unsupported | ErrorKind::InvalidInput | ErrorKind::PermissionDenied) => Ok(()),
        _ => outcome,
    }
}

/// A file that is written bit by bit, and takes its place only at [`Self::commit`]. It has no buffer.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    /// The temporary file and its destination; `None` for a device or pipe.
    replacement: Option<(Temporary, PathBuf)>,
}

impl AtomicFile {
    /// Begins to replace `path`, by the rules of [`write_atomic_with`].
    pub fn create(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: File::options().write(true).open(path)?, replacement: None });
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }

        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let (file, temporary) = Temporary::beside(&target)?;
        if let Some(old) = old {
            unless_unsupported(file.set_permissions(old.permissions()))?;
        }
        Ok(Self { file, replacement: Some((temporary, target)) })
    }

    /// Whether it is a device or pipe, which gets the bytes as they come and cannot go back.
    pub fn is_stream(&self) -> bool {
        self.replacement.is_none()
    }

    /// Puts the file in its place. Dropping it instead leaves the old one.
    pub fn commit(self) -> io::Result<()> {
        let Some((temporary, target)) = self.replacement else { return Ok(()) };
        close(self.file)?;
        temporary.rename(&target)
    }
}

impl Write for &AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (&self.file).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for &AtomicFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        (&self.file).seek(position)
    }
}

/// The name of a temporary file, which is removed unless it has been renamed.
#[derive(Debug)]
struct Temporary(PathBuf);

impl Temporary {
    fn beside(target: &Path) -> io::Result<(File, Self)> {
        let folder = target.parent().unwrap_or(Path::new("."));
        let mut listed = temporary_files();

        // Created as any new file is, so that the user's umask decides who may read it.
        let mut builder = tempfile::Builder::new();
        builder.prefix(".cartwheel-").suffix(".tmp").disable_cleanup(true);
        let (file, path) = builder.make_in(folder, |path| File::create_new(path))?.into_parts();

        listed.push(path.to_path_buf());
        Ok((file, Self(path.to_path_buf())))
    }

    fn rename(self, target: &Path) -> io::Result<()> {
        // Windows refuses while a virus scanner or an indexer has either file open, which soon passes.
        let retries = if cfg!(windows) { 10 } else { 0 };
        for _ in 0..retries {
            match fs::rename(&self.0, target) {
                Err(error) if error.kind() != ErrorKind::NotFound => std::thread::sleep(Duration::from_millis(30)),
                outcome => return outcome,
            }
        }

        let _not_abandoned = temporary_files();
        fs::rename(&self.0, target)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut listed = temporary_files();
        let _ = fs::remove_file(&self.0);
        listed.retain(|path| *path != self.0);
    }
}

fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn fill<T, E: From<io::Error>>(file: &File, write: impl FnOnce(&mut BufWriter<&File>) -> Result<T, E>) -> Result<T, E> {
    let mut writer = BufWriter::new(file);
    let value = write(&mut writer)?;
    writer.flush()?;
    Ok(value)
}

/// Waits for the disk, and closes the file: some shares will not rename one that is open.
fn close(file: File) -> io::Result<()> {
    unless_unsupported(file.sync_all())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("game");
        write_atomic(&path, b"old").unwrap();

        let failed: io::Result<()> = write_atomic_with(&path, |file| {
            file.write_all(&[0; 100_000])?;
            Err(ErrorKind::StorageFull.into())
        });

        assert!(failed.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_name_that_is_taken_during_the_write_is_passed_over() {
        let folder = tempfile::tempdir().unwrap();
        let names = ["a", "b"].map(|name| folder.path().join(name));

        let written = write_new(names.clone(), |file| {
            fs::write(&names[0], "theirs")?;
            file.write_all(b"mine")
        });

        assert_eq!(written.unwrap(), names[1]);
        assert_eq!(names.map(|name| fs::read_to_string(name).unwrap()), ["theirs", "mine"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn a_full_or_failing_disk_is_not_taken_for_an_unsupported_call() {
        assert!(unless_unsupported(Err(ErrorKind::Unsupported.into())).is_ok());
        assert!(unless_unsupported(Err(ErrorKind::StorageFull.into())).is_err());
    }
}
