//! The editor for source text: g1, mlg1, BPF, ByteByteJump and the manifest.
//!
//! The text and its edits are `cartwheel_player::code`'s. Only the lines in view are coloured and painted,
//! so a frame costs the same in a file of any length.

mod assist;
mod bar;
mod commands;
mod completion;
mod files;
mod finding;
mod help;
mod keys;
mod marks;
mod tabs;
mod view;

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use cartwheel_language::Language;
use cartwheel_player::code::CodeEditor;
use cartwheel_source::Place;

use self::assist::{Assistant, Visit};
use self::bar::Bar;
use self::commands::Command;
use self::completion::Completing;
use self::finding::Finder;
pub(super) use self::marks::severity_colour;
use super::Workshop;
use super::layout::Bench;
use crate::base::{Act, Actions, Holder};
use crate::game::{Game, Project, ProjectNews};

/// What the editor keeps from frame to frame.
#[derive(Default)]
pub(super) struct CodePane {
    /// The cursor and the undo steps of each file that has been shown.
    editors: HashMap<PathBuf, CodeEditor>,
    bar: Option<Bar>,
    /// What was clicked in the menu.
    chosen: Option<Command>,
    finder: Finder,
    assistant: Assistant,
    completing: Option<Completing>,
    /// Whether the last thing done was to type, and not to move the cursor or the mouse.
    is_typing: bool,
    /// Where each jump to a definition began.
    trail: Vec<Visit>,
    /// To be selected in the current file, once that is shown.
    wanted: Option<Range<usize>>,
    reveal: Option<Reveal>,
    /// Events that have to wait until the bar has taken those before them.
    deferred: Vec<egui::Event>,
    lines_in_view: usize,
    has_listed_files: bool,
    /// Set by the debugger's key, for the cursor's line.
    pub toggles_breakpoint: bool,
}

/// How the cursor is brought into view.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reveal {
    Just,
    WithContext,
}

pub(super) fn add(app: &mut App) {
    app.add_systems(Update, follow_builds.after(Act::Results));
    files::add(app);
}

fn follow_builds(mut news: MessageReader<ProjectNews>, mut workshop: NonSendMut<Holder<Workshop>>) {
    let is_built = news.read().filter(|news| **news == ProjectNews::Built).count() > 0;
    if let Some(workshop) = workshop.get_mut().filter(|_| is_built) {
        workshop.code.assistant.analysed = None;
    }
}

#[cfg(test)]
impl Workshop {
    pub fn shows_completions(&self) -> bool {
        self.code.completing.as_ref().is_some_and(Completing::is_shown)
    }

    pub fn open_debugger(&mut self) {
        self.shows_debugger = true;
    }
}

impl Workshop {
    /// Shows the place that a message is about, with the cursor there.
    pub(super) fn go_to(&mut self, place: &Place, project: &Project) {
        if self.show_line(place.file.name(), place.line(), project) {
            self.code.wanted = Some(place.span.start..place.span.start);
        }
    }
}

/// What the editor works on in one frame.
struct Desk<'a> {
    workshop: &'a mut Workshop,
    project: &'a Project,
    game: Option<&'a mut Game>,
    actions: &'a mut Actions,
}

impl Desk<'_> {
    fn pane(&mut self) -> &mut CodePane {
        &mut self.workshop.code
    }

    /// The file on show, or the name of a part of the library.
    fn path(&self) -> &Path {
        match &self.workshop.built_in {
            Some(source) => Path::new(source.name()),
            None => self.workshop.documents[self.workshop.current].path().unwrap_or(Path::new("")),
        }
    }

    /// Whether a name in a message or a location is that of the file on show.
    fn is_shown(&self, name: &str) -> bool {
        match &self.workshop.built_in {
            Some(source) => source.name() == name,
            None => self.workshop.find(name, self.project) == Some(self.workshop.current),
        }
    }

    /// The name by which the last good build knows the file on show.
    fn source_name(&self) -> Option<&str> {
        self.project.sources.iter().map(|source| source.name()).find(|name| self.is_shown(name))
    }

    fn comment_mark(&self) -> &'static str {
        // A part of a library has no extension, but begins with a comment.
        match Language::of(self.path(), "") {
            Some(language) => language.comment_prefix(),
            None if self.path().ends_with(cartwheel_pack::MANIFEST_NAME) => "#",
            None if self.workshop.built_in.as_ref().is_some_and(|part| part.text().starts_with("//")) => "//",
            None => ";",
        }
    }

    /// The editor of the file on show, brought up to date with whatever else has changed its text.
    fn editor(&mut self) -> &mut CodeEditor {
        let path = self.path().to_owned();
        let Workshop { code, built_in, documents, current, .. } = &mut *self.workshop;
        let text = built_in.as_ref().map_or(documents[*current].text.as_str(), |source| source.text());

        let editor = code.editors.entry(path).or_insert_with(|| CodeEditor::new(text));
        editor.set_text(text);
        editor
    }

    /// Changes the file on show, unless it is the library's.
    fn edit(&mut self, change: impl FnOnce(&mut CodeEditor)) {
        if self.workshop.built_in.is_some() {
            return;
        }
        let editor = self.editor();
        let (revision, lines, start) = (editor.revision(), editor.line_count(), editor.selection().start);
        change(editor);

        if editor.revision() != revision {
            // The lines from the first that begins at the edit, or after it, have moved.
            let start = start.min(editor.selection().start);
            let first_moved = start.checked_sub(1).map_or(0, |before| editor.line_of(before) + 1);
            let gained = editor.line_count() as i32 - lines as i32;

            let text = editor.text().to_owned();
            self.workshop.documents[self.workshop.current].text = text;
            self.workshop.is_edited = true;
            marks::move_breakpoints(self, first_moved, gained);
        }
        self.pane().reveal = Some(Reveal::Just);
    }

    /// Selects a span of the file on show, and scrolls to it.
    fn select(&mut self, span: Range<usize>) {
        self.editor().select(span);
        self.pane().reveal = Some(Reveal::WithContext);
    }

    fn show_document(&mut self, index: usize) {
        self.stop_completing();
        self.workshop.current = index;
        self.workshop.built_in = None;
    }
}

/// The id that has the focus while keys go to the text.
fn text_id() -> egui::Id {
    egui::Id::new("source text")
}

pub(super) fn editor(ui: &mut Ui, bench: &mut Bench) {
    if bench.workshop.documents.is_empty() {
        ui.weak("This program has no source. `cartwheel disasm` makes one for g1 and BPF; the debugger works without.");
        return;
    }
    let Bench { workshop, project, game, actions, .. } = bench;
    let desk = &mut Desk { workshop, project, game: game.as_deref_mut(), actions };
    if !std::mem::replace(&mut desk.pane().has_listed_files, true) {
        desk.actions.send(files::FileAction::OpenAll);
    }
    if let Some(span) = desk.pane().wanted.take() {
        desk.select(span);
    }
    if std::mem::take(&mut desk.pane().toggles_breakpoint) {
        marks::toggle_breakpoint(desk);
    }

    desk.keep_analysed();

    let has_keyboard = ui.is_enabled() && !desk.workshop.is_playing;
    if has_keyboard {
        keys::take(ui, desk);
    } else {
        ui.memory_mut(|memory| memory.stop_text_input());
    }

    tabs::row(ui, desk);
    bar::show(ui, desk);
    view::show(ui, desk);
    let has_popup = desk.pane().bar.is_some() || desk.shows_completions() || egui::Popup::is_any_open(ui.ctx());
    desk.workshop.holds_escape |= has_popup || desk.pane().assistant.signature.answer.is_some();
}
