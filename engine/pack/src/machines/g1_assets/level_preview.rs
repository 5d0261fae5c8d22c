//! A level as a picture, with a frame round each object.

use cartwheel_source::Diagnostics;
use cartwheel_tiled::{Cell, Content};
use image::{GenericImageView, Rgba, RgbaImage};

use super::colour_of_cell;
use super::level::Level;
use crate::Preview;
use crate::manifest::Asset;
use crate::media::Media;

/// A larger level is scaled down to this.
const MAX_SIDE: u64 = 2048;
const OBJECT_COLOUR: Rgba<u8> = Rgba([255, 230, 0, 255]);

/// A picture of the level in which each pixel stands for a square of `step` of the level's.
struct Canvas {
    image: RgbaImage,
    step: i64,
    /// The level's pixel at the top left corner.
    origin: [i64; 2],
    /// How many pixels have been looked at.
    work: usize,
}

impl Canvas {
    /// Sets the pixels in a rectangle of the level, for which `colour` is asked by their place in it.
    fn paint(&mut self, corner: [i64; 2], size: [i64; 2], colour: impl Fn([i64; 2]) -> Option<Rgba<u8>>) {
        let corner = [0, 1].map(|axis| corner[axis] - self.origin[axis]);
        let limits = [self.image.width(), self.image.height()].map(i64::from);
        let [columns, rows] = [0, 1].map(|axis| {
            let pixel = |along: i64| (along + self.step - 1).div_euclid(self.step).clamp(0, limits[axis]);
            pixel(corner[axis])..pixel(corner[axis] + size[axis])
        });

        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            self.work += 1;
            if let Some(colour) = colour([x * self.step - corner[0], y * self.step - corner[1]]) {
                self.image[(x as u32, y as u32)] = colour;
            }
        }
    }

    /// `foot` is the bottom left corner of the tile's square.
    fn tile(&mut self, level: &Level, cell: Cell, foot: [i64; 2]) {
        let Some(art) = level.art_of(cell) else {
            let size = level.file.map.tile_size.map(i64::from);
            let [red, green, blue] = colour_of_cell(cell.number() as i32 - 1);
            return self.paint([foot[0], foot[1] - size[1]], size, |_| Some(Rgba([red, green, blue, u8::MAX])));
        };

        let (pixels, flips) = (art.pictures.pixels(art.place), cell.flips());
        let [width, height] = art.place.size.map(i64::from);
        let size = if flips.diagonal { [height, width] } else { [width, height] };
        let corner = [foot[0] + i64::from(art.shift[0]), foot[1] + i64::from(art.shift[1]) - size[1]];
        self.paint(corner, size, |at| {
            let [x, y] = flips.source_of([0, 1].map(|axis| (at[axis] as f32 + 0.5) / size[axis] as f32));
            let Rgba([red, green, blue, alpha]) =
                pixels.get_pixel((x * width as f32) as u32, (y * height as f32) as u32);
            (alpha >= 128).then_some(Rgba([red, green, blue, u8::MAX]))
        });
    }

    /// Even a point gets a frame that can be seen.
    fn frame(&mut self, corner: [i64; 2], size: [i64; 2]) {
        let (step, [left, top]) = (self.step, corner);
        let [width, height] = size.map(|side| side.max(3 * step));
        for (corner, size) in [
            ([left, top], [width, step]),
            ([left, top + height - step], [width, step]),
            ([left, top], [step, height]),
            ([left + width - step, top], [step, height]),
        ] {
            self.paint(corner, size, |_| Some(OBJECT_COLOUR));
        }
    }
}

pub fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let level = Level::read(media, asset)?;
    let (map, area) = (&level.file.map, level.area);
    let [wide, tall] = map.tile_size.map(i64::from);

    let size = [i64::from(area.width) * wide, i64::from(area.height) * tall].map(|side| side.max(1) as u64);
    let step = size[0].max(size[1]).div_ceil(MAX_SIDE);
    let image = RgbaImage::new(size[0].div_ceil(step) as u32, size[1].div_ceil(step) as u32);
    let origin = [i64::from(area.left) * wide, i64::from(area.top) * tall];
    let mut canvas = Canvas { image, step: step as i64, origin, work: 0 };

    for (placed, grid) in level.tile_layers(media, asset)?.iter().filter(|(placed, _)| placed.is_visible) {
        let [right, down] = placed.offset.map(|pixels| pixels.round() as i64);
        for ([x, y], cell) in grid.tiles() {
            canvas.tile(&level, cell, [i64::from(x) * wide + right, (i64::from(y) + 1) * tall + down]);
            media.charge(&asset.file, std::mem::take(&mut canvas.work))?;
        }
    }

    for placed in map.placed_layers().iter().filter(|placed| placed.is_visible) {
        let Content::Objects(objects) = &placed.layer.content else { continue };
        for object in objects.iter().map(|object| level.links.place(map, object)) {
            let corner = [0, 1].map(|axis| (object.corner[axis] + placed.offset[axis]).round() as i32);
            canvas.frame(corner.map(i64::from), object.size.map(|side| (side.round() as i32).into()));
            media.charge(&asset.file, std::mem::take(&mut canvas.work))?;
        }
    }
    Ok(Preview::Picture(canvas.image))
}
