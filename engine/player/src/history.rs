//! Favourites, and what was played when and for how long.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::Versioned;

/// What is remembered about one cartridge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Record {
    /// Whether it is a favourite.
    pub favourite: bool,
    /// Time played, in seconds.
    pub seconds: u64,
    /// When it was last played, in seconds since 1970; 0 for never.
    pub last_played: u64,
}

/// What `history.toml` holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct History {
    cartridges: BTreeMap<String, Record>,
    /// What each cartridge that the workshop packed was packed from.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub sources: BTreeMap<String, PathBuf>,
}

impl Versioned for History {
    const VERSION: i64 = 1;
}

impl History {
    /// The record of the cartridge with this key in the library.
    pub fn record(&self, key: &str) -> Record {
        self.cartridges.get(key).copied().unwrap_or_default()
    }

    /// Marks or unmarks a favourite.
    pub fn set_favourite(&mut self, key: &str, favourite: bool) {
        self.cartridges.entry(key.to_owned()).or_default().favourite = favourite;
    }

    /// Adds time played that ended at `now`.
    pub fn add_play(&mut self, key: &str, played: Duration, now: SystemTime) {
        let record = self.cartridges.entry(key.to_owned()).or_default();
        record.seconds = record.seconds.saturating_add(played.as_secs());
        record.last_played = now.duration_since(SystemTime::UNIX_EPOCH).map_or(1, |since| since.as_secs());
    }
}
