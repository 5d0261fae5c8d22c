//! The mappings that the user has: from setting pads up, and in SDL's format.

use std::collections::BTreeMap;
use std::fmt;
use std::io::ErrorKind;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile, read_file};
use serde::{Deserialize, Serialize};

use super::Mapping;
use crate::{Dirs, Store, StoreError, Versioned};

const VARIABLE: &str = "SDL_GAMECONTROLLERCONFIG";

/// What SDL's `platform` field calls this system.
const PLATFORM: &str = if cfg!(windows) {
    "Windows"
} else if cfg!(target_os = "macos") {
    "Mac OS X"
} else {
    "Linux"
};

/// A model of gamepad, as SDL's GUID names it: bus, a checksum of its name, vendor, product and version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PadId(pub [u8; 16]);

impl PadId {
    /// Reads 32 hexadecimal digits.
    pub fn from_hex(digits: &str) -> Option<Self> {
        u128::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 32).map(|id| Self(id.to_be_bytes()))
    }

    /// Newer SDLs put a checksum of the name into the ids that they print, which drivers' ids lack.
    fn without_checksum(mut self) -> Self {
        self.0[2..4].fill(0);
        self
    }

    fn without_version(mut self) -> Self {
        self.0[12..14].fill(0);
        self.without_checksum()
    }
}

impl fmt::Display for PadId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

/// What `gamepads.toml` holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    pads: BTreeMap<String, StoredPad>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPad {
    /// Only for a person to read.
    #[serde(default)]
    name: String,
    /// `None` if the user does not want to be asked about this pad.
    mapping: Option<String>,
}

impl Versioned for Stored {
    const VERSION: i64 = 1;

    fn mistake(&self) -> Option<(String, String)> {
        let mut mappings = self.pads.values().filter_map(|pad| pad.mapping.as_ref());
        let error = mappings.find_map(|mapping| mapping.parse::<Mapping>().err())?;
        Some((error.0.clone(), error.to_string()))
    }
}

/// The user's own mappings, which come before any that are built in.
#[derive(Debug)]
pub struct KnownPads {
    set_up: Store<Stored>,
    /// The lines in SDL's format. Of two for one pad the later holds.
    listed: Vec<(PadId, Mapping)>,
    problems: Diagnostics,
}

impl KnownPads {
    /// Reads `gamepads.toml`, `gamecontrollerdb.txt` and the variable `SDL_GAMECONTROLLERCONFIG`.
    pub fn load(dirs: &Dirs) -> Self {
        Self::load_with(dirs, &std::env::var(VARIABLE).unwrap_or_default())
    }

    /// Like [`Self::load`], with `variable` as the variable's value.
    pub fn load_with(dirs: &Dirs, variable: &str) -> Self {
        let set_up = Store::open(dirs.gamepads());
        let problems = set_up.problem().cloned().map(Diagnostics::from).unwrap_or_default();
        let mut known = Self { set_up, listed: Vec::new(), problems };

        let path = dirs.controller_database();
        match read_file(&path) {
            Ok(bytes) => known.add_lines(&SourceFile::decode(path.display().to_string(), &bytes)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => known.problems.push(Diagnostic::warning(format!("cannot read {}: {error}", path.display()))),
        }

        known.add_lines(&SourceFile::decode(VARIABLE, variable.as_bytes()));
        known
    }

    /// What could not be read. Everything else applies.
    pub fn problems(&self) -> &Diagnostics {
        &self.problems
    }

    /// The mapping from setting this pad up, else the variable's, else the file's.
    pub fn mapping(&self, id: PadId) -> Option<Mapping> {
        let set_up = self.set_up.get().pads.get(&id.to_string()).and_then(|pad| pad.mapping.as_ref()?.parse().ok());
        set_up.or_else(|| self.listed_mapping(id, PadId::without_checksum))
    }

    /// The mapping of another version of the same model, for a pad that has no other.
    pub fn similar_mapping(&self, id: PadId) -> Option<Mapping> {
        self.listed_mapping(id, PadId::without_version)
    }

    /// Whether the user has set this pad up, or has asked not to be offered that.
    pub fn is_settled(&self, id: PadId) -> bool {
        self.set_up.get().pads.contains_key(&id.to_string())
    }

    /// Stores a pad's mapping. With `None`, it goes back to its usual one, and setting it up is not offered again.
    pub fn store(&mut self, id: PadId, name: &str, mapping: Option<&Mapping>) -> Result<(), StoreError> {
        let pad = StoredPad { name: name.to_owned(), mapping: mapping.map(Mapping::to_string) };
        self.set_up.change(|stored| _ = stored.pads.insert(id.to_string(), pad.clone()))
    }

    fn listed_mapping(&self, id: PadId, simplified: fn(PadId) -> PadId) -> Option<Mapping> {
        let (_, mapping) = self.listed.iter().rfind(|(listed, _)| simplified(*listed) == simplified(id))?;
        Some(mapping.clone())
    }

    fn add_lines(&mut self, file: &SourceFile) {
        for line in file.lines().map(|(_, line)| line.trim()) {
            if line.is_empty() || line.starts_with('#') || !is_for_this_platform(line) {
                continue;
            }

            let mut parts = line.splitn(3, ',').map(str::trim);
            let (id, fields) = (parts.next().unwrap_or_default(), parts.nth(1).unwrap_or_default());
            let mistake = match (PadId::from_hex(id), fields.parse::<Mapping>()) {
                // SDL's names for whole kinds of pad, which the system maps by itself.
                (None, _) if ["xinput", "hidapi", "default"].contains(&id) => continue,
                (None, _) => "a mapping starts with the pad's id, of 32 hexadecimal digits, and a comma".to_owned(),
                (_, Err(error)) => error.to_string(),
                (_, Ok(_)) if fields.is_empty() => {
                    "a mapping has an id, a name, and bindings such as `a:b0`".to_owned()
                }
                (Some(id), Ok(mapping)) => {
                    self.listed.push((id, mapping));
                    continue;
                }
            };
            self.problems.push(Diagnostic::warning(mistake).at(file, file.span_of(line)));
        }
    }
}

fn is_for_this_platform(line: &str) -> bool {
    let platform = line.split(',').find_map(|field| field.trim().strip_prefix("platform:"));
    platform.is_none_or(|platform| platform.trim().eq_ignore_ascii_case(PLATFORM))
}
