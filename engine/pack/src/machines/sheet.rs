//! Cutting a sprite sheet into frames, and laying frames and data out to be looked at.

use cartwheel_source::Diagnostics;
use image::{Rgba, RgbaImage, imageops};

use crate::Preview;
use crate::manifest::{Asset, AssetOption, OptionShape};
use crate::media::Media;

/// Frames past this many pixels, and bytes past this many, are left out of a preview.
const PREVIEW_PIXELS: usize = 1 << 22;

pub const FRAME: AssetOption = AssetOption {
    name: "frame",
    help: "Width and height of one frame. Without it, frames are squares as large as the sheet's shorter side.",
    shape: OptionShape::Pair(1, 8192),
};

pub const MARGIN: AssetOption = AssetOption {
    name: "margin",
    help: "Pixels round the sheet's edge to leave out.",
    shape: OptionShape::Number(0, 256),
};

pub const SPACING: AssetOption =
    AssetOption { name: "spacing", help: "Pixels between frames to leave out.", shape: OptionShape::Number(0, 256) };

/// An image and the grid of frames on it.
pub struct Sheet {
    image: RgbaImage,
    pub width: u32,
    pub height: u32,
    pub columns: u32,
    pub rows: u32,
    margin: u32,
    spacing: u32,
}

impl Sheet {
    /// An image as a single frame.
    pub fn whole(image: RgbaImage) -> Self {
        Self { width: image.width(), height: image.height(), columns: 1, rows: 1, margin: 0, spacing: 0, image }
    }

    pub fn cut(media: &Media<'_>, asset: &Asset) -> Result<Self, Diagnostics> {
        let image = media.image(&asset.file)?;
        let (margin, spacing) = (asset.number(&MARGIN).unwrap_or(0), asset.number(&SPACING).unwrap_or(0));
        let [across, down] = [image.width(), image.height()].map(|side| side.saturating_sub(2 * margin));
        let square = across.min(down).max(1);
        let (width, height) = asset.pair(&FRAME).unwrap_or((square, square));
        let (columns, rows) = ((across + spacing) / (width + spacing), (down + spacing) / (height + spacing));
        let sizes = format!("frames of {width}x{height} in a sheet of {}x{}", image.width(), image.height());
        if columns == 0 || rows == 0 {
            return Err(media.error(&asset.file, format!("there is no room for {sizes}")));
        }
        if across > columns * (width + spacing) || down > rows * (height + spacing) {
            media.warn(&asset.file, format!("{sizes} leave pixels over at the right or bottom"));
        }
        Ok(Self { image, width, height, columns, rows, margin, spacing })
    }

    pub fn count(&self) -> usize {
        self.columns as usize * self.rows as usize
    }

    /// Each frame's pixels, left to right and then down.
    pub fn frames(&self) -> impl Iterator<Item = impl Iterator<Item = [u8; 4]>> {
        let (pixels, stride) = (self.image.as_chunks().0, self.image.width() as usize);
        (0..self.columns * self.rows).map(move |index| {
            let left = (self.margin + index % self.columns * (self.width + self.spacing)) as usize;
            let top = self.margin + index / self.columns * (self.height + self.spacing);
            (top..top + self.height)
                .flat_map(move |y| &pixels[y as usize * stride + left..][..self.width as usize])
                .copied()
        })
    }
}

/// Frames of one size in a grid, with a clear pixel between them.
pub fn contact_sheet(frames: impl Iterator<Item = RgbaImage>, columns: u32) -> Preview {
    let mut pixels = 0;
    let frames: Vec<RgbaImage> = frames
        .take_while(|frame| {
            let has_room = pixels < PREVIEW_PIXELS;
            pixels += frame.len() / 4 + 64;
            has_room
        })
        .collect();
    let (width, height) = frames.first().map_or((2, 2), |frame| (frame.width() + 1, frame.height() + 1));
    let count = frames.len().max(1) as u32;
    let columns = columns.clamp(1, count);
    let mut sheet = RgbaImage::new(columns * width - 1, count.div_ceil(columns) * height - 1);
    for (index, frame) in (0..).zip(&frames) {
        imageops::replace(&mut sheet, frame, (index % columns * width).into(), (index / columns * height).into());
    }
    Preview::Picture(sheet)
}

/// Opaque pixels as an image `width` wide; what the last row lacks is clear.
pub fn picture(width: usize, colours: impl IntoIterator<Item = [u8; 3]>) -> RgbaImage {
    let colours: Vec<[u8; 3]> = colours.into_iter().collect();
    let mut image = RgbaImage::new(width as u32, colours.len().div_ceil(width).max(1) as u32);
    image.pixels_mut().zip(colours).for_each(|(pixel, [red, green, blue])| *pixel = Rgba([red, green, blue, u8::MAX]));
    image
}

/// Bytes as a square of greys.
pub fn bytes_preview(bytes: &[u8]) -> Preview {
    let bytes = &bytes[..bytes.len().min(PREVIEW_PIXELS)];
    Preview::Picture(picture(bytes.len().isqrt().next_power_of_two(), bytes.iter().map(|&byte| [byte; 3])))
}
