//! What the launcher shows and has selected, and how presses change that.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use cartwheel_player::library::{Entry, Library, Query, Shelf};

use super::options::LibraryOptions;
use super::search_keyboard::SearchKeyboard;
use crate::base::{Actions, Profile, Screen};
use crate::game::Play;
use crate::input::{Nav, NavQueue};
use crate::menus::Menus;
use crate::ui::widgets;

const MAX_SEARCH_BYTES: usize = 60;
const PAGE_ROWS: usize = 3;

/// The library and the user's place in it. It outlives games, so leaving one returns to the same place.
#[derive(Default)]
pub struct Launcher {
    pub query: Query,
    /// The entries that match the query.
    pub shown: Vec<Arc<Entry>>,
    pub(super) selected: usize,
    /// Set by the grid, for moving up and down.
    pub(super) columns: usize,
    /// Where the grid is scrolling to, in points.
    pub(super) scroll: f32,
    /// Whether the grid should bring the selection into view.
    pub(super) follows_selection: bool,
    library: Option<(Vec<PathBuf>, Library)>,
    shown_query: Query,
    is_stale: bool,
    /// Something just added, to be selected once the scan finds it.
    awaited: Option<PathBuf>,
}

pub(super) fn shelves() -> Vec<Shelf> {
    [Shelf::All, Shelf::Favourites, Shelf::Recent].into_iter().chain(MachineKind::ALL.map(Shelf::Machine)).collect()
}

impl Launcher {
    pub fn selection(&self) -> Option<&Arc<Entry>> {
        self.shown.get(self.selected)
    }

    pub fn entries(&self) -> &[Arc<Entry>] {
        self.library.as_ref().map_or(&[], |(_, library)| library.entries())
    }

    pub fn is_scanning(&self) -> bool {
        self.library.as_ref().is_none_or(|(_, library)| library.is_scanning())
    }

    /// Clears the search and filters, and selects what is at `path` once the library has it.
    pub fn reveal(&mut self, path: PathBuf) {
        self.query = Query { sort: self.query.sort, ..default() };
        self.awaited = path.canonicalize().ok();
        self.is_stale = true;
    }

    pub(super) fn select(&mut self, index: usize) {
        self.selected = index.min(self.shown.len().saturating_sub(1));
        self.follows_selection = true;
    }

    pub(super) fn toggle_favourite(&mut self, profile: &mut Profile) {
        let Some(entry) = self.selection() else { return };
        let is_favourite = profile.history().record(&entry.key).favourite;
        profile.change_history(|history| history.set_favourite(&entry.key, !is_favourite));
        self.is_stale = true;
    }

    pub(super) fn type_into_search(&mut self, letter: char) {
        if self.query.text.len() < MAX_SEARCH_BYTES && !(letter == ' ' && self.query.text.is_empty()) {
            self.query.text.push(letter);
        }
    }

    /// Moves a row up or down, wrapping round in the same column.
    fn step_row(&mut self, step: isize) {
        let columns = self.columns.max(1);
        let row = widgets::wrapped(self.selected / columns, step, self.shown.len().div_ceil(columns));
        self.select(row * columns + self.selected % columns);
    }
}

impl Launcher {
    /// Opens the library anew if its places have changed, and takes in what its scan has found.
    fn follow_library(&mut self, profile: &Profile) {
        let places = profile.dirs.library_places(&profile.settings().folders);
        if self.library.as_ref().is_none_or(|(known, _)| *known != places) {
            // Made now, so that there is a folder to watch and for the user to find.
            let _ = std::fs::create_dir_all(profile.dirs.cartridges());
            self.library = Some((places.clone(), Library::open(&profile.bundled, places)));
            self.is_stale = true;
        }
        self.is_stale |= self.library.as_mut().is_some_and(|(_, library)| library.poll());
    }

    /// Runs the query. The selection goes to what was just added, else stays on its cartridge if it can.
    fn run_query(&mut self, profile: &Profile) {
        let is_new_query = self.query != self.shown_query;
        let is_new_search = self.query.text != self.shown_query.text && !self.query.text.is_empty();
        let kept = self.selection().filter(|_| !is_new_search).map(|entry| entry.key.clone());

        self.shown = self.query.run(self.entries(), profile.history());
        self.shown_query = self.query.clone();
        self.is_stale = false;

        let position = |is_wanted: &dyn Fn(&Entry) -> bool| self.shown.iter().position(|entry| is_wanted(entry));
        let awaited = self.awaited.as_ref().and_then(|path| position(&|entry| Path::new(&entry.key).starts_with(path)));
        let kept = kept.and_then(|key| position(&|entry| entry.key == key));
        self.awaited.take_if(|_| awaited.is_some());

        let index = awaited.or(kept).unwrap_or(if is_new_query { 0 } else { self.selected });
        if is_new_query || index != self.selected || index >= self.shown.len() {
            self.select(index);
        }
    }
}

pub(super) fn refresh(mut launcher: NonSendMut<Launcher>, profile: Res<Profile>, screen: Res<State<Screen>>) {
    launcher.follow_library(&profile);
    if launcher.is_stale || launcher.query != launcher.shown_query || screen.is_changed() {
        launcher.run_query(&profile);
    }
}

pub(super) fn steer(
    mut nav: ResMut<NavQueue>,
    mut launcher: NonSendMut<Launcher>,
    mut profile: ResMut<Profile>,
    mut menus: ResMut<Menus>,
    mut actions: ResMut<Actions>,
) {
    let Some(nav) = nav.take() else { return };
    let (selected, count, page) = (launcher.selected, launcher.shown.len(), launcher.columns * PAGE_ROWS);
    let is_filtered = !launcher.query.text.is_empty() || launcher.query.tag.is_some();
    match nav {
        Nav::Left => launcher.select(widgets::wrapped(selected, -1, count)),
        Nav::Right => launcher.select(widgets::wrapped(selected, 1, count)),
        Nav::Up => launcher.step_row(-1),
        Nav::Down => launcher.step_row(1),
        Nav::PageUp => launcher.select(selected.saturating_sub(page)),
        Nav::PageDown => launcher.select(selected + page),
        Nav::First => launcher.select(0),
        Nav::Last => launcher.select(count),
        Nav::Accept => {
            if let Some(entry) = launcher.selection() {
                actions.send(Play::resuming(entry.origin.clone()));
            }
        }
        Nav::Back | Nav::Escape if is_filtered => (launcher.query.text, launcher.query.tag) = (String::new(), None),
        Nav::Back => launcher.query.shelf = Shelf::All,
        Nav::Escape | Nav::Options => menus.open(LibraryOptions),
        Nav::Favourite => launcher.toggle_favourite(&mut profile),
        Nav::Search => menus.open(SearchKeyboard),
        Nav::PreviousShelf => launcher.query.shelf = widgets::cycled(&shelves(), &launcher.query.shelf, -1),
        Nav::NextShelf => launcher.query.shelf = widgets::cycled(&shelves(), &launcher.query.shelf, 1),
        Nav::Erase => _ = launcher.query.text.pop(),
        Nav::Character(letter) => launcher.type_into_search(letter),
    }
}
