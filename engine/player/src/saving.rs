//! Writing into folders that other windows and programs write into too.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use cartwheel_source::{read_file, write_atomic, write_new};

use crate::FileError;

/// `folder/stem` plus `suffix`, numbered if need be so that nothing is there yet.
///
/// Another window may take the name before it is used; [`save_new`] and [`new_folder`] cannot lose that race.
pub fn unused_path(folder: &Path, stem: &str, suffix: &str) -> PathBuf {
    numbered(folder, stem, suffix).find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
}

/// Writes a file named `stem` plus `suffix`, numbered if need be so that it replaces nothing, and gives its path.
pub fn save_new(
    folder: &Path,
    stem: &str,
    suffix: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<PathBuf, FileError> {
    fs::create_dir_all(folder)
        .and_then(|()| write_new(numbered(folder, stem, suffix), |file| write(file)))
        .map_err(FileError::to("write", &folder.join(format!("{stem}{suffix}"))))
}

/// Makes an empty folder in `parent`, numbered if need be so that it is the caller's alone.
pub fn new_folder(parent: &Path, stem: &str) -> Result<PathBuf, FileError> {
    fs::create_dir_all(parent).map_err(FileError::to("make", parent))?;
    loop {
        let folder = unused_path(parent, stem, "");
        match fs::create_dir(&folder) {
            Ok(()) => return Ok(folder),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => return Err(FileError::to("make", &folder)(error)),
        }
    }
}

/// Replaces a file. Unless `is_expected` accepts what it holds, that is first kept beside it, and the copy's path
/// is returned.
pub fn save_over(
    path: &Path,
    bytes: &[u8],
    is_expected: impl FnOnce(&[u8]) -> bool,
) -> Result<Option<PathBuf>, FileError> {
    let failed = FileError::to("write", path);

    let mut copy = None;
    if path.exists() {
        let old = read_file(path).map_err(&failed)?;
        if old != bytes && !is_expected(&old) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            copy = Some(save_new(path.parent().unwrap_or(Path::new("")), &name, ".bak", |file| file.write_all(&old))?);
        }
    }

    write_atomic(path, bytes).map_err(&failed)?;
    Ok(copy)
}

/// Writes a file atomically, making its folder first.
pub(crate) fn write_making_folder(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let folder_made = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder_made.and_then(|()| write_atomic(path, bytes)).map_err(FileError::to("write", path))
}

/// Keeps other consoles out of `folder` until the result is dropped. Where locking fails, writing is still atomic.
pub(crate) fn lock_folder(folder: &Path) -> Option<fs::File> {
    fs::create_dir_all(folder).ok()?;
    // Windows may refuse to truncate a file that is locked.
    let file = fs::File::options().write(true).create(true).truncate(false).open(folder.join(".lock")).ok()?;
    file.lock().ok().map(|()| file)
}

fn numbered(folder: &Path, stem: &str, suffix: &str) -> impl Iterator<Item = PathBuf> {
    (1u64..).map(move |number| match number {
        1 => folder.join(format!("{stem}{suffix}")),
        _ => folder.join(format!("{stem}-{number}{suffix}")),
    })
}
