//! How a program fails.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A line of a program's source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The file, by the name that the assembler was given.
    pub file: Arc<str>,
    /// The line, counted from 1.
    pub line: u32,
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// Something that a program did which its machine cannot go on from.
///
/// The machine stays at the instruction, so [`Machine::location`](crate::Machine::location) names its line.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{cause} (at {place})")]
pub struct Fault {
    /// What went wrong, such as `division by zero`.
    pub cause: String,
    /// Where in the machine's own terms, such as `instruction 12`.
    pub place: String,
}
