//! The bar above the text, which asks for something: words to find, a line, or a file's name.

use std::path::PathBuf;

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Id, Key, Modifiers, Response, TextEdit, Ui};
use egui_phosphor::regular as icon;

use super::files::FileAction;
use super::{Desk, finding, text_id};
use crate::workshop::form::tool;

const FIELD_WIDTH: f32 = 200.0;

/// What the bar is asking for, with the answer so far.
pub(super) enum Bar {
    /// The answers are the `Finder`'s, as they outlast the bar.
    Find,
    Line(String),
    NewFile(String),
    Rename(PathBuf, String),
}

/// The id of the bar's first field.
pub(super) fn field_id() -> Id {
    Id::new("code bar")
}

/// Opens the bar with all of its field selected, so that typing replaces that.
pub(super) fn open(ui: &Ui, desk: &mut Desk, bar: Bar) {
    let length = match &bar {
        Bar::Find => &desk.workshop.code.finder.search.text,
        Bar::Line(text) | Bar::NewFile(text) | Bar::Rename(_, text) => text,
    }
    .chars()
    .count();
    let mut state = egui::text_edit::TextEditState::default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(length))));
    state.store(ui.ctx(), field_id());

    desk.pane().finder.shows_replacement &= matches!(bar, Bar::Find);
    desk.pane().bar = Some(bar);
    ui.memory_mut(|memory| memory.request_focus(field_id()));
}

pub(super) fn close(ui: &Ui, desk: &mut Desk) {
    desk.pane().bar = None;
    ui.memory_mut(|memory| memory.request_focus(text_id()));
}

/// Handles Enter, Esc, and Tab between finding and replacing.
pub(super) fn press(ui: &Ui, desk: &mut Desk, key: Key, held: Modifiers) {
    if key == Key::Tab {
        return finding::change_field(ui);
    }
    match desk.pane().bar.take().filter(|_| key == Key::Enter) {
        Some(Bar::Find) => {
            desk.pane().bar = Some(Bar::Find);
            return finding::enter(ui, desk, held);
        }
        Some(Bar::Line(typed)) => go_to_line(desk, &typed),
        Some(Bar::NewFile(name)) => desk.actions.send(FileAction::Create(name)),
        Some(Bar::Rename(path, name)) => desk.actions.send(FileAction::Rename(path, name)),
        None => {}
    }
    close(ui, desk);
}

/// Takes `LINE` or `LINE:COLUMN`, as messages write them.
fn go_to_line(desk: &mut Desk, typed: &str) {
    let mut numbers = typed.split(':').map_while(|number| number.trim().parse::<usize>().ok());
    let Some(line) = numbers.next() else { return };
    let column = numbers.next().unwrap_or(1);
    let position = desk.editor().position_at(line.saturating_sub(1), column.saturating_sub(1));
    desk.select(position..position);
}

pub(super) fn field(ui: &mut Ui, id: Id, text: &mut String, hint: &str, width: f32) -> Response {
    ui.add(TextEdit::singleline(text).id(id).hint_text(hint).desired_width(width).margin(egui::vec2(7.0, 4.0)))
}

pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    let lines = format!("1 to {}", desk.editor().line_count());
    let (question, text, hint, answer) = match &mut desk.pane().bar {
        None => return,
        Some(Bar::Find) => return finding::rows(ui, desk),
        Some(Bar::Line(text)) => ("Go to line", text, lines.as_str(), "Go"),
        Some(Bar::NewFile(text)) => ("New file", text, "its name", "Make it"),
        Some(Bar::Rename(_, text)) => ("Rename to", text, "its new name", "Rename"),
    };

    let row = ui.horizontal(|ui| {
        ui.label(question);
        field(ui, field_id(), text, hint, FIELD_WIDTH.min(ui.available_width() * 0.5));
        let is_accepted = ui.button(answer).on_hover_text("Enter").clicked();
        let is_dismissed = tool(ui, icon::X, "Close", false, "Esc").clicked();
        is_accepted.then_some(Key::Enter).or(is_dismissed.then_some(Key::Escape))
    });
    if let Some(key) = row.inner {
        press(ui, desk, key, Modifiers::NONE);
    }
}
