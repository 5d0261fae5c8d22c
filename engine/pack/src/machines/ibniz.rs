//! IBNIZ: assets become the digits of the data segment, each from the start of a word.

use cartwheel_ibniz::{SPEC, Size, TokenKind, tokens};
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use image::RgbaImage;

use super::sheet::{bytes_preview, picture};
use super::{Built, Export, Job, MapEntry, Pipeline, SoundFiles};
use crate::Preview;
use crate::manifest::{Asset, AssetOption, AssetType, Medium, OptionShape};
use crate::media::dither::{DITHER, Dither};
use crate::media::resize::{self, FIT, SIZE};
use crate::media::{AS_A_SHEET, Media, convert_all, on_black, sound};

pub const PIPELINE: Pipeline = Pipeline {
    asset_types: &[IMAGE, SOUND, RAW],
    types_by_extension: &[],
    plays: SoundFiles::Recordings,
    can_save: false,
    build,
    preview,
    export,
    disassemble: None,
};

const SCREEN_SIDE: u32 = 256;
const WORD_BITS: usize = 32;
const DEFAULT_RATE: u32 = 15_360;

const PIXEL_BITS: AssetOption = AssetOption {
    name: "bits",
    help: "Bits for each pixel: 32 (the default) is a VVUU.YYYY word, and fewer are greys.",
    shape: OptionShape::OneOf(&[1, 2, 3, 4, 8, 32]),
};

const SAMPLE_BITS: AssetOption =
    AssetOption { name: "bits", help: "Bits for each sample; 8 by default.", shape: OptionShape::Number(1, 16) };

const RATE: AssetOption = AssetOption {
    name: "rate",
    help: "Samples a second; by default 15360, a quarter of the machine's rate.",
    shape: OptionShape::Number(1000, SPEC.sample_rate.unwrap()),
};

const IMAGE: AssetType = AssetType {
    name: "image",
    help: "Pixels row by row. An image larger than the screen is fitted to it.",
    medium: Medium::Image,
    options: &[PIXEL_BITS, SIZE, FIT, DITHER],
};

const SOUND: AssetType =
    AssetType { name: "sound", help: "Unsigned mono samples.", medium: Medium::Sound, options: &[RATE, SAMPLE_BITS] };

const RAW: AssetType = AssetType { name: "raw", help: "The file's bytes.", medium: Medium::Bytes, options: &[] };

/// Numbers of `bits` bits each.
enum Values {
    Words(Vec<u32>),
    Samples { samples: Vec<u16>, bits: u32 },
    Small { values: Vec<u8>, bits: u32 },
}

impl Values {
    fn bit_count(&self) -> usize {
        match self {
            Self::Words(words) => words.len() * WORD_BITS,
            Self::Samples { samples, bits } => samples.len() * *bits as usize,
            Self::Small { values, bits } => values.len() * *bits as usize,
        }
    }

    fn write(&self, digits: &mut Digits) {
        match self {
            Self::Words(words) => words.iter().for_each(|&word| digits.push(word, 32)),
            Self::Samples { samples, bits } => samples.iter().for_each(|&sample| digits.push(sample.into(), *bits)),
            Self::Small { values, bits } => values.iter().for_each(|&value| digits.push(value.into(), *bits)),
        }
    }
}

/// Writes bits in the fewest characters: hexadecimal digits, then one shorter digit for what is left over.
#[derive(Default)]
struct Digits {
    text: String,
    waiting: u64,
    waiting_bits: u32,
}

impl Digits {
    fn push(&mut self, value: u32, bits: u32) {
        self.waiting = self.waiting << bits | u64::from(value);
        self.waiting_bits += bits;
        while self.waiting_bits >= 4 {
            self.waiting_bits -= 4;
            self.text.push(char::from(b"0123456789ABCDEF"[(self.waiting >> self.waiting_bits) as usize & 15]));
        }
    }

    fn finish(mut self) -> String {
        if self.waiting_bits > 0 {
            let digit = self.waiting & ((1 << self.waiting_bits) - 1);
            self.text += &format!("{}{digit}", ["b", "q", "o"][self.waiting_bits as usize - 1]);
        }
        self.text
    }
}

fn build(job: &Job<'_>) -> Result<Built, Diagnostics> {
    let source = job.source();
    let mut used_bits = Size::of(&source)?.data_bits;
    let entry =
        |name: &str, start: usize, bits: usize| MapEntry::new(name, start / WORD_BITS, bits.div_ceil(WORD_BITS));
    let mut memory_map =
        Vec::from_iter((used_bits > 0).then(|| entry(&format!("data in {}", source.name()), 0, used_bits)));
    let (mut digits, mut last) = (Digits::default(), None);
    convert_all(job.assets(), |asset| {
        let values = convert(job.media, asset)?;
        let (start, bits) = (used_bits.next_multiple_of(WORD_BITS), values.bit_count());
        let room = (cartwheel_ibniz::MAX_DATA_BITS as usize).saturating_sub(start);
        if bits > room {
            return Err(job.overflow(asset, last, "bits", bits, room));
        }
        digits.push(0, (start - used_bits) as u32);
        values.write(&mut digits);
        memory_map.push(entry(&asset.name, start, bits));
        (used_bits, last) = (start + bits, Some(asset));
        Ok(())
    })?;

    let mut text = source.text().to_owned();
    if !job.assets().is_empty() {
        let last_mark = tokens(&text).filter(|token| token.kind == TokenKind::DataMark).last();
        let mark = match last_mark.map(|token| &text[token.span]) {
            None => "$",
            Some(mark) if mark.ends_with(['b', 'q', 'o']) => "h",
            Some(_) => "",
        };
        // The line break ends any comment.
        let line_break = if text.ends_with('\n') || text.is_empty() { "" } else { "\n" };
        text = [&text, line_break, mark, &digits.finish(), "\n"].concat();
    }
    Ok(Built { program: text.into_bytes(), memory_map, sources: vec![source], ..Built::default() })
}

fn export(Export { cartridge, warnings, .. }: Export<'_>) -> Result<Vec<u8>, Diagnostics> {
    warnings.append(release_warnings(&SourceFile::decode(&cartridge.info().title, cartridge.program()))?);
    Ok(cartridge.program().to_vec())
}

/// Warnings about whatever in a finished program is more than IBNIZ 1.18 holds.
fn release_warnings(program: &SourceFile) -> Result<Diagnostics, Diagnostics> {
    let size = Size::of(program)?;
    let mut warnings = Diagnostics::default();
    for (what, amount, most) in [
        ("bytes of data", size.data_bits.div_ceil(8), 16 << 10),
        ("instructions", size.instructions, 4095),
        ("bytes of text", program.text().len(), (128 << 10) - 1),
    ] {
        if amount > most {
            let message = format!("the program has {amount} {what}, but IBNIZ 1.18 holds only {most}");
            warnings.push(Diagnostic::warning(message).help("Cartwheel plays it all the same"));
        }
    }
    Ok(warnings)
}

fn convert(media: &Media<'_>, asset: &Asset) -> Result<Values, Diagnostics> {
    Ok(match asset.kind.medium {
        Medium::Image => pixels(&image(media, asset)?, asset),
        Medium::Sound => {
            let bits = asset.number(&SAMPLE_BITS).unwrap_or(8);
            Values::Samples { samples: sound::read(media, &asset.file, rate(asset), bits)?, bits }
        }
        Medium::TileMap | Medium::Bytes => Values::Small { values: media.raw(asset)?, bits: 8 },
    })
}

fn rate(asset: &Asset) -> u32 {
    asset.number(&RATE).unwrap_or(DEFAULT_RATE)
}

fn image(media: &Media<'_>, asset: &Asset) -> Result<RgbaImage, Diagnostics> {
    let image = media.still_image(&asset.file, AS_A_SHEET)?;
    let screen = (image.width().max(image.height()) > SCREEN_SIDE).then_some((SCREEN_SIDE, SCREEN_SIDE));
    Ok(resize::for_asset(image, asset, screen))
}

fn pixels(image: &RgbaImage, asset: &Asset) -> Values {
    let colours = image.pixels().map(|pixel| to_yuv(on_black(pixel)));
    match asset.number(&PIXEL_BITS) {
        None | Some(32) => Values::Words(colours.map(|[y, u, v]| u32::from_be_bytes([v, u, y, 0])).collect()),
        Some(bits) => {
            let (greys, top): (Vec<u8>, _) = (colours.map(|[y, ..]| y).collect(), u8::MAX >> (8 - bits));
            Values::Small {
                values: Dither::Diffused.unless_off(asset).levels(&greys, image.width() as usize, top),
                bits,
            }
        }
    }
}

/// Full-range BT.601, with U and V as signed bytes.
fn to_yuv(colour: [u8; 3]) -> [u8; 3] {
    let [red, green, blue] = colour.map(i32::from);
    let weighted = |[r, g, b]: [i32; 3]| (r * red + g * green + b * blue + 0x8000) >> 16;
    let [u, v] = [[-11_059, -21_709, 32_768], [32_768, -27_439, -5329]].map(|weights| weighted(weights).min(127) as u8);
    [weighted([19_595, 38_470, 7471]) as u8, u, v]
}

/// The colours of one or two words side by side, which share the left one's U and the right one's V.
fn pair_colours(pair: &[u32]) -> impl Iterator<Item = [u8; 3]> {
    let (u, v) = ((pair[0] << 8) as i32 >> 24, pair[pair.len() - 1] as i32 >> 24);
    let offsets = [91_881 * v, -22_553 * u - 46_802 * v, 116_130 * u].map(|scaled| (scaled + 0x8000) >> 16);
    pair.iter().map(move |word| offsets.map(|offset| ((word >> 8 & 255) as i32 + offset).clamp(0, 255) as u8))
}

fn preview(media: &Media<'_>, asset: &Asset) -> Result<Preview, Diagnostics> {
    let image = (asset.kind.medium == Medium::Image).then(|| image(media, asset)).transpose()?;
    let values = image.as_ref().map_or_else(|| convert(media, asset), |image| Ok(pixels(image, asset)))?;
    let width = image.map_or(0, |image| image.width() as usize);
    Ok(match values {
        Values::Samples { samples, bits } => {
            Preview::Sound { rate: rate(asset), samples: sound::to_pcm(samples, bits) }
        }
        Values::Words(words) => {
            Preview::Picture(picture(width, words.chunks(width).flat_map(|row| row.chunks(2)).flat_map(pair_colours)))
        }
        Values::Small { values, .. } if width == 0 => bytes_preview(&values),
        Values::Small { values, bits } => {
            let grey = |level: u8| [(u32::from(level) * 255 / ((1 << bits) - 1)) as u8; 3];
            Preview::Picture(picture(width, values.into_iter().map(grey)))
        }
    })
}
