//! Small pictures of cartridges and screens.

use cartwheel_machine::Picture;
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_source::{Diagnostics, decode_picture, read_file};
use image::{ImageBuffer, Rgba, RgbaImage};

use crate::Dirs;
use crate::dirs::hash_name;
use crate::saving::write_making_folder;

const MAX_SIDE: u32 = 384;

/// A cartridge's label: the one it carries, or else a rendered one, which is cached on disk.
///
/// This may run the program for a while, so it does not belong on the window's thread.
pub fn label_of(origin: &Origin, dirs: &Dirs) -> Result<RgbaImage, Diagnostics> {
    if let Some(label) = cartwheel_pack::stored_label(origin) {
        return Ok(thumbnail_of(picture_of(&label)));
    }
    let cartridge =
        cartwheel_pack::open(origin, &OpenOptions::default()).map_err(|failed| failed.diagnostics)?.cartridge;
    let cached = dirs.thumbnails().join(hash_name(cartridge.id())).with_extension("png");
    if let Some(label) = read_file(&cached).ok().and_then(|bytes| decode_picture(&bytes).ok()) {
        return Ok(thumbnail_of(picture_of(&label)));
    }
    let label = thumbnail_of(picture_of(&cartwheel_pack::render_label(&cartridge)));
    // Without a cache the label is merely rendered again next time.
    let _ = write_making_folder(&cached, &png_of(&label));
    Ok(label)
}

/// A copy of a picture, shrunk if it is large.
pub fn thumbnail_of(picture: Picture) -> RgbaImage {
    let Picture { width, height, rgba } = picture;
    let longest = width.max(height);
    if longest <= MAX_SIDE {
        return RgbaImage::from_raw(width, height, rgba.to_vec()).unwrap_or_default();
    }
    let shrunk = |side: u32| (side * MAX_SIDE / longest).max(1);
    ImageBuffer::<Rgba<u8>, _>::from_raw(width, height, rgba)
        .map(|view| image::imageops::thumbnail(&view, shrunk(width), shrunk(height)))
        .unwrap_or_default()
}

pub(crate) fn png_of(image: &RgbaImage) -> Vec<u8> {
    cartwheel_pack::export::png_bytes(picture_of(image))
}

fn picture_of(image: &RgbaImage) -> Picture<'_> {
    Picture { width: image.width(), height: image.height(), rgba: image }
}
