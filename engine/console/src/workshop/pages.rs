//! The workshop's own menus, and its rows in those of others.

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use egui_phosphor::regular as icon;

use super::WorkshopAction;
use crate::base::{Exit, Leave, Offer, Place, Profile, add_offer};
use crate::game::Machines;
use crate::menus::{Menu, Page, Pages, Row, add_page};

#[derive(Clone)]
pub(super) struct NewProject;

impl Menu for NewProject {}

/// Asks what to do with unsaved work on the way to an exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unsaved(pub Exit);

impl Menu for Unsaved {}

pub(super) fn add(app: &mut App) {
    add_page::<NewProject, _>(app, new_project);
    add_page::<Unsaved, _>(app, unsaved);
    add_offer(app, Place::Library, |_| Some(Offer::new(icon::SPARKLE, "New project", NewProject.opening())));
    add_offer(app, Place::Cartridge, |subject| {
        Some(Offer::new(icon::PENCIL_SIMPLE, "Edit", WorkshopAction::Edit(subject.origin?.clone())))
    });
}

fn new_project(mut pages: Pages, machines: Res<Machines>, profile: Res<Profile>) {
    let row = |machine: MachineKind| {
        let adapter = machines.get(machine)?;
        let row = Row::action(WorkshopAction::NewProject(machine), adapter.icon, machine.spec().title);
        Some(row.value(adapter.good_for))
    };
    let mut rows: Vec<_> = MachineKind::ALL.into_iter().filter_map(row).collect();
    let in_mlg1 = Row::action(WorkshopAction::NewMlg1Project, icon::BRACKETS_CURLY, "g1 in mlg1");
    rows.push(in_mlg1.value("Games, in a language like C"));

    let text = format!("A small working example, made in {}.", profile.dirs.projects().display());
    pages.choose(Page { width: 500.0, ..Page::wide("New project", &text) }, &rows);
}

fn unsaved(mut pages: Pages) {
    let Some(&Unsaved(exit)) = pages.menus.top() else { return };
    let rows = [
        Row::new(Some(WorkshopAction::SaveThen(Leave(exit).into())), icon::FLOPPY_DISK, "Save and leave"),
        Row::new(Some(WorkshopAction::DiscardThen(Leave(exit).into())), icon::TRASH, "Leave without saving"),
        Row::new(None, icon::PENCIL_SIMPLE, "Keep editing"),
    ];
    match pages.list(Page::titled("There is unsaved work"), &rows) {
        Some((Some(action), _)) => pages.finish(action),
        Some((None, _)) => pages.menus.close(),
        None => {}
    }
}
