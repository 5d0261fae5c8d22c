//! The last seconds of pictures, for saving as a GIF.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;

use cartwheel_machine::{FRAME_RATE, Picture};
use cartwheel_pack::export::GifWriter;

/// Every third frame: a GIF counts in hundredths of a second, and this gives exactly five.
const STRIDE: u32 = 3;
const MAX_PICTURES: usize = (8 * FRAME_RATE / STRIDE) as usize;
const MAX_BYTES: usize = 48 << 20;

/// Up to eight seconds of compressed pictures. Cheap to clone.
#[derive(Clone, Default)]
pub struct Clip {
    size: (u32, u32),
    pictures: VecDeque<Arc<[u8]>>,
    bytes: usize,
    frames_to_skip: u32,
}

impl Clip {
    /// Call with each frame's picture.
    pub(crate) fn observe(&mut self, picture: Picture) {
        if self.frames_to_skip > 0 {
            self.frames_to_skip -= 1;
            return;
        }
        self.frames_to_skip = STRIDE - 1;
        self.size = (picture.width, picture.height);
        let packed: Arc<[u8]> = lz4_flex::compress_prepend_size(picture.rgba).into();
        self.bytes += packed.len();
        self.pictures.push_back(packed);
        while self.pictures.len() > MAX_PICTURES || self.bytes > MAX_BYTES {
            self.bytes -= self.pictures.pop_front().map_or(0, |oldest| oldest.len());
        }
    }

    /// Encodes the pictures as a looping GIF.
    pub fn write_gif(&self, out: impl Write) -> io::Result<()> {
        if self.pictures.is_empty() {
            return Err(io::Error::other("no frame has run yet"));
        }
        let (width, height) = self.size;
        let mut gif = GifWriter::new(out, width, height)?;
        for packed in &self.pictures {
            let rgba = lz4_flex::decompress_size_prepended(packed).map_err(io::Error::other)?;
            gif.push(Picture { width, height, rgba: &rgba }, STRIDE)?;
        }
        gif.finish().map(drop)
    }
}
