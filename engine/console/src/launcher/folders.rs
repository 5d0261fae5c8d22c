//! Adding files and folders to the library, and taking them out.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::window::FileDragAndDrop;
use cartwheel_pack::Origin;
use cartwheel_source::Diagnostics;
use egui_phosphor::regular as icon;

use super::Launcher;
use crate::base::{Actions, Offer, PendingStart, Profile, Screen, Shelved, Start, Subject};
use crate::menus::{Browse, Menu, Page, Pages, Row, Wanted};
use crate::ui::Toasts;

/// Adds a cartridge, a program or a folder of them to the library.
#[derive(Message, Clone)]
pub struct AddToLibrary(pub PathBuf);

#[derive(Debug, thiserror::Error)]
enum AddError {
    #[error("cannot add {}: {cause}", path.display())]
    Missing { path: PathBuf, cause: std::io::Error },
    #[error("{0}")]
    NotAProgram(Diagnostics),
}

/// The page that lists what has been added.
#[derive(Clone)]
pub(super) struct Folders;

impl Menu for Folders {}

/// The dialog that adds to the library.
pub(super) fn dialog() -> Browse {
    Browse::nearby(Wanted {
        title: "Add to the library",
        offers: cartwheel_player::library::is_ours,
        whole_folder: Some("Add this whole folder"),
        pick: |path| AddToLibrary(path).into(),
    })
}

pub(super) fn offer(subject: &Subject) -> Option<Offer> {
    let value = format!("{} added", subject.profile.settings().folders.len());
    let offer = Offer { value, ..Offer::new(icon::FOLDERS, "Library folders", Folders.opening()) };
    (!subject.profile.is_bundle).then_some(offer)
}

pub(super) fn page(mut pages: Pages, mut profile: ResMut<Profile>) {
    let mut rows = vec![Row::new(None, icon::PLUS, "Add a folder or file")];
    for path in &profile.settings().folders {
        rows.push(Row::new(Some(path.clone()), icon::FOLDER, path.display().to_string()).value("Remove"));
    }

    let own = profile.dirs.cartridges();
    let text = format!("The library always holds {}.\nRemoving a folder here deletes nothing.", own.display());
    match pages.list(Page::wide("Library folders", &text), &rows) {
        Some((Some(path), _)) => profile.change_settings(|settings| settings.folders.retain(|folder| *folder != path)),
        Some((None, _)) => pages.open(dialog()),
        None => {}
    }
}

/// Adds what the command line named.
pub(super) fn begin(pending: Res<PendingStart>, mut actions: ResMut<Actions>) {
    if let Some(Start::Launcher(paths)) = &pending.0 {
        paths.iter().for_each(|path| actions.send(AddToLibrary(path.clone())));
    }
}

/// Other screens have their own use for a dropped file.
pub(super) fn take_drops(
    mut drops: MessageReader<FileDragAndDrop>,
    screen: Res<State<Screen>>,
    mut actions: ResMut<Actions>,
) {
    for drop in drops.read().filter(|_| [Screen::HOME, Screen::GAME].contains(screen.get())) {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            actions.send(AddToLibrary(path_buf.clone()));
        }
    }
}

pub(super) fn add(
    mut requests: MessageReader<AddToLibrary>,
    mut shelved: MessageReader<Shelved>,
    mut launcher: NonSendMut<Launcher>,
    mut profile: ResMut<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    for AddToLibrary(path) in requests.read() {
        match remember(path, &mut profile) {
            Ok(path) => {
                toasts.tell(format!("Added {} to the library", path.display()));
                launcher.reveal(path);
            }
            Err(problem) => toasts.warn(problem),
        }
    }
    for Shelved(path) in shelved.read() {
        launcher.reveal(path.clone());
    }
}

/// Puts a path in the settings, and gives it as it is stored there.
fn remember(path: &Path, profile: &mut Profile) -> Result<PathBuf, AddError> {
    let path = path.canonicalize().map_err(|cause| AddError::Missing { path: path.to_owned(), cause })?;
    if path.is_file() && !cartwheel_cartridge::is_program_path(&path) {
        cartwheel_pack::describe(&Origin::Path(path.clone())).map_err(AddError::NotAProgram)?;
    }

    profile.change_settings(|settings| {
        if !settings.folders.contains(&path) {
            settings.folders.push(path.clone());
        }
    });
    Ok(path)
}
