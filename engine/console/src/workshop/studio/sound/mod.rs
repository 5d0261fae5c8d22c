//! The sound and music editor.
//!
//! Its files are source, which the code editor has open too. Each edit goes straight into that document's text, so
//! there is one copy to save and to keep a draft of. A change made to the text there arrives here as a step.

mod controls;
mod effect;
mod keyboard;
mod list;
mod roll;
mod roll_view;
mod song;
mod voices;

use std::path::{Path, PathBuf};

use bevy_egui::egui::{Align, Color32, Frame, Label, Layout, Panel, RichText, Ui};
use cartwheel_machine::FRAME_RATE;
use cartwheel_player::Document;
use cartwheel_studio::sound::{Jukebox, Part, PlayError, Roll, Score, Step};
use cartwheel_studio::{History, project};
use egui_phosphor::regular as icon;

use self::effect::Waveform;
use self::keyboard::Keyboard;
use self::roll_view::RollView;
use super::{Editor, commands, offer};
use crate::ui::theme;
use crate::workshop::layout::Bench;
use crate::workshop::{WorkshopAction, manifest};

/// The file that is made for a project's first sound.
const MUSIC_STEM: &str = "music";
/// What a game has to call in each tick.
const UPDATE_CALL: &str = "update_sound()";
/// The cell in which g1 gives a program its tick rate.
const TICK_RATE_CELL: usize = 11;
const VOICE_COLOURS: [Color32; 4] = [theme::ACCENT, theme::CYAN, theme::GREEN, theme::PINK];

/// One of the project's g1 sources.
struct Source {
    path: PathBuf,
    history: History<Score>,
}

/// The song or effect that is open, and how it is being edited.
struct Piece {
    /// Its source's index.
    source: usize,
    name: String,
    /// The voice of a song that the roll shows.
    voice: usize,
    roll: Roll,
    view: RollView,
    waveform: Waveform,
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
}

/// What the editor's parts work on in one frame.
struct Desk<'a, 'b> {
    history: &'a mut History<Score>,
    piece: &'a mut Piece,
    jukebox: &'a mut Jukebox,
    keyboard: &'a mut Keyboard,
    clipboard: &'a mut Vec<Step>,
    problem: &'a mut Option<PlayError>,
    /// The file of `history`.
    path: &'a Path,
    bench: &'a mut Bench<'b>,
}

impl Piece {
    fn new(source: usize, name: String) -> Self {
        Self { source, name, voice: 0, roll: Roll::default(), view: RollView::default(), waveform: Waveform::default() }
    }
}

impl Desk<'_, '_> {
    fn score(&self) -> &Score {
        self.history.content()
    }

    fn is_song(&self) -> bool {
        self.score().song(&self.piece.name).is_some()
    }

    /// The track in the roll, if the voice has one that we understand.
    fn part(&self) -> Option<Part> {
        let name = &self.piece.name;
        let part = match self.score().song(name) {
            Some(song) => Part { song: Some(name.clone()), track: song[self.piece.voice].clone()? },
            None => Part { song: None, track: name.clone() },
        };
        self.score().track(&part.track).is_some().then_some(part)
    }

    /// The tick of this piece that is playing, within its length.
    fn playhead(&self) -> Option<u32> {
        let (_, tick) = self.jukebox.position().filter(|(name, _)| *name == self.piece.name)?;
        let duration = self.score().duration(&self.piece.name).max(1);
        let repeats = self.score().parts(&self.piece.name).iter().any(|track| track.repeats);
        Some(if repeats { tick % duration } else { tick.min(duration) })
    }

    /// Sounds a note on the roll's instrument.
    fn try_step(&mut self, step: Option<Step>) {
        let track = self.part().and_then(|part| self.history.content().track(&part.track));
        if let (Some(step), Some(track)) = (step, track) {
            *self.problem = self.jukebox.try_step(self.history.content(), track.instrument.as_deref(), step).err();
        }
    }

    /// Adds to the open gesture a change that may need new names. [`SoundEditor::finish`] closes it.
    fn change<T>(&mut self, change: impl FnOnce(&mut Score, &dyn Fn(&str) -> bool) -> T) -> T {
        let (bench, path) = (&*self.bench, self.path);
        self.history.extend(|score| change(score, &|name| offer::has_name_outside(bench, Some(path), name)))
    }
}

impl Editor for SoundEditor {
    fn tend(&mut self, bench: &mut Bench, is_shown: bool) {
        if !is_shown || bench.workshop.is_playing {
            self.jukebox.stop();
        }
        if is_shown {
            self.read_documents(bench);
            self.settle_piece();
            let rate = bench.game.as_ref().and_then(|game| game.session.machine().peek(TICK_RATE_CELL));
            self.jukebox.tick_rate =
                rate.and_then(|rate| rate.try_into().ok()).filter(|&rate| rate > 0).unwrap_or(FRAME_RATE);
        }
    }

    fn main(&mut self, ui: &mut Ui, bench: &mut Bench) {
        let is_bare = bench.workshop.folder.is_none();
        match self.desk(bench) {
            Some(mut desk) => {
                let status =
                    Panel::bottom("sound status").frame(Frame::new()).show_separator_line(false).resizable(false);
                status.show(ui, |ui| status_bar(ui, &mut desk));
                if desk.is_song() { song::show(ui, &mut desk) } else { effect::show(ui, &mut desk) }
            }
            None if is_bare => manifest::offer_project(ui, bench),
            None => list::invite(ui, self, bench),
        }
        self.finish(ui, bench);
    }

    fn side(&mut self, ui: &mut Ui, bench: &mut Bench) {
        if let Some(mut desk) = self.desk(bench).filter(Desk::is_song) {
            voices::instrument(ui, &mut desk);
        }
        if self.piece.is_some() {
            list::show(ui, self, bench);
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
        let Self { sources, piece, jukebox, keyboard, clipboard, problem } = self;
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
        let names_in = |source: &Source| -> Vec<String> {
            let score = source.history.content();
            score
                .songs()
                .map(|(name, _)| name)
                .chain(score.effects().map(|(name, _)| name))
                .map(str::to_owned)
                .collect()
        };
        let exists = |piece: &Piece| self.sources[piece.source].history.content().duration(&piece.name) > 0;
        if self.piece.as_ref().is_some_and(exists) {
            return;
        }

        // The same file first, so that Undo is still there for whatever has just been removed.
        let mut order = self.piece.take().map(|piece| piece.source).into_iter().chain(0..self.sources.len());
        if let Some((source, name)) =
            order.find_map(|index| Some((index, names_in(&self.sources[index]).into_iter().next()?)))
        {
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

    /// The source that a new sound goes into. A project without one gets a file, which its program then includes.
    fn source_for_new(&mut self, bench: &mut Bench) -> Option<usize> {
        let is_for_music = |source: &Source| source.path.file_stem().is_some_and(|stem| stem == MUSIC_STEM);
        let known =
            self.piece.as_ref().map(|piece| piece.source).or_else(|| self.sources.iter().position(is_for_music));
        if known.is_some() {
            return known;
        }

        let folder = bench.workshop.folder.clone()?;
        let name = project::create_file(&folder, MUSIC_STEM, "g1", Score::EMPTY.as_bytes());
        let name = name.inspect_err(|problem| bench.toasts.warn(problem)).ok()?;
        let document = Document::load(&folder.join(&name), bench.dirs);
        bench.workshop.documents.push(document.inspect_err(|problem| bench.toasts.warn(problem)).ok()?);

        bench.workshop.edit_entry(|language, text| language.with_include(text, &name));
        if !calls_update(bench) {
            add_update_call(bench);
        }
        bench.actions.send(WorkshopAction::Save);
        self.read_documents(bench);
        self.sources.len().checked_sub(1)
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

fn calls_update(bench: &Bench) -> bool {
    bench.workshop.documents.iter().any(|document| document.text.contains(UPDATE_CALL))
}

fn add_update_call(bench: &mut Bench) {
    bench
        .workshop
        .edit_entry(|_, text| project::with_call_in_tick(text, UPDATE_CALL).unwrap_or_else(|| text.to_owned()));
}

fn status_bar(ui: &mut Ui, desk: &mut Desk) {
    ui.add_space(4.0);
    commands::bar(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            roll::keyboard_buttons(ui, desk);
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| offer_code(ui, desk));
        });
    });
}

/// The line that plays the piece, and whatever stands in the way of hearing it.
fn offer_code(ui: &mut Ui, desk: &mut Desk) {
    let line = project::playing(&desk.piece.name, desk.is_song());
    offer::code(ui, &line, desk.bench);
    ui.add_space(6.0);

    if let Some(problem) = desk.problem {
        ui.add(Label::new(RichText::new(problem.to_string()).small().color(theme::ERROR)).truncate());
    } else if !calls_update(desk.bench) {
        let label = format!("Add {UPDATE_CALL} to the tick");
        let hint = "The game is silent until it makes this call once in each tick";
        if commands::Command::without_keys(icon::WARNING, hint).labelled(ui, &label, false) {
            add_update_call(desk.bench);
        }
    }
}
