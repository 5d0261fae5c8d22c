//! The code editor with no window: text, cursor and undo, searching, a project's files, and stepping by line.
//!
//! ```
//! use cartwheel_player::code::{CodeEditor, Motion, Search};
//!
//! let mut editor = CodeEditor::new("log x\nlog y\n");
//! editor.go(Motion::Down, false);
//! editor.toggle_comment(";");
//! editor.replace_all(&Search::for_text("log"), "putc");
//! assert_eq!(editor.text(), "putc x\n; putc y\n");
//!
//! editor.undo();
//! assert_eq!(editor.text(), "log x\n; log y\n");
//! ```

mod editor;
mod files;
mod lines;
mod motion;
mod search;
mod stepping;
mod typing;

pub use editor::CodeEditor;
pub use files::{SourceFileError, SourceFolder, follow_rename};
pub use motion::{Motion, column_after, is_word, offset_at_column};
pub use search::Search;
pub use stepping::{LineStep, Stride};
