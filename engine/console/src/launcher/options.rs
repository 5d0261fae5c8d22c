//! The launcher's menu.

use bevy::prelude::*;
use cartwheel_player::library::{Sort, tags_of};
use egui_phosphor::regular as icon;

use super::Launcher;
use crate::action::{Action, Exit};
use crate::menus::{Menu, Page, Pages, Row, Wanted};
use crate::ui::widgets;

#[derive(Clone)]
enum Choice {
    Do(Action),
    Open(Menu),
    Sort,
    Tag,
    Add,
}

pub(super) fn options(mut pages: Pages, mut launcher: NonSendMut<Launcher>) {
    let mut rows = Vec::new();
    if let Some(entry) = launcher.selection() {
        let for_entry = |action, icon, label: &str| Row::new(Choice::Do(action), icon, label).value(entry.title());
        rows.push(for_entry(Action::PlayAfresh(entry.origin.clone()), icon::PLAY, "Play from the start"));
        rows.push(for_entry(Action::Edit(entry.origin.clone()), icon::PENCIL_SIMPLE, "Edit"));
    }
    let query = &launcher.query;
    let sort = Sort::ALL.iter().find(|(sort, _)| *sort == query.sort).map_or("", |(_, name)| name);
    rows.extend([
        Row::new(Choice::Sort, icon::SORT_ASCENDING, "Sort by").adjustable(sort),
        Row::new(Choice::Tag, icon::TAG, "Tag").adjustable(query.tag.as_deref().unwrap_or("Any")),
        Row::new(Choice::Add, icon::PLUS, "Add a file or folder"),
        Row::new(Choice::Open(Menu::NewProject), icon::SPARKLE, "New project"),
        Row::new(Choice::Open(Menu::Settings), icon::GEAR, "Settings"),
        Row::new(Choice::Do(Action::Leave(Exit::Desktop)), icon::POWER, "Quit"),
    ]);
    match pages.list(Page::titled("Menu"), &rows) {
        Some((Choice::Do(action), _)) => pages.finish(action),
        Some((Choice::Open(menu), _)) => pages.open(menu),
        Some((Choice::Sort, step)) => {
            launcher.query.sort = widgets::cycled(&Sort::ALL.map(|(sort, _)| sort), &launcher.query.sort, step)
        }
        Some((Choice::Tag, step)) => {
            let tags: Vec<_> = [None].into_iter().chain(tags_of(launcher.entries()).into_iter().map(Some)).collect();
            launcher.query.tag = widgets::cycled(&tags, &launcher.query.tag, step);
        }
        Some((Choice::Add, _)) => {
            pages.menus.close_all();
            pages.open(Wanted::Cartridges.menu());
        }
        None => {}
    }
}
