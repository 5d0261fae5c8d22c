//! Work that must not hold up the window.

use std::thread::JoinHandle;

/// A piece of work on a thread of its own, so that a slow one never keeps another waiting.
/// Dropping it leaves the work to finish unheard.
pub struct Job<T>(Option<JoinHandle<T>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(Some(std::thread::spawn(work)))
    }

    /// Whether work was started and its result has not been taken.
    pub fn is_pending(&self) -> bool {
        self.0.is_some()
    }

    /// The result, once, if it is ready.
    pub fn poll(&mut self) -> Option<T> {
        self.0.take_if(|thread| thread.is_finished())?.join().ok()
    }

    /// The result, however long it takes.
    pub fn wait(mut self) -> Option<T> {
        self.0.take()?.join().ok()
    }
}
