//! The save state file.

use std::io;
use std::path::Path;

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{InputScript, Machine, StateError};
use cartwheel_source::{SourceFile, printable, read_file};
use image::RgbaImage;
use serde::{Deserialize, Serialize};

use crate::FileError;
use crate::library::thumbnail_of;
use crate::saving::write_making_folder;

const MAGIC: &[u8; 8] = b"CWSTATE\0";
const VERSION: u8 = 1;
/// LZ4 cannot expand by more than 255 times, and no machine's state comes near this.
const MAX_INFLATED_BYTES: usize = 384 << 20;

/// Why a save state cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SaveStateError {
    /// The file is something else.
    #[error("it is not a Cartwheel save state")]
    NotAState,
    /// A later release wrote it.
    #[error("the save state has version {0}, which needs a newer Cartwheel")]
    Version(u8),
    /// It is not as it was written.
    #[error("the save state is damaged: its checksum does not match")]
    Checksum,
    /// It is cut short or makes no sense.
    #[error("the save state is damaged")]
    Damaged,
    /// It has the cartridge's title, but not its program.
    #[error("the save state is from another version of this cartridge")]
    OtherVersion,
    /// It belongs to the cartridge of this title.
    #[error("the save state is from another cartridge, \"{}\"", printable(.0))]
    OtherCartridge(String),
    /// The machine refuses it.
    #[error(transparent)]
    Machine(#[from] StateError),
}

/// A machine's whole state, with what is needed to show it and to check where it belongs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SaveState {
    cartridge: [u8; 32],
    title: String,
    frame: u64,
    thumbnail_png: Vec<u8>,
    /// The input script from power-on to here, compressed, if it is known.
    inputs: Option<Vec<u8>>,
    machine: Vec<u8>,
}

/// A copy of a machine's state, which is quick to take. Compressing it into a [`SaveState`] can be left to
/// another thread.
pub struct Snapshot {
    cartridge: [u8; 32],
    title: String,
    frame: u64,
    thumbnail: RgbaImage,
    /// The inputs that led here, so that a recording can go on after a restore.
    pub(crate) inputs: Option<String>,
    machine: Vec<u8>,
}

impl Snapshot {
    pub(crate) fn take(cartridge: &Cartridge, machine: &dyn Machine) -> Self {
        let mut state = Vec::new();
        machine.save_state(&mut state);
        Self {
            cartridge: cartridge.id(),
            title: cartridge.info().title.clone(),
            frame: machine.frame(),
            thumbnail: thumbnail_of(machine.picture()),
            inputs: None,
            machine: state,
        }
    }

    /// Does the slow part.
    pub fn compress(self) -> SaveState {
        SaveState {
            cartridge: self.cartridge,
            title: self.title,
            frame: self.frame,
            thumbnail_png: crate::library::png_of(&self.thumbnail),
            inputs: self.inputs.map(|text| lz4_flex::compress_prepend_size(text.as_bytes())),
            machine: lz4_flex::compress_prepend_size(&self.machine),
        }
    }
}

impl SaveState {
    /// Captures `machine`, which runs `cartridge`.
    pub fn capture(cartridge: &Cartridge, machine: &dyn Machine) -> Self {
        Snapshot::take(cartridge, machine).compress()
    }

    pub(crate) fn inputs(&self, machine: &dyn Machine) -> Option<InputScript> {
        let text = inflate(self.inputs.as_ref()?).ok()?;
        InputScript::parse(&SourceFile::decode("recording", &text), machine.spec()).ok()
    }

    /// Puts `machine`, which runs `cartridge`, into this state. On an error it is left as it was.
    pub fn apply(&self, cartridge: &Cartridge, machine: &mut dyn Machine) -> Result<(), SaveStateError> {
        if self.cartridge == cartridge.id() {
            Ok(machine.load_state(&inflate(&self.machine)?)?)
        } else if self.title == cartridge.info().title {
            Err(SaveStateError::OtherVersion)
        } else {
            Err(SaveStateError::OtherCartridge(self.title.clone()))
        }
    }

    /// How many frames had run.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// A small picture of the screen.
    pub fn thumbnail(&self) -> Option<RgbaImage> {
        cartwheel_source::decode_picture(&self.thumbnail_png).ok()
    }

    /// The file's contents.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(self).expect("plain data always encodes into memory");
        [MAGIC.as_slice(), &[VERSION], blake3::hash(&body).as_bytes(), &body].concat()
    }

    /// Reads a file's contents.
    pub fn decode(bytes: &[u8]) -> Result<Self, SaveStateError> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(SaveStateError::NotAState)?;
        let (&version, rest) = rest.split_first().ok_or(SaveStateError::Damaged)?;
        if version != VERSION {
            return Err(SaveStateError::Version(version));
        }

        let (checksum, body) = rest.split_first_chunk::<32>().ok_or(SaveStateError::Damaged)?;
        if blake3::hash(body) != *checksum {
            return Err(SaveStateError::Checksum);
        }
        postcard::from_bytes(body).map_err(|_| SaveStateError::Damaged)
    }

    /// Reads a file.
    pub fn load(path: &Path) -> Result<Self, FileError> {
        let failed = FileError::to("load", path);
        let bytes = read_file(path).map_err(&failed)?;
        Self::decode(&bytes).map_err(|error| failed(io::Error::new(io::ErrorKind::InvalidData, error)))
    }

    /// Writes a file atomically.
    pub fn save_to(&self, path: &Path) -> Result<(), FileError> {
        let bytes = self.to_bytes();
        if bytes.len() as u64 > cartwheel_source::MAX_FILE_BYTES {
            return Err(FileError::to("write", path)(io::Error::other("the state is too large to be read back")));
        }
        write_making_folder(path, &bytes)
    }
}

/// The checksum in a state file's header, which tells one state from another without reading either whole.
pub(crate) fn checksum_of(path: &Path) -> Option<[u8; 32]> {
    let mut header = [0; MAGIC.len() + 1 + 32];
    io::Read::read_exact(&mut std::fs::File::open(path).ok()?, &mut header).ok()?;
    header.last_chunk().copied()
}

fn inflate(packed: &[u8]) -> Result<Vec<u8>, SaveStateError> {
    let (size, body) = lz4_flex::block::uncompressed_size(packed).map_err(|_| SaveStateError::Damaged)?;
    if size > MAX_INFLATED_BYTES.min(body.len().saturating_mul(255)) {
        return Err(SaveStateError::Damaged);
    }
    lz4_flex::decompress(body, size).map_err(|_| SaveStateError::Damaged)
}
