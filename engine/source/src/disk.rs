//! Reading files on disk within limits, and writing them without losing anything.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::MAX_FILE_BYTES;

mod atomic;

pub use atomic::{AtomicFile, abandon_writes, unless_unsupported, write_atomic, write_atomic_with, write_new};

/// Reads a regular file of at most [`MAX_FILE_BYTES`]. A pipe or device is refused, as it may never end.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20));
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other(if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }

    // The file may grow while it is read.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_file_and_a_folder_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("huge");
        File::create(&path).unwrap().set_len(MAX_FILE_BYTES + 1).unwrap();
        assert!(read_file(&path).unwrap_err().to_string().contains("64 MiB"));
        assert!(read_file(folder.path()).unwrap_err().to_string().contains("folder"));
    }
}
