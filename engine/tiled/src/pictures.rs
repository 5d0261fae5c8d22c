//! Cutting a tileset's pictures into tiles.

use std::collections::BTreeMap;

use image::{RgbaImage, SubImage, imageops};

use crate::Tileset;

/// The pictures of one tileset's tiles.
#[derive(Clone, Debug, Default)]
pub struct TilePictures {
    images: Vec<RgbaImage>,
    layout: Layout,
}

#[derive(Clone, Debug)]
enum Layout {
    Sheet { first: TilePicture, step: [u32; 2], columns: u32, rows: u32 },
    Collection(BTreeMap<u32, TilePicture>),
}

impl Default for Layout {
    fn default() -> Self {
        Self::Collection(BTreeMap::new())
    }
}

/// Where a tile's pixels lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TilePicture {
    /// An index into [`TilePictures::images`].
    pub image: usize,
    /// Its top left corner there.
    pub corner: [u32; 2],
    /// Its width and height.
    pub size: [u32; 2],
}

impl TilePictures {
    /// Loads a tileset's pictures. `load` is given each file once, as the tileset names it.
    pub fn load<E>(tileset: &Tileset, mut load: impl FnMut(&str) -> Result<RgbaImage, E>) -> Result<Self, E> {
        if let Some(sheet) = &tileset.sheet {
            let mut image = load(&sheet.file)?;
            if let Some(clear) = sheet.clear_colour {
                image.pixels_mut().filter(|pixel| pixel.0[..3] == clear).for_each(|pixel| pixel[3] = 0);
            }

            let [columns, rows] = tileset.grid_on(image.dimensions().into());
            let first = TilePicture { image: 0, corner: [sheet.margin; 2], size: tileset.tile_size };
            let step = tileset.tile_size.map(|side| side + sheet.spacing);
            return Ok(Self { images: vec![image], layout: Layout::Sheet { first, step, columns, rows } });
        }

        let (mut images, mut indices, mut tiles) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
        for (&number, tile) in &tileset.tiles {
            let Some(file) = &tile.file else { continue };
            if !indices.contains_key(file) {
                indices.insert(file, images.len());
                images.push(load(file)?);
            }

            let image = indices[file];
            let (full_width, full_height) = images[image].dimensions();
            let [left, top, width, height] = tile.part.unwrap_or([0, 0, full_width, full_height]);
            let size = [width.min(full_width.saturating_sub(left)), height.min(full_height.saturating_sub(top))];
            if !size.contains(&0) {
                tiles.insert(number, TilePicture { image, corner: [left, top], size });
            }
        }
        Ok(Self { images, layout: Layout::Collection(tiles) })
    }

    /// The sheet, or a collection's pictures.
    pub fn images(&self) -> &[RgbaImage] {
        &self.images
    }

    /// One more than the highest tile's number. A collection may have gaps below that.
    pub fn count(&self) -> u32 {
        match &self.layout {
            Layout::Sheet { columns, rows, .. } => columns * rows,
            Layout::Collection(tiles) => tiles.last_key_value().map_or(0, |(number, _)| number + 1),
        }
    }

    /// How many tiles lie side by side on the sheet; `None` for a collection.
    pub fn columns(&self) -> Option<u32> {
        match self.layout {
            Layout::Sheet { columns, .. } => Some(columns),
            Layout::Collection(_) => None,
        }
    }

    /// The numbers of its tiles, in order.
    pub fn numbers(&self) -> Box<dyn Iterator<Item = u32> + '_> {
        match &self.layout {
            Layout::Sheet { .. } => Box::new(0..self.count()),
            Layout::Collection(tiles) => Box::new(tiles.keys().copied()),
        }
    }

    /// Where a tile lies, if there is one of that number.
    pub fn tile(&self, number: u32) -> Option<TilePicture> {
        match &self.layout {
            Layout::Sheet { first, step, columns, .. } => (number < self.count()).then(|| {
                let [left, top] = first.corner;
                TilePicture { corner: [left + number % columns * step[0], top + number / columns * step[1]], ..*first }
            }),
            Layout::Collection(tiles) => tiles.get(&number).copied(),
        }
    }

    /// A tile's pixels.
    pub fn pixels(&self, tile: TilePicture) -> SubImage<&RgbaImage> {
        imageops::crop_imm(&self.images[tile.image], tile.corner[0], tile.corner[1], tile.size[0], tile.size[1])
    }
}
