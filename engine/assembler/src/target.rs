//! What a machine adds to the language.

use std::any::Any;

use crate::context::Context;
use crate::dialect::Dialect;
use crate::limits::Limits;
use crate::parse::Parser;
use crate::problem::{Outcome, Span};
use crate::tree::{Assignment, Command, Expr, Name};
use crate::value::Value;

/// A machine's part of an assembler.
///
/// Only instructions and what they make are required. The rest is for a machine that has statements with a syntax
/// of their own, or that keeps its names itself.
pub trait Target {
    /// The machine's mnemonics, keywords and directives.
    const WORDS: &[&[&str]];

    /// How it reads the parts of the language on which machines disagree.
    const DIALECT: Dialect = Dialect::PLAIN;

    /// The most that its sources may ask for.
    const LIMITS: Limits = Limits::USUAL;

    /// The statements that are more than a word with operands.
    const STATEMENTS: &[OwnStatement] = &[];

    /// The name and the source of each part that `#include <NAME>` can bring in.
    const LIBRARY: &[(&str, &str)] = &[];

    /// How many operands a keyword takes, before which `if` is an operand like any other.
    fn least_operands(_keyword: &str) -> usize {
        0
    }

    /// Throws away what the pass before made.
    fn begin_pass(&mut self, context: &mut Context);

    /// The address of whatever comes next, which is the value of a label here.
    fn address(&self) -> usize;

    /// Hears of a global label.
    fn label(&mut self, _name: &str) {}

    /// Assembles a command that is no macro.
    fn command(&mut self, context: &mut Context, command: &Command) -> Outcome;

    /// Assembles an assignment.
    fn assign(&mut self, context: &mut Context, assignment: &Assignment) -> Outcome;

    /// Assembles `body` so that it runs only if `condition` holds.
    fn guard(&mut self, context: &mut Context, condition: Expr, body: impl FnOnce(&mut Self, &mut Context)) -> Outcome;

    /// Assembles what a reader among [`Self::STATEMENTS`] gave to [`Parser::add`].
    fn own_statement(&mut self, _context: &mut Context, _statement: &dyn Any) -> Outcome {
        Ok(())
    }

    /// The names that the source has made into commands of the target's, for suggestions.
    fn own_commands(&self) -> Vec<&str> {
        Vec::new()
    }

    /// The target's own table of names, if it keeps one in place of the [`Context`]'s.
    fn resolver(&mut self) -> Option<&mut dyn Resolver> {
        None
    }

    /// Adds whatever follows the source.
    fn end_pass(&mut self, context: &mut Context) -> Outcome;
}

/// A statement with a syntax of its own.
#[derive(Clone, Copy)]
pub struct OwnStatement {
    /// What it begins with: a keyword, a directive with its `#`, or a sign such as `@`.
    pub word: &'static str,
    /// Reads what follows the word, which stands at the given place. It need not read to the end of the line.
    pub read: fn(&mut Parser, Span) -> Outcome,
}

/// The names of a machine on which most of them get their values only when the program is linked.
///
/// It keeps expressions unevaluated, and the front end holds them by number, as [`Value::Variable`].
pub trait Resolver {
    /// Defines a label at the current address.
    fn define_label(&mut self, context: &mut Context, name: Name, at: Span) -> Outcome;

    /// Defines a constant. Its value is missing after a mistake that is reported already.
    fn define_constant(&mut self, context: &mut Context, name: Name, at: Span, value: Option<Expr>) -> Outcome;

    /// Keeps an expression, with the meaning that its names have here.
    fn keep(&mut self, context: &mut Context, expr: Expr) -> Outcome<usize>;

    /// Keeps a call of something that is no function of the language, or none for such arguments.
    fn keep_call(&mut self, context: &mut Context, name: Name, arguments: &[Value], at: Span) -> Outcome<usize>;

    /// Whether a call that fits a built-in function means something of the source's own with the same name.
    fn hides_built_in(&mut self, context: &Context, name: Name, arguments: usize, at: Span) -> bool;

    /// The value of what was kept. What only the running program can know stays a [`Value::Variable`].
    fn value_of(&mut self, context: &mut Context, kept: usize) -> Outcome<Value>;

    /// Hears that a macro's arguments are kept, and its lines come next.
    fn begin_macro(&mut self, context: &mut Context, command: &Command) -> Outcome;

    /// Hears that the innermost macro's lines are over.
    fn end_macro(&mut self);

    /// Hears that a round of a `#for` begins. What is defined in it belongs to it.
    fn begin_round(&mut self);

    /// Hears that the innermost round is over.
    fn end_round(&mut self);
}
