//! Drawing in large square pixels.

use image::{Rgba, RgbaImage, imageops};

use crate::font::{GLYPH_WIDTH, text_pixels};

pub type Colour = [u8; 3];

/// Left, top, width and height, in large pixels.
pub type Area = [u32; 4];

pub struct Canvas {
    pub image: RgbaImage,
    scale: u32,
}

impl Canvas {
    /// A clear canvas whose pixels are `scale` of the image's wide.
    pub fn new(width: u32, height: u32, scale: u32) -> Self {
        Self { image: RgbaImage::new(width * scale, height * scale), scale }
    }

    pub fn fill(&mut self, [left, top, width, height]: Area, [red, green, blue]: Colour) {
        for y in top * self.scale..((top + height) * self.scale).min(self.image.height()) {
            for x in left * self.scale..((left + width) * self.scale).min(self.image.width()) {
                self.image.put_pixel(x, y, Rgba([red, green, blue, u8::MAX]));
            }
        }
    }

    /// Fills an area but for its corners, which are cut by so many pixels, clockwise from the top left.
    pub fn fill_cut(&mut self, [left, top, width, height]: Area, corners: [u32; 4], colour: Colour) {
        for row in 0..height {
            let cut = |upper: u32, lower: u32| upper.saturating_sub(row).max(lower.saturating_sub(height - 1 - row));
            let (before, after) = (cut(corners[0], corners[3]), cut(corners[1], corners[2]));
            self.fill([left + before, top + row, width - before - after, 1], colour);
        }
    }

    pub fn dots(&mut self, left: u32, top: u32, dots: impl IntoIterator<Item = (u32, u32)>, colour: Colour) {
        dots.into_iter().for_each(|(x, y)| self.fill([left + x, top + y, 1, 1], colour));
    }

    pub fn text(&mut self, left: u32, top: u32, text: &str, colour: Colour) {
        self.dots(left, top, text_pixels(text), colour);
    }

    /// Text whose strokes are wider by one of the image's own pixels, which leaves its gaps open.
    pub fn bold_text(&mut self, left: u32, top: u32, text: &str, [red, green, blue]: Colour) {
        let dot = RgbaImage::from_pixel(self.scale + 1, self.scale, Rgba([red, green, blue, u8::MAX]));
        for (x, y) in text_pixels(text) {
            imageops::replace(&mut self.image, &dot, ((left + x) * self.scale).into(), ((top + y) * self.scale).into());
        }
    }
}

pub fn text_width(text: &str) -> u32 {
    (text.chars().count() as u32 * (GLYPH_WIDTH + 1)).saturating_sub(1)
}

/// The colour `percent` of the way from one to another.
pub fn mix(from: Colour, to: Colour, percent: u32) -> Colour {
    std::array::from_fn(|channel| {
        ((u32::from(from[channel]) * (100 - percent) + u32::from(to[channel]) * percent) / 100) as u8
    })
}
