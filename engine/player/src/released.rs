//! The first release's signatures, whose errors are sentences. Each stands for a function with an error type.

use std::path::{Path, PathBuf};

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::Machine;

use crate::{Dirs, Document, FileWatch, SaveState, Session, Store, Versioned};

fn in_words<T>(outcome: Result<T, impl ToString>) -> Result<T, String> {
    outcome.map_err(|error| error.to_string())
}

impl Document {
    /// [`Self::load`], with the error in words.
    pub fn open(path: &Path, dirs: &Dirs) -> Result<Self, String> {
        in_words(Self::load(path, dirs))
    }

    /// [`Self::load_without_draft`], with the error in words.
    pub fn open_without_draft(path: &Path, dirs: &Dirs) -> Result<Self, String> {
        in_words(Self::load_without_draft(path, dirs))
    }

    /// [`Self::save_to`], with the error in words.
    pub fn save_as(&mut self, path: &Path) -> Result<Option<PathBuf>, String> {
        in_words(self.save_to(path))
    }

    /// [`Self::keep_draft`], with the error in words.
    pub fn write_draft(&mut self) -> Result<(), String> {
        in_words(self.keep_draft())
    }
}

impl FileWatch {
    /// [`Self::default`], which cannot fail.
    pub fn new() -> Result<Self, String> {
        Ok(Self::default())
    }
}

impl SaveState {
    /// [`Self::apply`], with the error in words.
    pub fn restore(&self, cartridge: &Cartridge, machine: &mut dyn Machine) -> Result<(), String> {
        in_words(self.apply(cartridge, machine))
    }

    /// [`Self::decode`], with the error in words.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        in_words(Self::decode(bytes))
    }

    /// [`Self::load`], with the error in words.
    pub fn read(path: &Path) -> Result<Self, String> {
        in_words(Self::load(path))
    }

    /// [`Self::save_to`], with the error in words.
    pub fn write(&self, path: &Path) -> Result<(), String> {
        in_words(self.save_to(path))
    }
}

impl Session {
    /// [`Self::restore`], with the error in words.
    pub fn load(&mut self, state: &SaveState) -> Result<(), String> {
        in_words(self.restore(state))
    }
}

impl<T: Versioned> Store<T> {
    /// [`Self::change`], with the error in words.
    pub fn update(&mut self, change: impl Fn(&mut T)) -> Result<(), String> {
        in_words(self.change(change))
    }
}
