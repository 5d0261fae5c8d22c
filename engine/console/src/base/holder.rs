//! A place for something that is not always there.

use bevy::prelude::{Deref, DerefMut};

/// An optional non-send resource. Machines and file watchers are not `Sync`, so they cannot be ordinary ones.
#[derive(Deref, DerefMut)]
pub struct Holder<T>(pub Option<T>);

impl<T> Default for Holder<T> {
    fn default() -> Self {
        Self(None)
    }
}

// Bevy's parameters have an `as_ref` and `as_mut` of their own, which hide `Option`'s.
impl<T> Holder<T> {
    pub fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut()
    }
}
