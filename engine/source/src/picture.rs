//! The one place where bytes become an image.

use std::fmt;
use std::io::Cursor;

use image::{ImageError, ImageReader, Limits, RgbaImage};

/// The longest side of an image that is read, in pixels.
pub const MAX_IMAGE_SIDE: u32 = 8192;

/// The limits under which every image is decoded.
pub fn image_limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_image_width = Some(MAX_IMAGE_SIDE);
    limits.max_image_height = Some(MAX_IMAGE_SIDE);
    limits.max_alloc = Some(256 << 20);
    limits
}

/// Why bytes are not a picture.
#[derive(Debug)]
#[non_exhaustive]
pub enum PictureError {
    /// They are in no format that is read.
    UnknownFormat,
    /// The picture is past [`image_limits`].
    TooLarge,
    /// The decoder gave up.
    Damaged(ImageError),
}

impl fmt::Display for PictureError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownFormat => f.write_str("it is not a PNG, JPEG, GIF or BMP image"),
            Self::TooLarge => write!(f, "the image is past the limit of {MAX_IMAGE_SIDE} pixels a side or 256 MiB"),
            Self::Damaged(cause) => write!(f, "the image is damaged: {cause}"),
        }
    }
}

impl std::error::Error for PictureError {}

/// Decodes a PNG, JPEG, GIF or BMP of any colour type and depth.
pub fn decode_picture(bytes: &[u8]) -> Result<RgbaImage, PictureError> {
    let format = image::guess_format(bytes).ok().filter(|format| format.reading_enabled());
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format.ok_or(PictureError::UnknownFormat)?);
    reader.limits(image_limits());

    match reader.decode() {
        Ok(image) => Ok(image.into_rgba8()),
        Err(ImageError::Limits(_)) => Err(PictureError::TooLarge),
        Err(error) => Err(PictureError::Damaged(error)),
    }
}

/// [`decode_picture`], with the error in words.
pub fn decode_image(bytes: &[u8]) -> Result<RgbaImage, String> {
    decode_picture(bytes).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn png(image: image::GrayImage) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
        bytes.into_inner()
    }

    #[test]
    fn grey_becomes_rgba_and_the_rest_is_explained() {
        assert_eq!(
            decode_image(&png(image::GrayImage::from_pixel(1, 1, [7].into()))).unwrap().as_raw(),
            &[7, 7, 7, 255]
        );
        assert!(decode_image(&png(image::GrayImage::new(MAX_IMAGE_SIDE + 1, 1))).unwrap_err().contains("8192"));
        assert!(decode_image(b"hello").unwrap_err().contains("not a PNG"));
    }
}
