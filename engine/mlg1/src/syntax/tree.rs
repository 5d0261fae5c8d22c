//! A source as it is written.

use crate::report::Span;

/// A word of the source.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub at: Span,
}

/// What stands outside functions.
pub(crate) enum Item {
    /// `#width 100`
    Setting { name: Name, value: i128, at: Span },
    /// `include "PATH"`
    Include(Name),
    /// `$NAME img "PATH"`. Older programs leave the operation out.
    File { name: Name, operation: Option<Name>, path: Name },
    /// `define NAME VALUE`
    Define { name: Name, value: Expression },
    /// One name of a `global`.
    Global(Declaration),
    /// `fn NAME(PARAMETERS) { BODY }`
    Function(Function),
}

pub(crate) struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// Whether the parameters could be read, so that calls can be checked against them.
    pub has_signature: bool,
    pub body: Vec<Statement>,
    /// The closing brace.
    pub end: Span,
}

/// One name of a `let` or a `global`.
pub(crate) struct Declaration {
    pub name: Name,
    pub is_global: bool,
    pub shape: Shape,
}

pub(crate) enum Shape {
    /// `NAME` or `NAME = VALUE`
    Single(Option<Expression>),
    /// `NAME[LENGTH] = [VALUES]`, of which either part may be missing.
    Array { length: Option<Expression>, values: Vec<Expression> },
}

pub(crate) enum Statement {
    Declare(Declaration),
    Assign {
        name: Name,
        value: Expression,
    },
    Call(Call),
    Return(Span, Expression),
    Break(Span),
    Continue(Span),
    If {
        arms: Vec<(Expression, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    /// A `while`, or a `for` whose first part has become the statements before it.
    Loop {
        condition: Expression,
        body: Vec<Statement>,
        step: Vec<Statement>,
    },
}

pub(crate) struct Call {
    pub name: Name,
    pub arguments: Vec<Expression>,
}

pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub at: Span,
}

pub(crate) enum ExpressionKind {
    Number(i128),
    /// What stands between the quotes.
    Text(String),
    Name(Name),
    /// `&NAME`
    AddressOf(Name),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Binary(Operator, Box<[Expression; 2]>),
    Call(Call),
    /// A mistake that has been reported.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,
}

impl Function {
    /// Every declaration in the body, however deep, in the order of the source.
    pub fn declarations(&self) -> Vec<&Declaration> {
        let mut found = Vec::new();
        collect_declarations(&self.body, &mut found);
        found
    }
}

fn collect_declarations<'a>(block: &'a [Statement], found: &mut Vec<&'a Declaration>) {
    for statement in block {
        match statement {
            Statement::Declare(declaration) => found.push(declaration),
            Statement::If { arms, otherwise } => {
                arms.iter().for_each(|(_, body)| collect_declarations(body, found));
                collect_declarations(otherwise, found);
            }
            Statement::Loop { body, .. } => collect_declarations(body, found),
            _ => {}
        }
    }
}
