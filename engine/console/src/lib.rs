//! Cartwheel's window: the player, the launcher and the workshop, as Bevy plugins.
//!
//! [`run`] opens it. Everything that needs no window lives in `cartwheel-player` and `cartwheel-pack`.

#![forbid(unsafe_code)]

mod action;
mod app;
mod audio;
mod game;
mod holder;
mod input;
mod job;
mod launch;
mod launcher;
mod machines;
mod menus;
mod profile;
mod stopwatch;
#[cfg(test)]
mod tests;
mod ui;
mod window;
mod workshop;

pub use launch::{Launch, LiveOptions, PlayOptions, Start};
pub use window::run;
