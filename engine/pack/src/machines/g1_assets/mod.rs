//! What g1 makes of each type of asset: words for the assembler to place, and names for the source.
//!
//! An asset may have several parts, such as a level's layers. They lie in memory back to back, in order, so one part
//! can tell where another lies by its distance.

mod level;
mod level_preview;
mod names;
mod objects;
mod pictures;
mod song;
mod tiles;

use cartwheel_g1::limits::MEMORY_WORDS;
use cartwheel_source::Diagnostics;

use self::objects::Vocabulary;
use super::Job;
use super::sheet::{bytes_preview, picture};
use crate::Preview;
use crate::manifest::{Asset, AssetType, Medium};
use crate::media::tilemap::{FLIPS, LAYER, TileMap};
use crate::media::{Media, convert_all};

pub const TYPES: &[AssetType] =
    &[pictures::IMAGE, pictures::SPRITES, TILE_MAP, level::LEVEL, tiles::TILESET, song::SONG, RAW, PACK];

pub const TYPES_BY_EXTENSION: &[(&str, &AssetType)] = &[
    ("ase", &pictures::SPRITES),
    ("aseprite", &pictures::SPRITES),
    ("tsx", &tiles::TILESET),
    ("tsj", &tiles::TILESET),
];

const TILE_MAP: AssetType = AssetType {
    name: "tilemap",
    help: "One layer: width, height, then a word for each cell.",
    medium: Medium::TileMap,
    options: &[LAYER, FLIPS],
};

const RAW: AssetType = AssetType { name: "raw", help: "A word for each byte.", medium: Medium::Bytes, options: &[] };

const PACK: AssetType = AssetType {
    name: "pack",
    help: "A word for each four bytes, as `pack` data has it.",
    medium: Medium::Bytes,
    options: &[],
};

/// Some of an asset's words, with their names.
#[derive(Default)]
struct Part {
    /// The source writes this after the asset's name and a dot. It is empty for the first part.
    name: String,
    words: Vec<i32>,
    constants: Vec<(String, i32)>,
}

impl Part {
    fn new(name: impl Into<String>, words: Vec<i32>) -> Self {
        Self { name: name.into(), words, constants: Vec::new() }
    }

    fn with(mut self, name: &str, value: usize) -> Self {
        self.constants.push((name.to_owned(), value as i32));
        self
    }
}

/// Is asked for room before words are made, so that no asset takes more memory than the machine has.
type Reserve<'a> = &'a mut dyn FnMut(usize) -> Result<(), Diagnostics>;

/// A project's assets, for the assembler or the compiler to place back to back.
pub(super) fn convert_assets(job: &Job<'_>) -> Result<Vec<cartwheel_g1::Asset>, Diagnostics> {
    let levels = job.assets().iter().filter(|asset| *asset.kind == level::LEVEL);
    let vocabulary = Vocabulary::of(&job.media.apart(), levels);

    let mut room = MEMORY_WORDS as usize;
    let mut last: Option<&Asset> = None;
    let converted = convert_all(job.assets(), |asset| {
        let parts = convert(job.media, asset, &vocabulary, &mut |length| {
            room = room.checked_sub(length).ok_or_else(|| job.overflow(asset, last, "words", length, room))?;
            Ok(())
        })?;
        last = Some(asset);

        Ok(parts.into_iter().map(move |Part { name, words, constants }| {
            let name = if name.is_empty() { asset.name.clone() } else { format!("{}.{name}", asset.name) };
            cartwheel_g1::Asset { name, words, constants, place: job.place_of(asset) }
        }))
    })?;
    Ok(converted.into_iter().flatten().collect())
}

fn convert(
    media: &Media<'_>,
    asset: &Asset,
    vocabulary: &Vocabulary,
    reserve: Reserve<'_>,
) -> Result<Vec<Part>, Diagnostics> {
    match asset.kind {
        kind if kind.medium == Medium::Image => pictures::convert(media, asset, reserve),
        kind if *kind == level::LEVEL => level::convert(media, asset, vocabulary, reserve),
        kind if *kind == tiles::TILESET => Ok(vec![tiles::convert(media, asset, reserve)?]),
        kind if *kind == song::SONG => Ok(vec![song::convert(media, asset, reserve)?]),
        kind if *kind == TILE_MAP => {
            let map = TileMap::read(media, asset)?;
            reserve(2 + map.cells.len())?;
            Ok(vec![map_part(String::new(), &map)])
        }
        kind => Ok(vec![bytes_part(media.raw(asset)?, *kind == PACK, reserve)?]),
    }
}

fn map_part(name: String, map: &TileMap) -> Part {
    let words = [&[map.width as i32, map.height() as i32], map.cells.as_slice()].concat();
    Part::new(name, words).with("width", map.width).with("height", map.height())
}

fn bytes_part(mut bytes: Vec<u8>, is_packed: bool, reserve: Reserve<'_>) -> Result<Part, Diagnostics> {
    let count = bytes.len();
    if !is_packed {
        reserve(count)?;
        return Ok(Part::new("", bytes.into_iter().map(i32::from).collect()));
    }

    reserve(count.div_ceil(4))?;
    bytes.resize(count.next_multiple_of(4), b'0');
    let words = bytes.as_chunks().0.iter().copied().map(i32::from_be_bytes).collect();
    Ok(Part::new("", words).with("bytes", count))
}

pub fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    match asset.kind {
        kind if kind.medium == Medium::Image => pictures::preview(media, asset),
        kind if *kind == level::LEVEL => level_preview::preview(media, asset),
        kind if *kind == tiles::TILESET => tiles::preview(media, asset),
        kind if *kind == song::SONG => song::preview(media, asset),
        kind if *kind == TILE_MAP => {
            let map = TileMap::read(media, asset)?;
            Ok(Preview::Picture(picture(map.width, map.cells.iter().map(|&cell| colour_of_cell(cell)))))
        }
        _ => Ok(bytes_preview(&media.read(&asset.file)?.bytes)),
    }
}

/// Black for no tile, and colours that differ for tiles whose numbers are near.
fn colour_of_cell(cell: i32) -> [u8; 3] {
    [97, 151, 211].map(|step| cell.wrapping_add(1).max(0).wrapping_mul(step) as u8)
}
