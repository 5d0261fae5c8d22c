//! Writes progress on another thread, so that no frame waits for the disk.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use cartwheel_machine::SavedData;

use super::{ProgressNews, SavedStore};

/// A first change is written at once. A variable that changes in every frame is written this often.
const REST: Duration = Duration::from_secs(1);

/// Dropping it waits until everything is written.
pub(super) struct Writer(Option<(Sender<SavedData>, JoinHandle<()>)>);

impl Writer {
    /// `written` is what the store held when the game was started.
    pub fn start(store: SavedStore, written: SavedData, news: Sender<ProgressNews>) -> Self {
        let (sender, updates) = channel();
        let job = Job { store, written, news, has_failed: false };
        Self(Some((sender, thread::spawn(move || job.run(&updates)))))
    }

    pub fn send(&self, data: SavedData) {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(data);
        }
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

struct Job {
    store: SavedStore,
    written: SavedData,
    news: Sender<ProgressNews>,
    has_failed: bool,
}

impl Job {
    fn run(mut self, updates: &Receiver<SavedData>) {
        let (mut newest, mut rested_at) = (self.written.clone(), Instant::now());
        while let Ok(data) = updates.recv() {
            newest = data;
            while let Some(Ok(data)) =
                rested_at.checked_duration_since(Instant::now()).map(|left| updates.recv_timeout(left))
            {
                newest = data;
            }
            self.write(&newest);
            rested_at = Instant::now() + REST;
        }

        // What failed before gets another try on leaving.
        self.write(&newest);
    }

    /// Only what this run has changed is written, so that another window's progress stays.
    fn write(&mut self, data: &SavedData) {
        let mut changes = data.clone();
        changes.retain(|name, values| self.written.get(name) != Some(values));
        if changes.is_empty() {
            return;
        }

        let outcome = self.store.write(&changes);
        let had_failed = std::mem::replace(&mut self.has_failed, outcome.is_err());
        let news = match outcome {
            Ok(set_aside) => {
                self.written = data.clone();
                set_aside.map(ProgressNews::SetAside)
            }
            Err(error) => (!had_failed).then_some(ProgressNews::NotKept(error)),
        };
        if let Some(news) = news {
            let _ = self.news.send(news);
        }
    }
}
