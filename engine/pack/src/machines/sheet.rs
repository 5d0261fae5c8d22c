//! Cutting a sprite sheet into frames, and laying frames and data out to be looked at.

use cartwheel_source::Diagnostics;
use image::{Rgba, RgbaImage, imageops};

use crate::Preview;
use crate::manifest::{Asset, AssetOption, OptionShape};
use crate::media::Media;
use crate::media::picture::{Animation, Tag};

/// Frames past this many pixels, and bytes past this many, are left out of a preview.
const PREVIEW_PIXELS: usize = 1 << 22;

pub const FRAME: AssetOption = AssetOption {
    name: "frame",
    help: "Width and height of one frame. Without it an animation's frames stay whole, and a sheet is cut into \
           squares as large as its shorter side.",
    shape: OptionShape::Pair(1, 8192),
};

pub const MARGIN: AssetOption = AssetOption {
    name: "margin",
    help: "Pixels at the sheet's top and left to leave out.",
    shape: OptionShape::Number(0, 256),
};

pub const SPACING: AssetOption =
    AssetOption { name: "spacing", help: "Pixels between frames to leave out.", shape: OptionShape::Number(0, 256) };

/// A file's pictures, and the grid of frames on each.
pub struct Sheet {
    /// One for a still picture, or one for each of an animation's frames.
    pages: Vec<RgbaImage>,
    pub width: u32,
    pub height: u32,
    columns: u32,
    rows: u32,
    margin: u32,
    spacing: u32,
    /// How long each page shows; empty for a file that knows no time.
    pub milliseconds: Vec<u32>,
    pub tags: Vec<Tag>,
    /// Whether the file has pixels of less than half alpha inside the frames.
    pub has_clear_pixels: bool,
}

impl Sheet {
    /// An image as a single frame, once `resize` has had it.
    pub fn whole(image: RgbaImage, resize: impl FnOnce(RgbaImage) -> RgbaImage) -> Self {
        let has_clear_pixels = image.pixels().any(|pixel| is_clear(pixel.0));
        let image = resize(image);
        let (width, height) = image.dimensions();
        let (pages, milliseconds, tags) = (vec![image], Vec::new(), Vec::new());
        Self { pages, width, height, columns: 1, rows: 1, margin: 0, spacing: 0, milliseconds, tags, has_clear_pixels }
    }

    pub fn cut(media: &Media<'_>, asset: &Asset) -> Result<Self, Diagnostics> {
        let Animation { frames, tags } = media.animation(&asset.file)?;
        let is_timed = frames.len() > 1 || frames[0].milliseconds > 0;
        let milliseconds = frames.iter().filter(|_| is_timed).map(|frame| frame.milliseconds).collect();
        let pages: Vec<RgbaImage> = frames.into_iter().map(|frame| frame.image).collect();

        let page = [pages[0].width(), pages[0].height()];
        let (margin, spacing) = (asset.number(&MARGIN).unwrap_or(0), asset.number(&SPACING).unwrap_or(0));
        let frame = match asset.pair(&FRAME) {
            Some(size) => size.into(),
            None if is_timed => page.map(|side| side.saturating_sub(margin).max(1)),
            None => [square_side(page, margin, spacing); 2],
        };

        // As in Tiled, the margin need not be there at the right and the bottom.
        let [columns, rows] =
            [0, 1].map(|axis| (page[axis] + spacing).saturating_sub(margin) / (frame[axis] + spacing));
        let [width, height] = frame;
        let sizes = format!("frames of {width}x{height} in a sheet of {}x{}", page[0], page[1]);
        if columns == 0 || rows == 0 {
            return Err(media.error(&asset.file, format!("there is no room for {sizes}")));
        }
        if page[0] > 2 * margin + columns * (width + spacing) || page[1] > 2 * margin + rows * (height + spacing) {
            media.warn(&asset.file, format!("{sizes} leave pixels over at the right or bottom"));
        }

        let has_clear_pixels = false;
        let sheet = Self { pages, width, height, columns, rows, margin, spacing, milliseconds, tags, has_clear_pixels };
        let has_clear_pixels = sheet.frames().flatten().any(is_clear);
        Ok(Self { has_clear_pixels, ..sheet })
    }

    pub fn frames_a_page(&self) -> usize {
        self.columns as usize * self.rows as usize
    }

    pub fn count(&self) -> usize {
        self.pages.len() * self.frames_a_page()
    }

    /// How many frames a preview shows side by side.
    pub fn preview_columns(&self) -> u32 {
        if self.frames_a_page() == 1 { 2 * self.pages.len().isqrt() as u32 + 2 } else { self.columns }
    }

    /// Each frame's pixels: left to right, then down, then page by page.
    pub fn frames(&self) -> impl Iterator<Item = impl Iterator<Item = [u8; 4]>> {
        self.pages.iter().flat_map(|page| (0..self.columns * self.rows).map(|index| self.frame(page, index)))
    }

    fn frame<'a>(&self, page: &'a RgbaImage, index: u32) -> impl Iterator<Item = [u8; 4]> + use<'a> {
        let (pixels, stride, width) = (page.as_chunks().0, page.width() as usize, self.width as usize);
        let left = (self.margin + index % self.columns * (self.width + self.spacing)) as usize;
        let top = self.margin + index / self.columns * (self.height + self.spacing);
        (top..top + self.height).flat_map(move |y| &pixels[y as usize * stride + left..][..width]).copied()
    }
}

fn is_clear([.., alpha]: [u8; 4]) -> bool {
    alpha < 128
}

/// The side of the squares in a strip. It has its margin all round, unless only squares that reach its far edges fit.
fn square_side(sheet: [u32; 2], margin: u32, spacing: u32) -> u32 {
    let (short, long) = (sheet[0].min(sheet[1]), sheet[0].max(sheet[1]));
    let side = |margins: u32| short.saturating_sub(margins).max(1);
    let fits = |margins: u32| short > margins && (long + spacing - margins).is_multiple_of(side(margins) + spacing);
    if fits(margin) && !fits(2 * margin) { side(margin) } else { side(2 * margin) }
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
