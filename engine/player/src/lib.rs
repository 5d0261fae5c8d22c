//! What surrounds a running program, with no window.
//!
//! | for | see |
//! | --- | --- |
//! | playing, with rewind, recordings and the debugger | [`Session`] |
//! | save states | [`SaveState`], [`Slots`], [`SlotWriter`] |
//! | finding cartridges | [`library`] |
//! | settings and history, which several windows share | [`Store`], [`Dirs`] |
//! | keys and gamepads | [`Bindings`], [`pads`] |
//! | editing, with drafts that outlive a crash | [`Document`], [`Draft`], [`FileWatch`], [`live`] |
//! | making a web page or an executable of a game | [`export`] |
//! | leaving in good order | [`signals`] |
//!
//! Here a program runs for three frames, and comes back to the state that was saved after the first:
//!
//! ```
//! use std::time::Duration;
//!
//! use cartwheel_cartridge::{Cartridge, Info, MachineKind};
//! use cartwheel_machine::{Engine, Input};
//! use cartwheel_player::Session;
//!
//! let cartridge = Cartridge::new(Info::new(MachineKind::Ibniz, "Xor"), b"^xp".to_vec());
//! let mut session = Session::new(cartridge, Engine::Interpreter).expect("the program is valid");
//!
//! session.advance(&Input::default(), Duration::MAX);
//! let state = session.save();
//!
//! session.advance(&Input::default(), Duration::MAX);
//! session.advance(&Input::default(), Duration::MAX);
//! assert_eq!(session.machine().frame(), 3);
//!
//! session.restore(&state)?;
//! assert_eq!(session.machine().frame(), 1);
//! # Ok::<(), cartwheel_player::SaveStateError>(())
//! ```

#![forbid(unsafe_code)]

mod bindings;
mod clip;
pub mod code;
mod debugger;
mod dirs;
mod document;
mod draft;
mod error;
pub mod export;
mod history;
pub mod library;
pub mod live;
pub mod pads;
mod progress;
mod released;
mod rewind;
mod save_state;
mod saving;
mod session;
mod settings;
pub mod signals;
mod slots;
mod store;
mod text_log;
mod watch;

pub use bindings::{Bindings, Control, Remap};
pub use clip::Clip;
pub use debugger::{Breakpoints, WatchedCell};
pub use dirs::Dirs;
pub use document::Document;
pub use draft::{Draft, Fingerprint, Recovered};
pub use error::FileError;
pub use history::{History, Record};
pub use progress::{ProgressNews, SavedStore, SetAside};
pub use rewind::Rewind;
pub use save_state::{SaveState, SaveStateError, Snapshot};
pub use saving::{new_folder, save_new, save_over, unused_path};
pub use session::{Adapt, Advance, Session};
pub use settings::{Scale, Settings};
pub use slots::{Slot, SlotWriter, Slots};
pub use store::{Store, StoreError, Versioned};
pub use text_log::TextLog;
pub use watch::FileWatch;
