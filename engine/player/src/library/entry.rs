//! One cartridge in the library.

use std::time::SystemTime;

use cartwheel_cartridge::Info;
use cartwheel_pack::Origin;
use cartwheel_source::Diagnostics;

use super::recognise::without_cart;

/// A cartridge, project or bare program that was found.
#[derive(Clone)]
pub struct Entry {
    /// What history and settings call it; see [`key_of`].
    pub key: String,
    /// What the command line calls it: its folder's or file's name without extensions.
    pub name: String,
    /// Where it is.
    pub origin: Origin,
    /// What it says about itself, or why it is broken.
    pub info: Result<Info, Diagnostics>,
    /// When it last changed on disk.
    pub modified: Option<SystemTime>,
    /// Lower-case title, then every other word that a search looks at.
    pub(super) words: String,
}

impl Entry {
    pub(super) fn describe(origin: Origin, modified: Option<SystemTime>) -> Self {
        let name = name_of(&origin);
        let info = cartwheel_pack::describe(&origin);

        let words = match &info {
            Ok(info) => {
                let (machine, tags) = (info.machine.spec().name, info.tags.join(" "));
                [&info.title, &name, &info.author, &info.description, machine, &tags].join("\n").to_lowercase()
            }
            Err(_) => format!("{}\nbroken", name.to_lowercase()),
        };
        Self { key: key_of(&origin), name, origin, info, modified, words }
    }

    /// Its title, or its name if it is broken.
    pub fn title(&self) -> &str {
        self.info.as_ref().map_or(&self.name, |info| &info.title)
    }
}

fn name_of(origin: &Origin) -> String {
    match origin {
        Origin::Bundled(bundled) => bundled.name().to_owned(),
        Origin::Path(path) if path.is_dir() => path.file_name().unwrap_or_default().display().to_string(),
        Origin::Path(path) => {
            without_cart(path).unwrap_or_else(|| path.file_stem().unwrap_or_default().display().to_string())
        }
    }
}

/// What history and settings call a cartridge: `bundled:NAME`, or its full path.
pub fn key_of(origin: &Origin) -> String {
    match origin {
        Origin::Bundled(bundled) => format!("bundled:{}", bundled.name()),
        Origin::Path(path) => path.canonicalize().as_ref().unwrap_or(path).display().to_string(),
    }
}
