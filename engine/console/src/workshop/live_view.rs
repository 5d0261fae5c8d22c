//! The IBNIZ editor on screen: its text over the picture, its help and its status line.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{self, Align2, Color32, Rect, RichText, Sense, TextFormat, Ui, pos2, vec2};
use cartwheel_ibniz::{Dialect, Ibniz, Instruction, TokenKind, instruction, instructions, tokens};
use cartwheel_player::live::{CLASSIC_COLUMNS, EDITOR_KEYS, TextBuffer};

use super::highlight::ibniz_colour;
use super::live_keys::Live;
use crate::game::Game;
use crate::ui::theme;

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
    fn analyse(&mut self) {
        let buffer = &self.editor.buffer;
        if self.analysis.revision != Some(buffer.revision()) {
            let longest_line = buffer.chars().split(|&c| c == '\n').map(<[char]>::len).max().unwrap_or(0);
            let size = self.editor.program().trim_end().chars().count();
            self.analysis = Analysis { revision: Some(buffer.revision()), kinds: kinds(buffer), longest_line, size };
        }
    }
}

/// Draws the text over `picture`, within `area`. With `takes_clicks` the mouse moves the cursor.
pub(super) fn text(ui: &Ui, area: Rect, picture: Rect, live: &mut Live, takes_clicks: bool) {
    live.analyse();
    let (painter, area, font) = (ui.painter_at(area), area.shrink(MARGIN), theme::code(FONT_SIZE));
    let cell = vec2(painter.layout_no_wrap("0".repeat(100), font.clone(), theme::TEXT).size().x / 100.0, ROW_HEIGHT);
    let is_recorded = live.dumps_keys || live.playback.is_some();
    let columns = if is_recorded { CLASSIC_COLUMNS } else { ((area.width() / cell.x) as usize).clamp(8, MAX_COLUMNS) };
    live.editor.columns = columns;
    // Short programs lie on the picture; long lines may reach out beside it.
    let width = (live.analysis.longest_line + 1).min(columns).next_multiple_of(8).min(columns) as f32 * cell.x;
    let left = (picture.left() + MARGIN).min(area.center().x - width / 2.0).max(area.left());

    let buffer = &mut live.editor.buffer;
    let rows = buffer.rows(columns);
    let shown = ((area.height() / ROW_HEIGHT) as usize).max(1);
    let top = (picture.top() + MARGIN).min(area.bottom() - rows.len() as f32 * ROW_HEIGHT).max(area.top());
    if std::mem::take(&mut live.follows_cursor) {
        let row = rows.partition_point(|row| row.end <= buffer.cursor());
        live.first_row = live.first_row.clamp((row + 1).saturating_sub(shown), row);
    }
    if ui.rect_contains_pointer(area) {
        live.first_row = live.first_row.saturating_add_signed(3 * crate::ui::widgets::wheel_notches(ui));
    }
    live.first_row = live.first_row.min(rows.len().saturating_sub(shown));

    let response = takes_clicks.then(|| ui.interact(area, ui.id().with("live text"), Sense::CLICK | Sense::DRAG));
    if let Some((at, response)) = response.and_then(|response| Some((response.interact_pointer_pos()?, response))) {
        let place = (at - pos2(left, top)) / cell;
        let row = &rows[(live.first_row + place.y as usize).min(rows.len() - 1)];
        let position = (row.start + place.x as usize).min(row.end - 1);
        let is_press = ui.input(|input| input.pointer.primary_pressed());
        if is_press || (response.dragged() && position != buffer.cursor()) {
            buffer.move_to(position, !is_press);
        }
    }

    let selection = buffer.selection();
    for (index, row) in rows.iter().skip(live.first_row).take(shown).enumerate() {
        let corner = pos2(left, top + index as f32 * ROW_HEIGHT);
        let cells = |from: usize, to: usize| {
            Rect::from_min_size(
                corner + vec2((from - row.start) as f32 * cell.x, 0.0),
                vec2((to - from) as f32 * cell.x, cell.y),
            )
        };
        let mut job = LayoutJob::default();
        for (position, &c) in
            buffer.chars().iter().enumerate().take(row.end).skip(row.start).filter(|(_, c)| **c != '\n')
        {
            let colour = live.analysis.kinds[position].map_or(theme::DIM, ibniz_colour);
            let colour = if position == buffer.cursor() { theme::INK } else { colour };
            job.append(
                if c.is_control() { ' ' } else { c }.encode_utf8(&mut [0; 4]),
                0.0,
                TextFormat::simple(font.clone(), colour),
            );
        }
        if !job.is_empty() {
            let backing = cells(row.start, row.start + job.text.chars().count()).expand2(vec2(5.0, 0.0));
            painter.add(
                egui::epaint::RectShape::filled(backing, 0, theme::INK.gamma_multiply(0.94)).with_round_to_pixels(true),
            );
        }
        let selected = selection.start.max(row.start)..selection.end.min(row.end);
        if !selected.is_empty() {
            painter.rect_filled(cells(selected.start, selected.end), 0, ui.visuals().selection.bg_fill);
        }
        if row.contains(&buffer.cursor()) {
            let cursor = cells(buffer.cursor(), buffer.cursor() + 1);
            painter.rect(cursor, 1, Color32::WHITE, (1.0, theme::INK), egui::StrokeKind::Outside);
        }
        crate::ui::widgets::put(
            &painter,
            corner + vec2(0.0, ROW_HEIGHT / 2.0),
            Align2::LEFT_CENTER,
            painter.layout_job(job),
        );
    }
}

fn dialect_of(game: Option<&Game>) -> Dialect {
    game.and_then(|game| game.session.machine_as::<Ibniz>()).map(|ibniz| ibniz.status().dialect).unwrap_or_default()
}

fn explain(ui: &mut Ui, instruction: &Instruction) {
    ui.label(RichText::new(instruction.symbol).font(theme::code(15.0)).color(ibniz_colour(instruction.kind)));
    ui.label(RichText::new(instruction.name).font(theme::bold(14.0)));
    ui.label(RichText::new(format!("( {} )", instruction.effect)).monospace().color(theme::ACCENT));
    ui.add(egui::Label::new(RichText::new(instruction.meaning).color(theme::DIM)).truncate());
}

/// The instruction under the cursor, then the machine's status.
pub(super) fn status(ui: &mut Ui, live: &mut Live, game: Option<&Game>) {
    live.analyse();
    let buffer = &live.editor.buffer;
    // Just after typing, the cursor is past what was typed.
    let under_cursor = [buffer.cursor(), buffer.cursor().wrapping_sub(1)].into_iter().find_map(|position| {
        let kind = (*live.analysis.kinds.get(position)?)?;
        let symbol = if kind == TokenKind::Number { '0' } else { buffer.chars()[position] };
        instruction(symbol, dialect_of(game)).filter(|instruction| instruction.kind == kind)
    });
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
