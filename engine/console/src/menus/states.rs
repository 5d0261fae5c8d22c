//! The pages for saving and loading states.

use std::path::Path;
use std::time::Duration;

use bevy::prelude::*;
use cartwheel_machine::FRAME_RATE;
use cartwheel_player::{SaveState, Slot, Slots};

use super::{Menu, Page, Pages, Row};
use crate::action::Action;
use crate::game::Deck;
use crate::profile::Profile;
use crate::ui::{Egui, widgets};

pub(super) fn states(
    mut pages: Pages,
    deck: NonSend<Deck>,
    profile: Res<Profile>,
    mut read: Local<(u64, Vec<Row<Slot>>)>,
) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let is_saving = pages.menus.top() == Some(&Menu::SaveState);
    if read.0 != pages.menus.serial() {
        let slots = Slots::new(&profile.dirs, game.session.cartridge());
        let offered = Slot::ALL.into_iter().filter(|slot| !is_saving || *slot != Slot::Resume);
        *read = (pages.menus.serial(), offered.map(|slot| row(&pages.egui, slot, &slots.path(slot))).collect());
    }
    let page = Page { width: 540.0, ..Page::titled(if is_saving { "Save state" } else { "Load state" }) };
    if let Some((slot, _)) = pages.list(page, &read.1) {
        pages.finish(if is_saving { Action::SaveState(slot) } else { Action::LoadState(slot) });
    }
}

fn row(egui: &Egui, slot: Slot, path: &Path) -> Row<Slot> {
    let row = Row::new(slot, "", slot.to_string()).picture(None);
    let Ok(metadata) = path.metadata() else { return row.value("Empty") };
    let Ok(state) = SaveState::read(path) else { return row.value("Cannot be read") };
    let age = metadata.modified().ok().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    let played = Duration::from_secs(state.frame() / u64::from(FRAME_RATE));
    row.value(format!("{} in, saved {} ago", widgets::duration_text(played), widgets::duration_text(age)))
        .picture(state.thumbnail().map(|picture| widgets::texture(egui, &picture)))
}
