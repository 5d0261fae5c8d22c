//! The file dialog. It is a page like any other, since the desktop's own cannot be worked with a gamepad.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row};
use crate::base::{Action, Job};

/// What the dialog is choosing, and for whom.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub title: &'static str,
    /// Whether a file is listed.
    pub offers: fn(&Path) -> bool,
    /// The label of the row that picks the folder itself, if that can be picked.
    pub whole_folder: Option<&'static str>,
    /// What picking does.
    pub pick: fn(PathBuf) -> Action,
}

/// The dialog, showing one folder.
#[derive(Clone)]
pub struct Browse {
    pub wanted: Wanted,
    pub folder: PathBuf,
}

impl Menu for Browse {}

impl Browse {
    /// The dialog in the working folder, or at home if that is the root.
    pub fn nearby(wanted: Wanted) -> Self {
        let working = std::env::current_dir().ok().filter(|folder| folder.parent().is_some());
        Self { wanted, folder: working.or_else(std::env::home_dir).unwrap_or_default() }
    }

    /// The rows above the folder's contents.
    fn first_rows(&self) -> Vec<Row<Choice>> {
        let mut rows = Vec::new();
        if let Some(parent) = self.folder.parent() {
            rows.push(Row::new(Choice::Enter(parent.to_owned()), icon::ARROW_UP, "Up one folder"));
        }
        if let Some(home) = std::env::home_dir() {
            rows.push(Row::new(Choice::Enter(home), icon::HOUSE, "Home"));
        }
        if let Some(label) = self.wanted.whole_folder {
            rows.push(Row::new(Choice::Pick(self.folder.clone()), icon::PLUS, label));
        }
        rows
    }

    /// The folder's folders, then its files.
    fn read(&self) -> Vec<Row<Choice>> {
        let entries = match self.folder.read_dir() {
            Ok(entries) => entries,
            Err(error) => {
                let label = format!("Cannot be read: {error}");
                return vec![Row::new(Choice::Enter(self.folder.clone()), icon::WARNING, label)];
            }
        };
        let mut found: Vec<_> = entries
            .flatten()
            .map(|entry| (entry.path().is_dir(), entry.file_name().to_string_lossy().into_owned(), entry.path()))
            .filter(|(is_folder, name, path)| !name.starts_with('.') && (*is_folder || (self.wanted.offers)(path)))
            .collect();
        found.sort_by_cached_key(|(is_folder, name, _)| (!is_folder, name.to_lowercase()));

        let row = |(is_folder, name, path)| match is_folder {
            true => Row::new(Choice::Enter(path), icon::FOLDER, name),
            false => Row::new(Choice::Pick(path), icon::FILE, name),
        };
        found.into_iter().map(row).collect()
    }
}

#[derive(Clone)]
pub(super) enum Choice {
    Enter(PathBuf),
    Pick(PathBuf),
}

#[derive(Default)]
pub(super) struct Listing {
    serial: u64,
    rows: Vec<Row<Choice>>,
    /// A folder may be large, or on a slow disk.
    reading: Job<Vec<Row<Choice>>>,
}

pub(super) fn browse(mut pages: Pages, mut listing: Local<Listing>) {
    let Some(dialog) = pages.menus.top::<Browse>().cloned() else { return };
    if listing.serial != pages.menus.serial() {
        let reader = dialog.clone();
        let reading = Job::start(move || reader.read());
        *listing = Listing { serial: pages.menus.serial(), rows: dialog.first_rows(), reading };
    }
    if let Some(rows) = listing.reading.poll() {
        listing.rows.extend(rows);
    }

    let Browse { wanted, folder } = dialog;
    let Some((choice, _)) = pages.list(Page::wide(wanted.title, &folder.display().to_string()), &listing.rows) else {
        return;
    };
    pages.menus.close();
    match choice {
        Choice::Enter(folder) => pages.open(Browse { wanted, folder }),
        Choice::Pick(path) => pages.send((wanted.pick)(path)),
    }
}
