//! Where the user's things are kept.

use std::path::{Path, PathBuf};

/// The folders for settings, data and caches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dirs {
    config: PathBuf,
    data: PathBuf,
    cache: PathBuf,
}

impl Dirs {
    /// The folder in `CARTWHEEL_HOME` if that is set, else the platform's own.
    pub fn from_environment() -> Self {
        if let Some(home) = std::env::var_os("CARTWHEEL_HOME").filter(|home| !home.is_empty()) {
            return Self::under(Path::new(&home));
        }
        match directories::ProjectDirs::from("", "", "cartwheel") {
            Some(dirs) => {
                Self { config: dirs.config_dir().into(), data: dirs.data_dir().into(), cache: dirs.cache_dir().into() }
            }
            None => Self::under(Path::new(".cartwheel")),
        }
    }

    /// Everything in one folder.
    pub fn under(home: &Path) -> Self {
        let home = std::path::absolute(home).unwrap_or_else(|_| home.to_owned());
        Self { config: home.clone(), cache: home.join("cache"), data: home }
    }

    /// The settings file.
    pub fn settings(&self) -> PathBuf {
        self.config.join("settings.toml")
    }

    /// The file of the gamepads that the user has set up.
    pub fn gamepads(&self) -> PathBuf {
        self.config.join("gamepads.toml")
    }

    /// The user's file of gamepad mappings in SDL's format.
    pub fn controller_database(&self) -> PathBuf {
        self.config.join("gamecontrollerdb.txt")
    }

    /// The file of favourites and time played.
    pub fn history(&self) -> PathBuf {
        self.data.join("history.toml")
    }

    /// The user's own cartridges.
    pub fn cartridges(&self) -> PathBuf {
        self.data.join("cartridges")
    }

    /// Projects begun in the workshop.
    pub fn projects(&self) -> PathBuf {
        self.data.join("projects")
    }

    /// Save states.
    pub fn states(&self) -> PathBuf {
        self.data.join("states")
    }

    /// Games' saved progress.
    pub fn saved(&self) -> PathBuf {
        self.data.join("saved")
    }

    /// Screenshots, GIFs, input recordings and memory snapshots.
    pub fn captures(&self) -> PathBuf {
        self.data.join("captures")
    }

    /// Unsaved work from the workshop.
    pub fn drafts(&self) -> PathBuf {
        self.data.join("drafts")
    }

    /// A lock file for each open window that has written a draft.
    pub(crate) fn windows(&self) -> PathBuf {
        self.data.join(".windows")
    }

    /// Games that were exported from the window.
    pub fn exports(&self) -> PathBuf {
        self.data.join("exports")
    }

    /// Rendered labels, which can be deleted at any time.
    pub fn thumbnails(&self) -> PathBuf {
        self.cache.join("thumbnails")
    }

    /// Everywhere the library looks: its own folders, then the `added` files and folders.
    pub fn library_places(&self, added: &[PathBuf]) -> Vec<PathBuf> {
        let mut places = vec![self.cartridges(), self.config.join("cartridges"), self.projects()];
        places.dedup();
        places.extend_from_slice(added);
        places
    }
}

/// A file name that stands for a hash.
pub(crate) fn hash_name(hash: [u8; 32]) -> String {
    blake3::Hash::from_bytes(hash).to_hex()[..24].to_owned()
}
