//! The encoding of machines' states: large arrays as plain little-endian bytes, the rest as postcard.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Why a state cannot be restored.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StateError {
    /// It was written in a layout that this release does not know.
    #[error("the state has version {0}, which needs a newer Cartwheel")]
    Version(u8),
    /// It is cut short, or holds a value that this program's machine cannot have.
    #[error("the state is damaged: {0}")]
    Damaged(&'static str),
}

/// Appends the parts of a state.
pub struct StateWriter<'a>(&'a mut Vec<u8>);

impl<'a> StateWriter<'a> {
    /// Starts a state with the version of the machine's layout.
    pub fn new(out: &'a mut Vec<u8>, version: u8) -> Self {
        out.push(version);
        Self(out)
    }

    /// Appends bytes after their count.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend((bytes.len() as u64).to_le_bytes());
        self.0.extend_from_slice(bytes);
    }

    /// Appends 32-bit words after their count in bytes.
    pub fn words(&mut self, words: &[i32]) {
        let start = self.0.len() + 8;
        self.bytes(bytemuck::cast_slice(words));
        if cfg!(target_endian = "big") {
            self.0[start..].chunks_exact_mut(4).for_each(<[u8]>::reverse);
        }
    }

    /// Appends a small value.
    pub fn value(&mut self, value: &impl Serialize) {
        postcard::to_io(value, &mut *self.0).expect("plain data always encodes into memory");
    }
}

/// Reads the parts of a state in the order in which they were written.
pub struct StateReader<'a>(&'a [u8]);

impl<'a> StateReader<'a> {
    const CUT_SHORT: StateError = StateError::Damaged("it is cut short");

    /// Starts reading a state that must have the layout `version`.
    pub fn new(state: &'a [u8], version: u8) -> Result<Self, StateError> {
        match state.split_first() {
            Some((&found, rest)) if found == version => Ok(Self(rest)),
            Some((&found, _)) => Err(StateError::Version(found)),
            None => Err(Self::CUT_SHORT),
        }
    }

    /// Reads what [`StateWriter::bytes`] wrote.
    pub fn bytes(&mut self) -> Result<&'a [u8], StateError> {
        let (count, rest) = self.0.split_first_chunk().ok_or(Self::CUT_SHORT)?;
        let count = usize::try_from(u64::from_le_bytes(*count)).map_err(|_| Self::CUT_SHORT)?;
        let (bytes, rest) = rest.split_at_checked(count).ok_or(Self::CUT_SHORT)?;
        self.0 = rest;
        Ok(bytes)
    }

    /// Reads what [`StateWriter::words`] wrote, which must be `count` words.
    pub fn words(&mut self, count: usize) -> Result<Vec<i32>, StateError> {
        match self.bytes()?.as_chunks() {
            (words, []) if words.len() == count => Ok(words.iter().map(|word| i32::from_le_bytes(*word)).collect()),
            _ => Err(StateError::Damaged("its memory has another size")),
        }
    }

    /// Reads what [`StateWriter::value`] wrote.
    pub fn value<T: DeserializeOwned>(&mut self) -> Result<T, StateError> {
        let (value, rest) =
            postcard::take_from_bytes(self.0).map_err(|_| StateError::Damaged("a value is unreadable"))?;
        self.0 = rest;
        Ok(value)
    }

    /// Checks that nothing is left over.
    pub fn finish(self) -> Result<(), StateError> {
        if self.0.is_empty() { Ok(()) } else { Err(StateError::Damaged("it goes on past its end")) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(state: &[u8]) -> Result<(Vec<i32>, (u64, bool)), StateError> {
        let mut reader = StateReader::new(state, 1)?;
        let parts = (reader.words(2)?, reader.value()?);
        reader.finish().map(|()| parts)
    }

    #[test]
    fn only_the_whole_state_is_read() {
        let mut state = Vec::new();
        let mut writer = StateWriter::new(&mut state, 1);
        writer.words(&[-1, 2]);
        writer.value(&(300u64, true));
        assert_eq!(read(&state), Ok((vec![-1, 2], (300, true))));
        assert!((0..state.len()).all(|length| read(&state[..length]).is_err()));
        state[0] = 2;
        assert_eq!(read(&state), Err(StateError::Version(2)));
    }
}
