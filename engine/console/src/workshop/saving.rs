//! Saving, drafts, packing, and not leaving with unsaved text.

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::*;
use cartwheel_pack::Origin;
use cartwheel_player::Document;
use cartwheel_player::library::{key_of, pack_into};

use super::pages::Unsaved;
use super::{Workshop, WorkshopAction};
use crate::base::{Actions, AskToLeave, Holder, Job, Leave, Profile, Shelved};
use crate::game::{Deck, Project};
use crate::menus::Menus;
use crate::ui::{Notice, Toasts};

/// The most typing that a killed process can lose.
const DRAFT_INTERVAL: Duration = Duration::from_millis(400);

impl Workshop {
    /// Saves every document that needs it, and tells whether all went well.
    pub(super) fn save_all(&mut self, project: &mut Project, toasts: &mut Toasts) -> bool {
        let mut is_saved = self.studio.save_all(toasts);
        for index in 0..self.documents.len() {
            let target = self.target(index);
            let document = &mut self.documents[index];
            let Some(target) = target
                .filter(|target| document.is_modified() || document.path() != target.canonicalize().ok().as_deref())
            else {
                continue;
            };
            match document.save_to(&target) {
                Ok(Some(copy)) => {
                    toasts.warn(format!("Saved {}; what it held is now {}", target.display(), copy.display()))
                }
                Ok(None) => toasts.tell(format!("Saved {}", target.file_name().unwrap_or_default().display())),
                Err(problem) => {
                    toasts.warn(problem);
                    is_saved = false;
                }
            }
        }
        if let Some(path) = self.documents.first().and_then(Document::path).filter(|_| self.folder.is_none()) {
            project.origin = Some(Origin::Path(path.to_owned()));
        }
        self.build(project);
        is_saved
    }

    /// Where a document is saved: a bare IBNIZ program goes where its `\#file` line says.
    fn target(&mut self, index: usize) -> Option<PathBuf> {
        let own = self.documents[index].path().map(PathBuf::from);
        match (&mut self.live, own) {
            (Some(live), None) => Some(live.editor.ensure_file_name().into()),
            (Some(live), Some(own)) if self.folder.is_none() => {
                Some(live.editor.file_name().map_or(own, PathBuf::from))
            }
            (_, own) => own,
        }
    }
}

pub(super) fn save(
    mut requests: MessageReader<WorkshopAction>,
    mut actions: ResMut<Actions>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut project: NonSendMut<Holder<Project>>,
    deck: NonSend<Deck>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    for action in requests.read().cloned() {
        let (Some(workshop), Some(project)) = (workshop.get_mut(), project.get_mut()) else { continue };
        match action {
            WorkshopAction::Save => _ = workshop.save_all(project, &mut toasts),
            WorkshopAction::SaveThen(next) if workshop.save_all(project, &mut toasts) => actions.send(next),
            WorkshopAction::DiscardThen(next) => {
                workshop.documents.iter_mut().for_each(Document::discard);
                workshop.studio.discard();
                actions.send(next);
            }
            WorkshopAction::TakeLabel => {
                let (Some(folder), Some(game)) = (&workshop.folder, deck.get()) else { continue };
                let taken = cartwheel_pack::set_label(folder, game.session.machine().picture());
                toasts.report(taken.map(|()| "This frame is now the label".to_owned()));
                workshop.follow_disk();
            }
            WorkshopAction::Pack => {
                let Some(origin) = project.origin.clone().filter(|_| !workshop.packing.is_pending()) else { continue };
                let (dirs, history, options) =
                    (profile.dirs.clone(), profile.history().clone(), project.options.clone());
                workshop.packing = Job::start(move || pack_into(&dirs, &history, &origin, &options));
            }
            _ => {}
        }
    }
}

pub(super) fn report_pack(
    mut workshop: NonSendMut<Holder<Workshop>>,
    project: NonSend<Holder<Project>>,
    mut profile: ResMut<Profile>,
    mut actions: ResMut<Actions>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
) {
    match workshop.get_mut().and_then(|workshop| workshop.packing.poll()) {
        Some(Ok(path)) => {
            toasts.tell(format!("Packed into the library: {}", path.display()));
            if let Some(Origin::Path(source)) = project.get().and_then(|project| project.origin.as_ref()) {
                let (key, source) =
                    (key_of(&Origin::Path(path.clone())), source.canonicalize().unwrap_or_else(|_| source.clone()));
                profile.change_history(|history| _ = history.sources.insert(key.clone(), source.clone()));
            }
            actions.send(Shelved(path));
        }
        Some(Err(problems)) => menus.open(Notice::new("It was not packed", problems)),
        None => {}
    }
}

/// With unsaved text, a request to leave becomes a question.
pub(super) fn object_to_leaving(
    mut requests: ResMut<Messages<AskToLeave>>,
    workshop: NonSend<Holder<Workshop>>,
    mut menus: ResMut<Menus>,
) {
    if requests.is_empty() || !workshop.get().is_some_and(Workshop::is_modified) {
        return;
    }
    if let Some(AskToLeave(exit)) = requests.drain().last() {
        menus.close_all();
        menus.open(Unsaved(exit));
    }
}

pub(super) fn keep_drafts(
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut leaving: MessageReader<Leave>,
    time: Res<Time<Real>>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
    mut due: Local<Duration>,
) {
    let is_due = leaving.read().count() > 0 || time.elapsed() >= *due;
    let Some(workshop) = workshop.get_mut().filter(|_| is_due) else { return };
    *due = time.elapsed() + DRAFT_INTERVAL;

    for problem in workshop.documents.iter_mut().filter_map(|document| document.keep_draft().err()) {
        toasts.warn(format!("no draft is being kept: {problem}"));
    }

    let copies: Vec<PathBuf> = workshop.documents.iter_mut().flat_map(Document::take_recovered_copies).collect();
    if !copies.is_empty() {
        menus.open(recovery_notice(&copies));
    }
}

/// Says where the drafts went that are not in the editor.
pub(super) fn recovery_notice(copies: &[PathBuf]) -> Notice {
    let names: Vec<String> = copies.iter().map(|copy| copy.display().to_string()).collect();
    let text = "Several windows left unsaved work behind. The latest is in the editor, and the rest is in";
    Notice::new("Unsaved work is back", format!("{text}\n\n{}", names.join("\n")))
}
