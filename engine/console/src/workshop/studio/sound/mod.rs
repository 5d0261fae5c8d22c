//! The sound and music editor.
//!
//! Its files are source, which the code editor has open too. Each edit goes straight into that document's text, so
//! there is one copy to save and to keep a draft of. A change made to the text there arrives here as a step.

mod controls;
mod desk;
mod effect;
mod keyboard;
mod list;
mod roll;
mod roll_paint;
mod roll_view;
mod song;
mod voices;
mod wiring;

use std::path::{Path, PathBuf};

use bevy_egui::egui::{Align, Color32, Layout, Ui};
use cartwheel_machine::FRAME_RATE;
use cartwheel_studio::History;
use cartwheel_studio::sound::{Jukebox, PlayError, Score, Step};

use self::desk::{Desk, Piece};
use self::keyboard::Keyboard;
use super::{Editor, commands};
use crate::ui::theme;
use crate::workshop::layout::Bench;

/// The cell in which g1 gives a program its tick rate.
const TICK_RATE_CELL: usize = 11;
const VOICE_COLOURS: [Color32; 4] = [theme::ACCENT, theme::CYAN, theme::GREEN, theme::PINK];

/// One of the project's g1 sources.
struct Source {
    path: PathBuf,
    history: History<Score>,
}

/// The Sound tab.
#[derive(Default)]
pub(super) struct SoundEditor {
    sources: Vec<Source>,
    piece: Option<Piece>,
    jukebox: Jukebox,
    keyboard: Keyboard,
    /// The steps last copied, for where the system has no clipboard.
    clipboard: Vec<Step>,
    /// Why the last sound was not played.
    problem: Option<PlayError>,
    was_shown: bool,
}

impl Editor for SoundEditor {
    fn tend(&mut self, bench: &mut Bench, is_shown: bool) {
        if !is_shown || bench.workshop.is_playing {
            self.jukebox.stop();
        }
        if is_shown && !self.was_shown {
            wiring::open_music_file(bench);
        }
        self.was_shown = is_shown;

        if is_shown {
            self.read_documents(bench);
            self.settle_piece();
            let rate = bench.game.as_ref().and_then(|game| game.session.machine().peek(TICK_RATE_CELL));
            self.jukebox.tick_rate =
                rate.and_then(|rate| rate.try_into().ok()).filter(|&rate| rate > 0).unwrap_or(FRAME_RATE);
        }
    }

    fn main(&mut self, ui: &mut Ui, bench: &mut Bench) {
        match self.desk(bench) {
            Some(mut desk) => {
                commands::footer(ui, "sound status", commands::SIDE, |ui| status_bar(ui, &mut desk));
                if desk.is_song() { song::show(ui, &mut desk) } else { effect::show(ui, &mut desk) }
            }
            None => list::invite(ui, self, bench),
        }
        self.finish(ui, bench);
    }

    fn side(&mut self, ui: &mut Ui, bench: &mut Bench) {
        if self.piece.is_some() {
            list::show(ui, self, bench);
        }
        if let Some(mut desk) = self.desk(bench).filter(Desk::is_song) {
            voices::instrument(ui, &mut desk);
        }
        self.finish(ui, bench);
    }

    fn holds_escape(&self) -> bool {
        self.jukebox.position().is_some() || self.piece.as_ref().is_some_and(|piece| piece.roll.selection().is_some())
    }

    fn takes_speaker(&self) -> bool {
        true
    }

    fn samples(&mut self) -> Option<Vec<i16>> {
        let score = self.sources[self.piece.as_ref()?.source].history.content();
        self.jukebox.next_frame(score).map_err(|problem| self.problem = Some(problem)).ok()?
    }
}

impl SoundEditor {
    fn desk<'a, 'b>(&'a mut self, bench: &'a mut Bench<'b>) -> Option<Desk<'a, 'b>> {
        let Self { sources, piece, jukebox, keyboard, clipboard, problem, .. } = self;
        let piece = piece.as_mut()?;
        let Source { path, history } = &mut sources[piece.source];
        Some(Desk { history, piece, jukebox, keyboard, clipboard, problem, path, bench })
    }

    /// Takes in the text of each g1 source that is new, or has been changed elsewhere.
    fn read_documents(&mut self, bench: &Bench) {
        let mut has_news = false;
        for document in &bench.workshop.documents {
            let is_g1 = |path: &&Path| path.extension().is_some_and(|found| found.eq_ignore_ascii_case("g1"));
            let Some(path) = document.path().filter(is_g1) else { continue };
            match self.sources.iter_mut().find(|source| source.path == path) {
                Some(source) if source.history.content().text() == document.text => continue,
                Some(source) => source.history.edit(|score| *score = Score::new(&document.text)),
                None => self
                    .sources
                    .push(Source { path: path.to_owned(), history: History::new(Score::new(&document.text)) }),
            }
            has_news = true;
        }

        // A file may have been renamed or deleted in the code editor.
        let is_open = |source: &Source| bench.workshop.documents.iter().any(|open| open.path() == Some(&source.path));
        if !self.sources.iter().all(is_open) {
            self.sources.retain(is_open);
            self.piece = None;
        }
        if has_news {
            self.share_neighbours();
        }
    }

    fn share_neighbours(&mut self) {
        self.jukebox.neighbours = self.sources.iter().map(|source| source.history.content().clone()).collect();
    }

    /// Opens the first song or effect, if the open one is no more.
    fn settle_piece(&mut self) {
        let first_in = |source: &Source| {
            let score = source.history.content();
            let first_song = score.songs().next().map(|(name, _)| name);
            first_song.or(score.effects().next().map(|(name, _)| name)).map(str::to_owned)
        };
        let exists = |piece: &Piece| self.sources[piece.source].history.content().duration(&piece.name) > 0;
        if self.piece.as_ref().is_some_and(exists) {
            return;
        }

        // The same file first, so that Undo is still there for whatever has just been removed.
        let mut order = self.piece.take().map(|piece| piece.source).into_iter().chain(0..self.sources.len());
        if let Some((source, name)) = order.find_map(|index| Some((index, first_in(&self.sources[index])?))) {
            self.open(source, name);
        }
    }

    fn open(&mut self, source: usize, name: String) {
        let mut piece = Piece::new(source, name);
        let song = self.sources[source].history.content().song(&piece.name);
        piece.voice = song.and_then(|song| song.iter().position(Option::is_some)).unwrap_or(0);

        self.jukebox.stop();
        (self.jukebox.muted, self.jukebox.solo, self.problem) = Default::default();
        self.piece = Some(piece);
        self.share_neighbours();
    }

    /// The source that a new sound goes into: that of the open one, or else the project's music file.
    fn source_for_new(&mut self, bench: &mut Bench) -> Option<usize> {
        if let Some(piece) = &self.piece {
            return Some(piece.source);
        }
        let path = wiring::provide_music_file(bench)?;
        self.read_documents(bench);
        self.sources.iter().position(|source| source.path == path)
    }

    /// Closes the gesture unless the pointer is still down, and puts the edits into the documents' text.
    fn finish(&mut self, ui: &Ui, bench: &mut Bench) {
        let is_dragging = ui.input(|input| input.pointer.any_down());
        for Source { path, history } in &mut self.sources {
            if !is_dragging {
                history.finish();
            }
            let document = bench.workshop.documents.iter_mut().find(|document| document.path() == Some(path));
            if let Some(document) = document.filter(|document| document.text != history.content().text()) {
                history.content().text().clone_into(&mut document.text);
                bench.workshop.wants_swap = true;
            }
        }
        self.settle_piece();
    }
}

fn status_bar(ui: &mut Ui, desk: &mut Desk) {
    commands::bar(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            roll::keyboard_buttons(ui, desk);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| wiring::offer_code(ui, desk));
        });
    });
}
