//! Pages that say what has gone wrong.

use bevy::prelude::*;
use cartwheel_machine::Machine;
use egui_phosphor::regular as icon;

use super::pause::GameOffers;
use super::states::StateSlots;
use super::{Menu, Menus, Page, Pages, Row};
use crate::base::Profile;
use crate::game::{Deck, GameAction};
use crate::input::is_key_name;
use crate::ui::Notice;

/// The page for a program that does not go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stopped {
    Fault,
    Stuck,
}

impl Menu for Stopped {}

impl Menu for Notice {}

pub(super) fn stopped(mut pages: Pages, deck: NonSend<Deck>, offers: GameOffers) {
    let Some(game) = deck.get() else { return pages.menus.close() };
    let fault = game.session.fault();

    let mut rows = vec![Row::action(GameAction::Reset, icon::ARROW_COUNTER_CLOCKWISE, "Reset")];
    if fault.is_none() {
        rows.push(Row::action(GameAction::Hold(false), icon::HOURGLASS, "Keep waiting"));
    }
    rows.push(Row::action(GameAction::StepBack, icon::REWIND, "Go back two seconds"));
    rows.push(Row::action(StateSlots::Load.opening(), icon::CLOCK_COUNTER_CLOCKWISE, "Load state"));
    rows.extend(offers.exits(game));

    let stuck = stuck_text(game.session.machine());
    let page = match &fault {
        Some(fault) => Page { is_code: true, can_close: false, ..Page::wide("The program has stopped", fault) },
        None => Page::wide("The program is stuck", &stuck),
    };
    pages.choose(page, &rows);
}

fn stuck_text(machine: &dyn Machine) -> String {
    let place = machine.location().map(|line| format!(" It is now at {line}.")).unwrap_or_default();
    let frame = machine.frame();
    format!("Frame {frame} has not ended after several seconds; the program may be in an endless loop.{place}")
}

/// Opens the notices that the layers below have sent.
pub(super) fn open(mut notices: MessageReader<Notice>, mut menus: ResMut<Menus>) {
    for notice in notices.read() {
        menus.open(notice.clone());
    }
}

pub(super) fn notice(mut pages: Pages) {
    let Some(Notice { title, text }) = pages.menus.top().cloned() else { return };
    let page = Page { is_code: true, width: 720.0, ..Page::wide(title, &text) };
    if pages.list(page, &[Row::new((), icon::CHECK, "OK")]).is_some() {
        pages.menus.close();
    }
}

/// Says at the start what is wrong with the settings or the history.
pub(super) fn report_file_problems(profile: Res<Profile>, mut menus: ResMut<Menus>) {
    let mut report = |title: &'static str, text: String| {
        eprintln!("{text}");
        menus.open(Notice::new(title, text));
    };
    for (title, problem) in profile.read_problems() {
        report(title, format!("{problem}\n\nThe file is kept as it is. Until it is mended, the defaults apply."));
    }

    let settings = profile.settings();
    let remaps = settings.machine_controls.values().chain(settings.cartridge_controls.values());
    if let Some(key) = remaps.flat_map(|remap| remap.keys.values()).find(|key| !is_key_name(key)) {
        let file = profile.dirs.settings();
        let advice = "keys are named like KeyZ, Digit1 or ArrowUp";
        report("Unknown key", format!("{}: there is no key called `{key}`; {advice}", file.display()));
    }
}
