//! Pages that say what has gone wrong.

use bevy::prelude::*;
use egui_phosphor::regular as icon;

use super::pause::{Choice, exits};
use super::{Menu, Page, Pages, Row};
use crate::action::Action;
use crate::game::Deck;
use crate::profile::Profile;

pub(super) fn stopped(mut pages: Pages, deck: NonSend<Deck>, profile: Res<Profile>) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let (machine, fault) = (game.session.machine(), game.session.fault());
    let mut rows = vec![
        Row::new(Choice::Do(Action::Reset), icon::ARROW_COUNTER_CLOCKWISE, "Reset"),
        Row::new(Choice::Do(Action::StepBack), icon::REWIND, "Go back two seconds"),
        Row::new(Choice::Open(Menu::LoadState), icon::CLOCK_COUNTER_CLOCKWISE, "Load state"),
    ];
    if fault.is_none() {
        rows.insert(1, Row::new(Choice::Do(Action::Hold(false)), icon::HOURGLASS, "Keep waiting"));
    }
    rows.extend(exits(game, &profile));
    let place = machine.location().map(|line| format!(" It is now at {line}.")).unwrap_or_default();
    let stuck = format!(
        "Frame {} has not ended after several seconds; the program may be in an endless loop.{place}",
        machine.frame()
    );
    let page = match &fault {
        Some(fault) => Page { is_code: true, can_close: false, ..Page::wide("The program has stopped", fault) },
        None => Page::wide("The program is stuck", &stuck),
    };
    pages.choose(page, &rows);
}

pub(super) fn notice(mut pages: Pages) {
    let Some(Menu::Notice { title, text }) = pages.menus.top().cloned() else { return };
    let page = Page { is_code: true, width: 720.0, ..Page::wide(&title, &text) };
    if pages.list(page, &[Row::new((), icon::CHECK, "OK")]).is_some() {
        pages.menus.close();
    }
}
