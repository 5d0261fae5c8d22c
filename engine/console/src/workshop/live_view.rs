//! The IBNIZ editor on screen: its text over the picture, its help and its status line.

use std::ops::Range;

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{
    self, Align2, Color32, Painter, Pos2, Rect, Response, RichText, Sense, TextFormat, Ui, Vec2, pos2, vec2,
};
use cartwheel_ibniz::{Dialect, Ibniz, Instruction, TokenKind, instruction, instructions, tokens};
use cartwheel_player::live::{CLASSIC_COLUMNS, EDITOR_KEYS, TextBuffer};

use super::highlight::ibniz_colour;
use super::live_keys::Live;
use crate::game::Game;
use crate::ui::{theme, widgets};

const FONT_SIZE: f32 = 16.0;
const ROW_HEIGHT: f32 = 20.0;
const MAX_COLUMNS: usize = 100;
const MARGIN: f32 = 14.0;

/// The kind of token that each character belongs to.
fn kinds(buffer: &TextBuffer) -> Vec<Option<TokenKind>> {
    let text = buffer.text();
    let mut tokens = tokens(&text).peekable();
    let kind_at = |(offset, _)| {
        while tokens.next_if(|token| token.span.end <= offset).is_some() {}
        tokens.peek().filter(|token| token.span.start <= offset).map(|token| token.kind)
    };
    text.char_indices().map(kind_at).collect()
}

/// What is worked out once for each revision of the text.
#[derive(Default)]
pub(super) struct Analysis {
    revision: Option<u64>,
    kinds: Vec<Option<TokenKind>>,
    longest_line: usize,
    size: usize,
}

impl Live {
    /// The instruction that the character at a position is, or is part of.
    fn instruction_at(&self, position: usize) -> Option<&'static Instruction> {
        let kind = (*self.analysis.kinds.get(position)?)?;
        let symbol = if kind == TokenKind::Number { '0' } else { self.editor.buffer.chars()[position] };
        instruction(symbol, self.dialect).filter(|instruction| instruction.kind == kind)
    }

    fn analyse(&mut self) {
        let buffer = &self.editor.buffer;
        if self.analysis.revision != Some(buffer.revision()) {
            let longest_line = buffer.chars().split(|&c| c == '\n').map(<[char]>::len).max().unwrap_or(0);
            let size = self.editor.program().trim_end().chars().count();
            self.analysis = Analysis { revision: Some(buffer.revision()), kinds: kinds(buffer), longest_line, size };
        }
    }
}

/// Where the folded text lies on screen.
struct Sheet {
    /// The corner of the first row that is shown.
    corner: Pos2,
    cell: Vec2,
    /// The positions on each row.
    rows: Vec<Range<usize>>,
    shown: Range<usize>,
}

impl Sheet {
    /// Folds the text to fit `area`, and scrolls it with the cursor and the wheel.
    fn lay_out(ui: &Ui, area: Rect, picture: Rect, live: &mut Live) -> Self {
        let hundred = ui.painter().layout_no_wrap("0".repeat(100), theme::code(FONT_SIZE), theme::TEXT);
        let cell = vec2(hundred.size().x / 100.0, ROW_HEIGHT);
        let is_recorded = live.dumps_keys || live.playback.is_some();
        let columns =
            if is_recorded { CLASSIC_COLUMNS } else { ((area.width() / cell.x) as usize).clamp(8, MAX_COLUMNS) };
        live.editor.columns = columns;
        let rows = live.editor.buffer.rows(columns);

        // Short programs lie on the picture; long lines may reach out beside it.
        let width = (live.analysis.longest_line + 1).next_multiple_of(8).min(columns) as f32 * cell.x;
        let left = (picture.left() + MARGIN).min(area.center().x - width / 2.0).max(area.left());
        let top = (picture.top() + MARGIN).min(area.bottom() - rows.len() as f32 * ROW_HEIGHT).max(area.top());

        let fitting = ((area.height() / ROW_HEIGHT) as usize).max(1);
        if std::mem::take(&mut live.follows_cursor) {
            let row = rows.partition_point(|row| row.end <= live.editor.buffer.cursor());
            live.first_row = live.first_row.clamp((row + 1).saturating_sub(fitting), row);
        }
        if ui.rect_contains_pointer(area) {
            live.first_row = live.first_row.saturating_add_signed(3 * widgets::wheel_notches(ui));
        }
        live.first_row = live.first_row.min(rows.len().saturating_sub(fitting));

        let shown = live.first_row..rows.len().min(live.first_row + fitting);
        Self { corner: pos2(left, top), cell, rows, shown }
    }

    /// The cells of some positions of a row.
    fn cells(&self, row: usize, positions: Range<usize>) -> Rect {
        let place = vec2((positions.start - self.rows[row].start) as f32, (row - self.shown.start) as f32);
        Rect::from_min_size(self.corner + place * self.cell, vec2(positions.len() as f32, 1.0) * self.cell)
    }

    /// The position nearest to a point, and whether the point is on it.
    fn position_near(&self, point: Pos2) -> (usize, bool) {
        let place = (point - self.corner) / self.cell;
        let row = (self.shown.start + place.y as usize).min(self.rows.len() - 1);
        let position = (self.rows[row].start + place.x as usize).min(self.rows[row].end - 1);
        (position, self.cells(row, position..position + 1).contains(point))
    }
}

/// Draws the text over `picture`, within `area`. With `takes_clicks` the mouse moves the cursor, and gets help.
pub(super) fn text(ui: &Ui, area: Rect, picture: Rect, live: &mut Live, takes_clicks: bool) {
    live.analyse();
    let sheet = Sheet::lay_out(ui, area.shrink(MARGIN), picture, live);
    if takes_clicks {
        let response = ui.interact(area.shrink(MARGIN), ui.id().with("live text"), Sense::CLICK | Sense::DRAG);
        follow_mouse(ui, response, &sheet, live);
    }
    for row in sheet.shown.clone() {
        paint_row(ui, &ui.painter_at(area), &sheet, row, live);
    }
}

fn follow_mouse(ui: &Ui, response: Response, sheet: &Sheet, live: &mut Live) {
    if let Some((position, _)) = response.interact_pointer_pos().map(|point| sheet.position_near(point)) {
        let is_press = ui.input(|input| input.pointer.primary_pressed());
        if is_press || (response.dragged() && position != live.editor.buffer.cursor()) {
            live.editor.buffer.move_to(position, !is_press);
        }
    }
    if let Some((position, true)) = response.hover_pos().map(|point| sheet.position_near(point))
        && let Some(instruction) = live.instruction_at(position)
    {
        response.on_hover_ui_at_pointer(|ui| {
            ui.horizontal(|ui| name_and_effect(ui, instruction));
            ui.label(RichText::new(instruction.meaning).color(theme::DIM));
        });
    }
}

fn paint_row(ui: &Ui, painter: &Painter, sheet: &Sheet, index: usize, live: &Live) {
    let (buffer, row) = (&live.editor.buffer, &sheet.rows[index]);
    let cursor = buffer.cursor();

    let mut job = LayoutJob::default();
    let characters = buffer.chars().iter().enumerate().take(row.end).skip(row.start);
    for (position, &c) in characters.filter(|(_, c)| **c != '\n') {
        let colour = live.analysis.kinds[position].map_or(theme::DIM, ibniz_colour);
        let format = TextFormat::simple(theme::code(FONT_SIZE), if position == cursor { theme::INK } else { colour });
        job.append(if c.is_control() { ' ' } else { c }.encode_utf8(&mut [0; 4]), 0.0, format);
    }

    // From the back: a dark strip, the selection, the cursor's block, the text.
    let written = sheet.cells(index, row.start..row.start + job.text.chars().count());
    if !job.is_empty() {
        let strip =
            egui::epaint::RectShape::filled(written.expand2(vec2(5.0, 0.0)), 0, theme::INK.gamma_multiply(0.85));
        painter.add(strip.with_round_to_pixels(true));
    }
    let selected = buffer.selection().start.max(row.start)..buffer.selection().end.min(row.end);
    if !selected.is_empty() {
        painter.rect_filled(sheet.cells(index, selected), 0, ui.visuals().selection.bg_fill);
    }
    if row.contains(&cursor) {
        let block = sheet.cells(index, cursor..cursor + 1);
        painter.rect(block, 1, Color32::WHITE, (1.0, theme::INK), egui::StrokeKind::Outside);
    }
    widgets::put(painter, written.left_center(), Align2::LEFT_CENTER, painter.layout_job(job));
}

fn dialect_of(game: Option<&Game>) -> Dialect {
    game.and_then(|game| game.session.machine_as::<Ibniz>()).map(|ibniz| ibniz.status().dialect).unwrap_or_default()
}

fn name_and_effect(ui: &mut Ui, instruction: &Instruction) {
    ui.label(RichText::new(instruction.symbol).font(theme::code(15.0)).color(ibniz_colour(instruction.kind)));
    ui.label(RichText::new(instruction.name).font(theme::bold(14.0)));
    ui.label(RichText::new(format!("( {} )", instruction.effect)).monospace().color(theme::ACCENT));
}

fn explain(ui: &mut Ui, instruction: &Instruction) {
    name_and_effect(ui, instruction);
    ui.add(egui::Label::new(RichText::new(instruction.meaning).color(theme::DIM)).truncate());
}

/// The instruction under the cursor, then the machine's status.
pub(super) fn status(ui: &mut Ui, live: &mut Live, game: Option<&Game>) {
    live.analyse();
    live.dialect = dialect_of(game);

    // Just after typing, the cursor is past what was typed.
    let cursor = live.editor.buffer.cursor();
    let under_cursor = live.instruction_at(cursor).or_else(|| live.instruction_at(cursor.checked_sub(1)?));
    ui.horizontal(|ui| match under_cursor {
        Some(instruction) => explain(ui, instruction),
        None => {
            ui.weak("F1 runs and pauses, F2 resets, Tab hides the editor, F12 lists every key and instruction");
        }
    });
    let mut parts = vec![format!("{} characters", live.analysis.size)];
    if let Some((game, ibniz)) = game.and_then(|game| Some((game, game.session.machine_as::<Ibniz>()?))) {
        let status = ibniz.status();
        parts.extend([
            format!("T {:04X}", status.time),
            format!("video {}", status.video_mode),
            format!("stack {:+}", status.stack_balance),
            format!("sound {}", if status.sound_on { "on" } else { "off" }),
            format!("dialect {}", status.dialect),
        ]);
        parts.extend(game.is_held.then(|| "paused".to_owned()));
    }
    ui.add(egui::Label::new(RichText::new(parts.join("  ·  ")).monospace().color(theme::DIM)).truncate());
}

pub(super) fn help(ui: &mut Ui, game: Option<&Game>) {
    let page = ui.input(|input| {
        let presses = |key| input.num_presses(key) as f32;
        (presses(egui::Key::ArrowUp) - presses(egui::Key::ArrowDown)) * 60.0
            + (presses(egui::Key::PageUp) - presses(egui::Key::PageDown)) * 400.0
    });
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.scroll_with_delta(vec2(0.0, page));
        ui.heading("Keys");
        egui::Grid::new("keys").min_row_height(16.0).spacing([18.0, 3.0]).show(ui, |ui| {
            for pair in EDITOR_KEYS.chunks(2) {
                for (key, meaning) in pair {
                    ui.label(RichText::new(*key).monospace().color(theme::ACCENT));
                    ui.label(*meaning);
                }
                ui.end_row();
            }
        });
        ui.add_space(8.0);
        ui.heading("Instructions");
        ui.weak("Releases of IBNIZ have = and a the other way round from its document. The line \\#dialect manual selects the document's.");
        egui::Grid::new("instructions").num_columns(4).min_row_height(16.0).min_col_width(12.0).spacing([14.0, 3.0]).show(ui, |ui| {
            for instruction in instructions(dialect_of(game)) {
                explain(ui, instruction);
                ui.end_row();
            }
        });
    });
}
