//! The g1 crate through its public interface.

mod beginners;
mod data;
mod errors;
mod formats;
mod frames;
mod instructions;
mod language;
mod library;
mod reference;
mod shared;
mod support;
