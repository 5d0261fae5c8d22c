//! The launcher's menu.

use bevy::prelude::*;
use cartwheel_player::library::{Entry, Sort, tags_of};
use egui_phosphor::regular as icon;

use super::{Launcher, folders};
use crate::base::{Action, AskToLeave, Exit, Offer, Offers, Place, Profile, Subject};
use crate::game::Play;
use crate::menus::{Menu, Page, Pages, Row, SettingsMenu};
use crate::ui::widgets;

#[derive(Clone)]
pub(super) struct LibraryOptions;

impl Menu for LibraryOptions {}

#[derive(Clone)]
enum Choice {
    Do(Action),
    Sort,
    Tag,
    Add,
}

/// What other plugins offer to do with a cartridge.
pub(super) fn offers_for(entry: &Entry, offers: &Offers, profile: &Profile) -> Vec<Offer> {
    let machine = entry.info.as_ref().ok().map(|info| info.machine);
    let subject = Subject { profile, origin: Some(&entry.origin), machine };
    [Place::Cartridge, Place::Selection].into_iter().flat_map(|place| offers.at(place, &subject)).collect()
}

pub(super) fn options(
    mut pages: Pages,
    offers: Res<Offers>,
    profile: Res<Profile>,
    mut launcher: NonSendMut<Launcher>,
) {
    let rows = rows(&launcher, &offers, &profile);
    match pages.list(Page::titled("Menu"), &rows) {
        Some((Choice::Do(action), _)) => pages.finish(action),
        Some((Choice::Sort, step)) => {
            launcher.query.sort = widgets::cycled(&Sort::ALL.map(|(sort, _)| sort), &launcher.query.sort, step)
        }
        Some((Choice::Tag, step)) => {
            let tags: Vec<_> = [None].into_iter().chain(tags_of(launcher.entries()).into_iter().map(Some)).collect();
            launcher.query.tag = widgets::cycled(&tags, &launcher.query.tag, step);
        }
        Some((Choice::Add, _)) => {
            pages.menus.close_all();
            pages.open(folders::dialog());
        }
        None => {}
    }
}

fn rows(launcher: &Launcher, offers: &Offers, profile: &Profile) -> Vec<Row<Choice>> {
    let mut rows = Vec::new();
    if let Some(entry) = launcher.selection() {
        let afresh = Offer::new(icon::PLAY, "Play from the start", Play::afresh(entry.origin.clone()));
        for offer in [afresh].into_iter().chain(offers_for(entry, offers, profile)) {
            rows.push(Row::from(offer).map(Choice::Do).value(entry.title()));
        }
    }

    let query = &launcher.query;
    let sort = Sort::ALL.iter().find(|(sort, _)| *sort == query.sort).map_or("", |(_, name)| name);
    rows.push(Row::new(Choice::Sort, icon::SORT_ASCENDING, "Sort by").adjustable(sort));
    rows.push(Row::new(Choice::Tag, icon::TAG, "Tag").adjustable(query.tag.as_deref().unwrap_or("Any")));
    rows.push(Row::new(Choice::Add, icon::PLUS, "Add a file or folder"));

    let mut general = offers.at(Place::Library, &Subject::general(profile));
    general.push(Offer::new(icon::GEAR, "Settings", SettingsMenu.opening()));
    general.push(Offer::new(icon::POWER, "Quit", AskToLeave(Exit::Desktop)));
    rows.extend(general.into_iter().map(|offer| Row::from(offer).map(Choice::Do)));
    rows
}
