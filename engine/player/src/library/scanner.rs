//! The thread that scans the library's places, and scans a place again when it changes.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use notify::RecursiveMode;

use super::Entry;
use super::scan::{Place, distinct};
use crate::watch::{Change, Events, next_before};

/// How often a first scan shows what it has so far.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(150);
/// Lets a burst of changes pass before scanning again.
const SETTLE: Duration = Duration::from_millis(250);
/// The least time between looks for changes that raise no event.
const POLL_INTERVAL: Duration = Duration::from_secs(3);
/// In a large or slow library the looks are spread out, to take no more than one part in so many of the time.
const POLL_SPREAD: u32 = 200;

pub struct Found {
    pub entries: Vec<Arc<Entry>>,
    pub is_complete: bool,
}

pub struct Scanner {
    bundled: Vec<Arc<Entry>>,
    places: Vec<Place>,
    events: Events,
    changes: Receiver<Change>,
    found: Sender<Found>,
    /// The scanner ends once this is gone.
    listener: Weak<()>,
}

impl Scanner {
    pub fn start(bundled: Vec<Arc<Entry>>, places: Vec<PathBuf>, listener: Weak<()>) -> Receiver<Found> {
        let (found, receiver) = channel();
        std::thread::spawn(move || {
            let (sender, changes) = channel();
            let places = places.into_iter().map(Place::new).collect();
            let _ = Self { bundled, places, events: Events::new(sender), changes, found, listener }.run();
        });
        receiver
    }

    fn run(mut self) -> ControlFlow<()> {
        self.first_scan()?;
        let mut shown = self.entries();
        self.watch();
        send(&self.found, shown.clone(), true)?;

        // The first look comes at once, for what changed before the watches were set.
        let mut poll_due = Instant::now();
        while self.listener.strong_count() > 0 {
            let mut stale = self.wait_for_changes(poll_due);
            if Instant::now() >= poll_due {
                poll_due = self.poll(&mut stale);
            }

            for (place, _) in self.places.iter_mut().zip(stale).filter(|(_, is_stale)| *is_stale) {
                place.scan(|_| ControlFlow::Continue(()))?;
            }
            self.watch();

            let entries = self.entries();
            if !entries.iter().map(Arc::as_ptr).eq(shown.iter().map(Arc::as_ptr)) {
                send(&self.found, entries.clone(), true)?;
                shown = entries;
            }
        }
        ControlFlow::Break(())
    }

    fn first_scan(&mut self) -> ControlFlow<()> {
        let mut earlier = self.bundled.clone();
        let mut shown_at = Instant::now();

        for place in &mut self.places {
            place.scan(|so_far| {
                if shown_at.elapsed() < PROGRESS_INTERVAL {
                    return ControlFlow::Continue(());
                }
                shown_at = Instant::now();
                send(&self.found, distinct(earlier.iter().chain(so_far)), false)
            })?;
            earlier.extend_from_slice(&place.entries);
        }
        ControlFlow::Continue(())
    }

    fn entries(&self) -> Vec<Arc<Entry>> {
        distinct(self.bundled.iter().chain(self.places.iter().flat_map(|place| &place.entries)))
    }

    /// Sets the watches that are missing.
    fn watch(&mut self) {
        for place in &self.places {
            if cfg!(target_os = "linux") {
                // Each folder costs one of the user's limited watches, so the hidden ones are left out.
                place.folders.iter().for_each(|folder| self.events.watch(folder, RecursiveMode::NonRecursive));
            } else if !place.folders.is_empty() {
                self.events.watch(&place.root, RecursiveMode::Recursive);
            }
        }

        // A file, or a folder that is not there yet, is watched through the folder that holds it.
        for place in self.places.iter().filter(|place| place.folders.is_empty()) {
            if let Some(folder) = place.root.parent() {
                self.events.watch(folder, RecursiveMode::NonRecursive);
            }
        }
    }

    /// Waits until `due`, or until events about some places have settled. Tells for each place whether it had one.
    fn wait_for_changes(&mut self, mut due: Instant) -> Vec<bool> {
        let mut stale = vec![false; self.places.len()];

        while let Some(change) = next_before(&self.changes, due) {
            self.events.note(&change);
            for (place, is_stale) in self.places.iter().zip(&mut stale) {
                *is_stale |= match &change {
                    Change::At(path) => place.depends_on(path),
                    Change::Anywhere => true,
                };
            }

            if stale.contains(&true) {
                due = due.min(Instant::now() + SETTLE);
            }
        }
        stale
    }

    /// Marks the places that have changed with no event, and tells when to look next.
    fn poll(&self, stale: &mut [bool]) -> Instant {
        let started = Instant::now();
        for (place, is_stale) in self.places.iter().zip(stale) {
            *is_stale = *is_stale || place.is_stale();
        }
        Instant::now() + POLL_INTERVAL.max(started.elapsed() * POLL_SPREAD).min(Duration::from_secs(30))
    }
}

fn send(found: &Sender<Found>, entries: Vec<Arc<Entry>>, is_complete: bool) -> ControlFlow<()> {
    match found.send(Found { entries, is_complete }) {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    }
}
