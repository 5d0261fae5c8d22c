//! Which source line made which instruction.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::{Location, StateError, StateReader, StateWriter};

const STORED_VERSION: u8 = 1;

/// Why a stored program cannot be split into its file and its lines.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StoredProgramError {
    /// It was written in a layout that this release does not know.
    #[error("the program has version {0}, which needs a newer Cartwheel")]
    Version(u8),
    /// It is cut short, or its parts do not fit together.
    #[error("the program is damaged: {0}")]
    Damaged(&'static str),
}

impl From<StateError> for StoredProgramError {
    fn from(error: StateError) -> Self {
        match error {
            StateError::Version(version) => Self::Version(version),
            StateError::Damaged(cause) => Self::Damaged(cause),
        }
    }
}

/// The source lines of a program's instructions. It is empty for a program that came without source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineMap(Arc<[(Range<usize>, Location)]>);

impl LineMap {
    /// The line that made the instruction at `address`.
    pub fn location(&self, address: usize) -> Option<Location> {
        let (bytes, location) = self.0[..self.0.partition_point(|(bytes, _)| bytes.start <= address)].last()?;
        bytes.contains(&address).then(|| location.clone())
    }

    /// The lines and their program as one run of bytes, which is how a cartridge holds them.
    pub fn store_with(&self, program: &[u8]) -> Vec<u8> {
        let (mut files, mut numbers) = (Vec::new(), HashMap::new());
        let mut lines = Vec::with_capacity(self.0.len());
        for (bytes, Location { file, line }) in self.0.iter() {
            let file = *numbers.entry(file).or_insert_with(|| {
                files.push(&**file);
                files.len() - 1
            });
            lines.extend([bytes.start as i32, bytes.len() as i32, file as i32, *line as i32]);
        }
        let mut stored = Vec::new();
        let mut writer = StateWriter::new(&mut stored, STORED_VERSION);
        writer.bytes(program);
        writer.value(&(files.len(), self.0.len()));
        files.iter().for_each(|file| writer.bytes(file.as_bytes()));
        writer.words(&lines);
        stored
    }

    /// Like [`Self::split`], with the error in words.
    pub fn load_with(stored: &[u8]) -> Result<(Self, &[u8]), String> {
        Self::split(stored).map_err(|error| error.to_string())
    }

    /// Splits what [`Self::store_with`] made into the lines and the program.
    pub fn split(stored: &[u8]) -> Result<(Self, &[u8]), StoredProgramError> {
        let mut reader = StateReader::new(stored, STORED_VERSION)?;
        let program = reader.bytes()?;
        let (file_count, line_count): (u16, usize) = reader.value()?;

        let mut files: Vec<Arc<str>> = Vec::new();
        for _ in 0..file_count {
            files.push(String::from_utf8_lossy(reader.bytes()?).into());
        }
        let words = reader.words(line_count.saturating_mul(4))?;
        reader.finish()?;

        let lines = words.as_chunks().0.iter().map(|words: &[i32; 4]| {
            let [start, length, file, line] = words.map(|word| word as u32);
            let file = files.get(file as usize).ok_or(StateError::Damaged("a line has no file"))?.clone();
            Ok((start as usize..start.saturating_add(length) as usize, Location { file, line }))
        });
        Ok((lines.collect::<Result<_, StateError>>()?, program))
    }
}

impl FromIterator<(Range<usize>, Location)> for LineMap {
    fn from_iter<I: IntoIterator<Item = (Range<usize>, Location)>>(lines: I) -> Self {
        let mut lines: Vec<_> = lines.into_iter().collect();
        lines.sort_by_key(|(bytes, _)| bytes.start);
        Self(lines.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_1: &[u8] = b"\x01\x02\0\0\0\0\0\0\0hi\x01\x01\x01\0\0\0\0\0\0\0a\x10\0\0\0\0\0\0\0\
        \x09\0\0\0\x02\0\0\0\0\0\0\0\x07\0\0\0";

    #[test]
    fn version_1_is_written_and_read_but_only_whole() {
        let location = Location { file: "a".into(), line: 7 };
        let lines = LineMap::from_iter([(9..11, location.clone())]);
        assert_eq!([8, 10, 11].map(|address| lines.location(address)), [None, Some(location), None]);
        assert_eq!(lines.store_with(b"hi"), VERSION_1);
        assert_eq!(LineMap::load_with(VERSION_1), Ok((lines, &b"hi"[..])));
        assert!((0..VERSION_1.len()).all(|length| LineMap::load_with(&VERSION_1[..length]).is_err()));
    }
}
