//! Turns a video page into RGBA.

use std::cell::{Cell, OnceCell};

use crate::wide::wide;

/// The screen's width and height.
pub const SIDE: u32 = 256;

/// The showing page's colours, worked out when they are first asked for.
#[derive(Default)]
pub struct Screen {
    pixels: OnceCell<Vec<u32>>,
    spare: Cell<Vec<u32>>,
}

impl Screen {
    /// Notes that the page may have changed.
    pub fn invalidate(&mut self) {
        if let Some(pixels) = self.pixels.take() {
            self.spare.set(pixels);
        }
    }

    pub fn rgba(&self, page: &[i32]) -> &[u8] {
        bytemuck::cast_slice(self.pixels.get_or_init(|| {
            let mut pixels = self.spare.take();
            pixels.resize(page.len(), 0);
            convert(page, &mut pixels);
            pixels
        }))
    }
}

wide! {
    /// Full-range BT.601. A pair of pixels shares the left one's U and the right one's V.
    fn convert(page: &[i32], pixels: &mut [u32]) {
        for ([left, right], pair) in page.as_chunks().0.iter().zip(pixels.as_chunks_mut().0) {
            let (u, v) = (left << 8 >> 24, right >> 24);
            let rounded = |scaled: i32| (scaled + 0x8000) >> 16;
            let (red, green, blue) = (rounded(91_881 * v), rounded(-22_553 * u - 46_802 * v), rounded(116_130 * u));
            let colour = |word: i32| {
                let channel = |offset: i32| ((word >> 8 & 255) + offset).clamp(0, 255) as u32;
                (channel(red) | channel(green) << 8 | channel(blue) << 16 | 0xFF00_0000).to_le()
            };
            *pair = [colour(*left), colour(*right)];
        }
    }
}
