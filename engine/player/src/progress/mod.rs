//! Saved progress while a game is played.
//!
//! Progress stands outside the game's time. Whenever the machine jumps to another moment, by a reset, by rewinding or
//! by a state, the newest values are put into it. So an old moment can never write over newer progress. The input
//! recording notes each such putting, and a replay does the same at the same frames, with no look at the disk.

mod store;
mod writer;

use std::sync::mpsc::{Receiver, Sender, channel};

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Machine, SavedData, SavedKeeper};

pub use self::store::{SavedStore, SetAside};
use self::writer::Writer;
use crate::{Dirs, FileError};

/// Something about saved progress that the player should be told.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProgressNews {
    /// The game went back to a moment with other values, and was given the newest.
    #[error("Your newer saved progress was kept")]
    Carried,
    /// The file was damaged.
    #[error(transparent)]
    SetAside(SetAside),
    /// The file cannot be used, so progress lasts until the game is left.
    #[error("Progress is not being saved: {0}")]
    NotKept(FileError),
}

/// The progress of a session that reads and writes the console's store.
pub(crate) struct KeptProgress {
    dirs: Dirs,
    /// `None` for a game that saves nothing.
    store: Option<SavedStore>,
    keeper: SavedKeeper,
    writer: Option<Writer>,
    news: (Sender<ProgressNews>, Receiver<ProgressNews>),
    /// Rewinding jumps many times in a row, and is told about once.
    has_told_of_carrying: bool,
}

impl KeptProgress {
    pub fn new(dirs: Dirs) -> Self {
        let keeper = SavedKeeper::default();
        Self { dirs, store: None, keeper, writer: None, news: channel(), has_told_of_carrying: false }
    }

    pub fn data(&self) -> &SavedData {
        self.keeper.data()
    }

    /// Puts the progress into a machine that has just been powered on.
    pub fn power_on(&mut self, cartridge: &Cartridge, machine: &mut dyn Machine) {
        let variables = &cartridge.saving().variables;
        let store = (!variables.is_empty()).then(|| SavedStore::of(&self.dirs, cartridge));
        let data = if store == self.store { self.data().clone() } else { self.open(store) };
        self.keeper = SavedKeeper::start(variables, data, machine);
    }

    fn open(&mut self, store: Option<SavedStore>) -> SavedData {
        (self.writer, self.store) = (None, store.clone());
        let Some(store) = store else { return SavedData::new() };

        match store.read() {
            Ok((data, set_aside)) => {
                set_aside.into_iter().for_each(|set_aside| self.tell(ProgressNews::SetAside(set_aside)));
                self.writer = Some(Writer::start(store, data.clone(), self.news.0.clone()));
                data
            }
            // With no writer, what could not be read is not written over either.
            Err(error) => {
                self.tell(ProgressNews::NotKept(error));
                SavedData::new()
            }
        }
    }

    pub fn after_frame(&mut self, machine: &dyn Machine) {
        self.has_told_of_carrying = false;
        if self.keeper.observe(machine)
            && let Some(writer) = &self.writer
        {
            writer.send(self.data().clone());
        }
    }

    /// Carries the progress into the moment that the machine has jumped to, and tells whether that changed it.
    pub fn after_jump(&mut self, machine: &mut dyn Machine) -> bool {
        let has_changed = self.keeper.restore(machine);
        if has_changed && !std::mem::replace(&mut self.has_told_of_carrying, true) {
            self.tell(ProgressNews::Carried);
        }
        has_changed
    }

    /// Deletes the file. The next [`Self::power_on`] reads the store again.
    pub fn erase(&mut self) -> Result<(), FileError> {
        (self.writer, self.keeper) = (None, SavedKeeper::default());
        self.store.take().map_or(Ok(()), |store| store.erase())
    }

    pub fn take_news(&self) -> Option<ProgressNews> {
        self.news.1.try_recv().ok()
    }

    fn tell(&self, news: ProgressNews) {
        let _ = self.news.0.send(news);
    }
}
