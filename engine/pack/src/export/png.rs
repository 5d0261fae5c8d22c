//! Still pictures.

use cartwheel_machine::Picture;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{ExtendedColorType, ImageEncoder, RgbaImage};

/// A picture as a PNG file: RGB, or RGBA if any pixel is not opaque.
///
/// # Panics
/// If the picture is empty or its bytes do not match its size, which no machine's picture does.
pub fn png_bytes(picture: Picture<'_>) -> Vec<u8> {
    let (pixels, _) = picture.rgba.as_chunks::<4>();
    let mut png = Vec::new();
    let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Default, FilterType::Adaptive);
    let written = if pixels.iter().all(|pixel| pixel[3] == u8::MAX) {
        let rgb: Vec<u8> = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
        encoder.write_image(&rgb, picture.width, picture.height, ExtendedColorType::Rgb8)
    } else {
        encoder.write_image(picture.rgba, picture.width, picture.height, ExtendedColorType::Rgba8)
    };
    written.expect("a picture with pixels encodes into memory");
    png
}

pub(crate) fn image_png(image: &RgbaImage) -> Vec<u8> {
    png_bytes(Picture { width: image.width(), height: image.height(), rgba: image.as_raw() })
}
