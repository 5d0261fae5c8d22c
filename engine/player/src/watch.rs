//! Noticing that files have changed on disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

/// Editors save in several steps; a change is reported once they have been quiet this long.
const SETTLE: Duration = Duration::from_millis(60);

/// Starts a watcher that sends the paths of whatever is written, made, renamed or removed.
/// An empty list means that events were lost and anything may have changed.
pub(crate) fn watcher(mut send: impl FnMut(Vec<PathBuf>) + Send + 'static) -> notify::Result<RecommendedWatcher> {
    notify::recommended_watcher(move |event: notify::Result<notify::Event>| match event {
        Ok(event) if event.need_rescan() => send(Vec::new()),
        // Our own reading raises events too.
        Ok(event)
            if event.kind.is_access() && event.kind != EventKind::Access(AccessKind::Close(AccessMode::Write)) => {}
        Ok(event) => send(event.paths),
        Err(_) => {}
    })
}

/// Watches a set of files. It watches their folders, so that saving by renaming is seen too.
pub struct FileWatch {
    watcher: RecommendedWatcher,
    events: Receiver<Vec<PathBuf>>,
    files: BTreeSet<PathBuf>,
    folders: BTreeSet<PathBuf>,
    changed_at: Option<Instant>,
}

impl FileWatch {
    /// Starts with nothing watched. The error is a sentence.
    pub fn new() -> Result<Self, String> {
        let (sender, events) = channel();
        let watcher =
            watcher(move |paths| _ = sender.send(paths)).map_err(|error| format!("cannot watch files: {error}"))?;
        Ok(Self { watcher, events, files: BTreeSet::new(), folders: BTreeSet::new(), changed_at: None })
    }

    /// Watches these files as well. They need not exist yet.
    pub fn add(&mut self, files: &[PathBuf]) {
        for file in files.iter().flat_map(|file| [file.canonicalize().ok(), in_real_folder(file)]).flatten() {
            // Watching again is harmless, and picks up a folder that was removed and made anew.
            if let Some(folder) = file.parent().filter(|folder| self.folders.insert(folder.to_path_buf())) {
                let _ = self.watcher.watch(folder, RecursiveMode::NonRecursive);
            }
            self.files.insert(file);
        }
    }

    /// Whether a watched file has changed, and settled, since this last said so.
    pub fn has_changed(&mut self) -> bool {
        for paths in self.events.try_iter() {
            let lost_folder = paths.iter().fold(false, |lost, path| self.folders.remove(path) | lost);
            if paths.is_empty() || lost_folder || paths.iter().any(|path| self.files.contains(path)) {
                self.changed_at = Some(Instant::now());
            }
        }
        self.changed_at.take_if(|at| at.elapsed() >= SETTLE).is_some()
    }
}

/// The file, or its outermost missing folder, under the name that events will give it.
fn in_real_folder(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    file.ancestors().find_map(|path| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
}
