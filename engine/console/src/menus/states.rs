//! The pages for saving and loading states.

use std::path::Path;
use std::time::Duration;

use bevy::prelude::*;
use cartwheel_machine::FRAME_RATE;
use cartwheel_player::{SaveState, Slot, Slots};

use super::{Menu, Page, Pages, Row};
use crate::base::Profile;
use crate::game::{Deck, GameAction};
use crate::ui::{Egui, widgets};

/// The page that lists the slots.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum StateSlots {
    Save,
    Load,
}

impl Menu for StateSlots {}

/// The rows, which are read from disk once for each opening.
#[derive(Default)]
pub(super) struct Listing {
    serial: u64,
    rows: Vec<Row<GameAction>>,
}

pub(super) fn states(mut pages: Pages, deck: NonSend<Deck>, profile: Res<Profile>, mut listing: Local<Listing>) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let is_saving = pages.menus.top() == Some(&StateSlots::Save);
    if listing.serial != pages.menus.serial() {
        let slots = Slots::new(&profile.dirs, game.session.cartridge());
        listing.rows = if is_saving { save_rows(&pages.egui, &slots) } else { load_rows(&pages.egui, &slots) };
        listing.serial = pages.menus.serial();
    }

    let page = Page { width: 540.0, ..Page::titled(if is_saving { "Save state" } else { "Load state" }) };
    if let Some((action, _)) = pages.list(page, &listing.rows) {
        pages.finish(action);
    }
}

fn save_rows(egui: &Egui, slots: &Slots) -> Vec<Row<GameAction>> {
    let offered = Slot::ALL.into_iter().filter(|slot| *slot != Slot::Resume);
    offered.map(|slot| row(egui, GameAction::SaveState(slot), slot.to_string(), &slots.path(slot))).collect()
}

fn load_rows(egui: &Egui, slots: &Slots) -> Vec<Row<GameAction>> {
    let own = |slot: Slot| row(egui, GameAction::LoadState(slot), slot.to_string(), &slots.path(slot));
    let mut rows = Vec::from(Slot::ALL.map(own));

    for slot in Slot::ALL {
        for (index, path) in slots.displaced(slot).iter().enumerate() {
            rows.push(row(egui, GameAction::LoadDisplaced(slot, index), "From another window".to_owned(), path));
        }
    }
    rows
}

fn row(egui: &Egui, action: GameAction, label: String, path: &Path) -> Row<GameAction> {
    let row = Row::new(action, "", label).picture(None);
    let Ok(metadata) = path.metadata() else { return row.value("Empty") };
    let Ok(state) = SaveState::load(path) else { return row.value("Cannot be read") };

    let age = metadata.modified().ok().and_then(|time| time.elapsed().ok()).unwrap_or_default();
    let played = Duration::from_secs(state.frame() / u64::from(FRAME_RATE));
    row.value(format!("{} in, saved {} ago", widgets::duration_text(played), widgets::duration_text(age)))
        .picture(state.thumbnail().map(|picture| widgets::texture(egui, &picture)))
}
