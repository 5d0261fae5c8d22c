//! Writers for pictures, sound and video.

mod gif;
mod png;
mod wav;
mod y4m;

pub use self::gif::GifWriter;
pub(crate) use self::png::image_png;
pub use self::png::png_bytes;
pub use self::wav::WavWriter;
pub use self::y4m::Y4mWriter;

use std::io;

use cartwheel_machine::Picture;

fn check_size(picture: Picture<'_>, width: u32, height: u32) -> io::Result<()> {
    if (picture.width, picture.height) == (width, height) && picture.rgba.len() == width as usize * height as usize * 4
    {
        Ok(())
    } else {
        Err(io::Error::new(io::ErrorKind::InvalidInput, "the picture's size changed during the recording"))
    }
}
