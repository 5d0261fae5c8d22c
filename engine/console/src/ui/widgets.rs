//! Small things that are painted the same way everywhere.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use bevy_egui::egui::text::{LayoutJob, TextWrapping};
use bevy_egui::egui::{
    Align2, Color32, ColorImage, Context, Event, FontId, Galley, Mesh, Painter, Pos2, Rangef, Rect, Sense, Stroke,
    StrokeKind, TextureFilter, TextureHandle, TextureOptions, Ui, Vec2, pos2, vec2,
};
use cartwheel_pack::font;
use image::RgbaImage;

use super::theme;

const CAP_HEIGHT: f32 = 20.0;
/// The rows of the pixel font above its baseline.
const PIXEL_CAPITALS: f32 = 7.0;

/// Text in the console's pixel font, with each of its pixels about `dot` points wide.
pub fn pixel_text(painter: &Painter, at: Pos2, anchor: Align2, text: &str, dot: f32, colour: Color32) -> Rect {
    let pixels = painter.pixels_per_point();
    let dot = (dot * pixels).round().max(1.0) / pixels;
    let columns = (text.chars().count() as u32 * (font::GLYPH_WIDTH + 1)).saturating_sub(1);
    let rect = anchor.anchor_size(at, vec2(columns as f32, PIXEL_CAPITALS) * dot);
    let corner = (rect.min * pixels).round() / pixels;
    let mut mesh = Mesh::default();
    for (x, y) in font::text_pixels(text) {
        mesh.add_colored_rect(Rect::from_min_size(corner + vec2(x as f32, y as f32) * dot, Vec2::splat(dot)), colour);
    }
    painter.add(mesh);
    rect
}

/// Lays text out in at most `rows` rows of `width`, ending in an ellipsis if it is cut.
pub fn fitted(painter: &Painter, text: &str, font: FontId, colour: Color32, width: f32, rows: usize) -> Arc<Galley> {
    let mut job = LayoutJob::simple(text.to_owned(), font, colour, width);
    job.wrap = TextWrapping { max_width: width.max(1.0), max_rows: rows.max(1), break_anywhere: rows <= 1, ..job.wrap };
    painter.layout_job(job)
}

/// Paints laid-out text and gives its place.
pub fn put(painter: &Painter, at: Pos2, anchor: Align2, galley: Arc<Galley>) -> Rect {
    let rect = anchor.anchor_size(at, galley.size());
    painter.galley(rect.min, galley, theme::TEXT);
    rect
}

/// A dark backing that keeps text readable over any picture.
pub fn plate(painter: &Painter, rect: Rect) {
    painter.rect(rect, 10, theme::INK.gamma_multiply(0.96), Stroke::new(1.0, theme::RAISED), StrokeKind::Inside);
}

/// Text on a plate, at one side or corner of `place`.
pub fn note(painter: &Painter, place: Rect, anchor: Align2, text: &str, font: FontId, colour: Color32) -> Rect {
    let padding = vec2(24.0, 16.0);
    let galley = fitted(painter, text, font, colour, place.width().min(760.0) - padding.x, 40);
    let rect = anchor.align_size_within_rect(galley.size() + padding, place);
    plate(painter, rect);
    put(painter, rect.center(), Align2::CENTER_CENTER, galley);
    rect
}

pub fn focus_ring(painter: &Painter, rect: Rect, radius: u8) {
    painter.rect_stroke(rect.expand(2.0), radius + 2, Stroke::new(3.0, theme::ACCENT), StrokeKind::Outside);
}

pub fn cap_width(painter: &Painter, label: &str) -> f32 {
    let width = painter.layout_no_wrap(label.to_owned(), theme::bold(11.5), theme::TEXT).size().x;
    if label.chars().count() == 1 { CAP_HEIGHT } else { width + 13.0 }
}

/// A key cap, or a round pad button, whose left middle is `at`.
pub fn cap(painter: &Painter, at: Pos2, label: &str, is_pad: bool) -> Rect {
    let rect = Align2::LEFT_CENTER.anchor_size(at, vec2(cap_width(painter, label), CAP_HEIGHT));
    let (radius, fill, ink) = if is_pad { (10, theme::DIM, theme::INK) } else { (4, theme::LINE, theme::TEXT) };
    painter.rect_filled(rect, radius, fill);
    painter.text(rect.center(), Align2::CENTER_CENTER, label, theme::bold(11.5), ink);
    rect
}

/// Pixel art stays hard when enlarged and is smoothed when shrunk.
pub const PIXEL_ART: TextureOptions = TextureOptions { minification: TextureFilter::Linear, ..TextureOptions::NEAREST };

pub fn colour_image(image: &RgbaImage) -> ColorImage {
    ColorImage::from_rgba_unmultiplied([image.width() as usize, image.height() as usize], image)
}

pub fn texture(context: &Context, image: &RgbaImage) -> TextureHandle {
    context.load_texture("picture", colour_image(image), PIXEL_ART)
}

/// Paints a texture as large as fits in `frame`, and gives its place.
pub fn picture(painter: &Painter, frame: Rect, texture: &TextureHandle) -> Rect {
    let size = texture.size_vec2();
    let rect = Rect::from_center_size(frame.center(), size * (frame.size() / size).min_elem());
    painter.image(texture.id(), rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
    rect
}

/// A span of time in its one or two largest units.
pub fn duration_text(duration: Duration) -> String {
    match duration.as_secs() {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min", seconds / 60),
        seconds @ ..172_800 => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
        seconds => format!("{} days", seconds / 86_400),
    }
}

/// The index `step` away from `index` in a list of `count` that wraps round.
pub fn wrapped(index: usize, step: isize, count: usize) -> usize {
    (index as isize + step).rem_euclid(count.max(1) as isize) as usize
}

/// The item `step` away from `current` in a list that wraps round.
pub fn cycled<T: PartialEq + Clone>(items: &[T], current: &T, step: isize) -> T {
    let index = items.iter().position(|item| item == current).unwrap_or(0);
    items.get(wrapped(index, step, items.len())).unwrap_or(current).clone()
}

/// A scroll bar at `x` for the part `view` of something `total` long, if that is not all of it.
/// Gives where the view should start while the bar is dragged.
pub fn scroll_bar(ui: &Ui, x: f32, span: Rangef, view: Range<f32>, total: f32) -> Option<f32> {
    let hidden = total - (view.end - view.start);
    if hidden <= 0.0 {
        return None;
    }
    let track = Rect::from_x_y_ranges(x - 8.0..=x + 8.0, span);
    let response = ui.interact(track, ui.id().with("scroll bar"), Sense::CLICK | Sense::DRAG);
    let length = (span.span() * (1.0 - hidden / total)).max(28.0);
    let top = span.min + (span.span() - length) * view.start / hidden;
    let colour = if response.hovered() || response.dragged() { theme::DIM } else { theme::LINE };
    ui.painter().rect_filled(Rect::from_x_y_ranges(x - 2.5..=x + 2.5, top..=top + length), 3, colour);
    let pointer = response.interact_pointer_pos()?;
    Some(((pointer.y - span.min - length / 2.0) / (span.span() - length).max(1.0)).clamp(0.0, 1.0) * hidden)
}

/// How many notches the wheel has turned downwards in this frame.
pub fn wheel_notches(ui: &Ui) -> isize {
    let notch = |event: &Event| match event {
        Event::MouseWheel { delta, .. } if delta.y != 0.0 => -delta.y.signum() as isize,
        _ => 0,
    };
    ui.input(|input| input.events.iter().map(notch).sum())
}
