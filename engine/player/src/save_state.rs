//! The save state file.

use std::path::Path;

use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{InputScript, Machine};
use cartwheel_source::{SourceFile, printable, read_file};
use image::RgbaImage;
use serde::{Deserialize, Serialize};

use crate::dirs::write_making_folder;
use crate::library::thumbnail_of;

const MAGIC: &[u8; 8] = b"CWSTATE\0";
const VERSION: u8 = 1;
/// LZ4 cannot expand by more than 255 times, and no machine's state comes near this.
const MAX_INFLATED_BYTES: usize = 384 << 20;
const DAMAGED: &str = "the save state is damaged";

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

impl SaveState {
    /// Captures `machine`, which runs `cartridge`.
    pub fn capture(cartridge: &Cartridge, machine: &dyn Machine) -> Self {
        let mut state = Vec::new();
        machine.save_state(&mut state);
        Self {
            cartridge: cartridge.id(),
            title: cartridge.info().title.clone(),
            frame: machine.frame(),
            thumbnail_png: crate::library::png_of(&thumbnail_of(machine.picture())),
            inputs: None,
            machine: lz4_flex::compress_prepend_size(&state),
        }
    }

    /// Keeps the inputs that led here, so that a recording can go on after a restore.
    pub(crate) fn with_inputs(self, script: Option<String>) -> Self {
        Self { inputs: script.map(|text| lz4_flex::compress_prepend_size(text.as_bytes())), ..self }
    }

    pub(crate) fn inputs(&self, machine: &dyn Machine) -> Option<InputScript> {
        let text = inflate(self.inputs.as_ref()?).ok()?;
        InputScript::parse(&SourceFile::decode("recording", &text), machine.spec()).ok()
    }

    /// Puts `machine`, which runs `cartridge`, into this state. On an error it is left as it was.
    pub fn restore(&self, cartridge: &Cartridge, machine: &mut dyn Machine) -> Result<(), String> {
        if self.cartridge != cartridge.id() {
            return Err(if self.title == cartridge.info().title {
                "the save state is from another version of this cartridge".to_owned()
            } else {
                format!("the save state is from another cartridge, \"{}\"", printable(&self.title))
            });
        }
        machine.load_state(&inflate(&self.machine)?).map_err(|error| error.to_string())
    }

    /// How many frames had run.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// A small picture of the screen.
    pub fn thumbnail(&self) -> Option<RgbaImage> {
        cartwheel_source::decode_image(&self.thumbnail_png).ok()
    }

    /// The file's contents.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(self).expect("plain data always encodes into memory");
        [MAGIC.as_slice(), &[VERSION], blake3::hash(&body).as_bytes(), &body].concat()
    }

    /// Reads a file's contents.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        let rest = bytes.strip_prefix(MAGIC).ok_or("it is not a Cartwheel save state")?;
        let (&version, rest) = rest.split_first().ok_or(DAMAGED)?;
        if version != VERSION {
            return Err(format!("the save state has version {version}, which needs a newer Cartwheel"));
        }
        let (checksum, body) = rest.split_first_chunk::<32>().ok_or(DAMAGED)?;
        if blake3::hash(body) != *checksum {
            return Err(format!("{DAMAGED}: its checksum does not match"));
        }
        postcard::from_bytes(body).map_err(|_| DAMAGED.to_owned())
    }

    /// Reads a file. The error names it.
    pub fn read(path: &Path) -> Result<Self, String> {
        read_file(path)
            .map_err(|error| error.to_string())
            .and_then(|bytes| Self::from_bytes(&bytes))
            .map_err(|cause| format!("cannot load {}: {cause}", path.display()))
    }

    /// Writes a file atomically. The error names it.
    pub fn write(&self, path: &Path) -> Result<(), String> {
        let bytes = self.to_bytes();
        if bytes.len() as u64 > cartwheel_source::MAX_FILE_BYTES {
            return Err(format!("cannot write {}: the state is too large to be read back", path.display()));
        }
        write_making_folder(path, &bytes)
    }
}

fn inflate(packed: &[u8]) -> Result<Vec<u8>, String> {
    let (size, body) = lz4_flex::block::uncompressed_size(packed).map_err(|_| DAMAGED)?;
    if size > MAX_INFLATED_BYTES.min(body.len().saturating_mul(255)) {
        return Err(DAMAGED.to_owned());
    }
    lz4_flex::decompress(body, size).map_err(|_| DAMAGED.to_owned())
}
