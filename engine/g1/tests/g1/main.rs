//! The g1 crate through its public interface.

mod data;
mod errors;
mod formats;
mod frames;
mod instructions;
mod language;
mod library;
mod reference;
mod support;
