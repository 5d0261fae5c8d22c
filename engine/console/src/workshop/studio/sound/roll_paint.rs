//! Painting the piano roll.

use std::ops::Range;

use bevy_egui::egui::{Align2, Color32, Painter, Pos2, Rangef, Rect, Ui, pos2, vec2};
use cartwheel_studio::sound::{Step, Track};

use super::roll_view::{DRUMS, Geometry, RULER_HEIGHT, Scene, row_of, step_of};
use super::{Desk, VOICE_COLOURS};
use crate::ui::theme;

const WHITE_ROW: Color32 = Color32::from_rgb(0x17, 0x15, 0x24);
const FINE_LINE: Color32 = Color32::from_rgb(0x21, 0x1e, 0x33);

impl Geometry {
    pub fn paint(&self, ui: &Ui, scene: &Scene, desk: &Desk, hover: Option<Pos2>) {
        let painter = ui.painter_at(self.whole);
        painter.rect_filled(self.whole, 6, theme::INK);
        let (inner, colour) = (painter.with_clip_rect(self.notes), VOICE_COLOURS[desk.piece.voice]);
        self.paint_ground(&inner, scene);

        for (voice, track) in &scene.others {
            self.paint_notes(&inner, track, scene, VOICE_COLOURS[*voice].gamma_multiply(0.16), false);
        }
        if let Some(at) = hover {
            let step = self.step_at(at.x);
            let cell = Rect::from_x_y_ranges(
                self.x_of_step(step)..=self.x_of_step(step + 1),
                self.y_range(row_of(self.row_at(at.y))),
            );
            inner.rect_filled(self.as_note(cell), 3, colour.gamma_multiply(0.35));
        }
        self.paint_notes(&inner, &scene.track, scene, colour, true);

        let timeline = painter.with_clip_rect(self.whole.with_min_x(self.notes.left()));
        self.paint_ruler(&timeline, scene, desk);
        self.paint_keys(&painter.with_clip_rect(self.whole.with_min_y(self.notes.top())), desk, colour, hover);
    }

    fn paint_ground(&self, painter: &Painter, scene: &Scene) {
        for row in self.visible_rows() {
            let is_light = if let Step::Note(pitch) = step_of(row) { !pitch.is_sharp() } else { row != -2 };
            let band = Rect::from_x_y_ranges(self.notes.x_range(), self.y_range(row));
            painter.rect_filled(
                band,
                0,
                if is_light { WHITE_ROW } else { theme::BACKDROP.lerp_to_gamma(theme::INK, 0.4) },
            );
            if row % 12 == 0 || row % 12 == 5 {
                painter.hline(
                    band.x_range(),
                    band.bottom(),
                    (1.0, if row % 12 == 0 { theme::RAISED } else { FINE_LINE }),
                );
            }
        }
        for step in self.visible_steps() {
            let colour = if step % scene.track.bar == 0 { theme::LINE } else { FINE_LINE };
            painter.vline(self.x_of_step(step), self.notes.y_range(), (1.0, colour));
        }
        painter.rect_filled(
            self.notes.with_min_x(self.x_of(scene.duration as f32)),
            0,
            theme::INK.gamma_multiply(0.62),
        );
    }

    /// What a note takes of its cells. The drums' rows are tall, to be easy to hit.
    fn as_note(&self, cells: Rect) -> Rect {
        cells.shrink2(vec2(1.0, (self.row_height / 2.0 - 20.0).max(0.5)))
    }

    /// Repeats are paler.
    fn paint_notes(&self, painter: &Painter, track: &Track, scene: &Scene, colour: Color32, is_own: bool) {
        let last = (self.first_tick + self.notes.width() / self.tick_width) as u32 + 1;
        for (ticks, strike, is_repeat) in track.strikes_in(self.first_tick as u32..last.min(scene.duration)) {
            let across = self.x_of(ticks.start as f32)..=self.x_of(ticks.end as f32);
            let rect = Rect::from_x_y_ranges(across, self.y_range(row_of(strike)));
            let rect = self.as_note(rect);
            if !self.rows.contains(&row_of(strike)) {
                continue;
            }

            let is_sounding = is_own && scene.playhead.is_some_and(|tick| ticks.contains(&tick));
            let fill = if is_sounding { theme::TEXT } else { colour.gamma_multiply(if is_repeat { 0.5 } else { 1.0 }) };
            painter.rect_filled(rect, 3, fill);
            if is_own && matches!(strike, Step::Note(_)) && rect.width() >= 24.0 && self.row_height >= 11.0 {
                painter.text(
                    rect.left_center() + vec2(3.0, 0.0),
                    Align2::LEFT_CENTER,
                    strike,
                    theme::bold(9.5),
                    theme::INK,
                );
            }
        }
    }

    /// The bars' numbers, the selection, the cursor and the playhead.
    fn paint_ruler(&self, painter: &Painter, scene: &Scene, desk: &Desk) {
        let roll = &desk.piece.roll;
        let across = |steps: Range<usize>| {
            Rect::from_x_y_ranges(self.x_of_step(steps.start)..=self.x_of_step(steps.end), self.whole.y_range())
        };
        let (marked, tint) = match roll.selection() {
            Some(steps) => (across(steps), theme::VIOLET),
            None => {
                (across(roll.cursor..roll.cursor + 1), if desk.keyboard.writes { theme::ERROR } else { theme::VIOLET })
            }
        };
        let is_strong = roll.selection().is_some() || desk.keyboard.writes;
        painter.rect_filled(marked, 0, tint.gamma_multiply(if is_strong { 0.2 } else { 0.08 }));
        painter.rect_filled(marked.with_max_y(self.notes.top()), 3, tint.gamma_multiply(0.4));

        for step in self.visible_steps().filter(|step| step % scene.track.bar == 0) {
            let at = pos2(self.x_of_step(step) + 4.0, self.whole.top() + RULER_HEIGHT / 2.0);
            painter.text(at, Align2::LEFT_CENTER, step / scene.track.bar + 1, theme::text(11.0), theme::DIM);
        }
        if let Some(tick) = scene.playhead {
            painter.vline(self.x_of(tick as f32), self.whole.y_range(), (1.5, theme::TEXT));
        }
    }

    fn paint_keys(&self, painter: &Painter, desk: &Desk, colour: Color32, hover: Option<Pos2>) {
        let across = Rangef::new(self.whole.left(), self.notes.left() - 1.0);
        for row in self.visible_rows() {
            let (step, key) = (step_of(row), Rect::from_x_y_ranges(across, self.y_range(row)));
            let is_lit = desk.keyboard.is_held(step) || hover.is_some_and(|at| self.row_at(at.y) == step);
            let label = |text: String, ink| {
                painter.text(key.right_center() - vec2(4.0, 0.0), Align2::RIGHT_CENTER, text, theme::bold(10.0), ink)
            };

            let Step::Note(pitch) = step else {
                painter.rect_filled(key.shrink(0.5), 3, if is_lit { theme::LINE } else { theme::RAISED });
                label(DRUMS[(row + DRUMS.len() as i32) as usize].1.to_owned(), theme::TEXT);
                continue;
            };
            painter.rect_filled(key, 0, if is_lit { colour } else { theme::DIM.lerp_to_gamma(theme::TEXT, 0.55) });
            if pitch.is_sharp() && !is_lit {
                painter.hline(across, key.center().y, (1.0, theme::FAINT));
                painter.rect_filled(key.with_max_x(key.left() + 26.0), 2, theme::PANEL);
            } else if row % 12 == 0 || row % 12 == 5 {
                painter.hline(across, key.bottom(), (1.0, theme::FAINT));
            }
            if row % 12 == 0 || is_lit {
                label(pitch.to_string(), theme::INK);
            }
        }
    }
}
