//! Painting tiles, flips and all.

use std::collections::HashMap;

use bevy_egui::egui::epaint::Vertex;
use bevy_egui::egui::{
    Align2, Color32, ColorImage, Context, Mesh, Painter, Pos2, Rect, TextureHandle, Vec2, pos2, vec2,
};
use cartwheel_studio::map::Desk;
use cartwheel_tiled::{Cell, TilePicture};
use image::RgbaImage;
use image::imageops::{FilterType, resize};

use crate::ui::theme;
use crate::ui::widgets::PIXEL_ART;

/// Keeps a tile's neighbours on its sheet from showing at its edges, in pixels.
const INSET: f32 = 0.02;
/// A smaller square has no room for its number.
const LEAST_NUMBERED_SIDE: f32 = 18.0;

/// The textures of a map's pictures, each made when it is first needed.
#[derive(Default)]
pub(super) struct TileTextures(HashMap<(usize, usize), TextureHandle>);

/// Gathers tiles into as few meshes as their order allows. They are painted when it is dropped.
pub(super) struct TilePainter<'a> {
    painter: &'a Painter,
    desk: &'a Desk,
    textures: &'a mut TileTextures,
    mesh: Mesh,
    /// Tiles with no picture are squares with their number.
    numbers: Vec<(Rect, i32)>,
}

impl<'a> TilePainter<'a> {
    pub fn new(painter: &'a Painter, desk: &'a Desk, textures: &'a mut TileTextures) -> Self {
        Self { painter, desk, textures, mesh: Mesh::default(), numbers: Vec::new() }
    }

    /// Paints a tile as a layer has it: standing on the bottom left corner of its square, at `zoom` points a pixel.
    pub fn in_square(&mut self, cell: Cell, square: Rect, zoom: f32, tint: Color32) {
        let place = self.desk.art.picture_of(cell).map_or(square, |(tileset, picture)| {
            let [x, y] = self.desk.art.links.tilesets[tileset].tileset.offset;
            let size = size_of(cell, picture) * zoom;
            Rect::from_min_size(square.left_bottom() + vec2(x as f32, y as f32) * zoom - vec2(0.0, size.y), size)
        });
        self.stretched(cell, corners(place), tint);
    }

    /// Paints a tile as large as fits in `room`.
    pub fn fitted(&mut self, cell: Cell, room: Rect) {
        let size = self.desk.art.picture_of(cell).map_or(room.size(), |(_, picture)| size_of(cell, picture));
        let place = Rect::from_center_size(room.center(), size * (room.size() / size).min_elem());
        self.stretched(cell, corners(place), Color32::WHITE);
    }

    /// Paints a tile between four corners, clockwise from its top left one.
    pub fn stretched(&mut self, cell: Cell, corners: [Pos2; 4], tint: Color32) {
        if cell.is_empty() {
            return;
        }
        let Some((tileset, picture)) = self.desk.art.picture_of(cell) else {
            return self.numbered(cell, Rect::from_points(&corners), tint);
        };

        let image = &self.desk.art.pictures[tileset].images()[picture.image];
        let upload = || texture(self.painter.ctx(), image);
        let texture = self.textures.0.entry((tileset, picture.image)).or_insert_with(upload).id();
        self.use_texture(texture);

        let (sheet, first) = ([image.width(), image.height()], self.mesh.vertices.len() as u32);
        for (pos, share) in corners.into_iter().zip([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]) {
            let share = cell.flips().source_of(share);
            let [u, v] = [0, 1].map(|axis| {
                let inside = INSET + share[axis] * (picture.size[axis] as f32 - 2.0 * INSET);
                (picture.corner[axis] as f32 + inside) / sheet[axis] as f32
            });
            self.mesh.vertices.push(Vertex { pos, uv: pos2(u, v), color: tint });
        }
        self.mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
    }

    fn numbered(&mut self, cell: Cell, square: Rect, tint: Color32) {
        // Neighbouring numbers are far apart on the wheel of hues.
        let hue = (cell.number() % 1024) as f32 * 0.381_966 % 1.0;
        let colour: Color32 = bevy_egui::egui::ecolor::Hsva::new(hue, 0.65, 0.22, 1.0).into();
        self.use_texture(Default::default());
        self.mesh.add_colored_rect(square, colour * tint);

        if square.size().min_elem() >= LEAST_NUMBERED_SIDE {
            self.numbers.push((square, self.desk.level().number_of(cell)));
        }
    }

    fn use_texture(&mut self, texture: bevy_egui::egui::TextureId) {
        if self.mesh.texture_id != texture {
            self.painter.add(std::mem::replace(&mut self.mesh, Mesh::with_texture(texture)));
        }
    }
}

impl Drop for TilePainter<'_> {
    fn drop(&mut self) {
        self.painter.add(std::mem::take(&mut self.mesh));
        for (square, number) in &self.numbers {
            self.painter.text(square.center(), Align2::CENTER_CENTER, number, theme::text(11.0), theme::TEXT);
        }
    }
}

/// A rectangle's corners, clockwise from its top left one.
pub(super) fn corners(rect: Rect) -> [Pos2; 4] {
    [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()]
}

fn size_of(cell: Cell, picture: TilePicture) -> Vec2 {
    let [width, height] = picture.size.map(|side| side as f32);
    if cell.flips().diagonal { vec2(height, width) } else { vec2(width, height) }
}

/// A picture that is too large for the graphics driver is scaled down.
fn texture(context: &Context, image: &RgbaImage) -> TextureHandle {
    let most = context.input(|input| input.max_texture_side) as u32;
    let (width, height) = (image.width().min(most), image.height().min(most));
    let smaller = ((width, height) != image.dimensions()).then(|| resize(image, width, height, FilterType::Nearest));

    let pixels =
        ColorImage::from_rgba_unmultiplied([width as usize, height as usize], smaller.as_ref().unwrap_or(image));
    context.load_texture("tileset", pixels, PIXEL_ART)
}
