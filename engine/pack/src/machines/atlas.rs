//! BPF's one bitmap and its mask, put together from a project's images.

use cartwheel_bpf::{IMAGE_BYTES, SCREEN_SIDE};
use image::RgbaImage;

/// Left, top, width and height.
pub type Area = [usize; 4];

pub struct Atlas {
    pub bitmap: Box<[u8; IMAGE_BYTES]>,
    pub mask: Box<[u8; IMAGE_BYTES]>,
    /// For each pixel, the number of the image that lies there.
    owners: Vec<Option<usize>>,
}

impl Atlas {
    /// Opaque black, which a program can draw to clear the screen.
    pub fn new() -> Self {
        Self {
            bitmap: Box::new([0; IMAGE_BYTES]),
            mask: Box::new([0; IMAGE_BYTES]),
            owners: vec![None; SCREEN_SIDE * SCREEN_SIDE],
        }
    }

    /// The topmost, then leftmost, free area of this size.
    pub fn free_area(&self, width: usize, height: usize) -> Option<Area> {
        let mut free_above = [0; SCREEN_SIDE];
        for (y, row) in self.owners.chunks(SCREEN_SIDE).enumerate() {
            let mut run = 0;
            for (x, owner) in row.iter().enumerate() {
                free_above[x] = if owner.is_none() { free_above[x] + 1 } else { 0 };
                run = if free_above[x] >= height { run + 1 } else { 0 };
                if run == width {
                    return Some([x + 1 - width, y + 1 - height, width, height]);
                }
            }
        }
        None
    }

    /// The number of an image that lies in an area.
    pub fn owner_in(&self, area: Area) -> Option<usize> {
        pixels_of(area).find_map(|at| self.owners[at])
    }

    /// Puts an image's colours in the bitmap and its alpha in the mask.
    pub fn put_image(&mut self, owner: usize, area: Area, image: &RgbaImage) {
        for (at, pixel) in pixels_of(area).zip(image.pixels()) {
            self.owners[at] = Some(owner);
            self.bitmap[3 * at..][..3].copy_from_slice(&pixel.0[..3]);
            self.mask[3 * at..][..3].fill(u8::MAX - pixel[3]);
        }
    }

    /// Puts an image's colours in the mask.
    pub fn put_mask(&mut self, area: Area, image: &RgbaImage) {
        for (at, pixel) in pixels_of(area).zip(image.pixels()) {
            self.mask[3 * at..][..3].copy_from_slice(&pixel.0[..3]);
        }
    }
}

fn pixels_of([left, top, width, height]: Area) -> impl Iterator<Item = usize> {
    (top..top + height).flat_map(move |y| y * SCREEN_SIDE + left..y * SCREEN_SIDE + left + width)
}
