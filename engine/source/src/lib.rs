//! What every reader of users' files shares: decoding, diagnostics, limits and safe writing.

#![forbid(unsafe_code)]

mod diagnostic;
mod disk;
mod files;
mod picture;
mod text;
mod words;

pub use diagnostic::{Diagnostic, Diagnostics, Place, Severity};
pub use disk::{MAX_FILE_BYTES, read_file, write_atomic, write_atomic_with};
pub use files::{FileData, Files, MemoryFiles, candidate_names};
pub use picture::{MAX_IMAGE_SIDE, decode_image, image_limits};
pub use text::{SourceFile, decode_text};
pub use words::{nearest, printable};
