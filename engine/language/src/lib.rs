//! What an editor asks of source: diagnostics, completion, help, definitions and symbols.
//!
//! It serves g1, mlg1, BPF and ByteByteJump, and has help for IBNIZ. The workshop and `cartwheel lsp` both ask here.
//!
//! An [`Analysis`] builds a file's project once, which can take a while, so make it on another thread. Its questions
//! are quick and take the file's text as it is now, so they can be asked of an older analysis while the author types.
//! Names are found line by line, so a mistake elsewhere takes none of them away.
//!
//! ```
//! use cartwheel_language::{Analysis, Unsaved};
//!
//! let path = std::env::temp_dir().join("never-saved.g1");
//! let text = "#include <math>\ntick:\n    log clam";
//! let analysis = Analysis::new(&path, &Unsaved::from([(path.clone(), text.to_owned())]));
//!
//! assert_eq!(analysis.problems()[0].message, "there is no label or other name `clam`");
//!
//! let completions = analysis.completions(&path, text, text.len());
//! assert_eq!(&text[completions.replaced], "clam");
//! assert_eq!(completions.items[0].symbol.signature, "proc clamp(value, low, high)");
//! ```
//!
//! Places are byte offsets into text whose lines end in `\n`, as [`cartwheel_source::decode_text`] gives it.

#![forbid(unsafe_code)]

mod analysis;
mod assets;
mod built_in;
mod completion;
mod hover;
mod index;
mod language;
mod lines;
mod outline;
mod problems;
mod project;
mod symbol;
mod view;

pub use analysis::{Analysis, Unsaved, real_path};
pub use completion::{Completion, Completions};
pub use hover::{Hover, Signature};
pub use language::Language;
pub use problems::Problem;
pub use symbol::{Location, Symbol, SymbolKind};
