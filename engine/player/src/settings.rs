//! The user's settings.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use cartwheel_cartridge::MachineKind;
use serde::{Deserialize, Serialize};

use crate::{Remap, Versioned};

/// How the picture is enlarged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    /// By the largest whole number that fits.
    #[default]
    Whole,
    /// As large as fits.
    Fit,
}

/// What `settings.toml` holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    version: i64,
    /// Loudness in percent.
    pub volume: u32,
    /// How the picture is enlarged.
    pub scale: Scale,
    /// Whether the window fills the screen.
    pub fullscreen: bool,
    /// Whether the picture looks like a tube's.
    pub crt: bool,
    /// The size of menus and text in percent.
    pub interface_size: u32,
    /// Whether the frame rate and frame time are shown.
    pub frame_time: bool,
    /// Whether a game started from the library goes on where it was left.
    pub resume: bool,
    /// Whether a game pauses when the window loses the focus.
    pub pause_unfocused: bool,
    /// Folders and files that the library holds besides its own.
    pub folders: Vec<PathBuf>,
    /// Changed controls for all of a machine's cartridges.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub machine_controls: BTreeMap<MachineKind, Remap>,
    /// Changed controls for one cartridge, by its key in the library.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub cartridge_controls: BTreeMap<String, Remap>,
}

impl Settings {
    /// The values that [`Self::volume`] may have.
    pub const VOLUMES: RangeInclusive<u32> = 0..=100;
    /// The values that [`Self::interface_size`] may have.
    pub const INTERFACE_SIZES: RangeInclusive<u32> = 70..=150;
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: Self::VERSION,
            volume: 80,
            scale: Scale::Whole,
            fullscreen: false,
            crt: false,
            interface_size: 100,
            frame_time: false,
            resume: true,
            pause_unfocused: true,
            folders: Vec::new(),
            machine_controls: BTreeMap::new(),
            cartridge_controls: BTreeMap::new(),
        }
    }
}

impl Versioned for Settings {
    const VERSION: i64 = 1;

    fn mistake(&self) -> Option<(String, String)> {
        let ranges =
            [("volume", self.volume, Self::VOLUMES), ("interface_size", self.interface_size, Self::INTERFACE_SIZES)];
        if let Some((key, _, range)) = ranges.into_iter().find(|(_, value, range)| !range.contains(value)) {
            return Some((key.to_owned(), format!("`{key}` goes from {} to {}", range.start(), range.end())));
        }
        self.machine_controls.iter().find_map(|(machine, remap)| {
            let spec = machine.spec();
            let button = remap.keys.keys().chain(remap.pad.keys()).find(|name| spec.button_mask(name).is_none())?;
            Some((
                button.clone(),
                format!("{} has no button `{button}`; it has {}", spec.title, spec.buttons.join(" ")),
            ))
        })
    }
}
