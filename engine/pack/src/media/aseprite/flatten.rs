//! Laying a frame's cels over each other.

use std::collections::BTreeMap;
use std::io::Read;

use flate2::bufread::ZlibDecoder;
use image::RgbaImage;

use super::blend::blend;
use super::{Cel, ColourMode, Layer, LayerKind, Sprite, TileBits, damaged};
use crate::media::picture::{Frame, MAX_PIXELS, PictureError};

/// The pixels that may be unpacked and blended for all of a file's frames.
const MAX_WORK: usize = 4 * MAX_PIXELS;

type Pixel = [u8; 4];
type Flattened<T> = Result<T, PictureError>;

/// Gives a sprite's frames in order.
pub struct Flattener<'a> {
    sprite: Sprite<'a>,
    next: usize,
    palette: [Pixel; 256],
    work: usize,
}

impl<'a> Flattener<'a> {
    pub fn new(sprite: Sprite<'a>) -> Self {
        Self { sprite, next: 0, palette: [[0; 4]; 256], work: 0 }
    }
}

impl Iterator for Flattener<'_> {
    type Item = Flattened<Frame>;

    fn next(&mut self) -> Option<Self::Item> {
        let frame = self.sprite.frames.get(self.next)?;
        self.next += 1;
        for (&index, &colour) in &frame.palette {
            self.palette[usize::from(index)] = colour;
        }

        let mut painter =
            Painter { sprite: &self.sprite, cels: &frame.cels, palette: &self.palette, work: &mut self.work };
        Some(painter.group(None).map(|image| Frame { image, milliseconds: frame.milliseconds }))
    }
}

/// Flattens one frame.
struct Painter<'p, 'a> {
    sprite: &'p Sprite<'a>,
    cels: &'p BTreeMap<usize, Cel<'a>>,
    palette: &'p [Pixel; 256],
    work: &'p mut usize,
}

impl Painter<'_, '_> {
    fn charge(&mut self, pixels: usize) -> Flattened<()> {
        *self.work = self.work.saturating_add(pixels);
        if pixels > MAX_PIXELS || *self.work > MAX_WORK {
            return Err(PictureError::PastLimit("268 million pixels in all its layers and frames"));
        }
        Ok(())
    }

    /// What lies in a group, or with `None` the whole frame.
    fn group(&mut self, group: Option<usize>) -> Flattened<RgbaImage> {
        let sprite = self.sprite;
        self.charge(sprite.width as usize * sprite.height as usize + sprite.layers.len())?;
        let mut canvas = RgbaImage::new(sprite.width, sprite.height);

        let belongs = |layer: &Layer| layer.is_shown && (!sprite.blends_groups || layer.parent == group);
        let mut order: Vec<usize> = (0..sprite.layers.len()).filter(|&index| belongs(&sprite.layers[index])).collect();
        order.sort_by_key(|index| {
            let z_index = self.cels.get(index).map_or(0, |cel| cel.z_index);
            (*index as i32 + i32::from(z_index), z_index)
        });

        for index in order {
            let layer = &sprite.layers[index];
            match (layer.kind, self.cels.get(&index)) {
                (LayerKind::Group, _) if sprite.blends_groups => {
                    let members = self.group(Some(index))?;
                    for (below, above) in canvas.pixels_mut().zip(members.pixels()) {
                        below.0 = blend(below.0, above.0, layer.opacity, layer.blend_mode);
                    }
                }
                (LayerKind::Group, _) | (_, None) => {}
                (_, Some(cel)) => self.cel(&mut canvas, layer, cel)?,
            }
        }
        Ok(canvas)
    }

    fn cel(&mut self, canvas: &mut RgbaImage, layer: &Layer, cel: &Cel<'_>) -> Flattened<()> {
        let opacity = super::blend::scale(cel.opacity, layer.opacity);
        let mut put = |x: usize, y: usize, pixel: Pixel| {
            let (x, y) = (u32::try_from(cel.corner[0] + x as i64), u32::try_from(cel.corner[1] + y as i64));
            if let Some(below) = x.ok().zip(y.ok()).and_then(|(x, y)| canvas.get_pixel_mut_checked(x, y)) {
                below.0 = blend(below.0, pixel, opacity, layer.blend_mode);
            }
        };

        let [width, height] = cel.size.map(usize::from);
        match (layer.kind, cel.tile_bits) {
            (LayerKind::Tiles { tileset }, Some(bits)) => self.tiles(layer, cel, tileset, bits, put),
            (LayerKind::Image, None) => {
                let pixels = self.pixels(cel.data, cel.is_compressed, width * height, layer)?;
                pixels.into_iter().enumerate().for_each(|(at, pixel)| put(at % width, at / width, pixel));
                Ok(())
            }
            _ => Err(damaged("a cel does not suit its layer")),
        }
    }

    fn tiles(
        &mut self,
        layer: &Layer,
        cel: &Cel<'_>,
        tileset: u32,
        bits: TileBits,
        mut put: impl FnMut(usize, usize, Pixel),
    ) -> Flattened<()> {
        let tileset = self.sprite.tilesets.get(&tileset).ok_or_else(|| damaged("a layer has no tileset"))?;
        let compressed = tileset.compressed.ok_or(PictureError::Unsupported("a tileset in another file"))?;
        let [width, height] = tileset.tile_size.map(usize::from);
        let pixels = self.pixels(compressed, true, (width * height).saturating_mul(tileset.count as usize), layer)?;

        let [columns, rows] = cel.size.map(usize::from);
        self.charge((columns * rows).saturating_mul((width * height).max(1)))?;
        let cells = inflate(cel.data, columns * rows * bits.bytes)?;

        for (index, cell) in cells.chunks(bits.bytes).enumerate() {
            let cell = cell.iter().rev().fold(0, |cell, &byte| cell << 8 | u32::from(byte));
            let start = ((cell & bits.number) as usize).saturating_mul(width * height);
            let Some(tile) = pixels.get(start..).and_then(|rest| rest.get(..width * height)) else { continue };

            for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                let from_x = if cell & bits.flip_x != 0 { width - 1 - x } else { x };
                let from_y = if cell & bits.flip_y != 0 { height - 1 - y } else { y };
                let (from_x, from_y) = if cell & bits.diagonal != 0 { (from_y, from_x) } else { (from_x, from_y) };
                if from_x < width && from_y < height {
                    put(index % columns * width + x, index / columns * height + y, tile[from_y * width + from_x]);
                }
            }
        }
        Ok(())
    }

    /// `count` pixels in the sprite's colour mode, as colours with alpha.
    fn pixels(&mut self, data: &[u8], is_compressed: bool, count: usize, layer: &Layer) -> Flattened<Vec<Pixel>> {
        self.charge(count)?;
        let pixel_bytes = match self.sprite.mode {
            ColourMode::Rgba => 4,
            ColourMode::Grey => 2,
            ColourMode::Indexed { .. } => 1,
        };
        let bytes = match is_compressed {
            true => inflate(data, count * pixel_bytes)?,
            false => data.get(..count * pixel_bytes).ok_or_else(|| damaged("a cel is cut short"))?.to_vec(),
        };

        let colour = |pixel: &[u8]| match self.sprite.mode {
            ColourMode::Rgba => [pixel[0], pixel[1], pixel[2], pixel[3]],
            ColourMode::Grey => [pixel[0], pixel[0], pixel[0], pixel[1]],
            ColourMode::Indexed { clear } if pixel[0] == clear && !layer.is_background => [0; 4],
            ColourMode::Indexed { .. } => self.palette[usize::from(pixel[0])],
        };
        Ok(bytes.chunks(pixel_bytes).map(colour).collect())
    }
}

fn inflate(compressed: &[u8], length: usize) -> Flattened<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = ZlibDecoder::new(compressed).take(length as u64).read_to_end(&mut bytes);
    if outcome.is_ok_and(|count| count == length) { Ok(bytes) } else { Err(damaged("its pixels do not unpack")) }
}
