//! What every reader of users' files shares: decoding, diagnostics, limits and safe writing.
//!
//! A [`SourceFile`] is text however an editor saved it, and a [`Diagnostic`] points into one:
//!
//! ```
//! use cartwheel_source::{Diagnostic, SourceFile};
//!
//! // With a byte-order mark and Windows' line ends.
//! let file = SourceFile::decode("game.g1", b"\xef\xbb\xbftick:\r\n  mvo 20 1\r\n");
//! assert_eq!(file.text(), "tick:\n  mvo 20 1\n");
//!
//! let word = &file.text()[8..11];
//! let mistake = Diagnostic::error("there is no such instruction").at(&file, file.span_of(word));
//! let message = mistake.suggest(word, ["mov", "add"]).to_string();
//! assert!(message.contains("game.g1:2") && message.contains("did you mean `mov`"));
//! ```
//!
//! The feature `disk` adds reading within [`MAX_FILE_BYTES`], and writing that leaves either the old file or the
//! whole new one. The feature `images` adds the decoding of pictures. Both are on by default.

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
pub use disk::{AtomicFile, abandon_writes, read_file, unless_unsupported, write_atomic, write_atomic_with, write_new};
pub use files::{FileData, Files, MemoryFiles, candidate_names};
#[cfg(feature = "images")]
pub use picture::{MAX_IMAGE_SIDE, PictureError, decode_image, decode_picture, image_limits};
pub use text::{SourceFile, decode_text};
pub use words::{nearest, printable};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 64 << 20;
