//! The interface that every Cartwheel machine implements.
//!
//! A machine is a pure function of its program and its inputs: it reads no clock, file or unseeded
//! randomness. The window, `render`, replays, rewind and thumbnails all drive the same [`Machine`].

#![forbid(unsafe_code)]

mod fault;
mod input;
mod inspect;
mod machine;
mod script;
mod spec;
mod state;

pub use fault::{Fault, Location};
pub use input::Input;
pub use inspect::{MemoryLayout, Register};
pub use machine::{Engine, Machine, Picture, Progress};
pub use script::InputScript;
pub use spec::{FRAME_RATE, Spec};
pub use state::{StateError, StateReader, StateWriter};
