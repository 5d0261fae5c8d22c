//! The pixel editor: a [`Picture`], the [`Easel`] that draws on it, and [`Palette`]s.

mod easel;
mod frames;
mod palette;
mod png;
mod selection;
mod stroke;

use std::collections::HashMap;
use std::sync::Arc;

use image::RgbaImage;

pub use self::easel::{Easel, Ink, Tool};
pub use self::frames::{Frames, TooLarge};
pub use self::palette::{Palette, PaletteError, hex_colour};
use self::png::{Effort, PngFile};
pub use self::selection::Transform;
use crate::{Content, Grid, OpenError};

/// Red, green, blue and alpha, not premultiplied.
pub type Colour = [u8; 4];

/// A rectangle of pixels.
pub type Pixels = Grid<Colour>;

/// Transparent. The colour under it is the usual key, for programs that ignore alpha.
pub const CLEAR: Colour = [0xff, 0x00, 0xff, 0];

/// The file that a picture came from.
#[derive(Debug)]
struct Original {
    name: String,
    bytes: Vec<u8>,
    pixels: Pixels,
    form: Form,
}

#[derive(Debug)]
enum Form {
    Png(PngFile),
    /// With the reason.
    ReadOnly(String),
}

/// A picture file's content.
#[derive(Clone, Debug)]
pub struct Picture {
    /// What is drawn.
    pub pixels: Pixels,
    /// How it is cut into frames. The manifest says so, not the file, but it is undone with the pixels.
    pub frames: Frames,
    /// What the eraser leaves, and what fills new room.
    pub clear: Colour,
    original: Option<Arc<Original>>,
}

impl PartialEq for Picture {
    fn eq(&self, other: &Self) -> bool {
        let bytes = |picture: &Self| picture.original.as_ref().map(Arc::as_ptr);
        (self.frames, self.clear, bytes(self)) == (other.frames, other.clear, bytes(other))
            && self.pixels == other.pixels
    }
}

impl Picture {
    /// A picture of one frame that has no file yet.
    pub fn new(pixels: Pixels) -> Self {
        Self { frames: Frames::whole(&pixels), clear: commonest_clear(&pixels), pixels, original: None }
    }

    /// Reads a picture file. A still PNG of up to 8 bits a channel can be edited, and anything else is read-only.
    pub fn open(bytes: &[u8]) -> Result<Self, OpenError> {
        Self::open_named("", bytes)
    }

    /// Like [`Self::open`], and also takes the formats that only a file's name tells.
    pub fn open_named(name: &str, bytes: &[u8]) -> Result<Self, OpenError> {
        let animation = cartwheel_pack::decode_animation(name, bytes).map_err(OpenError::new)?;
        let frames: Vec<Pixels> = animation.frames.iter().map(|frame| pixels_of(&frame.image)).collect();
        let mut picture = Self::of_frames(&frames).map_err(OpenError::new)?;

        let file = PngFile::read(bytes, &animation.frames[0].image);
        let form = file.map_or_else(|refusal| Form::ReadOnly(refusal.to_string()), Form::Png);
        let original = Original { name: name.to_owned(), bytes: bytes.to_vec(), pixels: picture.pixels.clone(), form };
        picture.original = Some(Arc::new(original));
        Ok(picture)
    }

    /// The same pixels and frames as a new PNG, which can be edited.
    pub fn editable_copy(&self) -> Self {
        Self { original: None, ..self.clone() }
    }

    /// Makes the eraser leave `key`, where the picture has that colour in place of transparency.
    pub fn adopt_key(&mut self, [red, green, blue]: [u8; 3]) {
        let key = [red, green, blue, u8::MAX];
        if self.pixels.cells().all(|pixel| pixel[3] != 0) && self.pixels.cells().any(|pixel| pixel == key) {
            self.clear = key;
        }
    }

    /// Whether a pixel shows nothing in the game.
    pub fn is_clear(&self, pixel: Colour) -> bool {
        pixel[3] == 0 || pixel == self.clear
    }

    /// The palette stored in the file, in its order; empty unless it is an indexed PNG.
    fn stored_palette(&self) -> &[Colour] {
        self.png_file().map_or(&[], PngFile::palette)
    }

    fn png_file(&self) -> Option<&PngFile> {
        match &self.original.as_ref()?.form {
            Form::Png(file) => Some(file),
            Form::ReadOnly(_) => None,
        }
    }

    fn encode(&self, effort: Effort) -> Vec<u8> {
        match &self.original {
            Some(original) if original.pixels == self.pixels => original.bytes.clone(),
            _ => self.png_file().unwrap_or(&PngFile::default()).write(&self.pixels, effort),
        }
    }
}

impl Content for Picture {
    fn to_bytes(&self) -> Vec<u8> {
        self.encode(Effort::Small)
    }

    fn to_bytes_quickly(&self) -> Vec<u8> {
        self.encode(Effort::Quick)
    }

    fn reread(&self, bytes: &[u8]) -> Result<Self, OpenError> {
        let mut picture = Self::open_named(self.original.as_ref().map_or("", |original| &original.name), bytes)?;
        if self.frames != Frames::whole(&self.pixels) && picture.frame_count() == 1 {
            picture.cut(self.frames);
        }
        if let [red, green, blue, u8::MAX] = self.clear {
            picture.adopt_key([red, green, blue]);
        }
        Ok(picture)
    }

    fn read_only_reason(&self) -> Option<&str> {
        match &self.original.as_ref()?.form {
            Form::Png(_) => None,
            Form::ReadOnly(reason) => Some(reason),
        }
    }

    fn bytes_apart_from(&self, other: &Self) -> usize {
        self.pixels.bytes_apart_from(&other.pixels)
    }
}

fn pixels_of(image: &RgbaImage) -> Pixels {
    Grid::from_cells(image.width(), image.as_chunks().0)
}

/// The transparent colour that a picture already uses, so that erasing adds no second one.
fn commonest_clear(pixels: &Pixels) -> Colour {
    let mut counts = HashMap::new();
    for run in pixels.rows().flat_map(|row| row.chunk_by(|a, b| a == b)).filter(|run| run[0][3] == 0) {
        *counts.entry(run[0]).or_insert(0) += run.len();
    }
    counts.into_iter().max_by_key(|&(colour, count)| (count, colour)).map_or(CLEAR, |(colour, _)| colour)
}
