//! Uncompressed video for encoders such as ffmpeg.

use std::io::{self, Write};

use cartwheel_machine::{FRAME_RATE, Picture};

use super::check_size;

/// Streams pictures as YUV4MPEG2 at 60 frames a second.
///
/// Chroma is 4:4:4, so that any size will do and single pixels keep their colour. The format is
/// defined as studio-range BT.601, so that is what is written.
pub struct Y4mWriter<W> {
    out: W,
    width: u32,
    height: u32,
    planes: Vec<u8>,
}

/// For Y, Cb and Cr: the offset, and the weights of red, green and blue in 65,536ths.
const BT601: [(i32, [i32; 3]); 3] =
    [(16, [16829, 33039, 6416]), (128, [-9714, -19070, 28784]), (128, [28784, -24103, -4681])];

impl<W: Write> Y4mWriter<W> {
    /// Writes the stream's header.
    pub fn new(mut out: W, width: u32, height: u32) -> io::Result<Self> {
        writeln!(out, "YUV4MPEG2 W{width} H{height} F{FRAME_RATE}:1 Ip A1:1 C444 XCOLORRANGE=LIMITED")?;
        Ok(Self { out, width, height, planes: Vec::new() })
    }

    /// Adds one frame.
    pub fn push(&mut self, picture: Picture<'_>) -> io::Result<()> {
        check_size(picture, self.width, self.height)?;
        self.planes.clear();
        for (offset, [red, green, blue]) in BT601 {
            self.planes.extend(picture.rgba.as_chunks().0.iter().map(|&[r, g, b, _]| {
                let sum = red * i32::from(r) + green * i32::from(g) + blue * i32::from(b);
                (offset + ((sum + (1 << 15)) >> 16)) as u8
            }));
        }
        self.out.write_all(b"FRAME\n")?;
        self.out.write_all(&self.planes)
    }

    /// Flushes the stream and gives it back.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.flush().map(|()| self.out)
    }
}
