//! Making, renaming and deleting the project's source files, and keeping the open documents in step.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use cartwheel_cartridge::Format;
use cartwheel_pack::Origin;
use cartwheel_player::code::{SourceFileError, SourceFolder, follow_rename};
use cartwheel_player::{Dirs, Document, FileError};
use egui_phosphor::regular as icon;

use super::Desk;
use crate::base::{Act, Holder, Profile};
use crate::game::Project;
use crate::menus::{Menu, Page, Pages, Row, add_page};
use crate::ui::Toasts;
use crate::workshop::Workshop;

/// Past this many, a file gets a tab only once it is included.
const MAX_LISTED: usize = 40;

#[derive(Message, Clone)]
pub(super) enum FileAction {
    /// Gives a tab to each source file of a project, included or not.
    OpenAll,
    Create(String),
    Rename(PathBuf, String),
    Delete(PathBuf),
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Changing(#[from] SourceFileError),
    #[error(transparent)]
    Reading(#[from] FileError),
}

/// The question before a file is deleted.
#[derive(Clone)]
pub(super) struct ConfirmDeletion(pub PathBuf);

impl Menu for ConfirmDeletion {}

pub(super) fn add(app: &mut App) {
    app.add_message::<FileAction>().add_systems(Update, carry_out.in_set(Act::Actions));
    add_page::<ConfirmDeletion, _>(app, confirm_deletion);
}

/// The project's folder, or that of a bare file. `None` for a program that has no source.
pub(super) fn folder_of(workshop: &Workshop) -> Option<SourceFolder> {
    let entry = workshop.documents.first()?.path()?;
    Format::from_extension(entry).filter(|format| format.is_source())?;
    let root = workshop.folder.as_deref().or(entry.parent())?.to_owned();
    Some(SourceFolder { root, extension: entry.extension()?.to_str()?.to_owned() })
}

/// The name of the file on show within the project, if it may be renamed.
pub(super) fn own_name(desk: &Desk) -> Option<String> {
    let is_fixed = desk.workshop.built_in.is_some() || desk.path().ends_with(cartwheel_pack::MANIFEST_NAME);
    folder_of(desk.workshop).filter(|_| !is_fixed)?.name_of(desk.path())
}

fn confirm_deletion(mut pages: Pages) {
    let Some(ConfirmDeletion(path)) = pages.menus.top().cloned() else { return };
    let text =
        format!("{} goes to the project's hidden .deleted folder.", path.file_name().unwrap_or_default().display());
    let rows = [Row::new(false, icon::PENCIL_SIMPLE, "Keep it"), Row::new(true, icon::TRASH, "Delete it")];
    match pages.list(Page { width: 460.0, ..Page::wide("Delete this file?", &text) }, &rows) {
        Some((true, _)) => pages.finish(FileAction::Delete(path)),
        Some((false, _)) => pages.menus.close(),
        None => {}
    }
}

fn carry_out(
    mut actions: MessageReader<FileAction>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut project: NonSendMut<Holder<Project>>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.read() {
        let (Some(workshop), Some(project)) = (workshop.get_mut(), project.get_mut()) else { continue };
        let Some(folder) = folder_of(workshop) else { continue };
        let mut files = Files { workshop, project, folder, dirs: &profile.dirs, toasts: &mut toasts };
        let outcome = match action {
            FileAction::OpenAll => files.open_all(),
            FileAction::Create(name) => files.create(name),
            FileAction::Rename(path, name) => files.rename(path, name),
            FileAction::Delete(path) => files.delete(path),
        };
        if let Err(problem) = outcome {
            toasts.warn(problem);
        }
    }
}

struct Files<'a> {
    workshop: &'a mut Workshop,
    project: &'a mut Project,
    folder: SourceFolder,
    dirs: &'a Dirs,
    toasts: &'a mut Toasts,
}

impl Files<'_> {
    fn index_of(&self, path: &Path) -> Option<usize> {
        self.workshop.documents.iter().position(|document| document.path() == Some(path))
    }

    /// The files beside a bare file may have nothing to do with it, so it gets none.
    fn open_all(&mut self) -> Result<(), Failure> {
        let sources = if self.workshop.folder.is_some() { self.folder.sources() } else { Vec::new() };
        for path in sources.iter().take(MAX_LISTED) {
            if self.index_of(path).is_none() {
                let document = Document::load(path, self.dirs)?;
                self.workshop.is_edited |= document.is_modified();
                self.workshop.documents.push(document);
            }
        }
        Ok(())
    }

    fn create(&mut self, name: &str) -> Result<(), Failure> {
        let path = self.folder.create(name)?;
        self.workshop.documents.push(Document::load(&path, self.dirs)?);
        self.workshop.current = self.workshop.documents.len() - 1;
        self.workshop.built_in = None;
        self.workshop.is_edited = true;

        let name = self.folder.name_of(&path).unwrap_or_default();
        self.toasts.tell(format!("Made {name}. Include it to use it"));
        Ok(())
    }

    /// Renames a file, and mends the includes and the manifest that name it.
    fn rename(&mut self, old: &Path, name: &str) -> Result<(), Failure> {
        let Some(index) = self.index_of(old) else { return Ok(()) };
        let is_unchanged = self.folder.name_of(old).as_deref() == Some(name.trim());
        if is_unchanged || !self.workshop.save_all(self.project, self.toasts) {
            return Ok(());
        }
        let new = self.folder.rename(old, name)?;

        let mended = |document: &Document| {
            follow_rename(&document.text, document.path().unwrap_or(old), &self.folder.root, old, &new)
        };
        let texts: Vec<_> = self.workshop.documents.iter().map(mended).collect();
        self.workshop.documents[index] = Document::load_without_draft(&new, self.dirs)?;
        for (document, text) in self.workshop.documents.iter_mut().zip(texts) {
            document.text = text;
        }

        let editors = &mut self.workshop.code.editors;
        if let Some(editor) = editors.remove(old) {
            editors.insert(new.clone(), editor);
        }
        if index == 0 && self.workshop.folder.is_none() {
            self.project.origin = Some(Origin::Path(new));
        }
        self.workshop.save_all(self.project, self.toasts);
        Ok(())
    }

    /// Saves first, so that the file that is put aside holds all that was typed.
    fn delete(&mut self, path: &Path) -> Result<(), Failure> {
        let Some(index) = self.index_of(path) else { return Ok(()) };
        if !self.workshop.save_all(self.project, self.toasts) {
            return Ok(());
        }
        let kept = self.folder.delete(path)?;

        self.workshop.documents.remove(index);
        self.workshop.code.editors.remove(path);
        self.workshop.current = 0;
        self.workshop.is_edited = true;
        self.toasts.tell(format!("Moved to {}", self.folder.name_of(&kept).unwrap_or_default()));
        Ok(())
    }
}
