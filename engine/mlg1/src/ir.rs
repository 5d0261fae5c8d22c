//! A checked program. Every name has become a number, a cell or a function.

use std::collections::{HashMap, HashSet};

use cartwheel_g1::parts::Opcode;
use cartwheel_machine::{Symbols, Variable};

use crate::memory::Memory;
use crate::report::Span;
pub(crate) use crate::syntax::tree::Operator;

pub(crate) struct Program {
    /// Those that can be reached. [`Callee::Function`] holds a position among them.
    pub functions: Vec<Function>,
    pub memory: Memory,
    /// The cells of arrays and strings that nothing changes, each with the address that it holds.
    pub fixed_pointers: HashMap<i32, i32>,
    /// The globals and constants. Procedures are added when their code is placed.
    pub symbols: Symbols,
}

pub(crate) struct Function {
    pub name: String,
    /// `None` for `start` and `tick`, which end the tick.
    pub way_back: Option<i32>,
    pub parameters: Vec<i32>,
    /// Its parameters, then its own variables.
    pub variables: Vec<Variable>,
    /// The cells that no other function can change, as their address is never taken.
    pub private_cells: HashSet<i32>,
    /// The longest chain of calls from it, itself included. It can only reach functions of a lower height.
    pub height: usize,
    pub body: Vec<Statement>,
    /// The closing brace.
    pub end: Span,
}

pub(crate) struct Statement {
    pub action: Action,
    pub at: Span,
}

pub(crate) enum Action {
    Store { cell: i32, value: Value },
    Call(Call),
    Return(Value),
    Break,
    Continue,
    If { arms: Vec<(Condition, Vec<Statement>)>, otherwise: Vec<Statement> },
    Loop { condition: Condition, body: Vec<Statement>, step: Vec<Statement> },
}

pub(crate) struct Condition {
    pub value: Value,
    pub at: Span,
}

pub(crate) enum Value {
    Number(i32),
    Cell(i32),
    Not(Box<Value>),
    Binary(Operator, Box<[Value; 2]>),
    Call(Call),
}

pub(crate) struct Call {
    pub callee: Callee,
    pub arguments: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Instruction(Opcode),
    Function(usize),
    /// A position among the procedures of the included assembly.
    Procedure(usize),
}

impl Value {
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    /// Whether working it out makes a call for which `test` holds.
    pub fn calls(&self, test: &impl Fn(Callee) -> bool) -> bool {
        match self {
            Self::Number(_) | Self::Cell(_) => false,
            Self::Not(inner) => inner.calls(test),
            Self::Binary(_, sides) => sides.iter().any(|side| side.calls(test)),
            Self::Call(call) => test(call.callee) || call.arguments.iter().any(|argument| argument.calls(test)),
        }
    }

    /// Whether working it out may write to memory.
    pub fn has_effects(&self) -> bool {
        self.calls(&|callee| !matches!(callee, Callee::Instruction(Opcode::Movp | Opcode::Getp)))
    }
}

impl Operator {
    /// The exact result, in which `/` rounds down. `None` for a division by zero, or past 128 bits.
    pub fn apply(self, a: i128, b: i128) -> Option<i128> {
        let rest = || a.checked_rem(b).map(|rest| if rest != 0 && (rest < 0) != (b < 0) { rest + b } else { rest });
        match self {
            Self::Add => a.checked_add(b),
            Self::Subtract => a.checked_sub(b),
            Self::Multiply => a.checked_mul(b),
            Self::Divide => a.checked_sub(rest()?)?.checked_div(b),
            Self::Modulo => rest(),
            Self::Less => Some((a < b).into()),
            Self::Greater => Some((a > b).into()),
            Self::AtMost => Some((a <= b).into()),
            Self::AtLeast => Some((a >= b).into()),
            Self::Equal => Some((a == b).into()),
            Self::Unequal => Some((a != b).into()),
        }
    }

    /// For a comparison, the one that holds exactly where it does not.
    pub fn opposite(self) -> Option<Self> {
        match self {
            Self::Less => Some(Self::AtLeast),
            Self::Greater => Some(Self::AtMost),
            Self::AtMost => Some(Self::Greater),
            Self::AtLeast => Some(Self::Less),
            Self::Equal => Some(Self::Unequal),
            Self::Unequal => Some(Self::Equal),
            _ => None,
        }
    }
}
