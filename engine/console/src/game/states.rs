//! Writing a game's save states, and the one that it resumes from.

use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use bevy::prelude::*;
use cartwheel_cartridge::Cartridge;
use cartwheel_player::{Dirs, FileError, SaveState, SaveStateError, Slot, SlotWriter, Slots};

use super::{Deck, Game};
use crate::base::{Job, Profile};
use crate::ui::Toasts;

/// The most play that a power cut can lose.
const RESUME_INTERVAL: Duration = Duration::from_secs(30);
/// A frame that has taken this long may never end, and is no place to come back to.
const SUSPICIOUS_FRAME: Duration = Duration::from_secs(1);

/// This window's writing of states.
#[derive(Resource, Default)]
pub(super) struct StateKeeper {
    /// The writer, with the id of the cartridge that it is for.
    writer: Option<([u8; 32], Arc<Mutex<SlotWriter>>)>,
    background: Job<Result<bool, FileError>>,
    /// The time since the resume state was last due, and the game's picture then.
    waited: Duration,
    picture_version: u64,
    /// Whether the player has been told that writing in the background fails.
    has_warned: bool,
}

impl StateKeeper {
    /// Notes the states that a game starts with, which are the only ones that it may replace.
    pub fn begin(&mut self, game: &Game, dirs: &Dirs) {
        *self = Self::default();
        self.writer_for(game.session.cartridge(), dirs);
    }

    /// Saves now. True if another window had saved into the slot meanwhile.
    pub fn save(&mut self, game: &Game, slot: Slot, dirs: &Dirs) -> Result<bool, FileError> {
        // An older state must not land on top of this one.
        std::mem::take(&mut self.background).wait();

        let writer = self.writer_for(game.session.cartridge(), dirs);
        writer.lock().unwrap_or_else(PoisonError::into_inner).save(slot, &game.session.save())
    }

    /// Deletes the state that the game would resume from.
    pub fn forget_place(&mut self, game: &Game, dirs: &Dirs) {
        std::mem::take(&mut self.background).wait();
        let _ = std::fs::remove_file(Slots::new(dirs, game.session.cartridge()).path(Slot::Resume));
        self.begin(game, dirs);
    }

    fn save_in_background(&mut self, game: &Game, dirs: &Dirs) {
        let (writer, snapshot) = (self.writer_for(game.session.cartridge(), dirs), game.session.snapshot());
        self.background = Job::start(move || {
            writer.lock().unwrap_or_else(PoisonError::into_inner).save(Slot::Resume, &snapshot.compress())
        });
    }

    /// In the workshop the cartridge changes with each build.
    fn writer_for(&mut self, cartridge: &Cartridge, dirs: &Dirs) -> Arc<Mutex<SlotWriter>> {
        let id = cartridge.id();
        self.writer.take_if(|(known, _)| *known != id);

        let new = || (id, Arc::new(Mutex::new(SlotWriter::new(Slots::new(dirs, cartridge)))));
        self.writer.get_or_insert_with(new).1.clone()
    }
}

/// Why a state was not loaded.
#[derive(Debug, thiserror::Error)]
pub(super) enum LoadError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    State(#[from] SaveStateError),
}

impl Game {
    pub(super) fn load_state(&mut self, path: &Path) -> Result<(), LoadError> {
        self.session.restore(&SaveState::load(path)?)?;
        self.jumped();
        Ok(())
    }
}

/// Whether the game is to go on from here the next time.
pub(super) fn keeps_place(game: &Game, profile: &Profile) -> bool {
    let is_over = game.session.fault().is_some() || game.session.machine().has_ended();
    game.saves_resume && profile.settings().resume && !is_over && game.time_in_frame < SUSPICIOUS_FRAME
}

/// Writes the resume state now and then, if the game has moved on.
pub(super) fn keep_place(
    deck: NonSend<Deck>,
    profile: Res<Profile>,
    time: Res<Time<Real>>,
    mut keeper: ResMut<StateKeeper>,
    mut toasts: ResMut<Toasts>,
) {
    if let Some(Err(problem)) = keeper.background.poll()
        && !std::mem::replace(&mut keeper.has_warned, true)
    {
        toasts.warn(format!("your place is not being kept: {problem}"));
    }

    let Some(game) = deck.get() else { return };
    keeper.waited += time.delta();
    if keeper.waited < RESUME_INTERVAL || keeper.background.is_pending() {
        return;
    }

    keeper.waited = Duration::ZERO;
    let has_moved_on = std::mem::replace(&mut keeper.picture_version, game.picture_version) != game.picture_version;
    if has_moved_on && keeps_place(game, &profile) {
        keeper.save_in_background(game, &profile.dirs);
    }
}
