//! What part of a track the piano roll shows, and painting it.
//!
//! Time runs across in ticks, so that tracks with steps of different lengths line up. Rows go up by semitones. A track
//! without an instrument has the three drums as its only rows, and one with both has them under the lowest note.

use std::ops::Range;

use bevy_egui::egui::{self, Align2, Color32, Painter, Pos2, Rangef, Rect, Ui, pos2, vec2};
use cartwheel_studio::sound::{Part, Pitch, Step, Track};

use super::{Desk, VOICE_COLOURS};
use crate::ui::theme;
use crate::workshop::studio::pointer;

const KEYS_WIDTH: f32 = 46.0;
const RULER_HEIGHT: f32 = 20.0;
const ROW_HEIGHTS: Rangef = Rangef { min: 9.0, max: 15.0 };
const MOST_DRUM_HEIGHT: f32 = 56.0;
/// The points that a step may take.
const STEP_WIDTHS: Rangef = Rangef { min: 4.0, max: 64.0 };
const DRUMS: [(Step, &str); 3] = [(Step::Kick, "Kick"), (Step::Snare, "Snare"), (Step::HiHat, "Hi-hat")];
const WHITE_ROW: Color32 = Color32::from_rgb(0x17, 0x15, 0x24);
const FINE_LINE: Color32 = Color32::from_rgb(0x21, 0x1e, 0x33);

/// What is to be shown in one frame.
pub(super) struct Scene {
    track: Track,
    /// The song's other tracks, by voice.
    others: Vec<(usize, Track)>,
    /// The piece's, in ticks.
    duration: u32,
    playhead: Option<u32>,
}

/// The roll's scrolling and zoom.
#[derive(Default)]
pub(super) struct RollView {
    /// The ticks in view.
    first_tick: f32,
    tick_count: f32,
    /// Points for a tick, once the user has zoomed.
    zoom: Option<f32>,
    /// The row in the middle, and the points for a row; `None` to find the track's notes.
    rows: Option<(f32, f32)>,
    /// A row to bring into view.
    wanted_row: Option<f32>,
}

/// Where things are in one frame.
pub(super) struct Geometry {
    whole: Rect,
    /// Without the ruler and the keys.
    pub notes: Rect,
    first_tick: f32,
    tick_width: f32,
    step_ticks: f32,
    middle_row: f32,
    row_height: f32,
    /// The rows that there are. Drums are below 0.
    rows: Range<i32>,
}

impl Scene {
    pub fn of(desk: &Desk, part: &Part) -> Option<Self> {
        let score = desk.score();
        let voices = score.song(&desk.piece.name).into_iter().flatten().enumerate();
        let others = voices.filter(|(voice, _)| *voice != desk.piece.voice);
        Some(Self {
            track: score.track(&part.track)?.clone(),
            others: others.filter_map(|(voice, name)| Some((voice, score.track(name.as_ref()?)?.clone()))).collect(),
            duration: score.duration(&desk.piece.name),
            playhead: desk.playhead(),
        })
    }
}

fn row_of(step: Step) -> i32 {
    match step {
        Step::Note(pitch) => pitch.semitones(),
        drum => DRUMS.iter().position(|(known, _)| *known == drum).unwrap_or(0) as i32 - DRUMS.len() as i32,
    }
}

fn step_of(row: i32) -> Step {
    if row >= 0 { Step::Note(Pitch::new(row)) } else { DRUMS[(row + DRUMS.len() as i32).max(0) as usize].0 }
}

impl RollView {
    /// Goes to the track's notes.
    pub fn reveal(&mut self) {
        self.rows = None;
    }

    pub fn reveal_step(&mut self, step: Step) {
        self.wanted_row = step.is_strike().then(|| row_of(step) as f32);
    }

    pub fn ticks_in_view(&self) -> Rangef {
        Rangef::new(self.first_tick, self.first_tick + self.tick_count)
    }

    pub fn centre_on(&mut self, tick: f32) {
        self.first_tick = tick - self.tick_count / 2.0;
    }

    /// Turns the page if a tick is out of view.
    pub fn keep_in_view(&mut self, tick: f32) {
        if !(self.first_tick..self.first_tick + self.tick_count * 0.98).contains(&tick) {
            self.first_tick = tick - self.tick_count * 0.06;
        }
    }

    /// Takes the wheel's turns, and settles what is in view.
    pub fn lay_out(&mut self, ui: &Ui, whole: Rect, scene: &Scene) -> Geometry {
        let notes = Rect::from_min_max(whole.min + vec2(KEYS_WIDTH, RULER_HEIGHT), whole.max);
        let (hover, modifiers) = (pointer::hover(ui, whole), ui.input(|input| input.modifiers));
        let wheel = if hover.is_some() { pointer::wheel(ui) } else { egui::Vec2::ZERO };
        let (zooming, along, upward) = match (modifiers.command, modifiers.shift) {
            (true, _) => (wheel.y, 0.0, 0.0),
            (false, true) => (0.0, wheel.x + wheel.y, 0.0),
            (false, false) => (0.0, wheel.x, wheel.y),
        };

        let tick_width = self.lay_out_time(notes, scene, (zooming, hover.map_or(0.0, |at| at.x - notes.left())), along);
        if let Some(tick) = scene.playhead.filter(|_| !ui.input(|input| input.pointer.any_down()) && hover.is_none()) {
            self.keep_in_view(tick as f32);
        }
        self.first_tick = self.first_tick.min(scene.duration as f32 - self.tick_count * 0.5).max(0.0);

        let has_notes = scene.track.instrument.is_some() || scene.track.pitches().next().is_some();
        let rows = -(DRUMS.len() as i32)..if has_notes { Pitch::HIGHEST + 1 } else { 0 };
        let (middle_row, row_height) = self.lay_out_rows(notes.height(), scene, &rows, upward);
        let step_ticks = scene.track.ticks as f32;
        Geometry { whole, notes, first_tick: self.first_tick, tick_width, step_ticks, middle_row, row_height, rows }
    }

    /// Gives the points for a tick. `zooming` is notches, and how far along the roll the pointer is.
    fn lay_out_time(&mut self, notes: Rect, scene: &Scene, zooming: (f32, f32), along: f32) -> f32 {
        // Unless the user has zoomed: 34 of the quickest steps, or 17 of an effect's.
        let quickest = scene.others.iter().map(|(_, track)| track.ticks).fold(scene.track.ticks, u32::min) as f32;
        let usual_steps = if scene.others.is_empty() && scene.track.steps.len() < 16 { 17.0 } else { 34.0 };
        let mut width = self.zoom.unwrap_or(notes.width().max(1.0) / usual_steps / quickest);

        let (notches, offset) = zooming;
        if notches != 0.0 {
            let fixed = self.first_tick + offset / width;
            width = STEP_WIDTHS.clamp(width * quickest * 1.2_f32.powf(notches)) / quickest;
            (self.first_tick, self.zoom) = (fixed - offset / width, Some(width));
        }
        self.first_tick -= along * 60.0 / width;
        self.tick_count = notes.width() / width;
        width
    }

    /// Gives the row in the middle, and the points for a row.
    fn lay_out_rows(&mut self, height: f32, scene: &Scene, rows: &Range<i32>, upward: f32) -> (f32, f32) {
        if rows.len() == DRUMS.len() {
            self.rows = None;
            return (-2.0, (height / DRUMS.len() as f32).min(MOST_DRUM_HEIGHT));
        }
        let (middle, row_height) = self.rows.get_or_insert_with(|| {
            let pitches = || scene.track.pitches().map(Pitch::semitones);
            let (low, high) = (pitches().min().unwrap_or(48) as f32, pitches().max().unwrap_or(72) as f32);
            ((low + high) / 2.0, ROW_HEIGHTS.clamp((height / (high - low + 4.0)).floor()))
        });

        let half = (height / *row_height / 2.0 - 0.5).max(1.0);
        if let Some(row) = self.wanted_row.take() {
            *middle = middle.clamp(row - half + 1.0, row + half - 1.0);
        }
        *middle = (*middle + upward * 3.0).min(rows.end as f32 - 1.0 - half).max(rows.start as f32 + half);
        (*middle, *row_height)
    }
}

impl Geometry {
    /// Where the ruler and the keys meet.
    pub fn corner(&self) -> Rect {
        Rect::from_min_max(self.whole.min, self.notes.min)
    }

    pub fn step_at(&self, x: f32) -> usize {
        let tick = self.first_tick + (self.notes.x_range().clamp(x) - self.notes.left()) / self.tick_width;
        ((tick / self.step_ticks) as usize).min(Track::MAX_STEPS - 1)
    }

    /// The note or drum of the row at a height.
    pub fn row_at(&self, y: f32) -> Step {
        let row = self.middle_row - (self.notes.y_range().clamp(y) - self.notes.center().y) / self.row_height;
        step_of((row.round() as i32).clamp(self.rows.start, self.rows.end - 1))
    }

    pub fn x_of_step(&self, step: usize) -> f32 {
        self.x_of(step as f32 * self.step_ticks)
    }

    fn x_of(&self, tick: f32) -> f32 {
        self.notes.left() + (tick - self.first_tick) * self.tick_width
    }

    fn y_range(&self, row: i32) -> Rangef {
        Rangef::point(self.notes.center().y - (row as f32 - self.middle_row) * self.row_height)
            .expand(self.row_height / 2.0)
    }

    fn visible_rows(&self) -> impl Iterator<Item = i32> {
        row_of(self.row_at(self.notes.bottom()))..=row_of(self.row_at(self.notes.top()))
    }

    fn visible_steps(&self) -> impl Iterator<Item = usize> {
        self.step_at(self.notes.left())..=self.step_at(self.notes.right())
    }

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
            inner.rect_filled(cell.shrink(1.0), 3, colour.gamma_multiply(0.35));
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

    /// Repeats are paler.
    fn paint_notes(&self, painter: &Painter, track: &Track, scene: &Scene, colour: Color32, is_own: bool) {
        let last = (self.first_tick + self.notes.width() / self.tick_width) as u32 + 1;
        for (ticks, strike, is_repeat) in track.strikes_in(self.first_tick as u32..last.min(scene.duration)) {
            let across = self.x_of(ticks.start as f32)..=self.x_of(ticks.end as f32);
            let rect = Rect::from_x_y_ranges(across, self.y_range(row_of(strike))).shrink2(vec2(1.0, 0.5));
            let rect = rect.shrink2(vec2(0.0, (self.row_height - 30.0).max(0.0) / 2.0));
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
