//! The workshop's own menus.

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use egui_phosphor::regular as icon;

use crate::action::Action;
use crate::menus::{Menu, Page, Pages, Row};
use crate::profile::Profile;

pub(super) fn new_project(mut pages: Pages, profile: Res<Profile>) {
    let rows = MachineKind::ALL.map(|machine| {
        let (symbol, good_for) = match machine {
            MachineKind::Ibniz => (icon::WAVEFORM, "Tiny demos, coded live"),
            MachineKind::BytePusher => (icon::CPU, "One instruction, 216 colours"),
            MachineKind::G1 => (icon::GAME_CONTROLLER, "Games with sprites and sound"),
            MachineKind::Bpf => (icon::CURSOR_CLICK, "Masked sprites and the mouse"),
        };
        Row::new(machine, symbol, machine.spec().title).value(good_for)
    });
    let text = format!("A small working example, made in {}.", profile.dirs.projects().display());
    if let Some((machine, _)) = pages.list(Page { width: 500.0, ..Page::wide("New project", &text) }, &rows) {
        pages.finish(Action::NewProject(machine));
    }
}

pub(super) fn unsaved(mut pages: Pages) {
    let Some(&Menu::Unsaved(exit)) = pages.menus.top() else { return };
    let leave = || Box::new(Action::LeaveNow(exit));
    let rows = [
        Row::new(Some(Action::SaveThen(leave())), icon::FLOPPY_DISK, "Save and leave"),
        Row::new(Some(Action::DiscardThen(leave())), icon::TRASH, "Leave without saving"),
        Row::new(None, icon::PENCIL_SIMPLE, "Keep editing"),
    ];
    match pages.list(Page::titled("There is unsaved text"), &rows) {
        Some((Some(action), _)) => pages.finish(action),
        Some((None, _)) => pages.menus.close(),
        None => {}
    }
}
