//! What a cartridge saves, and the file that holds it, as `docs/saved-progress.md` specifies it.

use std::collections::BTreeMap;

use cartwheel_machine::{MAX_SAVED_CELLS, SavedData, SavedVariable};
use serde::{Deserialize, Serialize};

const MAGIC: &[u8; 8] = b"CWSAVED\0";
const VERSION: u8 = 1;

/// What a cartridge keeps from one run to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Saving {
    /// The game's identity, where its author gave one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The variables that are saved.
    #[serde(default, rename = "saved", skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<SavedVariable>,
}

impl Saving {
    /// Whether the variables together have at most [`MAX_SAVED_CELLS`].
    pub fn is_within_limit(&self) -> bool {
        let total = self.variables.iter().map(SavedVariable::length).fold(0, usize::saturating_add);
        total <= MAX_SAVED_CELLS
    }
}

/// Why saved data cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SavedFileError {
    /// A later release wrote it.
    #[error("the saved data has version {0}, which needs a newer Cartwheel")]
    Version(u8),
    /// It is not as it was written.
    #[error("the saved data is damaged: {0}")]
    Damaged(&'static str),
}

/// The contents of a file of saved progress, which every player writes alike.
///
/// It usually holds one game. A second game that is given the same file is kept beside the first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SavedFile {
    /// Each game's data, by its [`Cartridge::identity`](crate::Cartridge::identity).
    pub games: BTreeMap<String, SavedData>,
}

impl SavedFile {
    /// Reads a file's contents. Whatever follows the data is padding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SavedFileError> {
        const CUT_SHORT: SavedFileError = SavedFileError::Damaged("it is cut short");

        let rest = bytes.strip_prefix(MAGIC).ok_or(SavedFileError::Damaged("it does not start as saved data does"))?;
        let (&version, rest) = rest.split_first().ok_or(CUT_SHORT)?;
        if version != VERSION {
            return Err(SavedFileError::Version(version));
        }

        let (length, rest) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
        let (checksum, rest) = rest.split_first_chunk().ok_or(CUT_SHORT)?;
        let body = rest.get(..u32::from_be_bytes(*length) as usize).ok_or(CUT_SHORT)?;
        if crc32fast::hash(body) != u32::from_be_bytes(*checksum) {
            return Err(SavedFileError::Damaged("its checksum is wrong"));
        }

        let games = postcard::from_bytes(body).map_err(|_| SavedFileError::Damaged("a value is unreadable"))?;
        Ok(Self { games })
    }

    /// The file's contents.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(&self.games).expect("plain data always encodes into memory");
        let (length, checksum) = (body.len() as u32, crc32fast::hash(&body));
        [MAGIC.as_slice(), &[VERSION], &length.to_be_bytes(), &checksum.to_be_bytes(), &body].concat()
    }

    /// A game's data, which is empty if it has saved nothing.
    pub fn data_of(&self, identity: &str) -> SavedData {
        self.games.get(identity).cloned().unwrap_or_default()
    }
}
