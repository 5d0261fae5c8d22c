//! The outlines and names of objects, over the map.

use bevy_egui::egui::emath::Rot2;
use bevy_egui::egui::{self, Align2, Color32, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};
use cartwheel_studio::map::Desk;
use cartwheel_tiled::{Content, Object, PlacedObject, Shape};

use super::canvas::Projection;
use super::tiles::corners;
use crate::ui::theme;
use crate::workshop::studio::viewport::Canvas;

const CLASS_COLOURS: [Color32; 4] = [theme::PINK, theme::GREEN, theme::VIOLET, theme::ERROR];
const POINT_RADIUS: f32 = 5.0;
const HANDLE_SIDE: f32 = 8.0;
const ELLIPSE_CORNERS: usize = 32;
/// With more objects in sight, only those that are selected show their names.
const MOST_NAMES: usize = 60;

/// Where a point of an object is on screen, once the object is turned round its position.
fn on_screen(object: &Object, placed: &PlacedObject<'_>, projection: Projection, pixel: [f64; 2]) -> Pos2 {
    let pivot = projection.pixel(object.position);
    pivot + Rot2::from_angle(placed.rotation.to_radians() as f32) * (projection.pixel(pixel) - pivot)
}

/// The corners of an object's rectangle, clockwise from its top left one.
pub(super) fn corners_of(object: &Object, placed: &PlacedObject<'_>, projection: Projection) -> [Pos2; 4] {
    corners(Rect::from_min_size(Pos2::ZERO, Vec2::splat(1.0))).map(|share| {
        let pixel = [0, 1].map(|axis| placed.corner[axis] + placed.size[axis] * f64::from(share[axis]));
        on_screen(object, placed, projection, pixel)
    })
}

/// Outlines the objects of every layer that is shown, and what is being done to those of the chosen one.
pub(super) fn outlines(canvas: &Canvas, desk: &Desk) {
    let (painter, mut names) = (&canvas.painter, Vec::new());
    for layer in desk.level().map.placed_layers().iter().filter(|layer| layer.is_visible) {
        let Content::Objects(objects) = &layer.layer.content else { continue };
        let (projection, is_chosen) =
            (Projection::new(canvas, desk, layer.offset), layer.indices == desk.layer_indices());

        for (index, object) in objects.iter().enumerate() {
            let placed = desk.place(object);
            let bounds = Rect::from_points(&corners_of(object, &placed, projection));
            if !painter.clip_rect().expand(POINT_RADIUS).intersects(bounds) {
                continue;
            }

            let is_selected = is_chosen && desk.selected().contains(&index);
            let colour = if is_selected { theme::ACCENT } else { colour_of(placed.class) };
            if is_chosen || placed.tile.is_empty() {
                outline(painter, object, &placed, projection, colour.gamma_multiply(if is_chosen { 1.0 } else { 0.7 }));
            }
            let name = if placed.name.is_empty() { placed.class } else { placed.name };
            if is_chosen && !name.is_empty() {
                names.push((is_selected, bounds.center_top() - vec2(0.0, POINT_RADIUS + 2.0), name, colour));
            }
        }
    }

    let is_crowded = names.len() > MOST_NAMES;
    for (_, at, name, colour) in
        names.into_iter().filter(|&(is_selected, ..)| is_selected || !is_crowded).take(MOST_NAMES)
    {
        tag(painter, at, Align2::CENTER_BOTTOM, &format!("{name:.24}"), colour);
    }

    let projection = Projection::new(canvas, desk, desk.layer_offset());
    if let Some(handle) = desk.handle() {
        let square = Rect::from_center_size(projection.pixel(handle), Vec2::splat(HANDLE_SIDE));
        painter.rect(square, 2, theme::ACCENT, (1.0, theme::INK), StrokeKind::Outside);
    }
    if let Some([low, high]) = desk.band() {
        let band = Rect::from_min_max(projection.pixel(low), projection.pixel(high));
        painter.rect(band, 0, theme::ACCENT.gamma_multiply(0.1), (1.0, theme::ACCENT), StrokeKind::Middle);
    }
}

fn colour_of(class: &str) -> Color32 {
    match class.bytes().map(usize::from).sum::<usize>() {
        0 => theme::TEXT,
        sum => CLASS_COLOURS[sum % CLASS_COLOURS.len()],
    }
}

fn outline(painter: &Painter, object: &Object, placed: &PlacedObject<'_>, projection: Projection, colour: Color32) {
    let shown = |pixel: [f64; 2]| on_screen(object, placed, projection, pixel);
    let of_line = |points: &[[f64; 2]]| -> Vec<Pos2> {
        points.iter().map(|point| shown([0, 1].map(|axis| object.position[axis] + point[axis]))).collect()
    };

    let points = match placed.shape {
        _ if placed.size == [0.0; 2] => {
            painter.circle(shown(object.position), POINT_RADIUS, colour, (1.5, theme::INK));
            return;
        }
        Shape::Polygon(points) | Shape::Polyline(points) => of_line(points),
        Shape::Ellipse => {
            let on_rim = |corner: usize| {
                let (sine, cosine) = (corner as f64 / ELLIPSE_CORNERS as f64 * std::f64::consts::TAU).sin_cos();
                shown([0, 1].map(|axis| placed.corner[axis] + placed.size[axis] * (1.0 + [cosine, sine][axis]) / 2.0))
            };
            (0..ELLIPSE_CORNERS).map(on_rim).collect()
        }
        _ => corners_of(object, placed, projection).into(),
    };

    // Sides are drawn one by one, since a sharp corner of a joined line has a long spike.
    let closing = points.last().zip(points.first()).filter(|_| !matches!(placed.shape, Shape::Polyline(_)));
    let sides = points.iter().zip(points.iter().skip(1)).chain(closing);

    // A dark line under the coloured one shows on any tiles.
    for stroke in [Stroke::new(3.0, theme::INK.gamma_multiply(0.6)), Stroke::new(1.5, colour)] {
        painter.extend(sides.clone().map(|(&from, &to)| egui::Shape::line_segment([from, to], stroke)));
    }
}

/// A few words on a dark ground. Gives where they are.
pub(super) fn tag(painter: &Painter, at: Pos2, align: Align2, text: &str, colour: Color32) -> Rect {
    const PADDING: Vec2 = vec2(5.0, 2.0);
    let galley = painter.layout(text.to_owned(), theme::text(11.0), colour, painter.clip_rect().width() - 24.0);
    let rect = align.anchor_size(at, galley.size() + 2.0 * PADDING);

    painter.rect_filled(rect, 4, theme::INK.gamma_multiply(0.85));
    painter.galley(rect.min + PADDING, galley, colour);
    rect
}
