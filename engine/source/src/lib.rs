//! What every reader of users' files shares: decoding, diagnostics, limits and safe writing.

#![forbid(unsafe_code)]

mod diagnostic;
#[cfg(feature = "disk")]
mod disk;
mod files;
#[cfg(feature = "images")]
mod picture;
mod text;
mod words;

pub use diagnostic::{Diagnostic, Diagnostics, Place, Severity};
#[cfg(feature = "disk")]
pub use disk::{read_file, write_atomic, write_atomic_with};
pub use files::{FileData, Files, MemoryFiles, candidate_names};
#[cfg(feature = "images")]
pub use picture::{MAX_IMAGE_SIDE, decode_image, image_limits};
pub use text::{SourceFile, decode_text};
pub use words::{nearest, printable};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
