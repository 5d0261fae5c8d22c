//! Noticing that files have changed on disk.
//!
//! The system's events are quick but not certain: a watch can be refused, and a network folder says nothing of what
//! another computer writes. So whoever listens to [`Events`] also compares [`Stamp`]s now and then.

mod events;
mod files;

use std::path::Path;
use std::time::SystemTime;

pub(crate) use events::{Change, Events, next_before};
pub use files::FileWatch;

/// What the file system says of a file or folder, which changes whenever that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub modified: Option<SystemTime>,
    length: u64,
    /// Tells a file from another that was renamed over it, and shows a change of permissions.
    #[cfg(unix)]
    status_changed: (i64, i64),
}

impl Stamp {
    /// `None` if nothing is there.
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let metadata = path.metadata().ok()?;
        Some(Self {
            modified: metadata.modified().ok(),
            length: metadata.len(),
            #[cfg(unix)]
            status_changed: (metadata.ctime(), metadata.ctime_nsec()),
        })
    }
}
