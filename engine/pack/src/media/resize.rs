//! Bringing an image to a size.

use image::RgbaImage;
use image::imageops::{self, FilterType};

use super::on_black;
use crate::manifest::{Asset, AssetOption, OptionShape};

pub const SIZE: AssetOption = AssetOption {
    name: "size",
    help: "Width and height to resize the image to. Without it the image keeps its size.",
    shape: OptionShape::Pair(1, 2048),
};

pub const FIT: AssetOption = AssetOption {
    name: "fit",
    help: "How an image of another shape gets the size: with bars (the default), cropped, or stretched.",
    shape: OptionShape::Choice(&["contain", "cover", "stretch"]),
};

/// An image at its asset's `size`, or else at `default`, or else as it is.
pub fn for_asset(image: RgbaImage, asset: &Asset, default: Option<(u32, u32)>) -> RgbaImage {
    let Some((width, height)) = asset.pair(&SIZE).or(default) else { return image };
    match asset.text(&FIT) {
        Some("stretch") => stretch(image, width, height),
        Some("cover") => {
            let (crop_width, crop_height) = largest_within((width, height), image.dimensions());
            let (left, top) = ((image.width() - crop_width) / 2, (image.height() - crop_height) / 2);
            stretch(imageops::crop_imm(&image, left, top, crop_width, crop_height).to_image(), width, height)
        }
        _ => {
            let (inner_width, inner_height) = largest_within(image.dimensions(), (width, height));
            let (left, top) = ((width - inner_width) / 2, (height - inner_height) / 2);
            let mut whole = RgbaImage::new(width, height);
            imageops::replace(&mut whole, &stretch(image, inner_width, inner_height), left.into(), top.into());
            whole
        }
    }
}

/// The largest size of the same shape as `shape` that fits in `bounds`.
pub fn largest_within(shape: (u32, u32), bounds: (u32, u32)) -> (u32, u32) {
    let scaled = |side: u32, to: u32, from: u32| {
        ((u64::from(side) * u64::from(to) + u64::from(from) / 2) / u64::from(from)).clamp(1, u32::MAX.into()) as u32
    };
    (scaled(shape.0, bounds.1, shape.1).min(bounds.0), scaled(shape.1, bounds.0, shape.0).min(bounds.1))
}

/// Resizes an image. Enlarging by whole factors keeps pixel art sharp.
pub fn stretch(mut image: RgbaImage, width: u32, height: u32) -> RgbaImage {
    if image.dimensions() == (width, height) {
        return image;
    }
    if width.is_multiple_of(image.width()) && height.is_multiple_of(image.height()) {
        let (across, down) = (width / image.width(), height / image.height());
        return RgbaImage::from_fn(width, height, |x, y| image[(x / across, y / down)]);
    }
    // Colours are weighted by alpha meanwhile, so that those under clear pixels do not bleed into edges.
    for pixel in image.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
        let [red, green, blue] = on_black(pixel);
        pixel.0 = [red, green, blue, pixel[3]];
    }
    // Averaging boxes is far quicker than a filter, and as good where each box has several pixels.
    // Its 32-bit sums overflow for boxes much larger than these.
    let boxes = [image.width() / width, image.height() / height];
    let mut resized = if boxes.iter().all(|side| (4..4000).contains(side)) {
        imageops::thumbnail(&image, width, height)
    } else {
        imageops::resize(&image, width, height, FilterType::Triangle)
    };
    for pixel in resized.pixels_mut().filter(|pixel| (1..u8::MAX).contains(&pixel[3])) {
        let alpha = u32::from(pixel[3]);
        pixel.0[..3].iter_mut().for_each(|value| *value = (u32::from(*value) * 255 / alpha).min(255) as u8);
    }
    resized
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clear_pixels_do_not_bleed_and_any_factor_keeps_the_colour() {
        let edge = RgbaImage::from_fn(2, 1, |x, _| [[255, 0, 0, 255], [0, 255, 0, 0]][x as usize].into());
        assert_eq!(stretch(edge, 1, 1).as_raw(), &[255, 0, 0, 128]);
        let huge = RgbaImage::from_raw(4200, 4200, vec![255; 4200 * 4200 * 4]).unwrap();
        assert_eq!(stretch(huge, 1, 1).as_raw(), &[255; 4]);
    }
}
