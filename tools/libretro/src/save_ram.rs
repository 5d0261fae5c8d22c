//! Saved progress as libretro's save RAM: the usual file, padded with zeros, which the frontend reads and writes.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

use cartwheel_cartridge::{Cartridge, SavedFile, SavedFileError};
use cartwheel_machine::SavedData;

use crate::frontend::Frontend;

/// Room for the most that a game may save. It is always the same, since a frontend cuts an older file to this size.
const BYTES: usize = 512 << 10;
/// How many damaged copies are kept.
const MOST_SET_ASIDE: usize = 100;

pub struct SaveRam {
    /// It never moves, since the frontend keeps its address. It is empty for a game that saves nothing.
    pub bytes: Box<[u8]>,
    identity: String,
    file: SavedFile,
    /// Whether it holds something that must not be written over.
    is_locked: bool,
}

impl SaveRam {
    pub fn new(cartridge: &Cartridge) -> Self {
        let length = if cartridge.saving().variables.is_empty() { 0 } else { BYTES };
        Self {
            bytes: vec![0; length].into(),
            identity: cartridge.identity(),
            file: SavedFile::default(),
            is_locked: false,
        }
    }

    /// Takes in what the frontend has put there.
    pub fn read(&mut self, frontend: Frontend) -> SavedData {
        match SavedFile::from_bytes(&self.bytes) {
            Ok(file) => self.file = file,
            Err(_) if self.bytes.iter().all(|&byte| byte == 0) => {}
            Err(error @ SavedFileError::Version(_)) => self.lock(frontend, error),
            Err(error) => match self.set_aside(frontend) {
                Ok(path) => {
                    frontend.complain(&format!("{error}, so it was set aside as {}", path.display()));
                    self.bytes.fill(0);
                }
                Err(cause) => self.lock(frontend, format!("{error}, and cannot be set aside: {cause}")),
            },
        }
        self.file.data_of(&self.identity)
    }

    pub fn write(&mut self, data: &SavedData, frontend: Frontend) {
        if self.is_locked {
            return;
        }
        self.file.games.insert(self.identity.clone(), data.clone());
        let encoded = self.file.to_bytes();
        match self.bytes.get_mut(..encoded.len()) {
            Some(room) => room.copy_from_slice(&encoded),
            None => self.lock(frontend, "the saved data has no room left"),
        }
    }

    fn lock(&mut self, frontend: Frontend, cause: impl std::fmt::Display) {
        self.is_locked = true;
        frontend.complain(&format!("Progress is not being saved: {cause}"));
    }

    fn set_aside(&self, frontend: Frontend) -> io::Result<PathBuf> {
        let folder = frontend.save_folder().ok_or_else(|| io::Error::other("there is no folder for saves"))?;
        let mut names = (1..=MOST_SET_ASIDE).map(|number| folder.join(format!("cartwheel-{number}.damaged")));
        let path = names.find(|path| !path.exists()).ok_or(io::ErrorKind::AlreadyExists)?;
        File::create_new(&path)?.write_all(&self.bytes)?;
        Ok(path)
    }
}
