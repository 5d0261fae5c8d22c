//! The question before a game's saved progress is erased.

use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row};
use crate::game::{EraseProgress, GameAction};

#[derive(Clone)]
pub(super) struct AskToErase;

impl Menu for AskToErase {}

pub(super) fn ask(mut pages: Pages) {
    let text = "The game forgets its records and whatever else it has saved, and starts again. Save states stay.";
    let rows = [
        Row::action(GameAction::Hold(false), icon::PLAY, "Keep it, and play on"),
        Row::action(EraseProgress, icon::TRASH, "Erase it"),
    ];
    pages.choose(Page::wide("Erase saved progress?", text), &rows);
}
