//! The maps of the [Tiled](https://www.mapeditor.org) editor, for Cartwheel's importer and its map editor.
//!
//! A [`Map`] is read from TMX or JSON, in any of Tiled's encodings, and written back in the same. Each of its parts
//! remembers the element that it came from, so whatever this crate has no field for survives a change.
//!
//! ```
//! use cartwheel_source::SourceFile;
//! use cartwheel_tiled::{Cell, Content, Map};
//!
//! let text = r#"<map width="2" height="1" tilewidth="8" tileheight="8" weather="rain">
//!   <layer name="ground" width="2" height="1"><data encoding="csv">1,0</data></layer>
//! </map>"#;
//! let mut map = Map::read(&SourceFile::new("level.tmx", text))?;
//!
//! let Content::Tiles(ground) = &mut map.layers[0].content else { unreachable!() };
//! ground.set(1, 0, Cell::new(7));
//!
//! let saved = map.to_text();
//! assert!(saved.contains("1,7") && saved.contains(r#"weather="rain""#));
//! # Ok::<(), cartwheel_source::Diagnostics>(())
//! ```
//!
//! A map names other files. [`Links`] reads its tilesets and templates, and [`TilePictures`] cuts a tileset's
//! pictures as Tiled does. [`CsvMap`] is the plain grid of numbers that Tiled and spreadsheets export.
//!
//! The `tiled` crate is not used, because it reads no JSON and writes nothing.

#![forbid(unsafe_code)]

mod cell;
mod csv;
mod encoding;
mod grid;
mod layer;
mod links;
mod map;
mod object;
mod pictures;
mod property;
mod tile_data;
mod tileset;
mod tree;

pub use cell::{Cell, Flips};
pub use csv::CsvMap;
pub use encoding::Encoding;
pub use grid::{Area, Grid};
pub use layer::{Content, Layer, PlacedLayer};
pub use links::{LinkedTileset, Links, PlacedObject};
pub use map::Map;
pub use object::{Object, Shape};
pub use pictures::{TilePicture, TilePictures};
pub use property::{Property, PropertyValue};
pub use tileset::{Sheet, Tile, Tileset, TilesetEntry, TilesetSource};
pub use tree::Syntax;

/// The largest map, tileset or template that is read.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// The most cells in one layer.
pub const MAX_LAYER_CELLS: usize = 1 << 23;

/// The most cells in all of a map's layers together.
pub const MAX_MAP_CELLS: usize = 1 << 25;
