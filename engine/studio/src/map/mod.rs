//! The map editor: Tiled's TMX and JSON maps, and CSV.
//!
//! A [`Level`] is a file's content, and a [`Desk`] is someone working on it: a tool, a layer, a brush, a selection.
//!
//! ```
//! use cartwheel_studio::map::{Desk, Level, Press, Tool};
//! use cartwheel_studio::{Document, Point};
//!
//! let mut desk = Desk::new(Level::open("level.csv", b"# The cellar\n-1,-1,-1\n")?);
//! desk.set_tool(Tool::Fill);
//! desk.press(Point::new(0, 0), Press::default());
//! desk.release();
//! assert_eq!(desk.history.to_bytes(), b"# The cellar\n0,0,0\n");
//! # Ok::<(), cartwheel_studio::OpenError>(())
//! ```

mod art;
mod clipboard;
mod create;
mod cuts;
mod desk;
mod layers;
mod level;
mod objects;
mod painting;
mod placing;
mod selection;
mod stamp;

pub use art::{Art, ProjectFolder};
pub use clipboard::Clip;
pub use create::{NewMap, SheetChoice, create_map, drawing, sheet_choices};
pub use cuts::tileset_frames;
pub use desk::{Desk, Press, Tool};
pub use layers::{LayerKind, MapError};
pub use level::Level;
pub use stamp::Turn;
