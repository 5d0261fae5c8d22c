//! Pictures and animations, as the programs that made them show them.

use std::io::Cursor;
use std::path::Path;

use cartwheel_source::{MAX_IMAGE_SIDE, image_limits};
use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, RgbaImage};

use super::aseprite::{Flattener, Sprite, is_aseprite};
use super::foreign::Foreign;

/// The most pixels in all the frames of an [`Animation`].
pub(crate) const MAX_PIXELS: usize = 1 << 26;
const MAX_FRAMES: usize = 1 << 16;

/// Why a picture cannot be used. Its text completes "cannot use FILE: ...".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PictureError {
    /// It is in no format that is read.
    #[error("it is not a PNG, JPEG, GIF, BMP, WebP, TGA, QOI or Aseprite image")]
    Unknown,
    /// It is some program's own file.
    #[error("it is {what}; {advice}")]
    Foreign {
        /// What it is.
        what: &'static str,
        /// What to export it as.
        advice: &'static str,
    },
    /// It uses a part of its format that is not read.
    #[error("it has {0}; export it as PNG")]
    Unsupported(&'static str),
    /// One frame is too large.
    #[error("the image is past the limit of {MAX_IMAGE_SIDE} pixels a side or 256 MiB")]
    TooLarge,
    /// It is past this other limit.
    #[error("the image is past the limit of {0}")]
    PastLimit(&'static str),
    /// It has no pixels.
    #[error("the image has no pixels")]
    Empty,
    /// It breaks its format's rules in this way.
    #[error("the image is damaged: {0}")]
    Damaged(String),
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Limits(_) => Self::TooLarge,
            error => Self::Damaged(error.to_string()),
        }
    }
}

/// All that a picture file shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Animation {
    /// At least one, all of one size.
    pub frames: Vec<Frame>,
    /// The runs of frames that have a name.
    pub tags: Vec<Tag>,
}

/// One picture of an animation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The whole picture.
    pub image: RgbaImage,
    /// How long it shows; 0 for a file that knows no time.
    pub milliseconds: u32,
}

/// A named run of frames.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tag {
    /// Its name.
    pub name: String,
    /// The index of its first frame.
    pub first: usize,
    /// The index of its last frame.
    pub last: usize,
    /// The order in which they show.
    pub direction: Direction,
    /// How many times it runs from one end to the other; 0 is for ever.
    pub repeats: u32,
}

/// The order in which a tag's frames show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// First to last.
    Forward,
    /// Last to first.
    Reverse,
    /// First to last, and back.
    PingPong,
    /// Last to first, and back.
    PingPongReverse,
}

/// A file's frames, each decoded when it is asked for.
pub(crate) type Frames<'a> = Box<dyn Iterator<Item = Result<Frame, PictureError>> + 'a>;

/// Decodes a picture, or the first frame of an animation, and turns it as its EXIF data says.
///
/// The format is told from the bytes. Only TGA, which has no mark, goes by the file's `name`.
pub fn decode_picture(name: &str, bytes: &[u8]) -> Result<RgbaImage, PictureError> {
    let image = if is_aseprite(bytes) {
        Flattener::new(Sprite::parse(bytes)?).next().ok_or(PictureError::Empty)??.image
    } else {
        decode_still(bytes, format_of(name, bytes)?)?
    };
    if image.is_empty() { Err(PictureError::Empty) } else { Ok(image) }
}

/// Decodes every frame of an Aseprite file or of an animated GIF, PNG or WebP. Any other picture is one frame.
pub fn decode_animation(name: &str, bytes: &[u8]) -> Result<Animation, PictureError> {
    let (stream, tags) = open_frames(name, bytes)?;
    let (mut frames, mut pixels) = (Vec::new(), 0);
    for frame in stream {
        let frame = frame?;
        pixels += frame.image.len() / 4;
        if pixels > MAX_PIXELS || frames.len() == MAX_FRAMES {
            return Err(PictureError::PastLimit("65,536 frames and 67 million pixels in all"));
        }
        frames.push(frame);
    }

    if frames.len() <= 1 && !is_aseprite(bytes) {
        // Only this way keeps the colours under clear pixels, which programs without a key rely on.
        frames = vec![Frame { image: decode_picture(name, bytes)?, milliseconds: 0 }];
    }
    if frames[0].image.is_empty() { Err(PictureError::Empty) } else { Ok(Animation { frames, tags }) }
}

/// Whether a file has a second frame.
pub(crate) fn is_animated(name: &str, bytes: &[u8]) -> bool {
    let second = open_frames(name, bytes).ok().and_then(|(mut frames, _)| frames.nth(1));
    second.is_some_and(|frame| frame.is_ok())
}

/// A file's frames and tags. A still picture in a format that knows no time has none.
pub(crate) fn open_frames<'a>(name: &str, bytes: &'a [u8]) -> Result<(Frames<'a>, Vec<Tag>), PictureError> {
    if is_aseprite(bytes) {
        let mut sprite = Sprite::parse(bytes)?;
        let tags = std::mem::take(&mut sprite.tags);
        return Ok((Box::new(Flattener::new(sprite)), tags));
    }

    let frames = match format_of(name, bytes)? {
        ImageFormat::Gif => Some(limited(GifDecoder::new(Cursor::new(bytes))?)?.into_frames()),
        ImageFormat::Png => {
            let decoder = limited(PngDecoder::with_limits(Cursor::new(bytes), image_limits())?)?;
            if decoder.is_apng()? { Some(decoder.apng()?.into_frames()) } else { None }
        }
        ImageFormat::WebP => {
            let decoder = limited(WebPDecoder::new(Cursor::new(bytes))?)?;
            decoder.has_animation().then(|| decoder.into_frames())
        }
        _ => None,
    };
    let frames = frames.into_iter().flatten().map(|frame| Ok(timed(frame?)));
    Ok((Box::new(frames), Vec::new()))
}

fn timed(frame: image::Frame) -> Frame {
    let (numerator, denominator) = frame.delay().numer_denom_ms();
    // Browsers show a frame with next to no delay for a tenth of a second, and GIFs rely on it.
    let milliseconds = Some(numerator / denominator.max(1)).filter(|&time| time > 10).unwrap_or(100);
    Frame { image: frame.into_buffer(), milliseconds }
}

fn limited<D: ImageDecoder>(mut decoder: D) -> Result<D, ImageError> {
    decoder.set_limits(image_limits())?;
    Ok(decoder)
}

fn format_of(name: &str, bytes: &[u8]) -> Result<ImageFormat, PictureError> {
    let is_tga = Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tga"));
    match image::guess_format(bytes).ok().filter(ImageFormat::reading_enabled) {
        Some(format) => Ok(format),
        None if is_tga => Ok(ImageFormat::Tga),
        None => Err(match Foreign::of(name, bytes) {
            Some(Foreign { what, advice, .. }) => PictureError::Foreign { what, advice },
            None => PictureError::Unknown,
        }),
    }
}

fn decode_still(bytes: &[u8], format: ImageFormat) -> Result<RgbaImage, ImageError> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(image_limits());
    let mut decoder = reader.into_decoder()?;
    image_limits().reserve(decoder.total_bytes())?;

    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgba8())
}
