//! Images, sprite sheets and animations.

use cartwheel_source::Diagnostics;

use super::names::Names;
use super::{Part, Reserve};
use crate::Preview;
use crate::machines::sheet::{FRAME, MARGIN, SPACING, Sheet, contact_sheet, picture};
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::Media;
use crate::media::picture::{Direction, Tag};
use crate::media::resize::{self, FIT, SIZE};

/// What the library's drawing leaves out.
pub const MAGENTA: [u8; 3] = [0xff, 0x00, 0xff];

const KEY: AssetOption = AssetOption {
    name: "key",
    help: "The colour that transparent pixels get, for the program to skip. Without it, alpha is ignored.",
    shape: OptionShape::Colour,
};

pub const IMAGE: AssetType = AssetType {
    name: "image",
    help: "Width, height, then a word for each pixel, as `img` data has it.",
    medium: Medium::Image,
    options: &[KEY, SIZE, FIT],
};

pub const SPRITES: AssetType = AssetType {
    name: "sprites",
    help: "An animation's frames, or a sheet cut into frames, each laid out like an image.",
    medium: Medium::Image,
    options: &[FRAME, KEY, MARGIN, SPACING],
};

const OWN_NAMES: [&str; 8] = ["length", "width", "height", "count", "stride", "key", "durations", "animation"];

pub fn convert(media: &Media<'_>, asset: &Asset, reserve: Reserve<'_>) -> Result<Vec<Part>, Diagnostics> {
    let sheet = read(media, asset)?;
    let size = [sheet.width, sheet.height];
    reserve(sheet.count() * image_length(size))?;

    let key = asset.colour(&KEY);
    if key.is_none() && sheet.has_clear_pixels {
        let advice = "add `key = \"#ff00ff\"` to the asset, which is the colour that `<sprites>` leaves out";
        media.advise(&asset.file, "it has transparent pixels but no `key`, so they are drawn as a box", advice);
    }

    let mut parts = vec![frames_part(size, sheet.frames(), key)];
    if !sheet.milliseconds.is_empty() {
        parts.extend(timing_parts(&sheet, reserve)?);
    }
    Ok(parts)
}

pub fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let (sheet, key) = (read(media, asset)?, asset.colour(&KEY));
    let frames = sheet.frames().map(|frame| picture(sheet.width as usize, frame.map(|pixel| keyed(pixel, key))));
    Ok(contact_sheet(frames, sheet.preview_columns()))
}

fn read(media: &Media<'_>, asset: &Asset) -> Result<Sheet, Diagnostics> {
    if *asset.kind == SPRITES {
        return Sheet::cut(media, asset);
    }
    let image = media.still_image(&asset.file, "`type = \"sprites\"` takes them all")?;
    Ok(Sheet::whole(image, |image| resize::for_asset(image, asset, None)))
}

/// The words that an image of this size takes.
pub fn image_length([width, height]: [u32; 2]) -> usize {
    2 + width as usize * height as usize
}

/// Appends an image's width, height and pixels.
pub fn push_image(words: &mut Vec<i32>, size: [u32; 2], pixels: impl Iterator<Item = [u8; 4]>, key: Option<[u8; 3]>) {
    words.extend(size.map(|side| side as i32));
    pixels.for_each(|pixel| words.push(word(keyed(pixel, key))));
}

/// Frames of one size, back to back.
pub fn frames_part(
    size: [u32; 2],
    frames: impl Iterator<Item = impl Iterator<Item = [u8; 4]>>,
    key: Option<[u8; 3]>,
) -> Part {
    let mut words = Vec::new();
    frames.for_each(|frame| push_image(&mut words, size, frame, key));

    let (stride, length) = (image_length(size), words.len());
    let mut part = Part::new("", words).with("width", size[0] as usize).with("height", size[1] as usize);
    part = part.with("count", length / stride).with("stride", stride);
    part.constants.extend(key.map(|key| ("key".to_owned(), word(key))));
    part
}

pub fn keyed([red, green, blue, alpha]: [u8; 4], key: Option<[u8; 3]>) -> [u8; 3] {
    key.filter(|_| alpha < 128).unwrap_or([red, green, blue])
}

fn word([red, green, blue]: [u8; 3]) -> i32 {
    i32::from_le_bytes([red, green, blue, 0])
}

/// Each frame's time, an animation of them all, and one for each tag.
fn timing_parts(sheet: &Sheet, reserve: Reserve<'_>) -> Result<Vec<Part>, Diagnostics> {
    reserve(sheet.count())?;
    let times = sheet.milliseconds.iter().flat_map(|&time| std::iter::repeat_n(time as i32, sheet.frames_a_page()));
    let mut parts = vec![Part::new("durations", times.collect())];

    let last = sheet.milliseconds.len() - 1;
    let whole = Tag { name: String::new(), first: 0, last, direction: Direction::Forward, repeats: 0 };
    parts.push(animation_part("animation".to_owned(), &whole, sheet));

    let mut names = Names::beside(&OWN_NAMES);
    reserve(parts[1].words.len())?;
    for tag in &sheet.tags {
        let part = animation_part(names.claim(&tag.name, "tag"), tag, sheet);
        reserve(part.words.len())?;
        parts.push(part);
    }
    Ok(parts)
}

/// The table that `<animation>` reads. Where each of the file's frames is cut up, it has the first piece of each.
fn animation_part(name: String, tag: &Tag, sheet: &Sheet) -> Part {
    let (steps, laps) = steps_of(tag);
    let mut words = vec![steps.len() as i32, laps as i32];
    let mut elapsed = 0_i32;
    for page in steps {
        elapsed = elapsed.saturating_add(sheet.milliseconds[page].clamp(1, i32::MAX as u32) as i32);
        words.extend([(page * sheet.frames_a_page()) as i32, elapsed]);
    }

    let [first, after_last] = [tag.first, tag.last + 1].map(|page| page * sheet.frames_a_page());
    let part = Part::new(name, words).with("first", first).with("last", after_last - 1);
    part.with("count", after_last - first).with("duration", elapsed as usize)
}

/// The frames of one lap, and how many laps there are; 0 is for ever.
fn steps_of(tag: &Tag) -> (Vec<usize>, u32) {
    /// A ping-pong that ends is written out, as far as this.
    const MOST_STEPS: usize = 1 << 18;

    let mut pass: Vec<usize> = (tag.first..=tag.last).collect();
    if matches!(tag.direction, Direction::Reverse | Direction::PingPongReverse) {
        pass.reverse();
    }
    if matches!(tag.direction, Direction::Forward | Direction::Reverse) || pass.len() == 1 {
        return (pass, tag.repeats);
    }

    // The frames at the turns show once.
    let stride = pass.len() - 1;
    let way_back = pass[1..stride].iter().rev();
    let lap: Vec<usize> = pass.iter().chain(way_back).copied().collect();
    match tag.repeats as usize {
        0 => (lap, 0),
        passes => (lap.into_iter().cycle().take((1 + passes * stride).min(MOST_STEPS)).collect(), 1),
    }
}
