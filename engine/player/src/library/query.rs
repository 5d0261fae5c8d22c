//! Searching, filtering and sorting the library.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use cartwheel_cartridge::MachineKind;

use super::Entry;
use crate::History;

/// A part of the library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shelf {
    /// Everything.
    #[default]
    All,
    /// The favourites.
    Favourites,
    /// What has been played, latest first whatever the sort.
    Recent,
    /// One machine's cartridges.
    Machine(MachineKind),
}

/// An order for the library.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    /// By title.
    #[default]
    Title,
    /// By machine, then title.
    Machine,
    /// Longest played first.
    MostPlayed,
    /// Latest played first.
    LastPlayed,
    /// Latest changed on disk first.
    Newest,
}

impl Sort {
    /// Every order, with its name.
    pub const ALL: [(Self, &str); 5] = [
        (Self::Title, "Title"),
        (Self::Machine, "Machine"),
        (Self::MostPlayed, "Most played"),
        (Self::LastPlayed, "Last played"),
        (Self::Newest, "Newest"),
    ];
}

/// What the user is looking for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    /// Words that must all occur in the title, name, author, description, machine or tags.
    pub text: String,
    /// The part of the library.
    pub shelf: Shelf,
    /// A tag that the cartridge must have.
    pub tag: Option<String>,
    /// The order.
    pub sort: Sort,
}

impl Query {
    /// The entries that match, in order.
    pub fn run(&self, entries: &[Arc<Entry>], history: &History) -> Vec<Arc<Entry>> {
        let text = self.text.to_lowercase();
        let machine = |entry: &Entry| entry.info.as_ref().ok().map(|info| info.machine);
        let is_on_shelf = |entry: &Entry| match self.shelf {
            Shelf::All => true,
            Shelf::Favourites => history.record(&entry.key).favourite,
            Shelf::Recent => history.record(&entry.key).last_played > 0,
            Shelf::Machine(kind) => machine(entry) == Some(kind),
        };
        let has_tag = |entry: &Entry| {
            self.tag.as_ref().is_none_or(|tag| entry.info.as_ref().is_ok_and(|info| info.tags.contains(tag)))
        };
        let has_words = |entry: &Entry| text.split_whitespace().all(|word| entry.words.contains(word));
        let mut found: Vec<_> =
            entries.iter().filter(|entry| is_on_shelf(entry) && has_tag(entry) && has_words(entry)).cloned().collect();
        found.sort_by(|a, b| a.words.cmp(&b.words));
        match if self.shelf == Shelf::Recent { Sort::LastPlayed } else { self.sort } {
            Sort::Title => {}
            Sort::Machine => found.sort_by_key(|entry| (entry.info.is_err(), machine(entry))),
            Sort::MostPlayed => found.sort_by_cached_key(|entry| Reverse(history.record(&entry.key).seconds)),
            Sort::LastPlayed => found.sort_by_cached_key(|entry| Reverse(history.record(&entry.key).last_played)),
            Sort::Newest => found.sort_by_key(|entry| Reverse(entry.modified)),
        }
        // What is called by the word is likelier to be meant than what merely mentions it.
        found.sort_by_cached_key(|entry| !entry.words.lines().next().is_some_and(|title| title.contains(text.trim())));
        found
    }
}

/// Every tag in use, in order.
pub fn tags_of(entries: &[Arc<Entry>]) -> Vec<String> {
    let tags: BTreeSet<_> =
        entries.iter().filter_map(|entry| entry.info.as_ref().ok()).flat_map(|info| &info.tags).collect();
    tags.into_iter().cloned().collect()
}
