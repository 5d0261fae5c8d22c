//! A compiler from mlg1, the language that g1's games are written in, to g1 programs.
//!
//! [`compile`] gives the same [`Assembly`] as g1's assembler, so whatever plays, packs or debugs one takes the other.
//!
//! ```
//! use cartwheel_g1::G1;
//! use cartwheel_machine::{Engine, Input, Machine};
//! use cartwheel_mlg1::{Options, compile};
//! use cartwheel_source::{MemoryFiles, SourceFile};
//!
//! let text = r#"
//!     include "output"
//!
//!     fn start() {
//!         println_int(pow(2, 10))
//!     }
//! "#;
//! let source = SourceFile::new("main.mlg1", text);
//! let (assembly, _warnings) = compile(&source, &MemoryFiles::default(), &Options::default())?;
//!
//! let mut machine = G1::new(assembly.program, Engine::Fast);
//! machine.run(&Input::default(), u64::MAX)?;
//! assert_eq!(machine.take_text(), b"1024\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A program passes through four steps, each a module:
//!
//! 1. `load` follows the includes, and `syntax` parses each file, going on after a mistake.
//! 2. `bridge` assembles whatever g1 assembly is included. Its code and memory come first in the program.
//! 3. `check` gives every name its meaning and every variable its address, and yields the small tree of `ir`.
//! 4. `emit` turns that into instructions.
//!
//! For editors, [`outline`] lists what a source defines, however broken it is.

#![forbid(unsafe_code)]

mod bridge;
mod builtins;
mod check;
mod emit;
mod ir;
mod library;
pub mod limits;
mod load;
mod memory;
mod outline;
mod report;
mod settings;
mod syntax;

use cartwheel_g1::{Assembly, Asset};
use cartwheel_source::{Diagnostics, Files, SourceFile};

pub use crate::builtins::{BUILTIN_FUNCTIONS, BUILTIN_VALUES, BuiltinFunction, BuiltinValue};
pub use crate::library::{library_module, library_modules};
pub use crate::load::find_include;
pub use crate::outline::{Definition, DefinitionKind, Include, Outline, outline};
use crate::report::Report;
pub use crate::settings::SETTINGS;
use crate::settings::Settings;
pub use crate::syntax::KEYWORDS;

/// The extension of mlg1 source files.
pub const EXTENSION: &str = "mlg1";

/// What goes into a program beside its source.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Placed in memory. The source writes `name` for an asset's address and `name.width` for a constant of it.
    pub assets: Vec<Asset>,
    /// The globals that are restored before the program starts. Memory begins with their initial values, and
    /// `start` leaves them alone. Their addresses are in the program's [symbols](cartwheel_g1::Program::symbols).
    pub saved: Vec<String>,
}

/// Compiles a program, giving it with the warnings, or else every error.
pub fn compile(
    source: &SourceFile,
    files: &dyn Files,
    options: &Options,
) -> Result<(Assembly, Diagnostics), Diagnostics> {
    let mut report = Report::default();
    let sources = load::load(source, files, &mut report);
    let settings = Settings::read(&sources.items, &mut report);

    // With a file missing, every use of its names would be one more error.
    let linked = bridge::assemble(&sources.assembly, &settings, files, &mut report);
    let Some(linked) = linked.filter(|_| sources.is_complete) else { return Err(report.diagnostics) };

    let program = check::check(&sources.items, &linked, &settings, files, options, &mut report);
    if report.diagnostics.has_errors() {
        return Err(report.diagnostics);
    }

    match emit::emit(program, linked, &settings, &report.files) {
        Ok(assembly) => Ok((assembly, report.diagnostics)),
        Err(error) => {
            report.push(report.error(report::Span::START, error.to_string()));
            Err(report.diagnostics)
        }
    }
}
