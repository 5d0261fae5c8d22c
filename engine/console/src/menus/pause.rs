//! The pause menu and its page of captures.

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row};
use crate::action::{Action, Exit};
use crate::game::{Deck, Game};
use crate::profile::Profile;

/// What picking a row does.
#[derive(Clone)]
pub(super) enum Choice {
    Do(Action),
    Open(Menu),
}

impl Pages<'_> {
    pub(super) fn choose(&mut self, page: Page, rows: &[Row<Choice>]) {
        match self.list(page, rows) {
            Some((Choice::Do(action), _)) => self.finish(action),
            Some((Choice::Open(menu), _)) => self.open(menu),
            None => {}
        }
    }
}

/// The ways out of a game.
pub(super) fn exits(game: &Game, profile: &Profile) -> Vec<Row<Choice>> {
    let edit =
        game.origin.clone().map(|origin| Row::new(Choice::Do(Action::Edit(origin)), icon::PENCIL_SIMPLE, "Edit"));
    let quit = Row::new(Choice::Do(Action::Leave(Exit::Desktop)), icon::POWER, "Quit");
    let library =
        (!profile.is_bundle).then(|| Row::new(Choice::Do(Action::Leave(Exit::Library)), icon::SQUARES_FOUR, "Library"));
    [edit, Some(quit), library].into_iter().flatten().collect()
}

pub(super) fn pause(mut pages: Pages, deck: NonSend<Deck>, profile: Res<Profile>) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let mut rows = vec![
        Row::new(Choice::Do(Action::Hold(false)), icon::PLAY, "Resume"),
        Row::new(Choice::Do(Action::Reset), icon::ARROW_COUNTER_CLOCKWISE, "Reset"),
        Row::new(Choice::Open(Menu::SaveState), icon::FLOPPY_DISK, "Save state"),
        Row::new(Choice::Open(Menu::LoadState), icon::CLOCK_COUNTER_CLOCKWISE, "Load state"),
        Row::new(Choice::Open(Menu::Controls), icon::GAME_CONTROLLER, "Controls"),
        Row::new(Choice::Open(Menu::Capture), icon::CAMERA, "Capture and tools"),
        Row::new(Choice::Open(Menu::Settings), icon::GEAR, "Settings"),
    ];
    rows.extend(exits(game, &profile));
    pages.choose(Page::titled(&game.info().title), &rows);
}

pub(super) fn capture(mut pages: Pages, deck: NonSend<Deck>) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let row = |action, icon, label: &str, key: &str| {
        Row::new(Choice::Do(action), icon, label).caps(vec![(key.to_owned(), false)])
    };
    let mut rows = vec![
        row(Action::Screenshot, icon::CAMERA, "Screenshot", "F9"),
        row(Action::SaveGif, icon::FILM_STRIP, "GIF of the last seconds", "F10"),
        row(Action::SaveInputs, icon::RECORD, "Save the input recording", "F7"),
        row(Action::StepFrame, icon::SKIP_FORWARD, "Step a frame", "F6"),
        Row::new(Choice::Do(Action::StepBack), icon::REWIND, "Go back two seconds"),
        row(Action::ToggleText, icon::TERMINAL, "Show or hide printed text", "F4"),
    ];
    if game.info().machine == MachineKind::BytePusher {
        rows.push(Row::new(Choice::Do(Action::ToggleKeypad), icon::NUMPAD, "Show or hide the keypad"));
        rows.push(Row::new(Choice::Do(Action::SaveSnapshot), icon::MEMORY, "Export a memory snapshot"));
    }
    pages.choose(Page::titled("Capture and tools"), &rows);
}
