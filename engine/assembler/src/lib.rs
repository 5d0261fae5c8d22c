//! The front end of the g1, BPF and ByteByteJump assemblers: one lexer, expression parser, macro expander and
//! error report. A machine adds its instructions and its own statements, as a [`Target`].
//!
//! Source is parsed once into a tree. That is then run, pass after pass, until every name keeps its
//! value, and each statement that belongs to the machine is handed to the target. Where the machines read the same
//! text differently, the target's [`Dialect`] says how.
//!
//! This is a whole assembler, for a machine with one instruction:
//!
//! ```
//! use cartwheel_assembler::{Assignment, Command, Context, Expr, Outcome, Target, assemble};
//! use cartwheel_source::{MemoryFiles, SourceFile};
//!
//! struct Bytes(Vec<u8>);
//!
//! impl Target for Bytes {
//!     const WORDS: &[&[&str]] = &[&["byte"]];
//!
//!     fn begin_pass(&mut self, _: &mut Context) {
//!         self.0.clear();
//!     }
//!
//!     fn address(&self) -> usize {
//!         self.0.len()
//!     }
//!
//!     fn command(&mut self, context: &mut Context, command: &Command) -> Outcome {
//!         command.keyword.ok_or_else(|| context.unknown_command(command))?;
//!         let [value] = context.operands(command, ["value"])?;
//!         self.0.push(context.number(value, 0..=255, "a byte")? as u8);
//!         Ok(())
//!     }
//!
//!     fn assign(&mut self, context: &mut Context, _: &Assignment) -> Outcome {
//!         Err(context.statement().error("this machine has no variables"))
//!     }
//!
//!     fn guard(&mut self, context: &mut Context, _: Expr, _: impl FnOnce(&mut Self, &mut Context)) -> Outcome {
//!         Err(context.statement().error("this machine has no `if`"))
//!     }
//!
//!     fn end_pass(&mut self, _: &mut Context) -> Outcome {
//!         Ok(())
//!     }
//! }
//!
//! let source = SourceFile::new("squares.asm", "byte last\n#for n in 1..4\nbyte n * n\n#end\nlast:");
//! let mut bytes = Bytes(Vec::new());
//! assemble(&source, &MemoryFiles::default(), &mut bytes)?;
//! assert_eq!(bytes.0, [4, 1, 4, 9]);
//! # Ok::<(), cartwheel_source::Diagnostics>(())
//! ```

#![forbid(unsafe_code)]

mod context;
mod cursor;
mod dialect;
mod evaluate;
mod expand;
mod functions;
mod inspect;
mod limits;
mod literals;
mod parse;
mod passes;
mod problem;
mod symbols;
mod target;
mod tree;
mod value;

pub use cartwheel_machine::LineMap;
pub use context::Context;
pub use cursor::Cursor;
pub use dialect::{Dialect, MacroArguments, Numbers, Operands};
pub use functions::{BuiltIn, FUNCTIONS};
pub use inspect::Callable;
pub use limits::{Limit, Limits};
pub use literals::ClosingQuote;
pub use parse::Parser;
pub use passes::{Assembled, Parsed, Region, assemble};
pub use problem::{Outcome, Problem, Span};
pub use target::{OwnStatement, Resolver, Target};
pub use tree::{Assignment, Command, Expr, Name, Node, Sign};
pub use value::{Operator, Parts, Value};

/// The directives that every machine's assembler has, whether or not its [`Target::WORDS`] list them.
pub const SHARED_DIRECTIVES: [&str; 10] =
    ["#const", "#macro", "#for", "#if", "#elif", "#else", "#end", "#include", "#assert", "#enum"];

/// The first nine [`SHARED_DIRECTIVES`], followed by `own`. `N` is 9 more than their number.
pub const fn with_shared_directives<const N: usize>(own: &[&'static str]) -> [&'static str; N] {
    let (shared, _) = SHARED_DIRECTIVES.split_at(9);
    assert!(N == shared.len() + own.len());
    let mut all = [""; N];
    let (first, rest) = all.split_at_mut(shared.len());
    first.copy_from_slice(shared);
    rest.copy_from_slice(own);
    all
}
