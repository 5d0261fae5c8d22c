//! For IBNIZ: the stack after each instruction that computes one pixel.

use bevy_egui::egui::{self, Color32, Rect, RichText, Sense, StrokeKind, Ui, vec2};
use cartwheel_ibniz::{Fixed, Ibniz, Trace};
use cartwheel_player::Session;

use crate::ui::theme;

const SIDE: f32 = 256.0;
const WORD_WIDTH: f32 = 80.0;

/// The pixel that was clicked, and its trace once that is made.
pub(super) struct PixelTrace {
    pixel: (u32, u32),
    trace: Option<Trace>,
}

impl PixelTrace {
    pub fn refresh(&mut self) {
        self.trace = None;
    }
}

/// Lets the mouse choose a pixel of `picture`, and marks the chosen one.
pub(super) fn pick(ui: &Ui, picture: Rect, traced: &mut Option<PixelTrace>) {
    let response = ui
        .interact(picture, ui.id().with("pixel"), Sense::CLICK | Sense::DRAG)
        .on_hover_cursor(egui::CursorIcon::Crosshair);
    if let Some(at) = response.interact_pointer_pos() {
        let pixel = ((at - picture.min) / picture.size() * SIDE).min(vec2(SIDE - 1.0, SIDE - 1.0));
        *traced = Some(PixelTrace { pixel: (pixel.x as u32, pixel.y as u32), trace: None });
    }
    if let Some(PixelTrace { pixel: (x, y), .. }) = *traced {
        let mark =
            Rect::from_center_size(picture.lerp_inside(vec2(x as f32 + 0.5, y as f32 + 0.5) / SIDE), vec2(8.0, 8.0));
        ui.painter().rect_stroke(mark, 0, (4.0, Color32::BLACK), StrokeKind::Middle);
        ui.painter().rect_stroke(mark, 0, (2.0, theme::ACCENT), StrokeKind::Middle);
    }
}

pub(super) fn steps(ui: &mut Ui, traced: &mut Option<PixelTrace>, session: &Session) {
    let (Some(traced), Some(ibniz)) = (traced, session.machine_as::<Ibniz>()) else {
        ui.label("Click a pixel to see the stack after each instruction.");
        return;
    };
    let (x, y) = traced.pixel;
    let trace = traced.trace.get_or_insert_with(|| ibniz.trace_pixel(x, y));
    let cut = if trace.is_complete { "" } else { ", cut short" };
    ui.label(format!("Pixel {x}, {y}: {} instructions{cut}. The top is at the right.", trace.steps.len()));
    let words = ((ui.available_width() / WORD_WIDTH) as usize).saturating_sub(1).max(1);
    let line = |instruction: &[u8], stack: &[i32]| {
        let top: Vec<_> =
            stack[stack.len().saturating_sub(words)..].iter().map(|&word| Fixed(word).to_string()).collect();
        format!(
            "{:<8.8}{}{}",
            String::from_utf8_lossy(instruction),
            if stack.len() > words { "…" } else { " " },
            top.join(" ")
        )
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        let area = egui::ScrollArea::vertical().max_height(ui.available_height() * 0.55).auto_shrink([false, true]);
        area.show_rows(ui, ui.text_style_height(&egui::TextStyle::Monospace), trace.steps.len() + 1, |ui, rows| {
            for step in rows.map(|row| row.checked_sub(1).map(|index| &trace.steps[index])) {
                let text = match step {
                    Some(step) => {
                        line(session.cartridge().program().get(step.span.clone()).unwrap_or_default(), &step.stack)
                    }
                    None => line(b"start", &trace.start),
                };
                ui.add(egui::Label::new(RichText::new(text).monospace()).truncate());
            }
        });
    });
}
