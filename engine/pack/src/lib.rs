//! Cartwheel's asset pipeline: a project folder in, a cartridge out.
//!
//! [`open`] makes anything playable into a cartridge that is ready to boot, and [`pack`] into a cartridge file.

#![forbid(unsafe_code)]

mod art;
mod assemble;
pub mod export;
mod files;
mod folder;
pub mod font;
mod import;
mod machines;
mod manifest;
mod media;
mod names;
mod open;
mod origin;
mod pack;
mod project;
mod template;

use std::fmt::Display;
use std::path::Path;

use cartwheel_source::{Diagnostic, Diagnostics};

pub use art::{render_label, stored_label};
pub use assemble::{Assembled, OutputFormat, assemble, disassemble};
pub use import::{Preview, import_asset, preview_asset, set_label};
pub use machines::{MapEntry, asset_types};
pub use manifest::{
    AssetEntry, AssetOption, AssetType, Field, MANIFEST_NAME, ManifestEditor, Medium, OptionShape, OptionValue,
};
pub use media::picture::{Animation, Direction, Frame, PictureError, Tag, decode_animation, decode_picture};
pub use names::file_stem;
pub use open::{Failed, Opened, describe, open};
pub use origin::{Bundled, OpenOptions, Origin};
pub use pack::{Packed, pack, unpack};
pub use template::new_project;

/// The error "cannot `verb` `path`: `cause`".
pub fn file_error(verb: &str, path: &Path, cause: impl Display) -> Diagnostics {
    Diagnostic::error(format!("cannot {verb} `{}`: {cause}", path.display())).into()
}
