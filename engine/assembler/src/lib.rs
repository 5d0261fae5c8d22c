//! The language that the BPF and ByteByteJump assemblers share: names, expressions, macros and includes.
//!
//! Source is parsed once into a tree. That is then run, pass after pass, until every name keeps its
//! value, and each statement that belongs to the machine is handed to its [`Target`].

#![forbid(unsafe_code)]

mod context;
mod cursor;
mod evaluate;
mod expressions;
mod functions;
mod limits;
mod lines;
mod passes;
mod problem;
mod statements;
mod symbols;
mod tree;
mod value;

pub use context::Context;
pub use lines::LineMap;
pub use passes::{Assembled, Region, Target, assemble};
pub use problem::{Outcome, Problem, Span};
pub use tree::{Assignment, Command, Expr};
pub use value::{Operator, Parts, Value};

/// The directives that every machine's assembler has, followed by `own`. `N` is 9 more than their number.
pub const fn with_shared_directives<const N: usize>(own: &[&'static str]) -> [&'static str; N] {
    const SHARED: [&str; 9] = ["#const", "#macro", "#for", "#if", "#elif", "#else", "#end", "#include", "#assert"];
    assert!(N == SHARED.len() + own.len());
    let mut all = [""; N];
    let (first, rest) = all.split_at_mut(SHARED.len());
    first.copy_from_slice(&SHARED);
    rest.copy_from_slice(own);
    all
}
