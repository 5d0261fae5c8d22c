//! Where in the window the picture goes.

use bevy::prelude::*;
use bevy_egui::egui;
use cartwheel_player::Scale;

/// The picture's place.
#[derive(Resource, Default)]
pub struct Stage {
    /// The part of the window that the picture may use in this frame, in points, if not all of it.
    pub area: Option<egui::Rect>,
    /// Whether it fills that part whatever the settings say, because the part is small.
    pub fills_area: bool,
    /// Where the picture is, in the window's physical pixels.
    pub pixels: Rect,
    size: Vec2,
    scale: Scale,
    pixels_per_point: f32,
}

impl Stage {
    /// The picture's size in the machine's pixels.
    pub fn picture_size(&self) -> Vec2 {
        self.size
    }

    /// Where the picture is, in points.
    pub fn picture(&self) -> egui::Rect {
        self.in_points(self.pixels)
    }

    /// Where the picture would be, in points, if it had `area`.
    pub fn picture_in(&self, area: egui::Rect) -> egui::Rect {
        self.in_points(self.pixels_in(area))
    }

    /// The position on the machine's screen of one of the window's physical pixels.
    pub fn machine_position(&self, pixel: Vec2) -> Vec2 {
        (pixel - self.pixels.min) * self.size / self.pixels.size().max(Vec2::ONE)
    }

    /// Settles the place of a picture of `size` for this frame, once the screen has said what room there is.
    pub fn place(&mut self, context: &egui::Context, size: Vec2, scale: Scale) {
        self.size = size;
        self.scale = scale;
        self.pixels_per_point = context.pixels_per_point();

        let area = self.area.take().unwrap_or_else(|| context.viewport_rect());
        self.pixels = self.pixels_in(area);
        self.fills_area = false;
    }

    fn pixels_in(&self, area: egui::Rect) -> Rect {
        let area = area * self.pixels_per_point;
        fit(
            Rect::new(area.min.x.round(), area.min.y.round(), area.max.x.round(), area.max.y.round()),
            self.size,
            if self.fills_area { Scale::Fit } else { self.scale },
        )
    }

    fn in_points(&self, Rect { min, max }: Rect) -> egui::Rect {
        egui::Rect::from_min_max(egui::pos2(min.x, min.y), egui::pos2(max.x, max.y)) / self.pixels_per_point.max(0.1)
    }
}

/// Centres a picture in `area` on whole pixels. One that does not fit even once is shrunk.
fn fit(area: Rect, picture: Vec2, scale: Scale) -> Rect {
    let most = (area.size() / picture.max(Vec2::ONE)).min_element();
    let factor = if scale == Scale::Whole && most >= 1.0 { most.floor() } else { most };
    let size = (picture * factor).round();
    let corner = (area.center() - size / 2.0).floor();
    Rect::from_corners(corner, corner + size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_picture_gets_the_largest_scale_that_fits() {
        let (window, picture) = (Rect::new(0.0, 0.0, 1281.0, 720.0), Vec2::splat(256.0));
        assert_eq!(fit(window, picture, Scale::Whole), Rect::new(384.0, 104.0, 896.0, 616.0));
        assert_eq!(fit(window, picture, Scale::Fit).size(), Vec2::splat(720.0));
        assert_eq!(fit(window, Vec2::splat(1440.0), Scale::Whole).size(), Vec2::splat(720.0));
    }

    #[test]
    fn the_pointer_maps_to_the_machines_pixels() {
        let stage = Stage { pixels: Rect::new(384.0, 104.0, 896.0, 616.0), size: Vec2::splat(256.0), ..default() };
        assert_eq!(stage.machine_position(Vec2::new(384.0, 615.0)).floor(), Vec2::new(0.0, 255.0));
    }
}
