//! What is drawn on and beside source lines: errors, the current line, line numbers and breakpoints.

use std::collections::BTreeSet;

use bevy_egui::egui::{self, Align2, Color32, Sense, Stroke, Ui, pos2, vec2};
use cartwheel_machine::Location;
use cartwheel_player::code::CodeEditor;
use cartwheel_source::{Diagnostic, Severity};

use super::Desk;
use super::view::Grid;
use crate::ui::theme;

pub fn severity_colour(diagnostic: &Diagnostic) -> Color32 {
    if diagnostic.severity == Severity::Error { theme::ERROR } else { theme::ACCENT }
}

/// Marks what concerns the lines in view, one thing a line.
pub(super) fn bands(ui: &Ui, grid: &Grid, desk: &mut Desk) {
    let mut marked = BTreeSet::new();
    let project = desk.project;
    for diagnostic in project.diagnostics.iter() {
        let Some(place) = diagnostic.place.as_ref().filter(|place| grid.lines.contains(&(place.line() - 1))) else {
            continue;
        };
        // Marks from an older text would sit on the wrong words.
        if !desk.is_shown(place.file.name())
            || place.file.text() != desk.editor().text()
            || !marked.insert(place.line())
        {
            continue;
        }
        let (editor, colour) = (desk.editor(), severity_colour(diagnostic));
        band(ui, grid, editor, place.line() - 1, &diagnostic.message, colour);
        if let Some(words) = grid.cover(editor, &place.span).first() {
            let reach = words.left()..=words.right().max(words.left() + 6.0);
            ui.painter_at(grid.area).hline(reach, words.bottom(), Stroke::new(2.0, colour));
        }
    }

    if let Some((line, cause, colour)) = stop(desk).filter(|(line, ..)| !marked.contains(line)) {
        band(ui, grid, desk.editor(), line.saturating_sub(1), &cause, colour);
    }
}

/// The line of this file at which the program is held or has faulted, with the cause and its colour.
fn stop(desk: &Desk) -> Option<(usize, String, Color32)> {
    let game = desk.game.as_ref()?;
    let machine = game.session.machine();
    let Some(fault) = game.session.fault() else {
        let at = machine.location().filter(|at| game.is_held && desk.is_shown(&at.file))?;
        return Some((at.line as usize, String::new(), theme::CYAN));
    };

    let at = machine.location().filter(|at| desk.is_shown(&at.file))?;
    let cause = fault.strip_prefix(&format!("{at}: ")).unwrap_or(&fault);
    Some((at.line as usize, cause.to_owned(), theme::ERROR))
}

/// Tints a line, and writes `message` after its end.
fn band(ui: &Ui, grid: &Grid, editor: &CodeEditor, line: usize, message: &str, colour: Color32) {
    ui.painter().rect_filled(grid.band(line), 0, colour.gamma_multiply(0.2));
    let after = grid.caret(editor, editor.line_span(line).end).right_center() + vec2(22.0, 0.0);
    ui.painter_at(grid.area).text(after, Align2::LEFT_CENTER, message, theme::text(12.5), colour);
}

/// Line numbers, where a click sets a breakpoint.
pub(super) fn gutter(ui: &Ui, grid: &Grid, desk: &mut Desk) {
    let editor = desk.editor();
    let cursor_line = editor.line_of(editor.cursor());
    for line in grid.lines.clone() {
        let at = pos2(grid.gutter.right() - 10.0, grid.band(line).center().y);
        let colour = if line == cursor_line { theme::DIM } else { theme::FAINT.gamma_multiply(0.7) };
        ui.painter().text(at, Align2::RIGHT_CENTER, line + 1, theme::code(12.0), colour);
    }

    let Some(name) = desk.source_name().map(str::to_owned) else { return };
    let Some(breakpoints) = desk.game.as_mut().map(|game| &mut game.session.breakpoints) else { return };
    let location = |line: usize| Location { file: name.as_str().into(), line: line as u32 + 1 };
    let response = ui.interact(grid.gutter, ui.id().with("gutter"), Sense::CLICK);
    let hovered = response.hover_pos().map(|point| grid.cell_at(point).0).filter(|line| grid.lines.contains(line));
    if let Some(line) = hovered {
        ui.ctx().set_cursor_icon(egui::CursorIcon::PointingHand);
        if response.clicked() {
            breakpoints.toggle(location(line));
        }
    }

    for line in grid.lines.clone() {
        let is_set = breakpoints.lines.contains(&location(line));
        if is_set || hovered == Some(line) {
            let centre = pos2(grid.gutter.left() + 11.0, grid.band(line).center().y);
            ui.painter().circle_filled(centre, 4.5, theme::ERROR.gamma_multiply(if is_set { 1.0 } else { 0.4 }));
        }
    }
}

/// Sets or clears the breakpoint on the cursor's line.
pub(super) fn toggle_breakpoint(desk: &mut Desk) {
    let editor = desk.editor();
    let line = editor.line_of(editor.cursor()) as u32 + 1;
    let location = desk.source_name().map(|name| Location { file: name.into(), line });
    if let (Some(location), Some(game)) = (location, &mut desk.game) {
        game.session.breakpoints.toggle(location);
    }
}

/// Keeps breakpoints by their code when the lines from `first`, counted from 0, have moved down by `gained`.
pub(super) fn move_breakpoints(desk: &mut Desk, first: usize, gained: i32) {
    let Some(name) = desk.source_name().filter(|_| gained != 0).map(str::to_owned) else { return };
    let Some(game) = &mut desk.game else { return };
    let moved = |mut at: Location| {
        if *at.file == *name && at.line as usize > first {
            at.line = at.line.checked_add_signed(gained).filter(|&line| line as usize > first)?;
        }
        Some(at)
    };
    let lines = &mut game.session.breakpoints.lines;
    *lines = std::mem::take(lines).into_iter().filter_map(moved).collect();
}
