//! The documents of Cartwheel's pixel, map and music editors, with no window.
//!
//! Each editor works on one of a project's ordinary files, and keeps whatever in it it does not understand. A file's
//! [`Content`] lives in a [`History`], which gives it undo and redo and makes it a [`Document`]: all that the workshop
//! needs to save it, keep a draft of it and show it in the running game.
//!
//! ```
//! use cartwheel_studio::picture::{CLEAR, Easel, Ink, Picture, Pixels, Tool};
//! use cartwheel_studio::{Document, Point};
//!
//! // Drag a red line across a new picture.
//! let mut easel = Easel::new(Picture::new(Pixels::filled(8, 8, CLEAR)));
//! (easel.tool, easel.colour) = (Tool::Line, [255, 0, 0, 255]);
//! easel.press(Point::new(0, 0), Ink::Colour, false);
//! easel.drag(Point::new(7, 7), false);
//! easel.release();
//!
//! // It is in the PNG, and it is one step.
//! let saved = Picture::open(&easel.history.to_bytes())?;
//! assert_eq!(saved.pixels.get(Point::new(3, 3)), Some([255, 0, 0, 255]));
//! easel.history.undo();
//! assert!(easel.picture().pixels.cells().all(|pixel| pixel == CLEAR));
//! # Ok::<(), cartwheel_studio::OpenError>(())
//! ```
//!
//! Music is source text, and is heard through the g1 machine:
//!
//! ```
//! use cartwheel_studio::sound::{Preset, Score, render};
//!
//! let mut score = Score::new(Score::EMPTY);
//! let name = score.add_effect(Preset::Coin, &|_| false);
//! assert!(score.text().contains(r#"#words coin_sound coin_voice 4 "b5 e6 - - - !""#));
//! assert!(render(&[&score], &name, 60, 10)?.iter().any(|&sample| sample != 0));
//! # Ok::<(), cartwheel_studio::sound::PlayError>(())
//! ```

#![forbid(unsafe_code)]

mod document;
mod grid;
mod history;
pub mod map;
pub mod picture;
pub mod project;
pub mod shapes;
pub mod sound;
mod swap;

pub use document::{Content, Document, OpenError, Snapshot};
pub use grid::{Area, Grid, Point};
pub use history::History;
pub use swap::swap_data;
