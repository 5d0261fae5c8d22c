//! The IBNIZ live editor, apart from how it is drawn: the window and `cartwheel ibniz -M` share it.

mod buffer;
mod editor;
mod keys;

pub use buffer::TextBuffer;
pub use editor::{CLASSIC_COLUMNS, Clipboard, Command, EDITOR_KEYS, LiveEditor, WELCOME};
pub use keys::{KeyPress, Playback, modifier, symbol};
