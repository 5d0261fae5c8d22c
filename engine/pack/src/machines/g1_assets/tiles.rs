//! A Tiled tileset as a sprite sheet, whose frame N is its tile N.

use cartwheel_source::{Diagnostic, Diagnostics};
use cartwheel_tiled::{LinkedTileset, TilePictures};
use image::{GenericImageView, RgbaImage, imageops};

use super::pictures::{MAGENTA, frames_part, image_length, keyed};
use super::{Part, Reserve};
use crate::Preview;
use crate::machines::sheet::{contact_sheet, picture};
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::Media;
use crate::media::tilemap::{listed, read_tilesets, tile_pictures};

const NAME: AssetOption = AssetOption {
    name: "tileset",
    help: "The name of the tileset to take from a map. Without it, the first.",
    shape: OptionShape::Text,
};

const KEY: AssetOption = AssetOption {
    name: "key",
    help: "The colour that transparent pixels get; by default magenta, which the library leaves out.",
    shape: OptionShape::Colour,
};

pub const TILESET: AssetType = AssetType {
    name: "tileset",
    help: "The pictures of a tileset, or of a map's, cut as Tiled cuts them and laid out like sprites.",
    medium: Medium::TileMap,
    options: &[NAME, KEY],
};

/// A tileset's pictures as frames of one size.
struct Frames {
    pictures: TilePictures,
    size: [u32; 2],
    key: Option<[u8; 3]>,
}

impl Frames {
    fn read(media: &Media<'_>, asset: &Asset) -> Result<Self, Diagnostics> {
        let linked = choose(media, asset, read_tilesets(media, &asset.file)?)?;
        let pictures = tile_pictures(media, &asset.file, &linked)?;

        let sizes = pictures.numbers().filter_map(|number| pictures.tile(number)).map(|tile| tile.size);
        let largest = sizes.reduce(|largest, size| [0, 1].map(|axis| largest[axis].max(size[axis])));
        let size = largest
            .ok_or_else(|| media.error(&asset.file, format!("the tileset `{}` has no tiles", linked.tileset.name)))?;
        Ok(Self { pictures, size, key: asset.colour(&KEY).or(Some(MAGENTA)) })
    }

    /// A smaller picture in a collection stands in the bottom left corner, as it does in a cell.
    fn pixels(&self) -> impl Iterator<Item = impl Iterator<Item = [u8; 4]>> {
        (0..self.pictures.count()).map(|number| {
            let mut frame = RgbaImage::new(self.size[0], self.size[1]);
            if let Some(tile) = self.pictures.tile(number) {
                let pixels = self.pictures.pixels(tile);
                imageops::replace(&mut frame, &*pixels, 0, (self.size[1] - pixels.height()).into());
            }
            let bytes = frame.into_raw();
            (0..bytes.len() / 4).map(move |index| bytes.as_chunks().0[index])
        })
    }
}

fn choose(media: &Media<'_>, asset: &Asset, tilesets: Vec<LinkedTileset>) -> Result<LinkedTileset, Diagnostics> {
    let names: Vec<&str> = tilesets.iter().map(|linked| linked.tileset.name.as_str()).collect();
    let Some(wanted) = asset.text(&NAME) else {
        if names.len() > 1 {
            let names = listed(&names);
            media.warn(&asset.file, format!("only the first tileset is taken; set `tileset` to one of: {names}"));
        }
        return tilesets.first().cloned().ok_or_else(|| media.error(&asset.file, "it has no tileset"));
    };

    tilesets.iter().find(|linked| linked.tileset.name == wanted).cloned().ok_or_else(|| {
        let problem = Diagnostic::error(format!("cannot use `{}`: it has no tileset `{wanted}`", asset.file.path))
            .help(format!("its tilesets are: {}", listed(&names)))
            .suggest(wanted, names.iter().copied());
        media.blame(&asset.file, problem).into()
    })
}

pub fn convert(media: &Media<'_>, asset: &Asset, reserve: Reserve<'_>) -> Result<Part, Diagnostics> {
    let frames = Frames::read(media, asset)?;
    reserve(image_length(frames.size).saturating_mul(frames.pictures.count() as usize))?;
    Ok(frames_part(frames.size, frames.pixels(), frames.key))
}

pub fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let frames = Frames::read(media, asset)?;
    let columns = frames.pictures.columns().unwrap_or_else(|| frames.pictures.count().isqrt());
    let shown = |frame| picture(frames.size[0] as usize, Iterator::map(frame, |pixel| keyed(pixel, frames.key)));
    Ok(contact_sheet(frames.pixels().map(shown), columns))
}
