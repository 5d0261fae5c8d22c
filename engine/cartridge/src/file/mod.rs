//! The stored form of a cartridge, as `docs/cartridge-format.md` specifies it.

mod archive;
mod bundle;
mod chunks;
mod deflate;
mod read;
#[cfg(feature = "make")]
mod write;

use std::io;

#[cfg(feature = "make")]
pub use bundle::append_to_executable;
pub use read::CartridgeFile;
#[cfg(feature = "make")]
pub use write::CartridgeParts;

/// The most that a cartridge's program, or its project, may inflate to.
pub const MAX_INFLATED_BYTES: usize = 128 << 20;

const MAX_INFO_BYTES: usize = 64 << 10;
const VERSION: u16 = 1;

/// Our chunks are ancillary, private and safe to copy, which the case of their letters says.
const INFO: chunks::Name = *b"cwIn";
const LABEL: chunks::Name = *b"cwLb";
const PROGRAM: chunks::Name = *b"cwPg";
const PROJECT: chunks::Name = *b"cwSr";
const CHECKSUM: chunks::Name = *b"cwCk";

/// Why a cartridge cannot be read or written.
#[derive(Debug, thiserror::Error)]
pub enum CartridgeError {
    /// The file is neither a PNG nor a bundled executable.
    #[error("it is not a PNG, so it is no cartridge; if a website converted it, get the original file")]
    NotPng,
    /// The file is a PNG without the cartridge's chunks.
    #[error(
        "this PNG holds no program; if it shows a cartridge, an image editor or a website has stripped its \
         chunks, so get the original file"
    )]
    Stripped,
    /// A later release wrote it.
    #[error("the cartridge has format version {0}, which needs a newer Cartwheel")]
    Version(u16),
    /// It is not as it was packed.
    #[error("the cartridge is damaged: {0}")]
    Damaged(&'static str),
    /// A part of it is past a limit.
    #[error("the cartridge's {part} is larger than the limit of {}", size(*.limit))]
    TooLarge {
        /// What is too large.
        part: &'static str,
        /// The limit in bytes.
        limit: usize,
    },
    /// Its project has more files than this.
    #[error("the cartridge's project has more than the limit of {0} files")]
    TooManyFiles(usize),
    /// The file cannot be read.
    #[error(transparent)]
    Io(io::Error),
}

impl CartridgeError {
    const CUT_SHORT: Self = Self::Damaged("it is cut short");

    fn check_size(part: &'static str, size: usize, limit: usize) -> Result<(), Self> {
        if size > limit { Err(Self::TooLarge { part, limit }) } else { Ok(()) }
    }
}

impl From<io::Error> for CartridgeError {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::UnexpectedEof { Self::CUT_SHORT } else { Self::Io(error) }
    }
}

fn size(bytes: usize) -> String {
    if bytes < 1 << 20 { format!("{} KiB", bytes >> 10) } else { format!("{} MiB", bytes >> 20) }
}

/// The hash of the info, label, program and project chunks' data, each after its length.
fn checksum(parts: [&[u8]; 4]) -> [u8; 32] {
    let mut hasher = blake3::Hasher::new();
    for part in parts {
        hasher.update(&(part.len() as u32).to_be_bytes()).update(part);
    }
    hasher.finalize().into()
}
