//! Handing the game's picture and title to the window.

use bevy::prelude::*;

use super::{Deck, Game};
use crate::base::{Covered, Profile};
use crate::ui::{Desktop, Egui, Shown, Stage};

/// Gives the picture the room that the screen has left for it.
pub(super) fn place(egui: Res<Egui>, deck: NonSend<Deck>, profile: Res<Profile>, mut stage: ResMut<Stage>) {
    let size = deck.get().map_or(UVec2::ZERO, picture_size);
    stage.place(&egui, size.as_vec2(), profile.settings().scale);
}

pub(super) fn publish(deck: NonSend<Deck>, profile: Res<Profile>, covered: Res<Covered>, mut desktop: ResMut<Desktop>) {
    let Some(game) = deck.get() else {
        *desktop = Desktop::default();
        return;
    };
    desktop.title = Some(title(game, &profile));
    desktop.is_running = !game.is_held && !covered.0;

    if desktop.picture.as_ref().is_none_or(|shown| shown.version != game.picture_version) {
        let rgba = game.session.machine().picture().rgba.to_vec();
        desktop.picture = Some(Shown { version: game.picture_version, size: picture_size(game), rgba });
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
