//! g1: assets become words that the assembler places and names.

use std::path::Path;

use cartwheel_cartridge::Format;
use cartwheel_g1::limits::MEMORY_WORDS;
use cartwheel_g1::{Assembly, Options, Program, Region, RegionKind, assemble};
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

use super::sheet::{FRAME, MARGIN, SPACING, Sheet, bytes_preview, contact_sheet, picture};
use super::{Built, Job, MapEntry, Pipeline, constants};
use crate::Preview;
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::resize::{self, FIT, SIZE};
use crate::media::tilemap::{LAYER, TileMap};
use crate::media::{Media, convert_all};

pub const PIPELINE: Pipeline = Pipeline { asset_types: &[IMAGE, SPRITES, TILE_MAP, RAW, PACK], build, preview };

const KEY: AssetOption = AssetOption {
    name: "key",
    help: "The colour that transparent pixels get, for the program to skip. Without it, alpha is ignored.",
    shape: OptionShape::Colour,
};

const IMAGE: AssetType = AssetType {
    name: "image",
    help: "Width, height, then a word for each pixel, as `img` data has it.",
    medium: Medium::Image,
    options: &[KEY, SIZE, FIT],
};

const SPRITES: AssetType = AssetType {
    name: "sprites",
    help: "A sheet cut into frames, each laid out like an image.",
    medium: Medium::Image,
    options: &[FRAME, KEY, MARGIN, SPACING],
};

const TILE_MAP: AssetType = AssetType {
    name: "tilemap",
    help: "Width, height, then a word for each cell.",
    medium: Medium::TileMap,
    options: &[LAYER],
};

const RAW: AssetType = AssetType { name: "raw", help: "A word for each byte.", medium: Medium::Bytes, options: &[] };

const PACK: AssetType = AssetType {
    name: "pack",
    help: "A word for each four bytes, as `pack` data has it.",
    medium: Medium::Bytes,
    options: &[],
};

fn build(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let program = match job.format {
        Format::G1Binary => Program::from_g1b(&job.entry.name, &job.entry.bytes)?,
        Format::G1Json => Program::from_json(&job.source())?,
        _ => return build_source(job),
    };
    job.refuse_assets()?;
    Ok(Built { program: program.to_bytes(), sources: program.sources().to_vec(), ..Built::default() })
}

fn build_source(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let mut room = MEMORY_WORDS as usize;
    let mut last: Option<&Asset> = None;
    let assets = convert_all(job.assets(), |asset| {
        let (words, constants) = convert(job.media, asset, &mut |length| {
            room = room.checked_sub(length).ok_or_else(|| job.overflow(asset, last, "words", length, room))?;
            Ok(())
        })?;
        last = Some(asset);
        Ok(cartwheel_g1::Asset { name: asset.name.clone(), words, constants, place: job.place_of(asset) })
    })?;
    let options = Options { data: data_file(job)?, assets };
    let (Assembly { program, memory_map }, warnings) = assemble(&job.source(), &job.project.files, &options)?;
    drop(options);
    let (memory_map, sources) = (memory_map.regions.into_iter().map(map_entry).collect(), program.sources().to_vec());
    Ok(Built { program: program.to_bytes(), warnings, memory_map, sources, g1_program: Some(program) })
}

/// The data file that the user named, or else the one beside the source, if there is one.
fn data_file(job: &Job<'_>) -> Result<Option<SourceFile>, Diagnostics> {
    let files = &job.project.files;
    let data = match &job.options.data_file {
        Some(path) => Some(files.read_named(path)),
        None => files.read_if_present(&Path::new(&job.entry.name).with_extension("g1d").to_string_lossy()),
    };
    Ok(data.transpose().map_err(Diagnostic::error)?.map(|data| SourceFile::decode(data.name, &data.bytes)))
}

fn map_entry(region: Region) -> MapEntry {
    let group = match region.kind {
        RegionKind::Variable => Some("variables"),
        RegionKind::Text => Some("strings"),
        _ => None,
    };
    MapEntry { group, ..MapEntry::new(region.name, region.address as usize, region.length as usize) }
}

type Converted = (Vec<i32>, Vec<(String, i32)>);

/// `reserve` is asked for the words before they are made.
fn convert(
    media: &Media<'_>,
    asset: &Asset,
    reserve: &mut dyn FnMut(usize) -> Result<(), Diagnostics>,
) -> Result<Converted, Diagnostics> {
    if asset.kind.medium == Medium::Image {
        let sheet = sheet(media, asset)?;
        let (width, height) = (sheet.width as usize, sheet.height as usize);
        let stride = 2 + width * height;
        reserve(sheet.count() * stride)?;
        let mut words = Vec::with_capacity(sheet.count() * stride);
        let key = asset.colour(&KEY);
        for frame in sheet.frames() {
            words.extend([width as i32, height as i32]);
            frame.for_each(|pixel| words.push(word(keyed(pixel, key))));
        }
        let mut constants =
            constants([("width", width), ("height", height), ("count", sheet.count()), ("stride", stride)]);
        constants.extend(key.map(|key| ("key".to_owned(), word(key))));
        return Ok((words, constants));
    }
    if asset.kind.medium == Medium::TileMap {
        let map = TileMap::read(media, asset)?;
        reserve(2 + map.cells.len())?;
        let words = [&[map.width as i32, map.height() as i32], map.cells.as_slice()].concat();
        return Ok((words, constants([("width", map.width), ("height", map.height())])));
    }
    let mut bytes = media.read(&asset.file)?.bytes;
    if *asset.kind == RAW {
        reserve(bytes.len())?;
        return Ok((bytes.into_iter().map(i32::from).collect(), Vec::new()));
    }
    let constants = constants([("bytes", bytes.len())]);
    reserve(bytes.len().div_ceil(4))?;
    bytes.resize(bytes.len().next_multiple_of(4), b'0');
    Ok((bytes.as_chunks().0.iter().copied().map(i32::from_be_bytes).collect(), constants))
}

fn sheet(media: &Media<'_>, asset: &Asset) -> Result<Sheet, Diagnostics> {
    if *asset.kind == SPRITES {
        return Sheet::cut(media, asset);
    }
    Ok(Sheet::whole(resize::for_asset(media.image(&asset.file)?, asset, None)))
}

fn keyed([red, green, blue, alpha]: [u8; 4], key: Option<[u8; 3]>) -> [u8; 3] {
    key.filter(|_| alpha < 128).unwrap_or([red, green, blue])
}

fn word([red, green, blue]: [u8; 3]) -> i32 {
    i32::from_le_bytes([red, green, blue, 0])
}

fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    match asset.kind.medium {
        Medium::Image => {
            let (sheet, key) = (sheet(media, asset)?, asset.colour(&KEY));
            let frames =
                sheet.frames().map(|frame| picture(sheet.width as usize, frame.map(|pixel| keyed(pixel, key))));
            Ok(contact_sheet(frames, sheet.columns))
        }
        Medium::TileMap => {
            let map = TileMap::read(media, asset)?;
            let colour = |&tile: &i32| [97, 151, 211].map(|step| tile.wrapping_add(1).max(0).wrapping_mul(step) as u8);
            Ok(Preview::Picture(picture(map.width, map.cells.iter().map(colour))))
        }
        Medium::Sound | Medium::Bytes => Ok(bytes_preview(&media.read(&asset.file)?.bytes)),
    }
}
