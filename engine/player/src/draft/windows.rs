//! Telling whether the window that wrote a draft is still open.
//!
//! A window is a process. It has a random id, and holds a lock on a file of that name for as long as it lives. The
//! system lets go of the lock however the process ends, and unlike a process number the id is never used again.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

/// A lock file younger than this may be one that its window is just about to lock.
const GRACE: Duration = Duration::from_secs(60);

static OWN_ID: LazyLock<String> =
    LazyLock::new(|| format!("{:016x}", RandomState::new().hash_one((std::process::id(), SystemTime::now()))));

/// This process's locks, by their folder.
static LOCKS: Mutex<BTreeMap<PathBuf, File>> = Mutex::new(BTreeMap::new());

pub fn own_id() -> &'static str {
    &OWN_ID
}

/// Shows other windows that this one is open. Where the file system cannot lock, it will count as closed.
pub fn announce(folder: &Path) {
    let mut locks = LOCKS.lock().unwrap_or_else(PoisonError::into_inner);
    if locks.contains_key(folder) {
        return;
    }

    remove_closed(folder);
    let created = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(own_id())));
    if let Some(file) = created.ok().filter(|file| file.lock().is_ok()) {
        locks.insert(folder.to_owned(), file);
    }
}

/// Whether `id` is that of another window that is open.
pub fn is_open_elsewhere(folder: &Path, id: &str) -> bool {
    id != own_id() && is_locked(&folder.join(id))
}

fn is_locked(path: &Path) -> bool {
    // A shared lock, so that two windows that look at the same time do not take each other for the owner.
    File::open(path).is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
}

fn remove_closed(folder: &Path) {
    for file in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = file.metadata().and_then(|metadata| metadata.modified()).ok().and_then(|time| time.elapsed().ok());
        if age.is_some_and(|age| age > GRACE) && !is_locked(&file.path()) {
            let _ = fs::remove_file(file.path());
        }
    }
}
