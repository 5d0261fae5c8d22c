//! The interface that every Cartwheel machine implements.
//!
//! A machine is a pure function of its program and its inputs: it reads no clock, file or unseeded
//! randomness. The window, `render`, replays, rewind and thumbnails all drive the same [`Machine`].
//!
//! # Driving a machine
//!
//! [`Machine::run`] takes a budget of work, so that an endless program never holds its caller. Call it until the
//! frame is done, and then take the picture and the sound. An [`InputScript`] gives each frame's [`Input`]:
//!
//! ```
//! use cartwheel_machine::{Fault, InputScript, Machine, Progress, Spec};
//! use cartwheel_source::SourceFile;
//!
//! fn play(machine: &mut dyn Machine, script: &InputScript, frames: u64) -> Result<Vec<i16>, Fault> {
//!     let mut sound = Vec::new();
//!     for frame in 0..frames {
//!         let input = script.input_at(frame);
//!         while machine.run(&input, 100_000)? == Progress::Interrupted {
//!             // A window would look at its clock here.
//!         }
//!         sound.extend(machine.sound());
//!     }
//!     Ok(sound)
//! }
//!
//! let buttons = &["left", "fire"];
//! let spec = Spec { name: "toy", title: "Toy", sample_rate: None, buttons, has_pointer: false, has_typing: false };
//! let script = InputScript::parse(&SourceFile::new("run.input", "10 fire\n20\n"), &spec)?;
//!
//! assert_eq!(script.input_at(15).buttons, 0b10);
//! assert_eq!(script.input_at(20).buttons, 0);
//! # Ok::<(), cartwheel_source::Diagnostics>(())
//! ```
//!
//! # Writing a machine
//!
//! Implement [`Machine`], describe it in a [`Spec`], and encode its states with [`StateWriter`] and [`StateReader`].
//! A [`LineMap`] lets a [`Fault`] name its source line.
//! With [`Machine::poke`], a [`SavedKeeper`] can give its programs saved progress.

#![forbid(unsafe_code)]

mod fault;
mod input;
mod inspect;
mod lines;
mod machine;
mod saved;
mod script;
mod spec;
mod state;
mod symbols;

pub use fault::{Fault, Location};
pub use input::Input;
pub use inspect::{MemoryLayout, Register};
pub use lines::{LineMap, StoredProgramError};
pub use machine::{Engine, Machine, Picture, Progress};
pub use saved::{MAX_SAVED_CELLS, SavedData, SavedKeeper, SavedVariable, put_back_saved};
pub use script::InputScript;
pub use spec::{FRAME_RATE, Spec};
pub use state::{StateError, StateReader, StateWriter};
pub use symbols::{Call, Procedure, Symbols, Variable};
