//! A library that is scanned, and scanned again on changes, away from the window's thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Receiver;

use cartwheel_pack::Bundled;

use super::Entry;
use super::scan::bundled_entries;
use super::scanner::{Found, Scanner};

/// The library as far as it is known.
pub struct Library {
    entries: Vec<Arc<Entry>>,
    is_scanning: bool,
    found: Receiver<Found>,
    /// Keeps the scanner going.
    _alive: Arc<()>,
}

impl Library {
    /// Holds the bundled cartridges at once, and starts scanning and watching `places`.
    pub fn open(bundled: &[Bundled], places: Vec<PathBuf>) -> Self {
        let entries: Vec<_> = bundled_entries(bundled).map(Arc::new).collect();
        let alive = Arc::new(());
        let found = Scanner::start(entries.clone(), places, Arc::downgrade(&alive));
        Self { entries, is_scanning: true, found, _alive: alive }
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
