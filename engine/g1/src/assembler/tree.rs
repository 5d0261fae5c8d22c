//! Expressions, kept in one list.

use std::ops::Index;

use super::report::Span;
use super::symbols::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Expr(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Number(i32),
    /// `local` is the name within the enclosing procedure, which is tried first.
    Name {
        global: Name,
        local: Option<Name>,
    },
    /// The index of an instruction that lowering marked.
    Mark(u32),
    /// The address of an allocation.
    Allocation(u32),
    /// What a shift by this count multiplies or divides by.
    ShiftFactor(Expr),
    /// The divisor whose remainder is what this mask keeps.
    MaskModulus(Expr),
    /// The value in memory at an address.
    Load(Expr),
    Not(Expr),
    Binary(Operator, Expr, Expr),
    /// One of the calls that [`Procedures`](super::procedures::Procedures) lists.
    Call(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub kind: Kind,
    pub at: Span,
    /// The nodes in it, counting a shared one each time.
    pub terms: u16,
    /// Whether the assembler can work it out, so that it needs no instructions.
    pub is_constant: bool,
    pub has_call: bool,
    /// Whether it stands where an address is meant, so that a variable's name is no mistake.
    pub is_address: bool,
}

#[derive(Default)]
pub(super) struct Tree(Vec<Node>);

impl Tree {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn add(&mut self, kind: Kind, at: Span) -> Expr {
        match kind {
            Kind::ShiftFactor(part) | Kind::MaskModulus(part) | Kind::Load(part) | Kind::Not(part) => {
                self.add_with_parts(kind, at, &[part])
            }
            Kind::Binary(_, left, right) => self.add_with_parts(kind, at, &[left, right]),
            _ => self.add_with_parts(kind, at, &[]),
        }
    }

    pub fn add_with_parts(&mut self, kind: Kind, at: Span, parts: &[Expr]) -> Expr {
        let has_call = matches!(kind, Kind::Call(_));
        let is_constant = !has_call && !matches!(kind, Kind::Load(_));
        let mut node = Node { kind, at, terms: 1, is_constant, has_call, is_address: false };
        for part in parts.iter().map(|&part| &self[part]) {
            node.terms = node.terms.saturating_add(part.terms);
            node.is_constant &= part.is_constant;
            node.has_call |= part.has_call;
        }
        self.0.push(node);
        Expr(self.0.len() as u32 - 1)
    }

    pub fn number(&mut self, value: i32) -> Expr {
        self.add(Kind::Number(value), Span::NOWHERE)
    }

    /// Notes that `expr` is meant as an address.
    pub fn mean_address(&mut self, expr: Expr) -> Expr {
        self.0[expr.0 as usize].is_address = true;
        expr
    }
}

impl Index<Expr> for Tree {
    type Output = Node;

    fn index(&self, expr: Expr) -> &Node {
        &self.0[expr.0 as usize]
    }
}
