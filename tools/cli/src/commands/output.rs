//! A file, pipe or standard output that `render` writes to.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use cartwheel_pack::file_error;
use cartwheel_source::{AtomicFile, Diagnostics};

use crate::terminal;

/// Whether a path is one of the names of standard output.
pub fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path.as_os_str() == *name)
}

/// An output that is open. A file takes its place only at [`Self::commit`].
pub struct Output {
    path: PathBuf,
    /// `None` for standard output.
    file: Option<AtomicFile>,
}

impl Output {
    pub fn open(path: &Path) -> Result<Self, Diagnostics> {
        let file = (!is_standard_output(path)).then(|| AtomicFile::create(path)).transpose();
        Ok(Self { path: path.to_owned(), file: file.map_err(|error| file_error("write", path, error))? })
    }

    /// The file, if it is one that can be written out of order.
    pub fn seekable(&self) -> Option<&AtomicFile> {
        self.file.as_ref().filter(|file| !file.is_stream())
    }

    pub fn writer(&self) -> Box<dyn Write + '_> {
        match &self.file {
            Some(file) => Box::new(BufWriter::new(file)),
            None => Box::new(BufWriter::new(io::stdout())),
        }
    }

    /// Ends the output, given how writing it went. A reader that has seen enough, as `head` does, is no error.
    pub fn commit(self, written: io::Result<()>) -> Result<(), Diagnostics> {
        let is_standard = self.file.is_none();
        match written.and_then(|()| self.file.map_or(Ok(()), AtomicFile::commit)) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            Err(error) if is_standard => Err(terminal::output_error(&error)),
            written => written.map_err(|error| file_error("write", &self.path, error)),
        }
    }

    /// Writes the whole contents at once.
    pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostics> {
        let output = Self::open(path)?;
        let written = {
            let mut writer = output.writer();
            writer.write_all(bytes).and_then(|()| writer.flush())
        };
        output.commit(written)
    }
}
