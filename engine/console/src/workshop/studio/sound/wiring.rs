//! Tying the sounds into the game: the music file, its include, and the lines of code that play them.

use std::path::PathBuf;

use bevy_egui::egui::{Label, RichText, Ui};
use cartwheel_player::Document;
use cartwheel_studio::project;
use cartwheel_studio::sound::Score;
use egui_phosphor::regular as icon;

use super::Desk;
use crate::ui::theme;
use crate::workshop::WorkshopAction;
use crate::workshop::layout::Bench;
use crate::workshop::studio::commands::Command;
use crate::workshop::studio::offer;

/// The file, beside the entry, that is made for a project's first sound.
const MUSIC_STEM: &str = "music";
const MUSIC_FILE: &str = "music.g1";
/// What a game has to call in each tick.
const UPDATE_CALL: &str = "update_sound()";
const ADD_UPDATE_CALL: Command =
    Command::without_keys(icon::WARNING, "The game is silent until it makes this call once in each tick");

/// Where the music file is, or would be.
fn music_path(bench: &Bench) -> Option<PathBuf> {
    Some(bench.workshop.documents.first()?.path()?.with_file_name(MUSIC_FILE))
}

/// Opens the music file if there is one, even where no build has come as far as reading it. Gives its path.
pub(super) fn open_music_file(bench: &mut Bench) -> Option<PathBuf> {
    let path = music_path(bench)?.canonicalize().ok()?;
    if !bench.workshop.documents.iter().any(|document| document.path() == Some(&path)) {
        let document = Document::load(&path, bench.dirs).inspect_err(|problem| bench.toasts.warn(problem)).ok()?;
        bench.workshop.documents.push(document);
    }
    Some(path)
}

/// Makes the music file if there is none, has the program include it and keep it playing, and gives its path.
pub(super) fn provide_music_file(bench: &mut Bench) -> Option<PathBuf> {
    let path = music_path(bench)?;
    if path.symlink_metadata().is_err() {
        let made = project::create_file(path.parent()?, MUSIC_STEM, "g1", Score::EMPTY.as_bytes());
        made.inspect_err(|problem| bench.toasts.warn(problem)).ok()?;
    }
    let path = open_music_file(bench)?;

    let is_entry = bench.workshop.documents.first().is_some_and(|entry| entry.path() == Some(&path));
    if !is_entry && !bench.project.paths.values().any(|read| *read == path) {
        bench.workshop.edit_entry(|language, text| language.with_include(text, MUSIC_FILE));
        if !calls_update(bench) {
            add_update_call(bench);
        }
        bench.actions.send(WorkshopAction::Save);
    }
    Some(path)
}

/// The line that plays the piece, and whatever stands in the way of hearing it.
pub(super) fn offer_code(ui: &mut Ui, desk: &mut Desk) {
    let line = project::playing(&desk.piece.name, desk.is_song());
    offer::code(ui, &line, desk.bench);
    ui.add_space(6.0);

    if let Some(problem) = desk.problem {
        ui.add(Label::new(RichText::new(problem.to_string()).small().color(theme::ERROR)).truncate());
    } else if !calls_update(desk.bench) && ADD_UPDATE_CALL.labelled(ui, &format!("Add {UPDATE_CALL}"), false) {
        add_update_call(desk.bench);
    }
}

fn calls_update(bench: &Bench) -> bool {
    bench.workshop.documents.iter().any(|document| document.text.contains(UPDATE_CALL))
}

fn add_update_call(bench: &mut Bench) {
    let with_call = |_, text: &str| project::with_call_in_tick(text, UPDATE_CALL).unwrap_or_else(|| text.to_owned());
    bench.workshop.edit_entry(with_call);
    if !calls_update(bench) {
        bench.toasts.warn(format!("The entry file has no tick to add to. Call {UPDATE_CALL} once in each tick"));
    }
}
