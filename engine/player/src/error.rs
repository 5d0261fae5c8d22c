//! Why the user's things could not be read or written.

use std::io;
use std::path::{Path, PathBuf};

use cartwheel_source::{Diagnostic, Diagnostics};

/// A file or folder could not be used. It reads "cannot VERB PATH: CAUSE".
#[derive(Debug, thiserror::Error)]
#[error("cannot {verb} {}: {cause}", path.display())]
pub struct FileError {
    verb: &'static str,
    path: PathBuf,
    cause: io::Error,
}

impl FileError {
    /// Makes the error for `map_err`.
    pub(crate) fn to(verb: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self { verb, path: path.to_owned(), cause }
    }

    /// The file or folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What the system, or the reader of the file's format, said.
    pub fn cause(&self) -> &io::Error {
        &self.cause
    }
}

impl From<FileError> for Diagnostics {
    fn from(error: FileError) -> Self {
        Diagnostic::error(error.to_string()).into()
    }
}
