//! The game's saved progress: starting with it, erasing it, and telling the player about it.

use bevy::prelude::*;
use cartwheel_player::{Dirs, ProgressNews};

use super::states::StateKeeper;
use super::{Deck, Game};
use crate::base::Profile;
use crate::ui::Toasts;

/// Erases the saved progress of the game in the deck, which starts again.
#[derive(Message, Clone, Copy)]
pub struct EraseProgress;

impl Game {
    /// Gives a game that has not yet run its progress. A replay brings its own, and leaves the player's alone.
    pub(super) fn restore_progress(&mut self, dirs: &Dirs) {
        match &self.replay {
            Some(recording) => self.session.replay_progress(recording),
            None => self.session.keep_progress(dirs),
        }
    }
}

pub(super) fn erase(
    mut requests: MessageReader<EraseProgress>,
    mut deck: NonSendMut<Deck>,
    mut states: ResMut<StateKeeper>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    let is_asked = requests.read().count() > 0;
    let Some(game) = deck.get_mut().filter(|_| is_asked) else { return };

    // Going on where the game was left would bring its progress back.
    states.forget_place(game, &profile.dirs);
    toasts.report(game.session.erase_progress().map(|()| "Saved progress erased".to_owned()));
    game.jumped();
}

pub(super) fn report(mut deck: NonSendMut<Deck>, mut toasts: ResMut<Toasts>) {
    match deck.get_mut().and_then(|game| game.session.take_progress_news()) {
        Some(news @ ProgressNews::Carried) => toasts.tell(news.to_string()),
        Some(problem) => toasts.warn(problem),
        None => {}
    }
}
