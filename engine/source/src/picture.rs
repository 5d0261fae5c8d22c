//! The one place where bytes become an image.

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

/// Decodes a PNG, JPEG, GIF or BMP of any colour type and depth. The error is the cause, in words.
pub fn decode_image(bytes: &[u8]) -> Result<RgbaImage, String> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|error| error.to_string())?;
    if !reader.format().is_some_and(|format| format.reading_enabled()) {
        return Err("it is not a PNG, JPEG, GIF or BMP image".to_owned());
    }
    reader.limits(image_limits());
    match reader.decode() {
        Ok(image) => Ok(image.into_rgba8()),
        Err(ImageError::Limits(_)) => {
            Err(format!("the image is past the limit of {MAX_IMAGE_SIDE} pixels a side or 256 MiB"))
        }
        Err(error) => Err(format!("the image is damaged: {error}")),
    }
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
