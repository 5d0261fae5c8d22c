//! Aseprite's own files, flattened as its export does.
//!
//! The crates for this format each lack something that ordinary sprites have (tile map layers, a cel's opacity or
//! z-index, hidden groups), and panic on damaged files.

mod blend;
mod bytes;
mod flatten;
mod parse;

use std::collections::BTreeMap;

use super::picture::{PictureError, Tag};

pub use flatten::Flattener;

/// Whether bytes begin as an Aseprite file does.
pub fn is_aseprite(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&[0xe0, 0xa5]) && bytes.get(132..134) == Some(&[0xfa, 0xf1])
}

fn damaged(cause: &str) -> PictureError {
    PictureError::Damaged(cause.to_owned())
}

/// A file's structure. Its pixels are still compressed.
pub struct Sprite<'a> {
    width: u32,
    height: u32,
    mode: ColourMode,
    /// Whether a group is flattened by itself, and then laid over the rest with its own opacity and blend mode.
    blends_groups: bool,
    layers: Vec<Layer>,
    frames: Vec<Frame<'a>>,
    tilesets: BTreeMap<u32, Tileset<'a>>,
    pub tags: Vec<Tag>,
}

#[derive(Clone, Copy)]
enum ColourMode {
    Rgba,
    Grey,
    Indexed { clear: u8 },
}

struct Layer {
    /// Whether it and its groups are shown. Reference layers are not.
    is_shown: bool,
    is_background: bool,
    kind: LayerKind,
    /// The index of its group.
    parent: Option<usize>,
    blend_mode: u16,
    opacity: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LayerKind {
    Image,
    Group,
    Tiles { tileset: u32 },
}

#[derive(Default)]
struct Frame<'a> {
    milliseconds: u32,
    /// The colours that change from this frame on.
    palette: BTreeMap<u8, [u8; 4]>,
    /// By the index of their layer.
    cels: BTreeMap<usize, Cel<'a>>,
}

/// What one layer shows in one frame.
#[derive(Clone, Copy)]
struct Cel<'a> {
    corner: [i64; 2],
    opacity: u8,
    /// By how many layers it is moved to the front.
    z_index: i16,
    /// In pixels, or in tiles.
    size: [u16; 2],
    data: &'a [u8],
    is_compressed: bool,
    tile_bits: Option<TileBits>,
}

/// The masks that take a tile map's cells apart.
#[derive(Clone, Copy)]
struct TileBits {
    bytes: usize,
    number: u32,
    flip_x: u32,
    flip_y: u32,
    diagonal: u32,
}

struct Tileset<'a> {
    count: u32,
    tile_size: [u16; 2],
    /// `None` if the tiles lie in another file.
    compressed: Option<&'a [u8]>,
}
