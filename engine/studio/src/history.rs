//! Undo and redo, by keeping each version of a document's content.
//!
//! Whole versions are kept, not operations, so an edit needs no inverse and cannot get one wrong. They are cheap
//! because versions share whatever an edit left alone.
//!
//! A gesture, such as a stroke or the drag of a slider, is many changes and one step. It stays open from its first
//! change until [`History::finish`], or until anything else is done to the history.

use std::collections::VecDeque;

use crate::Content;

/// The oldest steps are forgotten once all together hold more than this.
const MAX_BYTES: usize = 256 << 20;
/// What a step costs at least, so that the number of steps is bounded too.
const STEP_BYTES: usize = 4 << 10;

#[derive(Clone, Debug)]
pub(crate) struct Version<C> {
    content: C,
    pub revision: u64,
    /// What it holds that the version after it does not.
    bytes: usize,
}

/// A document's content, with the steps that led to it. [`Document`](crate::Document) has undo and redo.
#[derive(Clone, Debug)]
pub struct History<C> {
    pub(crate) past: VecDeque<Version<C>>,
    pub(crate) present: Version<C>,
    pub(crate) future: Vec<Version<C>>,
    /// The version at which the open gesture began.
    gesture_start: Option<Version<C>>,
    last_revision: u64,
}

impl<C: Content> History<C> {
    /// Begins with nothing to undo.
    pub fn new(content: C) -> Self {
        let present = Version { content, revision: 0, bytes: 0 };
        Self { past: VecDeque::new(), present, future: Vec::new(), gesture_start: None, last_revision: 0 }
    }

    /// The content as it is now.
    pub fn content(&self) -> &C {
        &self.present.content
    }

    /// Makes one step. A change that leaves the content as it was is no step.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut C) -> T) -> T {
        self.finish();
        let result = self.extend(change);
        self.finish();
        result
    }

    /// Adds a change to the open gesture, or opens one: the next dab of a pencil.
    pub fn extend<T>(&mut self, change: impl FnOnce(&mut C) -> T) -> T {
        let content = self.present.content.clone();
        self.change_from(content, change)
    }

    /// Makes the open gesture this change alone, or opens one: a rectangle whose corner is being dragged.
    pub fn revise<T>(&mut self, change: impl FnOnce(&mut C) -> T) -> T {
        let content = self.gesture_start.as_ref().unwrap_or(&self.present).content.clone();
        self.change_from(content, change)
    }

    /// Closes the open gesture, if there is one, as one step.
    pub fn finish(&mut self) {
        let Some(mut start) = self.gesture_start.take() else { return };
        if start.content == self.present.content {
            self.present = start;
            return;
        }

        start.bytes = STEP_BYTES + start.content.bytes_apart_from(&self.present.content);
        self.past.push_back(start);
        self.future.clear();
        self.forget_oldest();
    }

    /// Drops the open gesture, if there is one.
    pub fn cancel(&mut self) {
        if let Some(start) = self.gesture_start.take() {
            self.present = start;
        }
    }

    /// Changes every version, with no step: for what is kept with the content but is no part of the file's bytes.
    pub fn adjust(&mut self, mut change: impl FnMut(&mut C)) {
        let others = self.past.iter_mut().chain(&mut self.future).chain(&mut self.gesture_start);
        others.chain([&mut self.present]).for_each(|version| change(&mut version.content));
    }

    /// Makes one step to other content, even where the present content is read-only.
    pub(crate) fn replace(&mut self, content: C) {
        self.finish();
        self.advance_to(content);
        self.finish();
    }

    pub(crate) fn has_open_change(&self) -> bool {
        self.gesture_start.as_ref().is_some_and(|start| start.content != self.present.content)
    }

    pub(crate) fn step_back(&mut self) -> bool {
        self.finish();
        let Some(earlier) = self.past.pop_back() else { return false };
        self.future.push(std::mem::replace(&mut self.present, earlier));
        true
    }

    pub(crate) fn step_forward(&mut self) -> bool {
        self.finish();
        let Some(later) = self.future.pop() else { return false };
        self.past.push_back(std::mem::replace(&mut self.present, later));
        true
    }

    fn change_from<T>(&mut self, mut content: C, change: impl FnOnce(&mut C) -> T) -> T {
        let result = change(&mut content);
        if self.present.content.read_only_reason().is_none() {
            self.advance_to(content);
        }
        result
    }

    fn advance_to(&mut self, content: C) {
        if content != self.present.content {
            self.last_revision += 1;
            let version = Version { content, revision: self.last_revision, bytes: 0 };
            let previous = std::mem::replace(&mut self.present, version);
            self.gesture_start.get_or_insert(previous);
        }
    }

    /// The last step stays, however large it is.
    fn forget_oldest(&mut self) {
        let mut bytes: usize = self.past.iter().map(|version| version.bytes).sum();
        while bytes > MAX_BYTES && self.past.len() > 1 {
            bytes -= self.past.pop_front().map_or(0, |version| version.bytes);
        }
    }
}
