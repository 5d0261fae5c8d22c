//! Labels, and the picture of a cartridge.

mod canvas;
mod label;
mod shell;

pub(crate) use label::project_label;
pub use label::{render_label, stored_label};
pub(crate) use shell::cartridge_picture;
