//! The file that holds a game's saved progress.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use cartwheel_cartridge::{Cartridge, SavedFile, SavedFileError};
use cartwheel_machine::SavedData;
use cartwheel_source::read_file;

use crate::dirs::hash_name;
use crate::saving::write_making_folder;
use crate::{Dirs, FileError, unused_path};

/// A damaged file was moved out of the way, so that the game starts afresh and nothing is written over.
#[derive(Debug, thiserror::Error)]
#[error("{cause}, so it was set aside as {}", path.display())]
pub struct SetAside {
    /// Where it is now.
    pub path: PathBuf,
    /// What is wrong with it.
    pub cause: SavedFileError,
}

/// Where one game's progress is kept. A file from a later release is an error, and is never written over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SavedStore {
    path: PathBuf,
    identity: String,
}

impl SavedStore {
    /// The console's own file for a game, which every version and every copy of that game shares.
    pub fn of(dirs: &Dirs, cartridge: &Cartridge) -> Self {
        let name = hash_name(blake3::hash(cartridge.identity().as_bytes()).into());
        Self::at(dirs.saved().join(format!("{name}.saved")), cartridge)
    }

    /// A file that the user has named.
    pub fn at(path: PathBuf, cartridge: &Cartridge) -> Self {
        Self { path, identity: cartridge.identity() }
    }

    /// The file, which need not exist.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The game's data, which is empty if there is none or if it was damaged.
    pub fn read(&self) -> Result<(SavedData, Option<SetAside>), FileError> {
        self.read_file().map(|(file, set_aside)| (file.data_of(&self.identity), set_aside))
    }

    /// Writes these variables, and leaves the others as the file has them now.
    pub fn write(&self, changes: &SavedData) -> Result<Option<SetAside>, FileError> {
        let (mut file, set_aside) = self.read_file()?;
        file.games.entry(self.identity.clone()).or_default().extend(changes.clone());
        write_making_folder(&self.path, &file.to_bytes()).map(|()| set_aside)
    }

    /// Deletes the file.
    pub(super) fn erase(&self) -> Result<(), FileError> {
        match std::fs::remove_file(&self.path) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(FileError::to("erase", &self.path)(error)),
            _ => Ok(()),
        }
    }

    fn read_file(&self) -> Result<(SavedFile, Option<SetAside>), FileError> {
        let failed = FileError::to("read", &self.path);
        let bytes = match read_file(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(&failed)?,
        };

        match SavedFile::from_bytes(&bytes) {
            Ok(file) => Ok((file, None)),
            Err(_) if bytes.is_empty() => Ok((SavedFile::default(), None)),
            Err(cause @ SavedFileError::Version(_)) => Err(failed(io::Error::other(cause))),
            Err(cause) => Ok((SavedFile::default(), Some(SetAside { path: self.set_aside()?, cause }))),
        }
    }

    fn set_aside(&self) -> Result<PathBuf, FileError> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let aside = unused_path(self.path.parent().unwrap_or(Path::new("")), &name, ".damaged");
        std::fs::rename(&self.path, &aside).map_err(FileError::to("set aside", &self.path))?;
        Ok(aside)
    }
}
