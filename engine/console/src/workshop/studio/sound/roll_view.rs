//! What part of a track the piano roll shows, and where.
//!
//! Time runs across in ticks, so that tracks with steps of different lengths line up. Rows go up by semitones. A track
//! without an instrument has the three drums as its only rows, and one with both has them under the lowest note.

use std::ops::Range;

use bevy_egui::egui::{self, Rangef, Rect, Ui, vec2};
use cartwheel_studio::sound::{Part, Pitch, Step, Track};

use super::Desk;
use crate::workshop::studio::pointer;

const KEYS_WIDTH: f32 = 46.0;
pub(super) const RULER_HEIGHT: f32 = 20.0;
const ROW_HEIGHTS: Rangef = Rangef { min: 9.0, max: 15.0 };
const MOST_DRUM_HEIGHT: f32 = 160.0;
const IDLE_SECONDS: f32 = 2.0;
/// The points that a step may take.
const STEP_WIDTHS: Rangef = Rangef { min: 4.0, max: 64.0 };
pub(super) const DRUMS: [(Step, &str); 3] = [(Step::Kick, "Kick"), (Step::Snare, "Snare"), (Step::HiHat, "Hi-hat")];

/// What is to be shown in one frame.
pub(super) struct Scene {
    pub track: Track,
    /// The song's other tracks, by voice.
    pub others: Vec<(usize, Track)>,
    /// The piece's, in ticks.
    pub duration: u32,
    pub playhead: Option<u32>,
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
    pub whole: Rect,
    /// Without the ruler and the keys.
    pub notes: Rect,
    pub first_tick: f32,
    pub tick_width: f32,
    step_ticks: f32,
    middle_row: f32,
    pub row_height: f32,
    /// The rows that there are. Drums are below 0.
    pub rows: Range<i32>,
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

pub(super) fn row_of(step: Step) -> i32 {
    match step {
        Step::Note(pitch) => pitch.semitones(),
        drum => DRUMS.iter().position(|(known, _)| *known == drum).unwrap_or(0) as i32 - DRUMS.len() as i32,
    }
}

pub(super) fn step_of(row: i32) -> Step {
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
        // The page does not turn under a pointer that is at work.
        let idle = ui.input(|input| input.pointer.time_since_last_movement().min(input.time_since_last_scroll()));
        let is_at_work = ui.input(|input| input.pointer.any_down()) || (hover.is_some() && idle < IDLE_SECONDS);
        if let Some(tick) = scene.playhead.filter(|_| !is_at_work) {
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

    pub fn x_of(&self, tick: f32) -> f32 {
        self.notes.left() + (tick - self.first_tick) * self.tick_width
    }

    pub fn y_range(&self, row: i32) -> Rangef {
        Rangef::point(self.notes.center().y - (row as f32 - self.middle_row) * self.row_height)
            .expand(self.row_height / 2.0)
    }

    pub fn visible_rows(&self) -> impl Iterator<Item = i32> {
        row_of(self.row_at(self.notes.bottom()))..=row_of(self.row_at(self.notes.top()))
    }

    pub fn visible_steps(&self) -> impl Iterator<Item = usize> {
        self.step_at(self.notes.left())..=self.step_at(self.notes.right())
    }
}
