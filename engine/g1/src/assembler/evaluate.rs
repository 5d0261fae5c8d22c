//! Works out constant expressions. `None` means that a problem has been reported.

use std::collections::HashMap;

use super::lower::Code;
use super::report::{Problem, Report, Span};
use super::symbols::{Name, Role, Symbol, Symbols};
use super::tree::{Expr, Kind, Node, Operator, Tree};
use crate::instruction::{divide, modulo};

/// Deep enough for the largest expression, and for long chains of constants that name later ones.
const MOST_DEPTH: usize = 600;

#[derive(Clone, Copy)]
enum Progress {
    Begun,
    Done(Option<i32>),
}

pub(super) struct Evaluator<'a> {
    tree: &'a Tree,
    symbols: &'a Symbols,
    code: &'a Code,
    pub report: &'a mut Report,
    /// The address of each allocation; empty until their sizes are known.
    pub addresses: Vec<u32>,
    known: HashMap<Name, Progress>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(tree: &'a Tree, symbols: &'a Symbols, code: &'a Code, report: &'a mut Report) -> Self {
        Self { tree, symbols, code, report, addresses: Vec::new(), known: HashMap::new(), depth: 0 }
    }

    pub fn span(&self, expr: Expr) -> Span {
        self.tree[expr].at
    }

    pub fn fail<T>(&mut self, problem: Problem) -> Option<T> {
        self.report.push(problem);
        None
    }

    pub fn evaluate(&mut self, expr: Expr) -> Option<i32> {
        let node = &self.tree[expr];
        if self.depth == MOST_DEPTH {
            return self.fail(node.at.error("this depends on too long a chain of later constants"));
        }
        self.depth += 1;
        let value = self.node(node);
        self.depth -= 1;
        value
    }

    fn node(&mut self, node: &Node) -> Option<i32> {
        match node.kind {
            Kind::Number(value) => Some(value),
            Kind::Name { global, local } => self.name(node, global, local),
            Kind::Mark(index) => {
                Some(self.code.marks[index as usize].unwrap_or(self.code.instructions.len() as u32) as i32)
            }
            Kind::Allocation(index) => match self.addresses.get(index as usize) {
                Some(&address) => Some(address as i32),
                None => self.fail(node.at.error("a size or a fixed address depends on where this is placed")),
            },
            Kind::ShiftFactor(count) => self.shift_count(count).map(|count| 1 << count),
            Kind::MaskModulus(mask) => match self.evaluate(mask)?.checked_add(1) {
                Some(modulus) if modulus > 0 && modulus.count_ones() == 1 => Some(modulus),
                _ => self.fail(node.at.error("at run time `&` takes only a mask of low bits, such as 7 or 255")),
            },
            Kind::Not(inner) => Some((self.evaluate(inner)? == 0).into()),
            Kind::Binary(operator, left, right) => self.binary(operator, left, right),
            Kind::Load(_) | Kind::Call(_) => self.fail(node.at.error("this must be a constant")),
        }
    }

    fn shift_count(&mut self, count: Expr) -> Option<i32> {
        match self.evaluate(count)? {
            count @ 0..=30 => Some(count),
            value => self.fail(self.span(count).error(format!("a shift is by 0 to 30 bits, not {value}"))),
        }
    }

    fn binary(&mut self, operator: Operator, left: Expr, right: Expr) -> Option<i32> {
        use Operator::*;
        let a = self.evaluate(left);
        let b = if matches!(operator, ShiftLeft | ShiftRight) { self.shift_count(right) } else { self.evaluate(right) };
        let (a, b) = (a?, b?);
        Some(match operator {
            Or => (a != 0 || b != 0).into(),
            And => (a != 0 && b != 0).into(),
            Equal => (a == b).into(),
            Unequal => (a != b).into(),
            Less => (a < b).into(),
            LessOrEqual => (a <= b).into(),
            Greater => (a > b).into(),
            GreaterOrEqual => (a >= b).into(),
            BitOr => a | b,
            BitXor => a ^ b,
            BitAnd => a & b,
            ShiftLeft => a << b,
            ShiftRight => a >> b,
            Add => a.wrapping_add(b),
            Subtract => a.wrapping_sub(b),
            Multiply => a.wrapping_mul(b),
            Divide | Modulo if b == 0 => return self.fail(self.span(right).error("division by zero")),
            Divide => divide(a, b)?,
            Modulo => modulo(a, b)?,
        })
    }

    fn name(&mut self, node: &Node, global: Name, local: Option<Name>) -> Option<i32> {
        let symbols = self.symbols;
        let Some((name, symbol)) = local.into_iter().chain([global]).find_map(|name| Some((name, symbols.get(name)?)))
        else {
            return self.undefined(node.at, global, local);
        };
        if symbol.role == Role::Variable && !node.is_address {
            self.warn_of_bare_variable(node.at, symbols.text(global));
        }
        self.symbol(name, symbol)
    }

    pub fn symbol(&mut self, name: Name, symbol: Symbol) -> Option<i32> {
        if symbol.role != Role::Constant {
            return self.evaluate(symbol.value);
        }
        match self.known.get(&name) {
            Some(&Progress::Done(value)) => value,
            Some(Progress::Begun) => {
                let at = self.span(symbol.value);
                self.fail(at.error(format!("`{}` is defined by way of itself", self.symbols.text(name))))
            }
            None => {
                self.known.insert(name, Progress::Begun);
                let value = self.evaluate(symbol.value);
                self.known.insert(name, Progress::Done(value));
                value
            }
        }
    }

    #[cold]
    fn warn_of_bare_variable(&mut self, at: Span, name: &str) {
        let help = format!("write `${name}` for its value, or `&{name}` if the address is meant");
        self.report.push(at.warning(format!("this is the address of the variable `{name}`")).help(help));
    }

    #[cold]
    fn undefined(&mut self, at: Span, global: Name, local: Option<Name>) -> Option<i32> {
        let text = self.symbols.text(global);
        let scope = local.and_then(|local| self.symbols.text(local).strip_suffix(text)).unwrap_or_default();
        let known = self.symbols.defined().map(|(name, _)| self.symbols.text(name));
        let known = known.map(|name| name.strip_prefix(scope).unwrap_or(name));
        let problem = at.error(format!("there is no label or other name `{text}`"));
        self.fail(self.report.suggest(problem, text, known))
    }
}
