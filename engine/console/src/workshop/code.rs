//! The editor for the assemblers' source, with errors, breakpoints and the current line marked.

use std::ops::Range;

use bevy_egui::egui::cache::{ComputerMut, FrameCache};
use bevy_egui::egui::text::{CCursor, CCursorRange, LayoutJob};
use bevy_egui::egui::text_edit::TextEditOutput;
use bevy_egui::egui::{self, Align2, Color32, Rect, RichText, Sense, Stroke, TextFormat, Ui, pos2, vec2};
use cartwheel_machine::Location;
use cartwheel_pack::MANIFEST_NAME;
use cartwheel_source::{Diagnostic, Severity};

use super::Workshop;
use super::highlight::line_colours;
use crate::game::{Game, Project};
use crate::ui::theme;

const FONT_SIZE: f32 = 14.0;
const LINE_HEIGHT: f32 = 18.0;
const GUTTER: f32 = 58.0;

#[derive(Default)]
struct Highlighter;

impl ComputerMut<(&str, char), LayoutJob> for Highlighter {
    fn compute(&mut self, (text, comment_mark): (&str, char)) -> LayoutJob {
        let format = |colour| TextFormat {
            line_height: Some(LINE_HEIGHT),
            ..TextFormat::simple(theme::code(FONT_SIZE), colour)
        };
        let mut job = LayoutJob::default();
        for line in text.split_inclusive('\n') {
            for (span, colour) in line_colours(line, comment_mark) {
                job.append(&line[span], 0.0, format(colour));
            }
        }
        if job.is_empty() {
            job.append("", 0.0, format(theme::TEXT));
        }
        job
    }
}

pub(super) fn severity_colour(diagnostic: &Diagnostic) -> Color32 {
    if diagnostic.severity == Severity::Error { theme::ERROR } else { theme::ACCENT }
}

pub(super) fn editor(ui: &mut Ui, workshop: &mut Workshop, project: &Project, game: Option<&mut Game>) {
    if workshop.documents.is_empty() {
        ui.weak("This program has no source. `cartwheel disasm` makes one for g1 and BPF; the debugger works without.");
        return;
    }
    file_tabs(ui, workshop);
    let index = workshop.current;
    let path = workshop.documents[index].path().map(std::path::PathBuf::from).unwrap_or_default();
    let comment_mark = if path.ends_with(MANIFEST_NAME) { '#' } else { ';' };
    let id = egui::Id::new(("source", &path));
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _wrap: f32| {
        let job = ui.memory_mut(|memory| {
            memory.caches.cache::<FrameCache<LayoutJob, Highlighter>>().get((text.as_str(), comment_mark)).clone()
        });
        ui.painter().layout_job(job)
    };
    ui.painter().rect_filled(ui.available_rect_before_wrap(), 6, theme::INK);
    egui::ScrollArea::both().id_salt(id).auto_shrink(false).show(ui, |ui| {
        let bands = ui.painter().add(egui::Shape::Noop);
        let margin = egui::Margin { left: GUTTER as i8, right: 8, top: 8, bottom: 8 };
        let edit = egui::TextEdit::multiline(&mut workshop.documents[index].text)
            .id(id)
            .code_editor()
            .font(theme::code(FONT_SIZE));
        let edit = edit
            .frame(egui::Frame::new().inner_margin(margin))
            .min_size(ui.available_size())
            .desired_width(f32::INFINITY);
        let mut output = edit.layouter(&mut layouter).show(ui);
        if output.response.changed() {
            workshop.is_edited = true;
            keep_indent(ui, &mut workshop.documents[index].text, &mut output, id);
        }
        if workshop.is_playing || !ui.is_enabled() {
            output.response.surrender_focus();
        } else if ui.memory(|memory| memory.focused().is_none()) {
            output.response.request_focus();
        }
        let lines = Lines { output: &output, ui };
        if let Some(rect) = workshop.jump.take().and_then(|line| lines.rect(line)) {
            ui.scroll_to_rect(rect.with_max_x(rect.left()).expand2(vec2(GUTTER, 80.0)), None);
        }
        let is_here = |name: &str| workshop.find(name, project) == Some(index);
        let mut shapes = Vec::new();
        for diagnostic in project.diagnostics.iter() {
            // Marks from an older text would sit on the wrong words.
            let place = diagnostic
                .place
                .as_ref()
                .filter(|place| place.file.text() == output.galley.text() && is_here(place.file.name()));
            if let Some(place) = place {
                let line = place.file.line_span(place.line());
                let column = |offset: usize| place.file.text()[line.start..offset.min(line.end)].chars().count();
                let columns = column(place.span.start)..column(place.span.end);
                shapes.extend(lines.mark(
                    place.line(),
                    Some(columns),
                    &diagnostic.message,
                    severity_colour(diagnostic),
                ));
            }
        }
        let stop = game.as_ref().filter(|game| game.is_held || game.session.fault().is_some());
        if let Some((game, at)) =
            stop.and_then(|game| Some((game, game.session.machine().location().filter(|at| is_here(&at.file))?)))
        {
            let fault = game.session.fault();
            let cause = fault.as_deref().map_or("", |fault| fault.strip_prefix(&format!("{at}: ")).unwrap_or(fault));
            shapes.extend(lines.mark(
                at.line as usize,
                None,
                cause,
                if fault.is_some() { theme::ERROR } else { theme::CYAN },
            ));
        }
        ui.painter().set(bands, shapes);
        let name = project.sources.iter().map(|source| source.name()).find(|name| is_here(name));
        lines.gutter(name.zip(game));
    });
}

fn file_tabs(ui: &mut Ui, workshop: &mut Workshop) {
    ui.horizontal_wrapped(|ui| {
        for (index, document) in workshop.documents.iter().enumerate() {
            let name = document.path().and_then(|path| path.file_name()).unwrap_or_default().display();
            let label = RichText::new(format!("{name}{}", if document.is_modified() { " •" } else { "" })).size(13.0);
            ui.selectable_value(&mut workshop.current, index, label);
        }
    });
}

/// After Enter, starts the new line with the indent of the one above.
fn keep_indent(ui: &Ui, text: &mut String, output: &mut TextEditOutput, id: egui::Id) {
    let Some(cursor) = output.cursor_range.filter(|_| ui.input(|input| input.key_pressed(egui::Key::Enter))) else {
        return;
    };
    let position = usize::from(cursor.primary.index);
    let offset = text.char_indices().nth(position).map_or(text.len(), |(offset, _)| offset);
    let Some(above) = text[..offset].strip_suffix('\n').and_then(|before| before.rsplit('\n').next()) else { return };
    let indent: String = above.chars().take_while(|c| matches!(c, ' ' | '\t')).collect();
    text.insert_str(offset, &indent);
    output.state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(position + indent.len()))));
    output.state.clone().store(ui.ctx(), id);
}

/// The laid-out lines of the editor, which never wraps.
struct Lines<'a> {
    output: &'a TextEditOutput,
    ui: &'a Ui,
}

impl Lines<'_> {
    fn rect(&self, line: usize) -> Option<Rect> {
        Some(self.output.galley.rows.get(line.checked_sub(1)?)?.rect().translate(self.output.galley_pos.to_vec2()))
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
    fn gutter(&self, mut debugged: Option<(&str, &mut Game)>) {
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
