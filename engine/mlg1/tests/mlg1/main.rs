//! The compiler, tested by running what it makes.

mod bridge;
mod errors;
mod generated;
mod includes;
mod language;
mod library;
mod reference;
mod support;
mod symbols;
