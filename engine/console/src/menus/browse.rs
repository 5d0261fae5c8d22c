//! The file dialog. It is a page like any other, since the desktop's own cannot be worked with a gamepad.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use cartwheel_pack::Medium;
use egui_phosphor::regular as icon;

use super::{Menu, Page, Pages, Row};
use crate::action::Action;
use crate::job::Job;

/// What the dialog is choosing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// A cartridge, a program or a folder of them, for the library.
    Cartridges,
    /// An image, a sound or a tile map, for the project in the workshop.
    Asset,
}

impl Wanted {
    fn offers(self, file: &Path) -> bool {
        match self {
            Self::Cartridges => cartwheel_cartridge::is_program_path(file),
            Self::Asset => Medium::of(file) != Medium::Bytes,
        }
    }

    /// The dialog, opened in the working folder, or at home if that is the root.
    pub fn menu(self) -> Menu {
        let working = std::env::current_dir().ok().filter(|folder| folder.parent().is_some());
        Menu::Browse(self, working.or_else(std::env::home_dir).unwrap_or_default())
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
    let Some(Menu::Browse(wanted, folder)) = pages.menus.top().cloned() else { return };
    if listing.serial != pages.menus.serial() {
        let mut rows = Vec::new();
        rows.extend(
            folder.parent().map(|parent| Row::new(Choice::Enter(parent.to_owned()), icon::ARROW_UP, "Up one folder")),
        );
        rows.extend(std::env::home_dir().map(|home| Row::new(Choice::Enter(home), icon::HOUSE, "Home")));
        rows.extend(
            (wanted == Wanted::Cartridges)
                .then(|| Row::new(Choice::Pick(folder.clone()), icon::PLUS, "Add this whole folder")),
        );
        let folder = folder.clone();
        *listing = Listing { serial: pages.menus.serial(), rows, reading: Job::start(move || read(&folder, wanted)) };
    }
    if let Some(rows) = listing.reading.poll() {
        listing.rows.extend(rows);
    }
    let title = if wanted == Wanted::Cartridges { "Add to the library" } else { "Add an asset" };
    let Some((choice, _)) = pages.list(Page::wide(title, &folder.display().to_string()), &listing.rows) else { return };
    pages.menus.close();
    match (choice, wanted) {
        (Choice::Enter(folder), _) => pages.open(Menu::Browse(wanted, folder)),
        (Choice::Pick(path), Wanted::Cartridges) => pages.send(Action::AddToLibrary(path)),
        (Choice::Pick(path), Wanted::Asset) => pages.send(Action::AddAsset(path)),
    }
}

fn read(folder: &Path, wanted: Wanted) -> Vec<Row<Choice>> {
    let entries = match folder.read_dir() {
        Ok(entries) => entries,
        Err(error) => {
            return vec![Row::new(Choice::Enter(folder.to_owned()), icon::WARNING, format!("Cannot be read: {error}"))];
        }
    };
    let mut found: Vec<_> = entries
        .flatten()
        .map(|entry| (entry.path().is_dir(), entry.file_name().to_string_lossy().into_owned(), entry.path()))
        .filter(|(is_folder, name, path)| !name.starts_with('.') && (*is_folder || wanted.offers(path)))
        .collect();
    found.sort_by_cached_key(|(is_folder, name, _)| (!is_folder, name.to_lowercase()));
    let row = |(is_folder, name, path)| match is_folder {
        true => Row::new(Choice::Enter(path), icon::FOLDER, name),
        false => Row::new(Choice::Pick(path), icon::FILE, name),
    };
    found.into_iter().map(row).collect()
}
