//! The pause menu and its page of tools.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use egui_phosphor::regular as icon;

use super::controls::ControlsMenu;
use super::erase::AskToErase;
use super::states::StateSlots;
use super::{Menu, Page, Pages, Row, SettingsMenu};
use crate::base::{Action, AskToLeave, Exit, Offers, Place, Profile, Subject};
use crate::game::{Capture, Deck, Game, GameAction};

#[derive(Clone)]
pub struct Pause;

impl Menu for Pause {}

#[derive(Clone)]
pub(super) struct Tools;

impl Menu for Tools {}

/// The rows that other plugins add to a game's menus.
#[derive(SystemParam)]
pub(super) struct GameOffers<'w> {
    offers: Res<'w, Offers>,
    profile: Res<'w, Profile>,
}

impl GameOffers<'_> {
    fn rows(&self, place: Place, game: &Game) -> impl Iterator<Item = Row<Action>> {
        let (origin, machine) = (game.origin.as_ref(), Some(game.info().machine));
        self.offers.at(place, &Subject { profile: &self.profile, origin, machine }).into_iter().map(Row::from)
    }

    /// The ways out of a game.
    pub(super) fn exits(&self, game: &Game) -> Vec<Row<Action>> {
        let mut rows: Vec<_> = self.rows(Place::Cartridge, game).collect();
        rows.push(Row::action(AskToLeave(Exit::Desktop), icon::POWER, "Quit"));
        rows.extend(self.rows(Place::Exits, game));
        rows
    }
}

pub(super) fn pause(mut pages: Pages, deck: NonSend<Deck>, offers: GameOffers) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let mut rows = vec![
        Row::action(GameAction::Hold(false), icon::PLAY, "Resume"),
        Row::action(GameAction::Reset, icon::ARROW_COUNTER_CLOCKWISE, "Reset"),
        Row::action(StateSlots::Save.opening(), icon::FLOPPY_DISK, "Save state"),
        Row::action(StateSlots::Load.opening(), icon::CLOCK_COUNTER_CLOCKWISE, "Load state"),
        Row::action(ControlsMenu.opening(), icon::GAME_CONTROLLER, "Controls"),
        Row::action(Tools.opening(), icon::CAMERA, "Capture and tools"),
        Row::action(SettingsMenu.opening(), icon::GEAR, "Settings"),
    ];
    if game.session.has_progress() {
        rows.push(Row::action(AskToErase.opening(), icon::TRASH, "Erase saved progress"));
    }
    rows.extend(offers.exits(game));
    pages.choose(Page::titled(&game.info().title), &rows);
}

pub(super) fn tools(mut pages: Pages, deck: NonSend<Deck>, offers: GameOffers) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let mut rows = vec![
        Row::action(Capture::Screenshot, icon::CAMERA, "Screenshot").key("F9"),
        Row::action(Capture::Gif, icon::FILM_STRIP, "GIF of the last seconds").key("F10"),
        Row::action(Capture::Inputs, icon::RECORD, "Save the input recording").key("F7"),
        Row::action(GameAction::StepFrame, icon::SKIP_FORWARD, "Step a frame").key("F6"),
        Row::action(GameAction::StepBack, icon::REWIND, "Go back two seconds"),
        Row::action(GameAction::ToggleText, icon::TERMINAL, "Show or hide printed text").key("F4"),
    ];
    rows.extend(offers.rows(Place::Tools, game));
    pages.choose(Page::titled("Capture and tools"), &rows);
}
