//! Cartwheel's asset pipeline: a project folder in, a cartridge out.
//!
//! [`open`] makes anything playable into a cartridge that is ready to boot: a project, a bare source file, a machine's
//! own file or a cartridge. [`pack`] makes it a cartridge file, and [`assemble`] the file that the machine's other
//! players read. On the way, each asset in the manifest is converted to what its machine takes.
//!
//! ```
//! use cartwheel_machine::{Engine, Input};
//! use cartwheel_pack::{OpenOptions, Origin, open};
//!
//! let folder = tempfile::tempdir()?;
//! let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text);
//! write("cartridge.toml", "machine = 'g1'\nentry = 'main.g1'\n[assets]\nlevel = 'level.csv'")?;
//! write("level.csv", "0,1,2\n3,4,5")?;
//! write("main.g1", "start:\n    log level.width")?;
//!
//! let origin = Origin::Path(folder.path().to_owned());
//! let opened = open(&origin, &OpenOptions::default()).map_err(|failed| failed.diagnostics)?;
//!
//! let mut machine = opened.cartridge.boot(Engine::Fast)?;
//! machine.run(&Input::default(), 1000)?;
//! assert_eq!(machine.take_text(), b"3\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Editors use [`ManifestEditor`], [`import_asset`] and [`preview_asset`], and learn from [`asset_types`] what each
//! machine takes. [`decode_picture`] and [`decode_animation`] read any picture that an asset may be.
//!
//! Inside, `media` reads files whatever machine they are for, and `machines` has one pipeline for each machine.

#![forbid(unsafe_code)]

mod art;
mod assemble;
mod checkout;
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
pub use template::{new_mlg1_project, new_project};

/// The error "cannot `verb` `path`: `cause`".
pub fn file_error(verb: &str, path: &Path, cause: impl Display) -> Diagnostics {
    Diagnostic::error(format!("cannot {verb} `{}`: {cause}", path.display())).into()
}
