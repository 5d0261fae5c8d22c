//! Showing a picture that is being drawn on.
//!
//! It is held as tiles, and only a tile whose pixels have changed is sent again, so that a stroke costs the same on a
//! large sheet as on a small one. No tile is larger than any graphics driver takes.

use bevy_egui::egui::{Color32, ColorImage, Context, Painter, Pos2, Rect, TextureHandle, TextureOptions, pos2, vec2};
use bevy_egui::egui::{Id, TextureWrapMode};
use cartwheel_studio::picture::{Colour, Pixels};
use cartwheel_studio::{Area, Point};

use crate::ui::widgets::PIXEL_ART;

const TILE: u32 = 128;
const CHECKS: [Color32; 2] = [Color32::from_rgb(0x34, 0x31, 0x45), Color32::from_rgb(0x41, 0x3d, 0x55)];

/// A picture's textures.
#[derive(Default)]
pub(super) struct SheetTexture {
    /// What they show.
    shown: Option<Pixels>,
    /// Row by row.
    tiles: Vec<TextureHandle>,
}

impl SheetTexture {
    /// Brings the textures up to date.
    pub fn update(&mut self, context: &Context, pixels: &Pixels) {
        match self.shown.as_ref().filter(|shown| shown.area() == pixels.area()) {
            Some(shown) => {
                for index in changed_tiles(shown, pixels) {
                    self.tiles[index].set(tile_image(pixels, index), PIXEL_ART);
                }
            }
            None => {
                let count = (pixels.width().div_ceil(TILE) * pixels.height().div_ceil(TILE)) as usize;
                let load = |index| context.load_texture("sheet", tile_image(pixels, index), PIXEL_ART);
                self.tiles = (0..count).map(load).collect();
            }
        }
        self.shown = Some(pixels.clone());
    }

    /// Paints a part of the picture into `place`, multiplied by `tint`.
    pub fn paint(&self, painter: &Painter, part: Area, place: Rect, tint: Color32) {
        let Some(pixels) = &self.shown else { return };
        let scale = place.size() / vec2(part.width as f32, part.height as f32);
        let bounds = |area: Area, from: Point| {
            let at = |point: Point| pos2((point.x - from.x) as f32, (point.y - from.y) as f32);
            Rect::from_min_max(at(area.corner), at(area.end()))
        };

        for (index, texture) in self.tiles.iter().enumerate() {
            let tile = tile_area(pixels, index);
            let piece = tile.intersection(part);
            let (source, target) = (bounds(piece, tile.corner), bounds(piece, part.corner));
            let [min, max] = [target.min, target.max].map(|corner| place.min + corner.to_vec2() * scale);
            if !piece.is_empty() && painter.clip_rect().intersects(Rect::from_min_max(min, max)) {
                let uv = [source.min, source.max].map(|corner| (corner.to_vec2() / texture.size_vec2()).to_pos2());
                painter.image(texture.id(), Rect::from_min_max(min, max), Rect::from_min_max(uv[0], uv[1]), tint);
            }
        }
    }

    /// Paints a part as large as fits in `room`, over checks, with pixels all of one size if it is enlarged.
    pub fn paint_fitted(&self, painter: &Painter, part: Area, room: Rect) -> Rect {
        let (size, density) = (vec2(part.width as f32, part.height as f32), painter.pixels_per_point());
        let most = (room.size() * density / size).min_elem();
        let size = size * if most >= 1.0 { most.floor() } else { most } / density;
        let place = Rect::from_min_size(((room.center() - size / 2.0) * density).round() / density, size);

        checks(painter, place, 6.0);
        self.paint(painter, part, place, Color32::WHITE);
        place
    }
}

/// The ground that shows through what is transparent, in squares of `side` points.
pub(super) fn checks(painter: &Painter, place: Rect, side: f32) {
    let id = Id::new("checks");
    let texture = painter.ctx().data(|data| data.get_temp::<TextureHandle>(id)).unwrap_or_else(|| {
        let image = ColorImage::new([2, 2], vec![CHECKS[0], CHECKS[1], CHECKS[1], CHECKS[0]]);
        let options = TextureOptions { wrap_mode: TextureWrapMode::Repeat, ..TextureOptions::NEAREST };
        let texture = painter.ctx().load_texture("checks", image, options);
        painter.ctx().data_mut(|data| data.insert_temp(id, texture.clone()));
        texture
    });
    let uv = Rect::from_min_size(Pos2::ZERO, place.size() / (2.0 * side));
    painter.image(texture.id(), place, uv, Color32::WHITE);
}

pub(super) fn colour32([red, green, blue, alpha]: Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

fn tile_area(pixels: &Pixels, index: usize) -> Area {
    let columns = pixels.width().div_ceil(TILE);
    let corner = Point::new((index as u32 % columns * TILE) as i32, (index as u32 / columns * TILE) as i32);
    Area::new(corner, TILE, TILE).intersection(pixels.area())
}

fn tile_image(pixels: &Pixels, index: usize) -> ColorImage {
    let tile = pixels.part(tile_area(pixels, index));
    ColorImage::new([tile.width() as usize, tile.height() as usize], tile.cells().map(colour32).collect())
}

/// The tiles in which two pictures of one size differ.
fn changed_tiles(old: &Pixels, new: &Pixels) -> std::collections::BTreeSet<usize> {
    let (side, columns) = (TILE as usize, new.width().div_ceil(TILE) as usize);
    let mut changed = std::collections::BTreeSet::new();
    for y in new.rows_apart_from(old) {
        let pieces = old.row(y).chunks(side).zip(new.row(y).chunks(side)).enumerate();
        changed.extend(pieces.filter(|(_, (old, new))| old != new).map(|(column, _)| y / side * columns + column));
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dab_on_a_large_sheet_changes_one_tile() {
        let old = Pixels::filled(1024, 1024, [0; 4]);
        let mut new = old.clone();
        new.set(Point::new(300, 130), [9; 4]);
        assert_eq!(Vec::from_iter(changed_tiles(&old, &new)), [8 + 2]);
        assert!(tile_area(&new, 8 + 2).contains(Point::new(300, 130)));
    }
}
