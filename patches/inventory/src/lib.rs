//! Stands in for the crate `inventory`, and collects nothing.
//!
//! Bevy lists every type that it can reflect through `inventory`, and `bevy_winit` turns that on for whoever uses it.
//! The console never reads the list, but the list alone keeps the code of all those types in the executable.
//! No other dependency may use this crate: `tools/check-lean` sees to that.

#![no_std]

use core::iter::{Empty, empty};
use core::marker::PhantomData;

/// Declares a type whose values would be collected.
#[macro_export]
macro_rules! collect {
    ($kind:ty) => {};
}

/// Drops a value that would be collected.
#[macro_export]
macro_rules! submit {
    ($($value:tt)*) => {};
}

/// The collected values of type `T`, which are none. Callers write it as `inventory::iter::<T>`.
#[allow(non_camel_case_types)]
pub enum Collected<T> {
    /// A variant, since no other value without fields can take a type parameter.
    iter,
    #[doc(hidden)]
    Unused(PhantomData<T>),
}

pub use Collected::iter;

impl<T: 'static> IntoIterator for Collected<T> {
    type Item = &'static T;
    type IntoIter = Empty<&'static T>;

    fn into_iter(self) -> Self::IntoIter {
        empty()
    }
}
