//! The text on screen, as a grid of equal cells, and the mouse in it.

use std::ops::Range;

use bevy_egui::egui::style::ScrollAnimation;
use bevy_egui::egui::{self, Align, Align2, Color32, Painter, Pos2, Rect, Response, Sense, Ui, Vec2, vec2};
use cartwheel_player::code::{CodeEditor, column_after, offset_at_column};

use super::{Desk, Reveal, completion, help, marks, text_id};
use crate::ui::theme;
use crate::workshop::highlight::line_colours;

const FONT_SIZE: f32 = 14.0;
const LINE_HEIGHT: f32 = 18.0;
const MARGIN: f32 = 8.0;
/// The room for a breakpoint's dot and a gap, beside the line numbers.
const GUTTER_MARGIN: f32 = 32.0;
/// A line that is jumped to is centred if it has fewer lines than this in view on either side.
const CONTEXT_LINES: f32 = 3.0;

/// Where the lines and columns are on screen.
pub(super) struct Grid {
    /// The corner of the first line's first cell.
    origin: Pos2,
    cell: Vec2,
    /// What is in view of the text, and of the line numbers beside it.
    pub area: Rect,
    pub gutter: Rect,
    pub lines: Range<usize>,
}

impl Grid {
    fn new(ui: &Ui, viewport: Rect, line_count: usize) -> Self {
        let width = ui.painter().layout_no_wrap("0".repeat(100), theme::code(FONT_SIZE), theme::TEXT).size().x / 100.0;
        let digits = line_count.ilog10().max(2) + 1;
        let all = viewport.translate(ui.max_rect().min.to_vec2());
        let (gutter, area) = all.split_left_right_at_x(all.left() + GUTTER_MARGIN + digits as f32 * width);

        let line_at = |y: f32| ((y - MARGIN) / LINE_HEIGHT) as usize;
        let end = (line_at(viewport.bottom()) + 1).min(line_count);
        Self {
            origin: ui.max_rect().min + vec2(gutter.width() + 2.0, MARGIN),
            cell: vec2(width, LINE_HEIGHT),
            area,
            gutter,
            lines: line_at(viewport.top()).min(end)..end,
        }
    }

    pub fn cells(&self, line: usize, columns: Range<usize>) -> Rect {
        let corner = self.origin + vec2(columns.start as f32, line as f32) * self.cell;
        Rect::from_min_size(corner, vec2(columns.len() as f32, 1.0) * self.cell)
    }

    /// The cell's left edge at a position.
    pub fn caret(&self, editor: &CodeEditor, position: usize) -> Rect {
        let column = editor.column_of(position);
        self.cells(editor.line_of(position), column..column)
    }

    /// A line from edge to edge.
    pub fn band(&self, line: usize) -> Rect {
        Rect::from_x_y_ranges(self.gutter.left()..=self.area.right(), self.cells(line, 0..0).y_range())
    }

    /// The line and the column under a point.
    pub fn cell_at(&self, point: Pos2) -> (usize, usize) {
        let place = (point - self.origin) / self.cell;
        (place.y as usize, place.x as usize)
    }

    /// The gap between two characters that is nearest to a point.
    fn position_near(&self, editor: &CodeEditor, point: Pos2) -> usize {
        let (line, column) = self.cell_at(point + vec2(self.cell.x / 2.0, 0.0));
        editor.position_at(line, column)
    }

    /// The cells of a span on each line in view. A line end counts as one cell.
    pub fn cover(&self, editor: &CodeEditor, span: &Range<usize>) -> Vec<Rect> {
        let lines = editor.line_of(span.start).max(self.lines.start)..self.lines.end.min(editor.line_of(span.end) + 1);
        let on_line = |line| {
            let whole = editor.line_span(line);
            let end = editor.column_of(span.end.min(whole.end)) + usize::from(span.end > whole.end);
            self.cells(line, editor.column_of(span.start.max(whole.start))..end)
        };
        lines.map(on_line).collect()
    }
}

pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    ui.painter().rect_filled(ui.available_rect_before_wrap(), 6, theme::INK);
    let area = egui::ScrollArea::both().id_salt(desk.path()).auto_shrink(false).animated(false);
    area.show_viewport(ui, |ui, viewport| {
        let grid = Grid::new(ui, viewport, desk.editor().line_count());
        desk.pane().lines_in_view = (viewport.height() / LINE_HEIGHT) as usize;
        claim_room(ui, &grid, viewport, desk.editor());

        let response = ui.interact(grid.area, text_id(), Sense::click_and_drag());
        follow_mouse(ui, &response, &grid, desk);
        scroll(ui, &grid, desk);

        marks::bands(ui, &grid, desk);
        paint(ui, &grid, desk, response.has_focus());
        marks::gutter(ui, &grid, desk);

        let editor = desk.editor();
        let caret = grid.caret(editor, editor.cursor());
        if ui.is_enabled() && !desk.workshop.is_playing && grid.area.intersects(caret) {
            completion::show(ui, desk, caret);
            help::signature(ui, desk, caret);
        }
        help::hover(&response, &grid, desk);
    });
}

/// Tells the scroll area the text's size. The width is that of the lines in view, and never pulls the view back.
fn claim_room(ui: &mut Ui, grid: &Grid, viewport: Rect, editor: &CodeEditor) {
    let lines = grid.lines.clone().chain([editor.line_of(editor.cursor())]);
    let columns = lines.map(|line| editor.column_of(editor.line_span(line).end)).max().unwrap_or(0);
    let end = grid.cells(editor.line_count() + 1, 0..columns + 4).max - ui.max_rect().min;
    ui.set_min_size(vec2(end.x.max(viewport.right() - 1.0), end.y));
}

fn follow_mouse(ui: &Ui, response: &Response, grid: &Grid, desk: &mut Desk) {
    if response.hovered() {
        ui.ctx().set_cursor_icon(egui::CursorIcon::Text);
        desk.pane().is_typing &= !ui.input(|input| input.pointer.is_moving());
    }
    let Some(point) = response.interact_pointer_pos() else { return };
    let (is_press, held) = ui.input(|input| (input.pointer.primary_pressed(), input.modifiers));
    response.request_focus();
    desk.stop_completing();

    let editor = desk.editor();
    let position = grid.position_near(editor, point);
    if response.triple_clicked() {
        editor.move_to(position, false);
        editor.select(editor.clipping());
    } else if response.double_clicked() {
        editor.select(editor.word_at(position));
    } else if response.clicked() && held.command {
        editor.move_to(position, false);
        desk.go_to_definition();
    } else if is_press {
        editor.move_to(position, held.shift);
    } else if response.dragged() {
        editor.move_to(position, true);
        desk.pane().reveal = Some(Reveal::Just);
    }
}

/// Brings into view the cursor, or a line at which the program has stopped.
fn scroll(ui: &Ui, grid: &Grid, desk: &mut Desk) {
    let (jump, reveal) = (desk.workshop.jump.take(), desk.pane().reveal.take());
    let editor = desk.editor();
    let (target, reveal) = match (reveal, jump) {
        (Some(reveal), _) => (grid.caret(editor, editor.cursor()), reveal),
        (None, Some(line)) => (grid.cells(line.saturating_sub(1), 0..0), Reveal::WithContext),
        (None, None) => return,
    };

    let roomy = grid.area.shrink2(vec2(0.0, CONTEXT_LINES * LINE_HEIGHT));
    let is_far = reveal == Reveal::WithContext && !roomy.y_range().contains(target.center().y);
    let height = if is_far { grid.area.height() - 2.0 * LINE_HEIGHT } else { target.height() };
    let columns = target.left() - grid.gutter.width() - 2.0 * grid.cell.x..=target.left() + 2.0 * grid.cell.x;
    let wanted = Rect::from_x_y_ranges(columns, egui::Rangef::point(target.center().y).expand(height / 2.0));
    ui.scroll_to_rect_animation(wanted, None::<Align>, ScrollAnimation::none());
}

fn paint(ui: &Ui, grid: &Grid, desk: &mut Desk, has_focus: bool) {
    let painter = &ui.painter_at(grid.area);
    let comment_mark = desk.comment_mark();
    let editor = desk.editor();
    let in_view = editor.line_span(grid.lines.start).start..editor.line_span(grid.lines.end).end;
    let matches = desk.matches_within(in_view);

    let editor = desk.editor();
    let caret = grid.caret(editor, editor.cursor());
    if editor.selection().is_empty() {
        painter.rect_filled(grid.band(editor.line_of(editor.cursor())), 0, theme::TEXT.gamma_multiply(0.04));
    }
    for rect in grid.cover(editor, &editor.selection()) {
        painter.rect_filled(rect, 0, ui.visuals().selection.bg_fill);
    }
    for rect in matches.iter().flat_map(|span| grid.cover(editor, span)) {
        painter.rect_stroke(rect, 2, (1.0, theme::ACCENT.gamma_multiply(0.7)), egui::StrokeKind::Inside);
    }
    for line in grid.lines.clone() {
        paint_line(painter, grid, line, &editor.text()[editor.line_span(line)], comment_mark);
    }

    if has_focus {
        painter.vline(caret.left(), caret.y_range(), ui.visuals().text_cursor.stroke);
        let ime = egui::output::IMEOutput {
            purpose: egui::IMEPurpose::Normal,
            rect: caret,
            cursor_rect: caret,
            should_interrupt_composition: false,
        };
        ui.output_mut(|output| output.ime = Some(ime));
    }
}

fn paint_line(painter: &Painter, grid: &Grid, line: usize, text: &str, comment_mark: &str) {
    let (first, last) = (grid.cell_at(grid.area.min).1, grid.cell_at(grid.area.max).1);
    let shown = offset_at_column(text, first)..offset_at_column(text, last + 1);
    let put = |column: usize, run: &str, colour: Color32| {
        let at = grid.cells(line, column..column).left_center();
        painter.text(at, Align2::LEFT_CENTER, run, theme::code(FONT_SIZE), colour);
    };

    let mut column = column_after(0, &text[..shown.start]);
    for (span, colour) in line_colours(&text[..shown.end], comment_mark) {
        let part = text.get(span.start.max(shown.start)..span.end).unwrap_or_default();
        // A run ends after a tab, and after any character that may come from a font of another width.
        for run in part.split_inclusive(|c: char| c == '\t' || !c.is_ascii()) {
            if !run.trim().is_empty() {
                put(column, run.trim_end(), colour);
            }
            column = column_after(column, run);
        }
    }
}
