//! BytePusher: assets become bytes for the assembler, or a ROM that plays them.

use cartwheel_bytepusher::{
    LineMap, MEMORY_BYTES, Options, PALETTE, SAMPLES_PER_FRAME, SCREEN_SIDE, SPEC, assemble_with_variables,
};
use cartwheel_cartridge::Format;
use cartwheel_machine::{Engine, FRAME_RATE};
use cartwheel_source::{Diagnostic, Diagnostics, candidate_names};
use image::RgbaImage;

use super::player_rom::{self, SCREEN_BYTES};
use super::sheet::{bytes_preview, contact_sheet, picture};
use super::{Built, Job, MapEntry, Pipeline, SoundFiles, constants, without_lines};
use crate::Preview;
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::dither::{DITHER, Dither};
use crate::media::resize::{self, FIT, SIZE};
use crate::media::{Media, convert_all, on_black, sound};

pub const PIPELINE: Pipeline = Pipeline {
    asset_types: &[SCREEN, IMAGE, SOUND, RAW],
    types_by_extension: &[],
    plays: SoundFiles::Recordings,
    can_save: true,
    build,
    preview,
    export: |export| Ok(without_lines(export.cartridge)?.to_vec()),
    disassemble: None,
};

const SAMPLE_RATE: u32 = SPEC.sample_rate.unwrap();
/// Every bank of memory but the first, which has the header.
const MAX_SCREENS: usize = MEMORY_BYTES / SCREEN_BYTES - 1;

const ALIGN: AssetOption = AssetOption {
    name: "align",
    help: "A number that its address is a multiple of.",
    shape: OptionShape::Number(1, SCREEN_BYTES as u32),
};

const TRANSPARENT: AssetOption = AssetOption {
    name: "transparent",
    help: "The byte that transparent pixels get. Without it they are laid over black.",
    shape: OptionShape::Number(0, 255),
};

const SCREEN: AssetType = AssetType {
    name: "screen",
    help: "A whole screen in a bank of its own, for a picture or for each frame of an animation.",
    medium: Medium::Image,
    options: &[FIT, DITHER],
};

const IMAGE: AssetType = AssetType {
    name: "image",
    help: "A palette index for each pixel, row by row.",
    medium: Medium::Image,
    options: &[SIZE, FIT, DITHER, TRANSPARENT, ALIGN],
};

const SOUND: AssetType =
    AssetType { name: "sound", help: "Signed samples, in a page for each frame.", medium: Medium::Sound, options: &[] };

const RAW: AssetType = AssetType { name: "raw", help: "The file's bytes.", medium: Medium::Bytes, options: &[ALIGN] };

/// A whole screen of palette indices, and the milliseconds for which it shows.
type Screen = (Vec<u8>, u32);

fn build(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let bytes = &job.entry.bytes;
    match Medium::of(&job.entry.name) {
        Medium::Image => build_player(job, &SCREEN),
        Medium::Sound => build_player(job, &SOUND),
        _ if job.format == Format::ByteByteJump => build_source(job),
        _ => {
            job.refuse_assets()?;
            cartwheel_bytepusher::BytePusher::new(bytes, Engine::Interpreter)
                .map_err(|cause| job.entry_error(cause))?;
            let memory_map = vec![MapEntry::new(job.entry.name.clone(), 0, bytes.len())];
            Ok(Built { program: LineMap::default().store_with(bytes), memory_map, ..Built::default() })
        }
    }
}

fn build_source(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let (mut room, mut last) = (MEMORY_BYTES, None);
    let assets = convert_all(job.assets(), |asset| {
        let (bytes, alignment, constants) = convert(job.media, asset)?;
        room = room.checked_sub(bytes.len()).ok_or_else(|| job.overflow(asset, last, "bytes", bytes.len(), room))?;
        last = Some(asset);
        Ok(cartwheel_bytepusher::Asset {
            name: asset.name.clone(),
            bytes,
            alignment,
            constants,
            place: job.place_of(asset),
        })
    })?;
    let (assembly, variables, warnings) =
        assemble_with_variables(&job.source(), &job.project.files, &Options { assets })?;
    let memory_map = (assembly.memory_map.into_iter())
        .map(|region| MapEntry::new(region.name, region.start, region.length))
        .collect();
    let program = assembly.lines.store_with(&assembly.program);
    Ok(Built { program, warnings, memory_map, sources: assembly.sources, variables, ..Built::default() })
}

/// An asset's bytes, their alignment, and the further names that the source gets.
type Converted = (Vec<u8>, usize, Vec<(String, i32)>);

fn convert(media: &Media<'_>, asset: &Asset) -> Result<Converted, Diagnostics> {
    let align = asset.number(&ALIGN).unwrap_or(1) as usize;
    Ok(if *asset.kind == SCREEN {
        let screens = screens(media, asset)?;
        let constants = constants([("count", screens.len())]);
        (screens.into_iter().flat_map(|(screen, _)| screen).collect(), SCREEN_BYTES, constants)
    } else if *asset.kind == IMAGE {
        let image = sized_image(media, asset)?;
        let constants = constants([("width", image.width() as usize), ("height", image.height() as usize)]);
        (indices(&image, asset, Dither::Diffused), align, constants)
    } else if *asset.kind == SOUND {
        let samples = samples(media, asset)?;
        let constants = constants([("count", samples.len() / SAMPLES_PER_FRAME)]);
        (samples, SAMPLES_PER_FRAME, constants)
    } else {
        (media.raw(asset)?, align, Vec::new())
    })
}

/// The entry is a picture or a sound of type `kind`, and the manifest may add the other.
fn build_player(job: &Job<'_>, kind: &'static AssetType) -> Result<Built, Diagnostics> {
    let is_entry = |asset: &Asset| candidate_names("", &asset.file.path).contains(&job.entry.name);
    let entry = Asset::plain("entry", job.project.manifest.entry.clone(), kind);
    let entry = (!job.assets().iter().any(is_entry)).then_some(&entry);
    let (mut pictures, mut tune) = (None, None);
    for asset in entry.into_iter().chain(job.assets()) {
        let slot = match asset.kind {
            kind if *kind == SCREEN => &mut pictures,
            kind if *kind == SOUND => &mut tune,
            _ => return Err(job.media.error(&asset.file, "a ROM without source plays only a screen and a sound")),
        };
        if let Some(first) = slot.replace(asset) {
            let problem = Diagnostic::error(format!("a ROM without source plays only one {}", asset.kind.name));
            return Err(job.media.blame_both(&asset.file, first, problem).into());
        }
    }
    let screens = pictures.map_or_else(|| Ok(vec![(vec![0; SCREEN_BYTES], 0)]), |asset| screens(job.media, asset))?;
    let sound = tune.map_or_else(|| Ok(vec![0; SAMPLES_PER_FRAME]), |asset| samples(job.media, asset))?;
    let (screens, times): (Vec<_>, Vec<_>) = screens.into_iter().unzip();
    let (rom, memory_map) = player_rom::build(&screens, &schedule(&times), &sound).map_err(|size| {
        let names: Vec<String> = pictures.iter().chain(&tune).map(|asset| format!("`{}`", asset.file.path)).collect();
        let (names, count, seconds) = (names.join(" and "), screens.len(), sound.len() / SAMPLE_RATE as usize);
        Diagnostic::error(format!("playing {names} needs {size} bytes, but BytePusher has {MEMORY_BYTES}"))
            .help(format!("shorten the {count} pictures (64 KiB each) or the {seconds} seconds of sound (18 KiB each)"))
    })?;
    Ok(Built { program: LineMap::default().store_with(&rom), memory_map, ..Built::default() })
}

/// The number of the screen to show in each of the console's frames. Rounding never adds up.
fn schedule(milliseconds: &[u32]) -> Vec<u8> {
    let (mut showing, mut elapsed) = (Vec::new(), 0);
    for (screen, &time) in (0..=u8::MAX).zip(milliseconds) {
        // A lone picture needs only one step, however long it stays.
        elapsed += if milliseconds.len() > 1 { time as usize } else { 0 };
        showing.resize(((elapsed * FRAME_RATE as usize + 500) / 1000).max(showing.len() + 1), screen);
    }
    showing
}

fn screens(media: &Media<'_>, asset: &Asset) -> Result<Vec<Screen>, Diagnostics> {
    let mut frames = Vec::new();
    media.frames(&asset.file, |frame, time| {
        if frames.len() == MAX_SCREENS {
            return Err(
                media.error(&asset.file, format!("it has more than the {MAX_SCREENS} frames that memory holds"))
            );
        }
        media.charge(&asset.file, SCREEN_BYTES)?;
        frames.push((resize::for_asset(frame, asset, Some((SCREEN_SIDE as u32, SCREEN_SIDE as u32))), time));
        Ok(())
    })?;
    let dither = if frames.len() > 1 { Dither::Ordered } else { Dither::Diffused };
    Ok(frames.iter().map(|(frame, time)| (indices(frame, asset, dither), *time)).collect())
}

fn sized_image(media: &Media<'_>, asset: &Asset) -> Result<RgbaImage, Diagnostics> {
    let image = resize::for_asset(media.still_image(&asset.file, "`type = \"screen\"` takes them all")?, asset, None);
    if image.len() / 4 > MEMORY_BYTES {
        return Err(media.error(&asset.file, "it has more pixels than BytePusher has memory"));
    }
    Ok(image)
}

/// The palette is a cube of six levels of red, green and blue, so each channel is dithered alone.
fn indices(image: &RgbaImage, asset: &Asset, dither: Dither) -> Vec<u8> {
    let mut indices = vec![0; image.len() / 4];
    for channel in 0..3 {
        let values: Vec<u8> = image.pixels().map(|pixel| on_black(pixel)[channel]).collect();
        let levels = dither.unless_off(asset).levels(&values, image.width() as usize, 5);
        indices.iter_mut().zip(levels).for_each(|(index, level)| *index = *index * 6 + level);
    }
    if let Some(clear) = asset.number(&TRANSPARENT) {
        indices
            .iter_mut()
            .zip(image.pixels())
            .filter(|(_, pixel)| pixel[3] < 128)
            .for_each(|(index, _)| *index = clear as u8);
    }
    indices
}

/// Whole frames of signed samples.
fn samples(media: &Media<'_>, asset: &Asset) -> Result<Vec<u8>, Diagnostics> {
    let mut samples: Vec<u8> =
        sound::read(media, &asset.file, SAMPLE_RATE, 8)?.iter().map(|&sample| sample as u8 ^ 0x80).collect();
    samples.resize(samples.len().next_multiple_of(SAMPLES_PER_FRAME).max(SAMPLES_PER_FRAME), 0);
    Ok(samples)
}

fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let shown = |width: usize, indices: &[u8]| picture(width, indices.iter().map(|&index| PALETTE[usize::from(index)]));
    Ok(if *asset.kind == SCREEN {
        contact_sheet(screens(media, asset)?.iter().map(|(screen, _)| shown(SCREEN_SIDE, screen)), 8)
    } else if *asset.kind == IMAGE {
        let image = sized_image(media, asset)?;
        Preview::Picture(shown(image.width() as usize, &indices(&image, asset, Dither::Diffused)))
    } else if *asset.kind == SOUND {
        let samples = samples(media, asset)?.into_iter().map(|sample| i16::from(sample as i8) << 8).collect();
        Preview::Sound { rate: SAMPLE_RATE, samples }
    } else {
        bytes_preview(&media.read(&asset.file)?.bytes)
    })
}
