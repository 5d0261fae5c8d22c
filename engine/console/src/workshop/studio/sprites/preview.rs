//! The frames played as an animation.

use bevy_egui::egui::{Align, DragValue, Key, Layout, RichText, Sense, Ui, vec2};
use egui_phosphor::regular as icon;

use super::sheet::Sheet;
use crate::ui::theme;
use crate::workshop::studio::commands::{self, Command, Keys};

const PLAY: Command = Command::new(icon::PLAY, "Play the frames", Keys::plain(Key::P));
const PAUSE: Command = Command::new(icon::PAUSE, "Show only this frame", Keys::plain(Key::P));
const HEIGHTS: (f32, f32) = (64.0, 260.0);

pub(super) struct Preview {
    is_playing: bool,
    frames_a_second: u32,
    first: usize,
    /// `None` for the sheet's last, however many it has.
    last: Option<usize>,
}

impl Default for Preview {
    fn default() -> Self {
        Self { is_playing: true, frames_a_second: 8, first: 0, last: None }
    }
}

pub(super) fn show(ui: &mut Ui, sheet: &mut Sheet) {
    let (picture, preview) = (sheet.easel.picture(), &mut sheet.preview);
    let final_frame = picture.frame_count() - 1;
    preview.first = preview.first.min(final_frame);
    let mut last = preview.last.unwrap_or(final_frame).clamp(preview.first, final_frame);

    commands::bar(ui, |ui| {
        commands::caption(ui, "Preview");
        if final_frame > 0 {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| controls(ui, preview, &mut last, final_frame));
        }
    });
    preview.last = (last < final_frame).then_some(last);

    let elapsed = (ui.input(|input| input.time) * f64::from(preview.frames_a_second)) as usize;
    let played = preview.first + elapsed % (last.saturating_sub(preview.first) + 1);
    let frame = if preview.is_playing { played } else { sheet.easel.frame() };

    let height = ui.available_height().clamp(HEIGHTS.0, HEIGHTS.1);
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    ui.painter().rect_filled(rect, 6, theme::INK);
    sheet.texture.paint_fitted(ui.painter(), picture.frame_area(frame), rect.shrink(6.0));
}

/// From the right.
fn controls(ui: &mut Ui, preview: &mut Preview, last: &mut usize, final_frame: usize) {
    ui.spacing_mut().interact_size = vec2(26.0, 22.0);
    ui.spacing_mut().button_padding = vec2(6.0, 2.0);
    preview.is_playing ^= if preview.is_playing { PAUSE } else { PLAY }.button(ui);

    let speed = DragValue::new(&mut preview.frames_a_second).range(1..=60).speed(0.1).suffix(" fps");
    ui.add(speed).on_hover_text("Frames a second");
    ui.add_space(4.0);
    ui.add(DragValue::new(last).range(preview.first..=final_frame).speed(0.05)).on_hover_text("The last frame to play");
    ui.label(RichText::new("to").small().color(theme::FAINT));
    ui.add(DragValue::new(&mut preview.first).range(0..=*last).speed(0.05)).on_hover_text("The first frame to play");
}
