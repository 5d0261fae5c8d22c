//! What is drawn on and beside source lines: errors, the current line, line numbers and breakpoints.

use std::collections::BTreeSet;
use std::ops::Range;

use bevy_egui::egui::text_edit::TextEditOutput;
use bevy_egui::egui::{self, Align2, Color32, Rect, Sense, Stroke, Ui, pos2, vec2};
use cartwheel_machine::Location;
use cartwheel_source::{Diagnostic, Diagnostics, Severity};

use crate::game::Game;
use crate::ui::theme;

pub(super) const GUTTER: f32 = 58.0;

pub(super) fn severity_colour(diagnostic: &Diagnostic) -> Color32 {
    if diagnostic.severity == Severity::Error { theme::ERROR } else { theme::ACCENT }
}

/// The laid-out lines of the editor, which never wraps.
pub(super) struct Lines<'a> {
    pub output: &'a TextEditOutput,
    pub ui: &'a Ui,
}

impl Lines<'_> {
    pub fn rect(&self, line: usize) -> Option<Rect> {
        Some(self.output.galley.rows.get(line.checked_sub(1)?)?.rect().translate(self.output.galley_pos.to_vec2()))
    }

    /// Marks what concerns the file that `is_here`, one thing a line. Gives the bands to paint behind the text.
    pub fn mark_all(
        &self,
        diagnostics: &Diagnostics,
        game: Option<&Game>,
        is_here: impl Fn(&str) -> bool,
    ) -> Vec<egui::Shape> {
        let mut marked = BTreeSet::new();
        let firsts = diagnostics.iter().filter(|diagnostic| {
            diagnostic.place.as_ref().is_some_and(|place| is_here(place.file.name()) && marked.insert(place.line()))
        });
        let mut bands: Vec<_> = firsts.filter_map(|diagnostic| self.mark_diagnostic(diagnostic)).collect();
        bands.extend(
            game.and_then(|game| self.mark_stop(game, |at| is_here(&at.file) && !marked.contains(&(at.line as usize)))),
        );
        bands
    }

    fn mark_diagnostic(&self, diagnostic: &Diagnostic) -> Option<egui::Shape> {
        // Marks from an older text would sit on the wrong words.
        let place = diagnostic.place.as_ref().filter(|place| place.file.text() == self.output.galley.text())?;
        let line = place.file.line_span(place.line());
        let column = |offset: usize| place.file.text()[line.start..offset.min(line.end)].chars().count();
        self.mark(
            place.line(),
            Some(column(place.span.start)..column(place.span.end)),
            &diagnostic.message,
            severity_colour(diagnostic),
        )
    }

    /// Marks the line at which the program is held or has faulted.
    fn mark_stop(&self, game: &Game, is_free: impl Fn(&Location) -> bool) -> Option<egui::Shape> {
        let fault = game.session.fault();
        let at = game.session.machine().location().filter(|at| (game.is_held || fault.is_some()) && is_free(at))?;
        let cause = fault.as_deref().map_or("", |fault| fault.strip_prefix(&format!("{at}: ")).unwrap_or(fault));
        self.mark(at.line as usize, None, cause, if fault.is_some() { theme::ERROR } else { theme::CYAN })
    }

    /// Underlines some columns and writes `message` after the line. Gives the band to paint behind it.
    fn mark(&self, line: usize, columns: Option<Range<usize>>, message: &str, colour: Color32) -> Option<egui::Shape> {
        let (rect, painter) = (self.rect(line)?, self.ui.painter());
        if let Some(columns) = columns {
            let x = |column: usize| rect.left() + self.output.galley.rows[line - 1].x_offset(column.into());
            painter.hline(
                x(columns.start)..=x(columns.end).max(x(columns.start) + 6.0),
                rect.bottom(),
                Stroke::new(2.0, colour),
            );
        }
        painter.text(rect.right_center() + vec2(22.0, 0.0), Align2::LEFT_CENTER, message, theme::text(12.5), colour);
        Some(egui::Shape::rect_filled(
            Rect::from_x_y_ranges(self.ui.clip_rect().x_range(), rect.y_range()),
            0,
            colour.gamma_multiply(0.16),
        ))
    }

    /// Line numbers, where a click sets a breakpoint in the source of this name.
    pub fn gutter(&self, mut debugged: Option<(&str, &mut Game)>) {
        let (clip, painter) = (self.ui.clip_rect(), self.ui.painter());
        let first = self.output.galley.rows.partition_point(|row| self.output.galley_pos.y + row.max_y() < clip.top());
        for (line, rect) in
            (first + 1..).map_while(|line| Some((line, self.rect(line).filter(|rect| rect.top() < clip.bottom())?)))
        {
            let cell = Rect::from_x_y_ranges(rect.left() - GUTTER..=rect.left() - 8.0, rect.y_range());
            painter.text(
                cell.right_center() - vec2(4.0, 0.0),
                Align2::RIGHT_CENTER,
                line,
                theme::code(12.0),
                theme::FAINT.gamma_multiply(0.7),
            );
            let Some((name, game)) = &mut debugged else { continue };
            let location = Location { file: (*name).into(), line: line as u32 };
            let response = self
                .ui
                .interact(cell, self.ui.id().with(line), Sense::CLICK)
                .on_hover_cursor(egui::CursorIcon::PointingHand);
            let is_set = game.session.breakpoints.lines.contains(&location);
            if is_set || response.hovered() {
                painter.circle_filled(
                    pos2(cell.left() + 10.0, cell.center().y),
                    4.5,
                    theme::ERROR.gamma_multiply(if is_set { 1.0 } else { 0.4 }),
                );
            }
            if response.clicked() {
                game.session.breakpoints.toggle(location);
            }
        }
    }
}
