//! The editors' operations, tested with no window.

mod any_edits;
mod drawing;
mod frames;
mod history;
mod palettes;
mod playing;
mod png_files;
mod projects;
mod rolls;
mod scores;
mod shapes;
mod sketch;
mod swapping;
