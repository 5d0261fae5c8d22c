//! Parsed source.

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use cartwheel_source::SourceFile;

use crate::functions::Function;
use crate::problem::{Problem, Span};
use crate::value::Operator;

/// A name, by its number. The same spelling always has the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(pub(crate) u32);

impl Name {
    /// Its number. They count up from 0, so that a table can be indexed by them.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Gives each different name a number.
#[derive(Default)]
pub(crate) struct Names {
    numbers: HashMap<Rc<str>, Name>,
    texts: Vec<Rc<str>>,
    /// The length of them all.
    pub bytes: usize,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Name {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let (name, text) = (Name(self.texts.len() as u32), Rc::<str>::from(text));
            self.bytes += text.len();
            self.texts.push(text.clone());
            self.numbers.insert(text, name);
            name
        })
    }

    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.index()]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }
}

/// An expression that has not been worked out. [`Context`](crate::Context) does that.
#[derive(Clone, Copy, Debug)]
pub struct Expr(pub(crate) u32);

/// The outermost part of an expression.
#[derive(Debug)]
#[non_exhaustive]
pub enum Node {
    /// A number, or a character in single quotes.
    Number(i64),
    /// A name.
    Name(Name),
    /// `$n`.
    Cell(Expr),
    /// Text in double quotes.
    Text(Box<str>),
    /// `[a, b]`.
    List(Box<[Expr]>),
    /// `[item for name in items]`.
    Table {
        /// What is worked out in each round.
        item: Expr,
        /// What the round's own value is called.
        name: Name,
        /// The list or range that has a value for each round.
        items: Expr,
    },
    /// A sign before an expression.
    Unary(Sign, Expr),
    /// Two expressions with an operator.
    Binary(Operator, Expr, Expr),
    /// `condition ? yes : no`.
    Choice([Expr; 3]),
    /// `name(a, b)`.
    Call(Name, Box<[Expr]>),
}

/// What may stand before an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `-`.
    Minus,
    /// `!`.
    Not,
    /// `~`.
    Complement,
    /// `&`, where [names are addresses](crate::Dialect::names_are_addresses).
    Address,
}

/// A line that starts with a word: an instruction, a machine's directive, or the use of a macro.
pub struct Command {
    pub(crate) name: Name,
    pub(crate) has_brackets: bool,
    /// The word as the [`Target`](crate::Target) lists it, or `None` for one that it does not.
    pub keyword: Option<&'static str>,
    /// Where the word stands.
    pub at: Span,
    /// What follows the word.
    pub operands: Box<[Expr]>,
    /// Whether `if CONDITION` comes after the operands.
    pub is_guarded: bool,
}

impl Command {
    /// The word as it is written.
    pub fn name(&self) -> Name {
        self.name
    }

    /// Whether it is written `word(a, b)`.
    pub fn has_brackets(&self) -> bool {
        self.has_brackets
    }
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
    /// One of [`Tree::files`].
    Include(usize),
    /// One of [`Tree::macros`], which is known from here on.
    Macro(usize),
    Command(Command),
    Assignment(Assignment),
    /// What one of the target's own [readers](crate::OwnStatement) made.
    Own(Box<dyn Any>),
    /// A statement with `if CONDITION` after it.
    Guarded(Box<Statement>, Expr),
    /// A line that could not be read, in a macro that may never be used.
    Mistake(Problem),
}

/// A macro or a function.
pub(crate) struct Definition<Body> {
    pub name: Name,
    pub at: Span,
    pub parameters: Vec<Name>,
    pub body: Body,
}

pub(crate) struct MacroBody {
    pub block: Block,
    /// The length of its text.
    pub bytes: usize,
}

#[derive(Default)]
pub(crate) struct Tree {
    /// The main file is the first.
    pub files: Vec<SourceFile>,
    /// The statements of each file.
    pub blocks: Vec<Block>,
    /// The files that are assembled after the main one, without being included.
    pub appendices: Vec<usize>,
    pub nodes: Vec<(Node, Span)>,
    /// The expressions that stand in round brackets, in rising order.
    pub bracketed: Vec<u32>,
    pub macros: Vec<Definition<MacroBody>>,
    /// The first of [`Self::macros`] with each name.
    pub macros_by_name: BTreeMap<Name, usize>,
    pub functions: BTreeMap<Name, Definition<Expr>>,
    /// The built-in function for each name that could mean one.
    pub built_ins: BTreeMap<Name, Function>,
    /// The size of the included files.
    pub bytes_read: usize,
}

impl Tree {
    pub fn text(&self, at: Span) -> &str {
        &self.files[at.file as usize].text()[at.bytes()]
    }

    /// Adds a file with no statements yet, and gives its number.
    pub fn add_file(&mut self, file: &SourceFile) -> usize {
        self.files.push(file.clone());
        self.blocks.push(Block::new());
        self.files.len() - 1
    }
}
