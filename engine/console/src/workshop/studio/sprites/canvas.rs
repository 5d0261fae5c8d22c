//! The enlarged picture that is drawn on.

use bevy_egui::egui::{Color32, CursorIcon, PointerButton, Stroke, StrokeKind, Ui};
use cartwheel_studio::picture::{Easel, Ink, Tool};
use cartwheel_studio::{Area, Content, Point};

use super::sheet::Sheet;
use super::tools::Aids;
use crate::ui::theme;
use crate::workshop::studio::pointer::Touch;
use crate::workshop::studio::texture::{checks, colour32};
use crate::workshop::studio::viewport::Canvas;

/// The frames before and after, as ghosts.
const ONION_TINTS: [Color32; 2] =
    [Color32::from_rgba_premultiplied(96, 60, 70, 96), Color32::from_rgba_premultiplied(28, 48, 56, 56)];
const GRID_COLOUR: Color32 = Color32::from_rgba_premultiplied(8, 8, 12, 44);

/// Takes the pointer's touches and shows the result. Gives the pixel under the pointer.
pub(super) fn show(ui: &mut Ui, sheet: &mut Sheet, aids: &Aids) -> Option<Point> {
    let field = sheet.easel.field();
    let canvas = sheet.viewport.show(ui, field);
    for &touch in &canvas.touches {
        apply(touch, &mut sheet.easel);
    }
    sheet.texture.update(ui.ctx(), &sheet.easel.picture().pixels);

    // Checks are half a pixel, so that they are never taken for pixels.
    let place = canvas.rect(field);
    checks(&canvas.painter, place, if canvas.zoom >= 12.0 { canvas.zoom / 2.0 } else { 8.0 });
    if aids.shows_onion_skin {
        onion_skin(&canvas, sheet);
    }
    sheet.texture.paint(&canvas.painter, field, place, Color32::WHITE);
    canvas.painter.rect_stroke(place, 0, (1.0, theme::LINE), StrokeKind::Outside);

    if aids.shows_grid {
        canvas.grid(field, Point::new(1, 1), GRID_COLOUR);
    }
    guides(&canvas, &sheet.easel);
    if let Some(selection) = sheet.easel.selection() {
        canvas.marquee(selection);
    }
    if let Some(point) = canvas.hover {
        cursor(ui, &canvas, &sheet.easel, point);
    }
    canvas.hover
}

fn apply(touch: Touch<Point>, easel: &mut Easel) {
    match touch {
        Touch::Press { at, modifiers, .. } if modifiers.command || modifiers.alt => easel.pick(at),
        Touch::Press { at, button, modifiers } => {
            let ink = if button == PointerButton::Secondary { Ink::Clear } else { Ink::Colour };
            easel.press(at, ink, modifiers.shift);
        }
        Touch::Drag { at, modifiers } => easel.drag(at, modifiers.shift),
        Touch::Release => easel.release(),
    }
}

fn onion_skin(canvas: &Canvas, sheet: &Sheet) {
    let (picture, frame) = (sheet.easel.picture(), sheet.easel.frame());
    let place = canvas.rect(picture.frame_area(frame));
    for (neighbour, tint) in [frame.wrapping_sub(1), frame + 1].into_iter().zip(ONION_TINTS) {
        if neighbour < picture.frame_count() {
            sheet.texture.paint(&canvas.painter, picture.frame_area(neighbour), place, tint);
        }
    }
}

/// The frames of a sheet, and the mirror's axes.
fn guides(canvas: &Canvas, easel: &Easel) {
    let picture = easel.picture();
    let frame = canvas.rect(picture.frame_area(easel.frame()));
    if easel.shows_sheet && picture.frame_count() > 1 {
        let first = picture.frame_area(0);
        let step =
            Point::new((first.width + picture.frames.spacing) as i32, (first.height + picture.frames.spacing) as i32);
        let all = Area::between(first.corner, easel.field().end() - Point::new(1, 1));
        canvas.grid(all, step, theme::VIOLET.gamma_multiply(0.6));
        canvas.painter.rect_stroke(frame, 0, (2.0, theme::ACCENT), StrokeKind::Outside);
    }

    let axis = Stroke::new(1.5, theme::CYAN);
    if easel.mirrors_across {
        canvas.painter.vline(frame.center().x, frame.y_range().expand(8.0), axis);
    }
    if easel.mirrors_down {
        canvas.painter.hline(frame.x_range().expand(8.0), frame.center().y, axis);
    }
}

/// Shows what a press would cover.
fn cursor(ui: &Ui, canvas: &Canvas, easel: &Easel, point: Point) {
    let is_on_selection = easel.selection().is_some_and(|selection| selection.contains(point));
    let is_picking = easel.tool == Tool::Picker || ui.input(|input| input.modifiers.command || input.modifiers.alt);
    if easel.picture().read_only_reason().is_some() && !is_picking && easel.tool != Tool::Select {
        return ui.ctx().set_cursor_icon(CursorIcon::NotAllowed);
    }
    if easel.tool == Tool::Move || (easel.tool == Tool::Select && is_on_selection) {
        return ui.ctx().set_cursor_icon(CursorIcon::Move);
    }

    let draws = !is_picking && easel.tool != Tool::Select;
    let dabs = if draws { easel.dabs(point) } else { vec![Area::new(point, 1, 1).intersection(easel.field())] };
    for rect in dabs.into_iter().filter(|dab| !dab.is_empty()).map(|dab| canvas.rect(dab)) {
        if draws && easel.tool != Tool::Eraser && !easel.is_in_gesture() {
            canvas.painter.rect_filled(rect, 0, colour32(easel.colour));
        }
        canvas.painter.rect_stroke(rect, 0, (1.0, theme::INK), StrokeKind::Outside);
        canvas.painter.rect_stroke(rect.expand(1.0), 0, (1.0, theme::TEXT), StrokeKind::Outside);
    }
}
