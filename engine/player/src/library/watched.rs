//! A library that is scanned, and scanned again on changes, away from the window's thread.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::time::{Duration, Instant};

use cartwheel_pack::{Bundled, Origin};
use notify::{RecursiveMode, Watcher};

use super::Entry;
use super::scan::{bundled_entries, walk};

/// How often a first scan shows what it has so far.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(150);
/// Lets a burst of changes pass before scanning again.
const SETTLE: Duration = Duration::from_millis(250);

struct Found {
    entries: Vec<Arc<Entry>>,
    is_complete: bool,
}

/// The library as far as it is known.
pub struct Library {
    entries: Vec<Arc<Entry>>,
    is_scanning: bool,
    found: Receiver<Found>,
    wake: SyncSender<()>,
}

impl Library {
    /// Holds the bundled cartridges at once, and starts scanning and watching `places`.
    pub fn open(bundled: &[Bundled], places: Vec<PathBuf>) -> Self {
        let entries: Vec<_> = bundled_entries(bundled).map(Arc::new).collect();
        let (sender, found) = channel();
        let (wake, woken) = sync_channel(1);
        let scanner = Scanner { bundled: entries.clone(), places, known: HashMap::new(), sender };
        let on_change = wake.clone();
        std::thread::spawn(move || scanner.run(on_change, &woken));
        Self { entries, is_scanning: true, found, wake }
    }

    /// Takes in what the scan has found. True if the entries have changed.
    pub fn poll(&mut self) -> bool {
        let Some(found) = self.found.try_iter().last() else { return false };
        self.is_scanning = !found.is_complete;
        self.entries = found.entries;
        true
    }

    /// Everything found so far.
    pub fn entries(&self) -> &[Arc<Entry>] {
        &self.entries
    }

    /// Whether the first scan is still under way.
    pub fn is_scanning(&self) -> bool {
        self.is_scanning
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        // The scanner ends when it next finds nobody listening.
        let _ = self.wake.try_send(());
    }
}

struct Scanner {
    bundled: Vec<Arc<Entry>>,
    places: Vec<PathBuf>,
    known: HashMap<PathBuf, Arc<Entry>>,
    sender: Sender<Found>,
}

impl Scanner {
    fn run(mut self, on_change: SyncSender<()>, woken: &Receiver<()>) {
        let mut watcher = crate::watch::watcher(move |_| on_change.try_send(()).unwrap_or_default()).ok();
        let mut is_first = true;
        loop {
            // Watched anew each time, since a place may have been made or replaced.
            if let Some(watcher) = &mut watcher {
                let mut targets: Vec<_> = self.places.iter().filter_map(|place| watch_target(place)).collect();
                // Of two watches on one folder the later holds, so the recursive ones come last.
                targets.sort_by_key(|(_, mode)| *mode == RecursiveMode::Recursive);
                for (path, mode) in targets {
                    let _ = watcher.watch(path, mode);
                }
            }
            if self.scan(is_first).is_break() || woken.recv().is_err() {
                return;
            }
            is_first = false;
            std::thread::sleep(SETTLE);
            let _ = woken.try_recv();
        }
    }

    fn scan(&mut self, shows_progress: bool) -> ControlFlow<()> {
        let mut before = std::mem::take(&mut self.known);
        let mut entries = self.bundled.clone();
        let mut shown_at = Instant::now();
        let send = |entries, is_complete| match self.sender.send(Found { entries, is_complete }) {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        };
        walk(&self.places, |path, modified| {
            let unchanged = before.remove(&path).filter(|entry| entry.modified == modified && entry.info.is_ok());
            let entry = unchanged.unwrap_or_else(|| Arc::new(Entry::describe(Origin::Path(path.clone()), modified)));
            self.known.insert(path, entry.clone());
            entries.push(entry);
            if shows_progress && shown_at.elapsed() >= PROGRESS_INTERVAL {
                shown_at = Instant::now();
                send(entries.clone(), false)?;
            }
            ControlFlow::Continue(())
        })?;
        send(entries, true)
    }
}

/// A file, or a folder that is not there yet, is watched through the folder that holds it.
fn watch_target(place: &Path) -> Option<(&Path, RecursiveMode)> {
    if place.is_dir() {
        Some((place, RecursiveMode::Recursive))
    } else {
        Some((place.parent()?, RecursiveMode::NonRecursive))
    }
}
