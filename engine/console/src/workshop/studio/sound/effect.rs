//! An effect: presets, sliders, its wave, and its few notes.

use bevy_egui::egui::{self, Align, Align2, Key, Layout, Rect, RichText, Sense, Ui, pos2, vec2};
use cartwheel_studio::Document;
use cartwheel_studio::sound::{self, Effect, Pitch, Preset, Setting};
use egui_phosphor::regular as icon;

use super::controls::{self, Slider};
use super::{Desk, VOICE_COLOURS, roll};
use crate::ui::theme;
use crate::workshop::studio::commands::{self, Command, Keys};

const VARY: Command =
    Command::new(icon::DICE_FIVE, "Vary", Keys::ctrl(Key::R)).hint("A little different each time. Undo goes back.");
/// At most this much of an effect is drawn, in sixtieths of a second.
const DRAWN_FRAMES: usize = 180;
const ROW_GAP: f32 = 2.0;
const COLUMN_GAP: f32 = 28.0;
const WAVE_COLUMNS: usize = 160;
const SAMPLE_RATE: f32 = 44_100.0;
/// The loudest that one of the eight channels gets.
const LOUDEST: f32 = 4096.0;

/// An effect's loudness over time, as the machine plays it.
#[derive(Default)]
pub(super) struct Waveform {
    revision: Option<u64>,
    /// From 0 to 1.
    peaks: Vec<f32>,
    seconds: f32,
}

pub(super) fn show(ui: &mut Ui, desk: &mut Desk) {
    controls::top_bar(ui, desk, transport);
    let name = desk.piece.name.clone();
    if let Some(before) = desk.score().effect(&name) {
        let mut effect = before.clone();
        let mut is_done = presets(ui, &mut effect);
        wave(ui, desk);
        is_done |= sliders(ui, &mut effect);

        if effect != before {
            desk.change(|score, is_taken| score.edit_effect(&name, is_taken, |old| *old = effect));
        }
        if is_done {
            desk.piece.view.reveal();
            controls::play(desk);
        }
    } else {
        wave(ui, desk);
    }
    roll::show(ui, desk);
}

fn transport(ui: &mut Ui, desk: &mut Desk) {
    if controls::PLAY.labelled(ui, "Play", false) {
        controls::play(desk);
    }
    if VARY.labelled(ui, "Vary", false) {
        let (name, seed) = (desk.piece.name.clone(), ui.input(|input| input.time).to_bits());
        desk.change(|score, is_taken| score.edit_effect(&name, is_taken, |effect| effect.vary(seed)));
        desk.piece.view.reveal();
        controls::play(desk);
    }
}

/// True when one is chosen.
fn presets(ui: &mut Ui, effect: &mut Effect) -> bool {
    let mut is_chosen = false;
    commands::bar(ui, |ui| {
        let width = (ui.available_width() + 3.0) / Preset::ALL.len() as f32 - 3.0;
        ui.spacing_mut().button_padding.x = 2.0;
        for preset in Preset::ALL {
            let button = egui::Button::new(RichText::new(preset.title()).font(theme::text(13.0)));
            if ui.add_sized([width, commands::SIDE], button).on_hover_text("Begin again from this preset").clicked() {
                (*effect, is_chosen) = (preset.effect(), true);
            }
        }
    });
    is_chosen
}

/// True when one is let go.
fn sliders(ui: &mut Ui, effect: &mut Effect) -> bool {
    let Effect { instrument, track } = effect;
    let (before, mut is_done) = (instrument.waveform, false);
    ui.spacing_mut().item_spacing.x = COLUMN_GAP;
    ui.columns_const(|[left, right]| {
        for column in [&mut *left, &mut *right] {
            column.spacing_mut().item_spacing.y = ROW_GAP;
        }
        for setting in Setting::ALL {
            is_done |= controls::setting(right, instrument, setting, theme::ACCENT);
        }

        // As tall as two sliders, so that the columns line up.
        let size = vec2(left.available_width(), 2.0 * controls::SLIDER_HEIGHT + ROW_GAP);
        left.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_height(size.y);
            ui.spacing_mut().item_spacing.x = 3.0;
            let label = ui.label(RichText::new("Wave").font(theme::text(13.0)));
            ui.add_space(controls::LABEL_WIDTH - label.rect.width() - 3.0);
            controls::waveforms(ui, instrument);
        });

        let mut slider = |label, hint, shown, range, mut value| {
            is_done |= Slider { label, hint, shown, range, colour: theme::CYAN }.show(left, &mut value);
            value
        };
        let first = track.pitches().next();
        if let Some(first) = first {
            let hint = "The first note. The others move with it";
            let pitch = slider("Pitch", hint, first.to_string(), 12..=Pitch::HIGHEST, first.semitones());
            track.transpose(0..track.steps.len(), pitch - first.semitones());
        }
        let (ticks, tail) = (track.ticks as i32, track.tail() as i32);
        track.ticks = slider("Step", "The ticks that each step takes", ticks.to_string(), 1..=24, ticks) as u32;
        let hint = "The steps that the last note is held for";
        track.set_tail(slider("Length", hint, tail.to_string(), 0..=16, tail) as usize);
    });
    is_done || instrument.waveform != before
}

fn wave(ui: &mut Ui, desk: &mut Desk) {
    let revision = desk.history.revision();
    if desk.piece.waveform.revision != Some(revision) {
        let scores: Vec<_> = std::iter::once(desk.history.content()).chain(&desk.jukebox.neighbours).collect();
        let samples = sound::render(&scores, &desk.piece.name, desk.jukebox.tick_rate, DRAWN_FRAMES);
        *desk.problem = samples.as_ref().err().cloned();
        desk.piece.waveform = Waveform::of(&samples.unwrap_or_default(), revision);
    }

    let height = (ui.available_height() * 0.16).clamp(56.0, 110.0);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK);
    let tick = desk.jukebox.position().filter(|(name, _)| *name == desk.piece.name).map(|(_, tick)| tick);
    desk.piece.waveform.paint(ui.painter(), rect, tick.map(|tick| tick as f32 / desk.jukebox.tick_rate as f32));
    if response.on_hover_text("What the machine plays. Click to hear it").clicked() {
        controls::play(desk);
    }
}

impl Waveform {
    fn of(samples: &[i16], revision: u64) -> Self {
        let heard = &samples[..samples.iter().rposition(|sample| sample.unsigned_abs() > 8).map_or(0, |last| last + 1)];
        let peak = |column: &[i16]| f32::from(column.iter().map(|sample| sample.unsigned_abs()).max().unwrap_or(0));
        let columns = heard.chunks(heard.len().div_ceil(WAVE_COLUMNS).max(1));
        let peaks = columns.map(|column| (peak(column) / LOUDEST).min(1.0).sqrt()).collect();
        Self { revision: Some(revision), peaks, seconds: heard.len() as f32 / SAMPLE_RATE }
    }

    /// What has been played of it is brighter.
    fn paint(&self, painter: &egui::Painter, rect: Rect, played_seconds: Option<f32>) {
        painter.rect_filled(rect, 6, theme::INK);
        let inner = rect.shrink2(vec2(10.0, 6.0));
        let pitch = inner.width() / self.peaks.len().max(1) as f32;
        for (index, peak) in self.peaks.iter().enumerate() {
            let centre = pos2(inner.left() + (index as f32 + 0.5) * pitch, inner.center().y);
            let bar = Rect::from_center_size(centre, vec2(pitch * 0.6, (peak * inner.height()).max(1.5)));
            let is_played =
                played_seconds.is_some_and(|now| index as f32 / self.peaks.len() as f32 * self.seconds < now);
            painter.rect_filled(bar, 1, if is_played { theme::TEXT } else { VOICE_COLOURS[0] });
        }
        let length = format!("{:.2} s", self.seconds);
        painter.text(inner.right_top(), Align2::RIGHT_TOP, length, theme::code(11.0), theme::FAINT);
    }
}
