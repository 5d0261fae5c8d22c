//! What every editor's file has in common.

use crate::History;

/// Why a file's bytes cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct OpenError {
    /// The cause in words, without the file's name.
    pub cause: String,
}

impl OpenError {
    /// An error with this cause.
    pub fn new(cause: impl ToString) -> Self {
        Self { cause: cause.to_string() }
    }
}

/// Everything that a file holds at one moment.
///
/// A [`History`] keeps a clone for each step, so large parts should be shared, as the rows of a
/// [`Grid`](crate::Grid) are.
pub trait Content: Clone + PartialEq + Send + 'static {
    /// The file's bytes. Content that is as it was read gives the bytes that it was read from.
    fn to_bytes(&self) -> Vec<u8>;

    /// Bytes with the same meaning, for a draft or the running game, where time matters more than size.
    fn to_bytes_quickly(&self) -> Vec<u8> {
        self.to_bytes()
    }

    /// Reads another version of the same file.
    fn reread(&self, bytes: &[u8]) -> Result<Self, OpenError>;

    /// Why the file cannot be written back whole, if it cannot. Such content takes no edits.
    fn read_only_reason(&self) -> Option<&str> {
        None
    }

    /// Roughly how many bytes this holds that `other` does not share. It bounds the history's memory.
    fn bytes_apart_from(&self, other: &Self) -> usize;
}

/// Makes a document's bytes as they were when it was asked for. It may run on any thread.
pub type Snapshot = Box<dyn FnOnce() -> Vec<u8> + Send>;

/// An open file of any kind: what saving, drafts and the undo keys need. Every [`History`] is one.
pub trait Document {
    /// Names the present content. Undoing brings back the earlier number, and no number is used for two contents.
    fn revision(&self) -> u64;

    /// The bytes to save.
    fn to_bytes(&self) -> Vec<u8>;

    /// Puts off [`Content::to_bytes_quickly`] for the present content.
    fn snapshot(&self) -> Snapshot;

    /// Takes another version of the file, from the disk or a draft, as a step that can be undone.
    fn reload(&mut self, bytes: &[u8]) -> Result<(), OpenError>;

    /// See [`Content::read_only_reason`].
    fn read_only_reason(&self) -> Option<&str>;

    /// Whether there is a step to take back.
    fn can_undo(&self) -> bool;

    /// Whether there is a step to take again.
    fn can_redo(&self) -> bool;

    /// Takes back the last step, and tells whether there was one.
    fn undo(&mut self) -> bool;

    /// Takes the last undone step again, and tells whether there was one.
    fn redo(&mut self) -> bool;
}

impl<C: Content> Document for History<C> {
    fn revision(&self) -> u64 {
        self.present.revision
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.content().to_bytes()
    }

    fn snapshot(&self) -> Snapshot {
        let content = self.content().clone();
        Box::new(move || content.to_bytes_quickly())
    }

    fn reload(&mut self, bytes: &[u8]) -> Result<(), OpenError> {
        let content = self.content().reread(bytes)?;
        self.replace(content);
        Ok(())
    }

    fn read_only_reason(&self) -> Option<&str> {
        self.content().read_only_reason()
    }

    fn can_undo(&self) -> bool {
        !self.past.is_empty() || self.has_open_change()
    }

    fn can_redo(&self) -> bool {
        !self.future.is_empty() && !self.has_open_change()
    }

    fn undo(&mut self) -> bool {
        self.step_back()
    }

    fn redo(&mut self) -> bool {
        self.step_forward()
    }
}
