//! BPF: images go into the bitmap and its mask, and the source is told where.

use cartwheel_bpf::{Assembly, CODE_START, IMAGE_BYTES, Options, Program, SCREEN_SIDE, assemble_with_variables};
use cartwheel_cartridge::{Cartridge, Format};
use cartwheel_source::{Diagnostic, Diagnostics};
use image::RgbaImage;

use super::atlas::{Area, Atlas};
use super::sheet::picture;
use super::{Built, Job, MapEntry, Pipeline, SoundFiles, without_lines};
use crate::Preview;
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::resize::{self, FIT, SIZE};
use crate::media::{AS_A_SHEET, Media, convert_all};

pub const PIPELINE: Pipeline = Pipeline {
    asset_types: &[IMAGE, MASK],
    types_by_extension: &[],
    plays: SoundFiles::None,
    can_save: true,
    build,
    preview,
    export: |export| Ok(without_lines(export.cartridge)?.to_vec()),
    disassemble: Some(disassemble),
};

const AT: AssetOption = AssetOption {
    name: "at",
    help: "Where its top left corner lies in the bitmap. Without it an image finds room, and a mask lies at 0, 0.",
    shape: OptionShape::Pair(0, SCREEN_SIDE as u32 - 1),
};

const IMAGE: AssetType = AssetType {
    name: "image",
    help: "Colours in the bitmap, and alpha in the mask.",
    medium: Medium::Image,
    options: &[AT, SIZE, FIT],
};

const MASK: AssetType = AssetType {
    name: "mask",
    help: "Colours in the mask: black is opaque and white clear.",
    medium: Medium::Image,
    options: &[AT, SIZE, FIT],
};

fn build(job: &Job<'_>) -> Result<Built, Diagnostics> {
    if job.format == Format::BpfBinary {
        job.refuse_assets()?;
        let program = Program::from_bytes(&job.entry.bytes).map_err(|cause| job.entry_error(cause))?;
        return Ok(finish(&program, Built::default()));
    }
    let (atlas, areas) = arrange(job)?;
    let named_areas = || job.assets().iter().zip(areas.iter().copied());
    let constants = named_areas().flat_map(|(asset, area)| {
        let names = ["x", "y", "width", "height"].map(|name| format!("{}.{name}", asset.name));
        names.into_iter().zip(area.map(|value| value as i32))
    });
    let options = Options { bitmap: Some(atlas.bitmap), mask: Some(atlas.mask), constants: constants.collect() };
    let (Assembly { program, sources, .. }, variables, warnings) =
        assemble_with_variables(&job.source(), &job.project.files, &options)?;
    let memory_map = named_areas().map(|(asset, area)| map_entry(asset, area)).collect();
    Ok(finish(&program, Built { warnings, memory_map, sources, variables, ..Built::default() }))
}

fn disassemble(cartridge: &Cartridge) -> Result<String, Diagnostics> {
    let program = Program::from_bytes(without_lines(cartridge)?).map_err(Diagnostic::error)?;
    Ok(cartwheel_bpf::disassemble(&program))
}

/// Adds the stored program, and the file's three parts round whatever is in the map.
fn finish(program: &Program, mut built: Built) -> Built {
    let parts =
        [("bitmap", 0, IMAGE_BYTES), ("mask", IMAGE_BYTES, IMAGE_BYTES), ("code", CODE_START, program.code().len())];
    built.memory_map.splice(..0, parts.map(|(name, start, length)| MapEntry::new(name, start, length)));
    built.memory_map.sort_by_key(|entry| entry.start);
    Built { program: program.lines().store_with(program.as_bytes()), ..built }
}

/// The bytes of the file from an asset's first pixel to its last.
fn map_entry(asset: &Asset, [left, top, width, height]: Area) -> MapEntry {
    let start = 3 * (top * SCREEN_SIDE + left) + if *asset.kind == MASK { IMAGE_BYTES } else { 0 };
    let name = format!("{}: {width}x{height} at {left}, {top}", asset.name);
    MapEntry::new(name, start, 3 * ((height - 1) * SCREEN_SIDE + width))
}

/// Gives every asset its area. Images with a place of their own go first, and masks last.
fn arrange(job: &Job<'_>) -> Result<(Atlas, Vec<Area>), Diagnostics> {
    let assets = job.assets();
    let mut order: Vec<usize> = (0..assets.len()).collect();
    order.sort_by_key(|&index| (*assets[index].kind == MASK, assets[index].pair(&AT).is_none()));
    let (mut atlas, mut areas) = (Atlas::new(), vec![Area::default(); assets.len()]);
    convert_all(order, |index| {
        let asset = &assets[index];
        let image = image(job.media, asset)?;
        let (width, height) = (image.width() as usize, image.height() as usize);
        let (left, top) = asset.pair(&AT).unwrap_or_default();
        let mut area = [left as usize, top as usize, width, height];
        if *asset.kind == MASK {
            atlas.put_mask(area, &image);
        } else {
            let is_placed = asset.pair(&AT).is_some();
            if !is_placed {
                area = atlas.free_area(width, height).unwrap_or(area);
            }
            if let Some(other) = atlas.owner_in(area).map(|owner| &assets[owner]) {
                let (name, other_name) = (&asset.name, &other.name);
                let message = if is_placed {
                    format!("`{name}` overlaps `{other_name}` in the bitmap")
                } else {
                    format!("the bitmap has no room for `{name}` ({width}x{height}) beside `{other_name}`")
                };
                return Err(job.media.blame_both(&asset.file, other, Diagnostic::error(message)).into());
            }
            atlas.put_image(index, area, &image);
        }
        areas[index] = area;
        Ok(())
    })?;
    Ok((atlas, areas))
}

/// An asset's image, which fits in the bitmap at its place.
fn image(media: &Media<'_>, asset: &Asset) -> Result<RgbaImage, Diagnostics> {
    let image = resize::for_asset(media.still_image(&asset.file, AS_A_SHEET)?, asset, None);
    let ((width, height), (left, top)) = (image.dimensions(), asset.pair(&AT).unwrap_or_default());
    if (left + width).max(top + height) as usize > SCREEN_SIDE {
        let cause =
            format!("{width}x{height} pixels at {left}, {top} do not fit in the {SCREEN_SIDE}x{SCREEN_SIDE} bitmap");
        return Err(media.error(&asset.file, cause));
    }
    Ok(image)
}

fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let image = image(media, asset)?;
    let colours = image.pixels().map(|&image::Rgba([red, green, blue, _])| [red, green, blue]);
    Ok(Preview::Picture(if *asset.kind == MASK { picture(image.width() as usize, colours) } else { image }))
}
