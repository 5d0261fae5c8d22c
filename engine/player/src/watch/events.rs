//! The system's events about folders.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::Instant;

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// What an event says.
#[derive(Debug)]
pub enum Change {
    /// This was written, made, renamed or removed.
    At(PathBuf),
    /// Events were lost.
    Anywhere,
}

/// A set of watched folders, whose changes go to a channel.
pub struct Events {
    /// `None` if the system has no watcher to spare.
    watcher: Option<RecommendedWatcher>,
    watched: BTreeSet<PathBuf>,
}

impl Events {
    pub fn new(changes: Sender<Change>) -> Self {
        let pass_on = move |event: notify::Result<notify::Event>| match event {
            Ok(event) if event.need_rescan() => _ = changes.send(Change::Anywhere),
            Ok(event) if is_reading(event.kind) => {}
            Ok(event) => event.paths.into_iter().for_each(|path| _ = changes.send(Change::At(path))),
            Err(_) => {}
        };
        Self { watcher: notify::recommended_watcher(pass_on).ok(), watched: BTreeSet::new() }
    }

    /// Watches a folder unless it is watched. If the system refuses, the next call tries again.
    pub fn watch(&mut self, folder: &Path, mode: RecursiveMode) {
        let Some(watcher) = &mut self.watcher else { return };
        if !self.watched.contains(folder) && watcher.watch(folder, mode).is_ok() {
            self.watched.insert(folder.to_owned());
        }
    }

    /// Notes a change, since a watch does not carry over to a folder that is removed and made anew.
    pub fn note(&mut self, change: &Change) {
        match change {
            Change::At(path) if self.watched.contains(path) => self.watched.retain(|folder| !folder.starts_with(path)),
            Change::At(_) => {}
            Change::Anywhere => self.watched.clear(),
        }
    }
}

/// Our own reading raises events too.
fn is_reading(kind: EventKind) -> bool {
    kind.is_access() && kind != EventKind::Access(AccessKind::Close(AccessMode::Write))
}

/// The next change, or `None` once it is `due`, however many more are waiting.
pub fn next_before(changes: &Receiver<Change>, due: Instant) -> Option<Change> {
    let time_left = due.checked_duration_since(Instant::now())?;
    match changes.recv_timeout(time_left) {
        Ok(change) => Some(change),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) => {
            // There is no watcher, which leaves polling.
            std::thread::sleep(time_left);
            None
        }
    }
}
