//! Watching the files that a build has read.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use notify::RecursiveMode;

use super::{Change, Events, Stamp, next_before};

/// Editors save in several steps; a change is reported once they have been quiet this long.
const SETTLE: Duration = Duration::from_millis(60);
/// How often the files are looked at, for the changes that raise no event.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Watches a set of files. It watches their folders, so that saving by renaming is seen too.
pub struct FileWatch(Arc<Shared>);

struct Shared {
    has_changed: AtomicBool,
    files: Mutex<Files>,
}

struct Files {
    stamps: BTreeMap<PathBuf, Option<Stamp>>,
    events: Events,
}

impl Default for FileWatch {
    /// Starts with nothing watched.
    fn default() -> Self {
        let (sender, changes) = channel();
        let files = Files { stamps: BTreeMap::new(), events: Events::new(sender) };
        let shared = Arc::new(Shared { has_changed: AtomicBool::new(false), files: Mutex::new(files) });

        // On a thread, since a network folder can take long to answer.
        let watched = Arc::downgrade(&shared);
        std::thread::spawn(move || follow(&watched, &changes));
        Self(shared)
    }
}

impl FileWatch {
    /// Watches these files as well. They need not exist yet.
    pub fn add(&mut self, files: &[PathBuf]) {
        let mut watched = self.0.files();
        for file in files.iter().flat_map(|file| [file.canonicalize().ok(), in_real_folder(file)]).flatten() {
            watched.stamps.entry(file).or_insert_with_key(|file| Stamp::of(file));
        }
        watched.watch_folders();
    }

    /// Whether a watched file has changed, and settled, since this last said so.
    pub fn has_changed(&mut self) -> bool {
        self.0.has_changed.swap(false, Ordering::SeqCst)
    }
}

impl Shared {
    fn files(&self) -> MutexGuard<'_, Files> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Files {
    fn watch_folders(&mut self) {
        for folder in self.stamps.keys().filter_map(|file| file.parent()) {
            self.events.watch(folder, RecursiveMode::NonRecursive);
        }
    }

    /// Whether an event is about a watched file, or about a folder that holds one.
    fn take_in(&mut self, change: &Change) -> bool {
        self.events.note(change);
        match change {
            Change::At(path) => self.stamps.keys().any(|file| file.starts_with(path)),
            Change::Anywhere => true,
        }
    }

    /// Looks at every file, and tells whether any differs from the last look.
    fn poll(&mut self) -> bool {
        self.watch_folders();

        let mut differs = false;
        for (file, stamp) in &mut self.stamps {
            let now = Stamp::of(file);
            differs |= std::mem::replace(stamp, now) != now;
        }
        differs
    }
}

/// Runs until the [`FileWatch`] is dropped.
fn follow(watched: &Weak<Shared>, changes: &Receiver<Change>) {
    let mut is_settling = false;
    let mut due = Instant::now() + POLL_INTERVAL;

    loop {
        let change = next_before(changes, due);
        let Some(shared) = watched.upgrade() else { return };

        if let Some(change) = change {
            if shared.files().take_in(&change) {
                (is_settling, due) = (true, Instant::now() + SETTLE);
            }
            continue;
        }

        // A change that only the poll has seen gets its time to settle too.
        let differs = shared.files().poll();
        if is_settling {
            shared.has_changed.store(true, Ordering::SeqCst);
        }
        is_settling = differs && !is_settling;
        due = Instant::now() + if is_settling { SETTLE } else { POLL_INTERVAL };
    }
}

/// The file, or its outermost missing folder, under the name that events will give it.
fn in_real_folder(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    file.ancestors().find_map(|path| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
}
