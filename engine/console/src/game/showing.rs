//! Handing the game's picture and title to the window.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Deck, Game};
use crate::base::{Covered, Profile};
use crate::ui::{Desktop, Egui, Shown, Stage, WindowState};

/// Gives the picture the room that the screen has left for it.
pub(super) fn place(egui: Res<Egui>, deck: NonSend<Deck>, profile: Res<Profile>, mut stage: ResMut<Stage>) {
    let size = deck.get().map_or(UVec2::ZERO, picture_size);
    stage.place(&egui, size.as_vec2(), profile.settings().scale);
}

/// What can stop a game's time from outside it.
#[derive(SystemParam)]
pub(super) struct Surroundings<'w> {
    covered: Res<'w, Covered>,
    window: Res<'w, WindowState>,
    profile: Res<'w, Profile>,
}

/// A run condition: no menu is open, and the window can be seen or is meant to run on in the background.
pub(super) fn may_run(surroundings: Surroundings) -> bool {
    surroundings.let_it_run()
}

impl Surroundings<'_> {
    fn let_it_run(&self) -> bool {
        let is_put_away = self.window.is_hidden && self.profile.settings().pause_unfocused;
        !self.covered.0 && !is_put_away
    }
}

pub(super) fn publish(
    deck: NonSend<Deck>,
    surroundings: Surroundings,
    mut desktop: ResMut<Desktop>,
    mut version: Local<u64>,
) {
    let Some(game) = deck.get() else {
        *desktop = Desktop::default();
        return;
    };
    desktop.title = Some(title(game, &surroundings.profile));
    desktop.is_running = !game.is_held && game.session.fault().is_none() && surroundings.let_it_run();

    let is_new = std::mem::replace(&mut *version, game.picture_version) != game.picture_version;
    if is_new || desktop.picture.is_none() {
        let rgba = game.session.machine().picture().rgba.to_vec();
        desktop.picture = Some(Arc::new(Shown { size: picture_size(game), rgba }));
    }
}

fn picture_size(game: &Game) -> UVec2 {
    let picture = game.session.machine().picture();
    UVec2::new(picture.width, picture.height)
}

fn title(game: &Game, profile: &Profile) -> String {
    match &profile.window_title {
        Some(title) => title.clone(),
        None if profile.is_bundle => game.info().title.clone(),
        None => format!("{} - Cartwheel", game.info().title),
    }
}
