//! A zoomed and panned view of a field of pixels.
//!
//! The wheel zooms about the pointer. The middle button, or the left with Space held, pans. Until either is used, the
//! field is kept as large as fits. A pixel is always a whole number of the screen's, or a whole fraction of one.

use bevy_egui::egui::{
    self, Color32, CursorIcon, Key, Painter, PointerButton, Pos2, Rect, Sense, Ui, Vec2, pos2, vec2,
};
use cartwheel_studio::{Area, Point};
use egui_phosphor::regular as icon;

use super::commands::{self, Command, Keys};
use super::pointer::{self, Touch};
use crate::ui::theme;

/// Screen pixels for each of the field's.
const SCALES: [f32; 21] = [
    0.0625, 0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 24.0, 32.0, 40.0, 48.0, 64.0,
    96.0,
];
/// Points kept free round a field that is fitted.
const FIT_MARGIN: f32 = 12.0;

const ZOOM_IN: Command = Command::new(icon::MAGNIFYING_GLASS_PLUS, "Zoom in", Keys::plain(Key::Plus))
    .hint("Or turn the wheel. Drag with the middle button, or with Space held, to pan.");
const ZOOM_IN_TOO: Keys = Keys::plain(Key::Equals);
const ZOOM_OUT: Command = Command::new(icon::MAGNIFYING_GLASS_MINUS, "Zoom out", Keys::plain(Key::Minus));
const FIT: Command = Command::new(icon::CORNERS_OUT, "Fit the pane", Keys::ctrl(Key::Num0));

/// How a field is being looked at.
#[derive(Clone, Copy, Debug)]
pub(super) struct Viewport {
    /// Screen pixels for each of the field's, as last shown.
    scale: f32,
    /// What is in the pane's middle, from the field's corner.
    centre: Vec2,
    is_adjusted: bool,
    /// Turns of the wheel that do not yet make a notch.
    notches: f32,
    /// Where the pointer last was, while panning.
    pan_from: Option<Pos2>,
}

/// A viewport in one frame: where to paint, and what the pointer did.
pub(super) struct Canvas {
    /// Clipped to the pane.
    pub painter: Painter,
    /// Points for each pixel of the field.
    pub zoom: f32,
    /// Where pixel 0, 0 is.
    origin: Pos2,
    /// Those that were not for panning.
    pub touches: Vec<Touch<Point>>,
    /// The pixel under the pointer, which may be outside the field.
    pub hover: Option<Point>,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { scale: 1.0, centre: Vec2::ZERO, is_adjusted: false, notches: 0.0, pan_from: None }
    }
}

impl Viewport {
    /// Goes back to showing the whole field.
    pub fn fit(&mut self) {
        self.is_adjusted = false;
    }

    /// If it has not been shown yet, and would fit only at less than `least` screen pixels for each of the field's,
    /// begins at the field's top left corner instead, as large as its height allows.
    pub fn begin_no_smaller_than(&mut self, least: f32, ui: &Ui, field: Area) {
        let pane = (ui.available_size() - Vec2::splat(2.0 * FIT_MARGIN)) * ui.pixels_per_point();
        let size = vec2(field.width as f32, field.height as f32);
        if self.centre != Vec2::ZERO || self.is_adjusted || (pane / size).min_elem() >= least {
            return;
        }

        let large_enough = SCALES.into_iter().find(|&scale| scale >= least).unwrap_or(least);
        self.scale = large_enough.max((pane.y / size.y).floor().min(3.0));
        (self.centre, self.is_adjusted) = ((pane / self.scale).min(size) / 2.0, true);
    }

    /// Keeps the view where it is, though the field has grown; by `before` pixels at its left and top.
    pub fn extend(&mut self, before: Vec2) {
        (self.centre, self.is_adjusted) = (self.centre + before, true);
    }

    /// The buttons for zooming, laid out from the right.
    pub fn buttons(&mut self, ui: &mut Ui) {
        if FIT.button(ui) {
            self.fit();
        }
        if ZOOM_IN.button(ui) || ZOOM_IN_TOO.is_pressed(ui) {
            self.step(1);
        }
        let scale = match self.scale {
            // It has not been shown yet.
            0.0 => String::new(),
            ..1.0 => format!("1/{:.0}", 1.0 / self.scale),
            _ => format!("{}×", self.scale),
        };
        ui.add_sized([30.0, commands::SIDE], egui::Label::new(egui::RichText::new(scale).small().color(theme::DIM)));
        if ZOOM_OUT.button(ui) {
            self.step(-1);
        }
    }

    /// Takes up the rest of `ui` to show `field`.
    pub fn show(&mut self, ui: &mut Ui, field: Area) -> Canvas {
        let (pane, response) = ui.allocate_exact_size(ui.available_size(), Sense::CLICK | Sense::DRAG);
        let (density, size) = (ui.pixels_per_point(), vec2(field.width as f32, field.height as f32));
        if !self.is_adjusted {
            let room = ((pane.shrink(FIT_MARGIN).size() * density) / size).min_elem().clamp(SCALES[0], 64.0);
            self.scale = if room >= 1.0 { room.floor() } else { 1.0 / (1.0 / room).ceil() };
            self.centre = size / 2.0;
        }

        let hover = pointer::hover(ui, pane);
        if let Some(at) = hover {
            self.zoom_about((at - pane.center()) * density, pointer::wheel(ui).y);
        }
        let holds_space = commands::has_keys(ui) && ui.input(|input| input.key_down(Key::Space));
        let mut touches = pointer::touches(ui, response.id, pane);
        touches.retain(|touch| !self.pan(*touch, holds_space, density));
        self.centre = self.centre.clamp(Vec2::ZERO, size);

        let is_panning = self.pan_from.is_some() || holds_space;
        if hover.is_some() {
            ui.ctx().set_cursor_icon(if is_panning { CursorIcon::Grabbing } else { CursorIcon::Crosshair });
        }

        let zoom = self.scale / density;
        let corner = vec2(field.corner.x as f32, field.corner.y as f32);
        let origin = ((pane.center() - (corner + self.centre) * zoom) * density).round() / density;
        let mut canvas = Canvas { painter: ui.painter_at(pane), zoom, origin, touches: Vec::new(), hover: None };
        canvas.touches = touches.into_iter().map(|touch| touch.map(|at| canvas.point_at(at))).collect();
        canvas.hover = hover.filter(|_| !is_panning).map(|at| canvas.point_at(at));
        canvas.painter.rect_filled(pane, 6, theme::INK);
        canvas
    }

    fn step(&mut self, direction: i32) {
        let next = match direction > 0 {
            true => SCALES.into_iter().find(|&scale| scale > self.scale),
            false => SCALES.into_iter().rfind(|&scale| scale < self.scale),
        };
        (self.scale, self.is_adjusted) = (next.unwrap_or(self.scale), true);
    }

    /// Keeps in its place what lies `offset` screen pixels from the pane's middle.
    fn zoom_about(&mut self, offset: Vec2, notches: f32) {
        self.notches += notches;
        let fixed = self.centre + offset / self.scale;
        while self.notches.abs() >= 1.0 {
            self.step(self.notches.signum() as i32);
            self.notches -= self.notches.signum();
            self.centre = fixed - offset / self.scale;
        }
    }

    /// Tells whether the touch was for panning.
    fn pan(&mut self, touch: Touch<Pos2>, holds_space: bool, density: f32) -> bool {
        match (touch, self.pan_from) {
            (Touch::Press { at, button, .. }, _) if holds_space || button == PointerButton::Middle => {
                self.pan_from = Some(at);
            }
            (Touch::Drag { at, .. }, Some(from)) => {
                self.centre -= (at - from) * density / self.scale;
                (self.pan_from, self.is_adjusted) = (Some(at), true);
            }
            (Touch::Release, Some(_)) => self.pan_from = None,
            _ => return false,
        }
        true
    }
}

impl Canvas {
    /// Where an area of the field is on screen.
    pub fn rect(&self, area: Area) -> Rect {
        let place = |point: Point| self.origin + vec2(point.x as f32, point.y as f32) * self.zoom;
        Rect::from_min_max(place(area.corner), place(area.end()))
    }

    /// The pixels that can be seen.
    pub fn visible(&self) -> Area {
        let pane = self.painter.clip_rect();
        Area::between(self.point_at(pane.min), self.point_at(pane.max))
    }

    /// Lines across `area` after every `step` pixels, unless they would be too close to be of use.
    pub fn grid(&self, area: Area, step: Point, colour: Color32) {
        const CLOSEST_POINTS: f32 = 6.0;
        if step.x.min(step.y) as f32 * self.zoom < CLOSEST_POINTS {
            return;
        }
        let seen = area.intersection(self.visible());
        let (rect, width) = (self.rect(seen), 1.0 / self.painter.pixels_per_point());

        // Rectangles, since lines would be smoothed over two of the screen's pixels.
        let mut mesh = egui::Mesh::default();
        for x in (seen.corner.x..seen.end().x).filter(|x| *x > area.corner.x && (x - area.corner.x) % step.x == 0) {
            let left = self.origin.x + x as f32 * self.zoom;
            mesh.add_colored_rect(Rect::from_min_size(pos2(left, rect.top()), vec2(width, rect.height())), colour);
        }
        for y in (seen.corner.y..seen.end().y).filter(|y| *y > area.corner.y && (y - area.corner.y) % step.y == 0) {
            let top = self.origin.y + y as f32 * self.zoom;
            mesh.add_colored_rect(Rect::from_min_size(pos2(rect.left(), top), vec2(rect.width(), width)), colour);
        }
        self.painter.add(mesh);
    }

    /// The dashed outline of a selection, which shows on any colour.
    pub fn marquee(&self, area: Area) {
        let rect = self.rect(area).intersect(self.painter.clip_rect().expand(4.0));
        let corners = [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom(), rect.left_top()];
        self.painter.line(corners.to_vec(), (2.0, theme::INK));
        self.painter.extend(egui::Shape::dashed_line(&corners, (2.0, theme::TEXT), 5.0, 5.0));
    }

    fn point_at(&self, at: Pos2) -> Point {
        let place = ((at - self.origin) / self.zoom).floor();
        Point::new(place.x as i32, place.y as i32)
    }
}
