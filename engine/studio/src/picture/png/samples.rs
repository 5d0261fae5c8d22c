//! Pixels as the samples of each PNG colour type.

use std::collections::HashMap;

use png::{BitDepth, ColorType};

use crate::picture::{Colour, Pixels};
use crate::{Grid, Point};

const DEPTHS: [BitDepth; 4] = [BitDepth::One, BitDepth::Two, BitDepth::Four, BitDepth::Eight];

/// How a file stores its pixels. A `key` is the one value that is transparent.
#[derive(Debug)]
pub(super) enum Layout {
    /// `indices` are kept because a palette may have a colour twice, and the difference may matter to someone.
    Indexed {
        depth: BitDepth,
        palette: Vec<Colour>,
        indices: Grid<u8>,
    },
    Grey {
        depth: BitDepth,
        key: Option<u8>,
    },
    GreyAlpha,
    Rgb {
        key: Option<[u8; 3]>,
    },
    Rgba,
}

/// Pixels ready to be compressed.
pub(super) struct Samples {
    pub colour_type: ColorType,
    pub depth: BitDepth,
    /// Empty unless they are indexed.
    pub palette: Vec<Colour>,
    pub bytes: Vec<u8>,
}

impl Samples {
    /// With alpha only if it is needed.
    pub fn true_colour(pixels: &Pixels) -> Self {
        Layout::Rgb { key: None }.samples(pixels).unwrap_or_else(|| Self::rgba(pixels))
    }

    fn rgba(pixels: &Pixels) -> Self {
        Self::plain(ColorType::Rgba, pixels.rows().map(<[Colour]>::as_flattened).collect::<Vec<_>>().concat())
    }

    fn plain(colour_type: ColorType, bytes: Vec<u8>) -> Self {
        Self { colour_type, depth: BitDepth::Eight, palette: Vec::new(), bytes }
    }
}

impl Layout {
    /// `None` if the pixels do not fit this layout.
    pub fn samples(&self, pixels: &Pixels) -> Option<Samples> {
        let alpha_for = |is_key: bool| if is_key { 0 } else { u8::MAX };
        let is_grey = |[red, green, blue, _]: Colour| red == green && green == blue;
        match self {
            Self::Indexed { depth, palette, indices } => indexed(pixels, *depth, palette.clone(), indices),
            Self::Grey { depth, key } => {
                let scale = (255 / ((1_u32 << *depth as u32) - 1)) as u8;
                let levels = convert(pixels, |pixel| {
                    let level = pixel[0] / scale;
                    let fits = is_grey(pixel) && pixel[0] % scale == 0 && pixel[3] == alpha_for(Some(level) == *key);
                    fits.then_some([level])
                })?;
                let bytes = pack(&levels, pixels.width(), *depth);
                Some(Samples { depth: *depth, ..Samples::plain(ColorType::Grayscale, bytes) })
            }
            Self::GreyAlpha => {
                let bytes = convert(pixels, |pixel| is_grey(pixel).then_some([pixel[0], pixel[3]]))?;
                Some(Samples::plain(ColorType::GrayscaleAlpha, bytes))
            }
            Self::Rgb { key } => {
                let bytes = convert(pixels, |[red, green, blue, alpha]| {
                    (alpha == alpha_for(Some([red, green, blue]) == *key)).then_some([red, green, blue])
                })?;
                Some(Samples::plain(ColorType::Rgb, bytes))
            }
            Self::Rgba => Some(Samples::rgba(pixels)),
        }
    }
}

/// Each pixel's samples in a row, or `None` if one has none.
fn convert<const N: usize>(pixels: &Pixels, samples: impl Fn(Colour) -> Option<[u8; N]>) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(N * pixels.width() as usize * pixels.height() as usize);
    for pixel in pixels.cells() {
        bytes.extend(samples(pixel)?);
    }
    Some(bytes)
}

/// New colours go at the palette's end, and the depth grows to hold them.
fn indexed(pixels: &Pixels, depth: BitDepth, mut palette: Vec<Colour>, old_indices: &Grid<u8>) -> Option<Samples> {
    // Backwards, so that the first of two equal colours stays in the map.
    let mut known: HashMap<Colour, u8> =
        palette.iter().enumerate().rev().map(|(index, &colour)| (colour, index as u8)).collect();

    let mut indices = Vec::new();
    for (point, pixel) in pixels.area().points().zip(pixels.cells()) {
        let unchanged = |point: Point| old_indices.get(point).filter(|&old| palette.get(old as usize) == Some(&pixel));
        let index = match unchanged(point).or_else(|| known.get(&pixel).copied()) {
            Some(index) => index,
            None => {
                let index = u8::try_from(palette.len()).ok()?;
                palette.push(pixel);
                known.insert(pixel, index);
                index
            }
        };
        indices.push(index);
    }

    let holds_palette = |wider: &BitDepth| *wider as u8 >= depth as u8 && palette.len() <= 1 << *wider as u8;
    let depth = DEPTHS.into_iter().find(holds_palette)?;
    Some(Samples { colour_type: ColorType::Indexed, depth, bytes: pack(&indices, pixels.width(), depth), palette })
}

/// Puts several values in a byte, the first highest. Each row begins a byte.
fn pack(values: &[u8], width: u32, depth: BitDepth) -> Vec<u8> {
    let bits = depth as usize;
    let byte_of = |group: &[u8]| (1..).zip(group).fold(0, |byte, (nth, value)| byte | value << (8 - nth * bits));
    values.chunks(width as usize).flat_map(|row| row.chunks(8 / bits).map(byte_of)).collect()
}
