//! Animated GIFs.

use std::io::{self, Write};

use cartwheel_machine::{FRAME_RATE, Picture};
use gif::{DisposalMethod, Encoder, EncodingError, Frame, Repeat};
use image::{RgbaImage, imageops};

use super::check_size;

/// Browsers slow any shorter delay, in hundredths of a second, down to a tenth of a second.
const SHORTEST_DELAY: u64 = 2;
/// NeuQuant's sampling factor, for pictures of more than 256 colours.
const QUANTISER_SPEED: i32 = 10;

/// Streams pictures into a looping GIF that keeps the console's speed.
///
/// A GIF cannot show 60 pictures a second, so one that would be shown too briefly gives way to the
/// next. Pictures of up to 256 colours are exact, and only the part that changed is stored.
pub struct GifWriter<W: Write> {
    encoder: Encoder<W>,
    width: u32,
    height: u32,
    /// What a viewer shows after the frames written so far.
    written: Option<RgbaImage>,
    /// The picture whose delay is not known yet.
    pending: Option<RgbaImage>,
    written_hundredths: u64,
    frames: u64,
}

impl<W: Write> GifWriter<W> {
    /// Starts a GIF whose pictures all have this size.
    pub fn new(out: W, width: u32, height: u32) -> io::Result<Self> {
        let side = |side: u32| u16::try_from(side).map_err(|_| io::Error::other("the picture is too large for a GIF"));
        let mut encoder = Encoder::new(out, side(width)?, side(height)?, &[]).map_err(io_error)?;
        encoder.set_repeat(Repeat::Infinite).map_err(io_error)?;
        Ok(Self { encoder, width, height, written: None, pending: None, written_hundredths: 0, frames: 0 })
    }

    /// Adds a picture that the console showed for `frames_shown` sixtieths of a second.
    pub fn push(&mut self, picture: Picture<'_>, frames_shown: u32) -> io::Result<()> {
        check_size(picture, self.width, self.height)?;
        if self.pending.as_ref().is_none_or(|pending| pending.as_raw() != picture.rgba) {
            if self.pending_hundredths() >= SHORTEST_DELAY {
                self.write_pending()?;
            }
            self.pending = RgbaImage::from_raw(self.width, self.height, picture.rgba.to_vec());
        }
        self.frames += u64::from(frames_shown);
        Ok(())
    }

    /// Writes the last picture and the end of the file, and gives the stream back.
    pub fn finish(mut self) -> io::Result<W> {
        if self.pending.is_none() {
            // A GIF with no picture is refused by most readers.
            self.pending = Some(RgbaImage::from_pixel(self.width, self.height, [0, 0, 0, 255].into()));
        }
        self.write_pending()?;
        let mut out = self.encoder.into_inner().map_err(io_error)?;
        out.flush().map(|()| out)
    }

    fn pending_hundredths(&self) -> u64 {
        let rate = u64::from(FRAME_RATE);
        (self.frames * 100 + rate / 2) / rate - self.written_hundredths
    }

    fn write_pending(&mut self) -> io::Result<()> {
        let Some(picture) = self.pending.take() else { return Ok(()) };
        let [left, top, width, height] = match &self.written {
            Some(before) => changed_area(before, &picture),
            None => [0, 0, self.width, self.height],
        };
        let mut pixels = imageops::crop_imm(&picture, left, top, width, height).to_image();
        let mut frame = Frame::from_rgba_speed(width as u16, height as u16, &mut pixels, QUANTISER_SPEED);
        (frame.left, frame.top, frame.dispose) = (left as u16, top as u16, DisposalMethod::Keep);
        let mut delay = self.pending_hundredths();
        self.written_hundredths += delay;
        self.written = Some(picture);
        // A delay has 16 bits, so a picture that stays for longer is repeated.
        loop {
            frame.delay = delay.clamp(SHORTEST_DELAY, u16::MAX.into()) as u16;
            self.encoder.write_frame(&frame).map_err(io_error)?;
            delay = delay.saturating_sub(frame.delay.into());
            if delay == 0 {
                return Ok(());
            }
        }
    }
}

/// The left, top, width and height of the smallest rectangle round all differences; at least a pixel.
fn changed_area(before: &RgbaImage, after: &RgbaImage) -> [u32; 4] {
    let changed = after.enumerate_pixels().zip(before.pixels()).filter(|((_, _, new), old)| new != old);
    let [left, top, right, bottom] = changed
        .map(|((x, y, _), _)| [x, y, x, y])
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
        .unwrap_or_default();
    [left, top, right - left + 1, bottom - top + 1]
}

fn io_error(error: EncodingError) -> io::Error {
    match error {
        EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}
