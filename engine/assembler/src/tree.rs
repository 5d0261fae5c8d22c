//! Parsed source.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use cartwheel_source::SourceFile;

use crate::functions::Function;
use crate::problem::Span;
use crate::value::Operator;

/// A name, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name(pub u32);

/// Gives each different name a number.
#[derive(Default)]
pub(crate) struct Names {
    numbers: HashMap<Rc<str>, Name>,
    texts: Vec<Rc<str>>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let (name, text) = (Name(self.texts.len() as u32), Rc::<str>::from(text));
            self.texts.push(text.clone());
            self.numbers.insert(text, name);
            name
        })
    }

    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }
}

/// An expression that has not been worked out. [`Context`](crate::Context) does that.
#[derive(Clone, Copy, Debug)]
pub struct Expr(pub(crate) u32);

pub(crate) enum Node {
    Number(i64),
    Name(Name),
    /// `$n`.
    Cell(Expr),
    /// Text in double quotes.
    Text,
    List(Box<[Expr]>),
    /// `[item for name in items]`.
    Table {
        item: Expr,
        name: Name,
        items: Expr,
    },
    Binary(Operator, Expr, Expr),
    /// `condition ? yes : no`.
    Choice([Expr; 3]),
    /// With the built-in function of that name, if there is one.
    Call(Name, Option<Function>, Box<[Expr]>),
}

/// A line that starts with a word: an instruction, a machine's directive, or the use of a macro.
pub struct Command {
    pub(crate) name: Name,
    /// The word as the [`Target`](crate::Target) lists it, or `None` for one that it does not.
    pub keyword: Option<&'static str>,
    /// Where the word stands.
    pub at: Span,
    /// What follows the word.
    pub operands: Box<[Expr]>,
    /// Whether `if CONDITION` comes after the operands.
    pub is_guarded: bool,
}

/// `target = value`, or `target += value` and the like.
pub struct Assignment {
    /// The left side.
    pub target: Expr,
    /// The operator before the `=`.
    pub operator: Option<Operator>,
    /// The right side.
    pub value: Expr,
}

pub(crate) type Block = Vec<Statement>;

pub(crate) struct Statement {
    pub at: Span,
    pub kind: Kind,
}

pub(crate) enum Kind {
    Label(Name),
    /// A constant's value is missing after a mistake, so that its uses are not reported too.
    Constant(Name, Option<Expr>),
    For(Name, Expr, Block),
    /// Each branch with its condition; `#else` has none.
    If(Vec<(Option<Expr>, Block)>),
    Assert(Expr, String),
    Command(Command),
    Assignment(Assignment),
    /// A statement with `if CONDITION` after it.
    Guarded(Box<Statement>, Expr),
}

/// A macro or a function.
pub(crate) struct Definition<Body> {
    pub at: Span,
    pub parameters: Vec<Name>,
    pub body: Body,
}

#[derive(Default)]
pub(crate) struct Tree {
    pub files: Vec<SourceFile>,
    pub nodes: Vec<(Node, Span)>,
    pub macros: BTreeMap<Name, Definition<Block>>,
    pub functions: BTreeMap<Name, Definition<Expr>>,
    pub program: Block,
}

impl Tree {
    pub fn text(&self, at: Span) -> &str {
        &self.files[at.file as usize].text()[at.bytes()]
    }
}
