//! The controls that songs and effects share.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Align, Align2, Color32, Key, Layout, Rect, Sense, Ui, pos2, vec2};
use cartwheel_studio::sound::{Instrument, Playback, Setting, Waveform};
use egui_phosphor::regular as icon;

use super::{Desk, Piece, roll};
use crate::ui::theme;
use crate::workshop::bench::Tab;
use crate::workshop::studio::commands::{self, Command, Keys};
use crate::workshop::studio::{offer, pointer};

pub(super) const SLIDER_HEIGHT: f32 = 22.0;
pub(super) const LABEL_WIDTH: f32 = 62.0;
const VALUE_WIDTH: f32 = 36.0;

pub(super) const PLAY: Command = Command::new(icon::PLAY, "Play", Keys::plain(Key::Space));
const DUPLICATE: Command = Command::new(icon::STACK_PLUS, "Duplicate", Keys::ctrl(Key::D));
const REMOVE: Command = Command::without_keys(icon::TRASH, "Remove").hint("Only what the code does not use.");
const SHOW_TEXT: Command = Command::without_keys(icon::CODE, "Show its text");
const WAVEFORMS: [(Waveform, Command); 4] = [
    (Waveform::Square, Command::without_keys(icon::WAVE_SQUARE, "Square: hollow and bright")),
    (Waveform::Triangle, Command::without_keys(icon::WAVE_TRIANGLE, "Triangle: soft")),
    (Waveform::Sawtooth, Command::without_keys(icon::WAVE_SAWTOOTH, "Sawtooth: buzzing")),
    (Waveform::Noise, Command::without_keys(icon::WAVEFORM, "Noise: hissing, or rumbling when low")),
];

/// The piece's name, `transport`, and the commands that every piece has.
pub(super) fn top_bar(ui: &mut Ui, desk: &mut Desk, transport: fn(&mut Ui, &mut Desk)) {
    commands::bar(ui, |ui| {
        name_field(ui, desk);
        ui.add_space(3.0);
        transport(ui, desk);

        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            piece_buttons(ui, desk);
            ui.separator();
            let size = vec2(5.0 * (commands::SIDE + 3.0) + 6.0, commands::SIDE);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
                commands::undo_and_redo(ui, desk.history);
                ui.separator();
                roll::clipboard_buttons(ui, desk);
            });
        });
    });
}

/// Plays the whole piece, from the next frame on.
pub(super) fn play(desk: &mut Desk) {
    *desk.problem = None;
    desk.jukebox.play(Playback::whole(&desk.piece.name));
}

fn is_named_elsewhere(desk: &Desk) -> bool {
    offer::has_name_outside(desk.bench, Some(desk.path), &desk.piece.name)
}

/// Renames the piece when the typing is done. What other files use keeps its name, or the game would not build.
fn name_field(ui: &mut Ui, desk: &mut Desk) {
    let id = ui.id().with(("name", &desk.piece.name));
    let typed = ui.data(|data| data.get_temp::<String>(id));
    let mut text = typed.unwrap_or_else(|| desk.piece.name.clone());
    let field = egui::TextEdit::singleline(&mut text).id(id).desired_width(118.0).margin(vec2(7.0, 5.0));
    let response = ui.add(field).on_hover_text("Its name in the code");

    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
        return;
    }
    ui.data_mut(|data| data.remove::<String>(id));
    if text == desk.piece.name || ui.input(|input| input.key_pressed(Key::Escape)) {
        return;
    }

    let old = desk.piece.name.clone();
    if is_named_elsewhere(desk) {
        return desk.bench.toasts.warn(format!("Other code uses {old}. Replace it throughout in the Code tab"));
    }
    match desk.change(|score, is_taken| score.rename(&old, &text, is_taken)) {
        Ok(()) => desk.piece.name = text,
        Err(problem) => desk.bench.toasts.warn(problem),
    }
}

/// From the right.
fn piece_buttons(ui: &mut Ui, desk: &mut Desk) {
    let name = desk.piece.name.clone();
    if REMOVE.button(ui) {
        if is_named_elsewhere(desk) || desk.score().uses(&name) {
            desk.bench.toasts.warn(format!("The code uses {name}. Take it out there first"));
        } else {
            desk.change(|score, is_taken| score.remove(&name, is_taken));
        }
    }
    if DUPLICATE.button(ui)
        && let Some(copy) = desk.change(|score, is_taken| score.duplicate(&name, is_taken))
    {
        *desk.piece = Piece { voice: desk.piece.voice, ..Piece::new(desk.piece.source, copy) };
    }
    if SHOW_TEXT.button(ui) {
        let line = desk.score().line_of(&name).unwrap_or(1);
        desk.bench.workshop.show_line(&desk.path.to_string_lossy(), line, desk.bench.project);
        desk.bench.workshop.tab = Tab::Code;
    }
}

/// The buttons for an instrument's wave.
pub(super) fn waveforms(ui: &mut Ui, instrument: &mut Instrument) {
    for (waveform, command) in WAVEFORMS {
        if command.lit_button(ui, instrument.waveform == waveform) {
            instrument.waveform = waveform;
        }
    }
}

/// A slider for one of an instrument's numbers. True when it is let go.
pub(super) fn setting(ui: &mut Ui, instrument: &mut Instrument, setting: Setting, colour: Color32) -> bool {
    let (label, hint) = match setting {
        Setting::Volume => ("Volume", "How loud a note begins, in percent"),
        Setting::Keep => ("Ring", "How slowly it fades: the percent kept at each tick"),
        Setting::Sustain => ("Sustain", "Where a held note stops fading, in percent of the volume"),
        Setting::Slide => ("Slide", "How fast the pitch rises or falls, in 16ths of a semitone a tick"),
        Setting::Vibrato => ("Vibrato", "How far the pitch wavers, in 16ths of a semitone"),
    };
    let value = &mut instrument[setting];
    Slider { label, hint, shown: value.to_string(), range: setting.range(), colour }.show(ui, value)
}

/// A slider across the pane, between its name and its value.
pub(super) struct Slider {
    pub label: &'static str,
    pub hint: &'static str,
    /// The value in words.
    pub shown: String,
    pub range: RangeInclusive<i32>,
    pub colour: Color32,
}

impl Slider {
    /// Dragging sets the value, and the wheel steps it while Ctrl is held. True when either has ended.
    pub fn show(self, ui: &mut Ui, value: &mut i32) -> bool {
        let size = vec2(ui.available_width(), SLIDER_HEIGHT);
        let (row, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
        let rect = Rect::from_x_y_ranges(row.left() + LABEL_WIDTH..=row.right() - VALUE_WIDTH, row.y_range());
        let (low, high) = (*self.range.start(), *self.range.end());

        let mut has_ended = false;
        for touch in pointer::touches(ui, response.id, rect.expand2(vec2(6.0, 0.0))) {
            match touch {
                pointer::Touch::Press { at, .. } | pointer::Touch::Drag { at, .. } => {
                    *value = egui::remap_clamp(at.x, rect.x_range(), low as f32..=high as f32).round() as i32;
                }
                pointer::Touch::Release => has_ended = true,
            }
        }
        let notches = pointer::wheel(ui).y.round() as i32;
        if notches != 0 && response.hovered() && ui.input(|input| input.modifiers.command) {
            (*value, has_ended) = (value.saturating_add(notches).clamp(low, high), true);
        }

        // A slider that goes both ways is filled from its zero.
        let x = |value: i32| egui::remap_clamp(value as f32, low as f32..=high as f32, rect.x_range());
        let groove = rect.shrink2(vec2(0.0, 8.0));
        let filled = Rect::from_two_pos(pos2(x(0), groove.top()), pos2(x(*value), groove.bottom()));
        let painter = ui.painter();
        painter.rect_filled(groove, 3, theme::INK);
        painter.rect_filled(filled, 3, self.colour.gamma_multiply(0.6));
        painter.circle_filled(
            pos2(x(*value), rect.center().y),
            if response.hovered() { 7.5 } else { 6.0 },
            self.colour,
        );

        painter.text(row.left_center(), Align2::LEFT_CENTER, self.label, theme::text(13.0), theme::TEXT);
        painter.text(row.right_center(), Align2::RIGHT_CENTER, self.shown, theme::code(12.0), theme::DIM);
        response.on_hover_text(format!("{}.\nCtrl and the wheel step it.", self.hint));
        has_ended
    }
}
