//! What surrounds a running program, with no window: the library, settings, save states, rewind,
//! file watching, the debugger and the editors' documents.

#![forbid(unsafe_code)]

mod bindings;
mod clip;
mod debugger;
mod dirs;
mod document;
mod history;
pub mod library;
pub mod live;
mod rewind;
mod save_state;
mod session;
mod settings;
mod slots;
mod store;
mod text_log;
mod watch;

pub use bindings::{Bindings, Control, Remap};
pub use clip::Clip;
pub use debugger::{Breakpoints, WatchedCell};
pub use dirs::{Dirs, unused_path};
pub use document::Document;
pub use history::{History, Record};
pub use rewind::Rewind;
pub use save_state::SaveState;
pub use session::{Advance, Session};
pub use settings::{Scale, Settings};
pub use slots::{Slot, Slots};
pub use store::{Store, Versioned};
pub use text_log::TextLog;
pub use watch::FileWatch;
