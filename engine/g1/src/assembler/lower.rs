//! Turns expressions and conditions into plain instructions.

use std::collections::BTreeMap;

use super::Assembler;
use super::report::Span;
use super::tree::{Expr, Kind, Operator};
use crate::instruction::Opcode;
use crate::program::{Line, Origin};

/// An operand whose number is a constant expression.
#[derive(Clone, Copy)]
pub(super) enum Value {
    Literal(Expr),
    Cell(Expr),
}

/// An instruction before linking.
pub(super) struct Draft {
    pub opcode: Opcode,
    pub operands: [Option<Value>; 4],
    pub origin: Origin,
}

/// Cells for the parts of expressions. Each procedure has its own, so that a call disturbs none of its caller's.
#[derive(Default)]
pub(super) struct Scratch {
    cells: Vec<Expr>,
    in_use: usize,
}

#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Draft>,
    /// The instruction index of each mark. One that is never placed is the end of the program.
    pub marks: Vec<Option<u32>>,
    /// Where the statement that is being lowered comes from.
    pub origin: Origin,
    pub scratch: Scratch,
    /// Becomes [`Origins::padded`](crate::program::Origins::padded).
    pub padded: BTreeMap<(usize, usize), usize>,
}

impl Code {
    pub fn begin_statement(&mut self, used: Line, written: Line) {
        self.origin = Origin { used, written };
        self.scratch.in_use = 0;
    }
}

impl Assembler<'_> {
    pub(super) fn emit(&mut self, opcode: Opcode, values: &[Value]) {
        let operands = std::array::from_fn(|index| values.get(index).copied());
        self.code.instructions.push(Draft { opcode, operands, origin: self.code.origin });
    }

    pub(super) fn new_mark(&mut self) -> Expr {
        self.code.marks.push(None);
        self.tree.add(Kind::Mark(self.code.marks.len() as u32 - 1), Span::NOWHERE)
    }

    pub(super) fn place_mark(&mut self, mark: Expr) {
        if let Kind::Mark(index) = self.tree[mark].kind {
            self.code.marks[index as usize] = Some(self.code.instructions.len() as u32);
        }
    }

    pub(super) fn jump(&mut self, target: Value) {
        let always = Value::Literal(self.tree.number(1));
        self.emit(Opcode::Jmp, &[target, always]);
    }

    /// A cell that is free until the statement ends, or the computation that took it.
    fn scratch_cell(&mut self) -> Expr {
        if self.code.scratch.in_use == self.code.scratch.cells.len() {
            let cell = self.hidden_cell();
            self.code.scratch.cells.push(cell);
        }
        self.code.scratch.in_use += 1;
        self.code.scratch.cells[self.code.scratch.in_use - 1]
    }

    /// An operand for `expr`, after any instructions that it needs.
    pub(super) fn value(&mut self, expr: Expr) -> Value {
        match self.tree[expr].kind {
            _ if self.tree[expr].is_constant => Value::Literal(expr),
            Kind::Load(address) if self.tree[address].is_constant => Value::Cell(address),
            _ => Value::Cell(self.in_scratch(expr)),
        }
    }

    fn in_scratch(&mut self, expr: Expr) -> Expr {
        let cell = self.scratch_cell();
        self.compute(Value::Literal(cell), expr);
        cell
    }

    /// Operands from left to right. A cell is copied if a later call might change it.
    pub(super) fn values(&mut self, exprs: &[Expr]) -> Vec<Value> {
        let last_call = exprs.iter().rposition(|&expr| self.tree[expr].has_call).unwrap_or(0);
        let value = |(index, &expr): (usize, &Expr)| match index < last_call && !self.tree[expr].is_constant {
            true => Value::Cell(self.in_scratch(expr)),
            false => self.value(expr),
        };
        exprs.iter().enumerate().map(value).collect()
    }

    /// An expression of the same value that can be used twice without being computed twice.
    fn computed_once(&mut self, expr: Expr) -> Expr {
        if self.tree[expr].is_constant {
            return expr;
        }
        let cell = self.in_scratch(expr);
        self.tree.add(Kind::Load(cell), self.tree[expr].at)
    }

    pub(super) fn assign(&mut self, mut address: Expr, operator: Option<Operator>, mut value: Expr, at: Span) {
        if operator.is_some() || self.tree[value].has_call {
            address = self.computed_once(address);
        }
        if let Some(operator) = operator {
            let old = self.tree.add(Kind::Load(address), at);
            value = self.tree.add(Kind::Binary(operator, old, value), at);
        }
        let destination = self.value(address);
        self.compute(destination, value);
    }

    /// Stores `expr` at `destination`, which is written only after everything has been read.
    pub(super) fn compute(&mut self, destination: Value, expr: Expr) {
        let in_use = self.code.scratch.in_use;
        let node = self.tree[expr];
        match node.kind {
            Kind::Load(address) if !self.tree[address].is_constant => self.apply(Opcode::Movp, destination, &[address]),
            Kind::Not(inner) if !node.is_constant => self.apply(Opcode::Not, destination, &[inner]),
            Kind::Binary(operator, left, right) if !node.is_constant => {
                self.compute_binary(destination, expr, operator, [left, right]);
            }
            Kind::Call(index) => {
                let result = self.emit_call(index);
                self.emit(Opcode::Mov, &[destination, Value::Cell(result)]);
            }
            _ => self.apply(Opcode::Mov, destination, &[expr]),
        }
        self.code.scratch.in_use = in_use;
    }

    fn apply(&mut self, opcode: Opcode, destination: Value, sources: &[Expr]) {
        let mut values = self.values(sources);
        values.insert(0, destination);
        self.emit(opcode, &values);
    }

    fn compute_binary(&mut self, destination: Value, whole: Expr, operator: Operator, [left, right]: [Expr; 2]) {
        use Operator::*;
        let (at, right_at) = (self.tree[whole].at, self.tree[right].at);
        let has_constant_right = self.tree[right].is_constant;
        match operator {
            Add => self.apply(Opcode::Add, destination, &[left, right]),
            Subtract => self.apply(Opcode::Sub, destination, &[left, right]),
            Multiply => self.apply(Opcode::Mul, destination, &[left, right]),
            Divide => self.apply(Opcode::Div, destination, &[left, right]),
            Modulo => self.apply(Opcode::Mod, destination, &[left, right]),
            Equal => self.apply(Opcode::Equal, destination, &[left, right]),
            Less => self.apply(Opcode::Less, destination, &[left, right]),
            Greater => {
                let values = self.values(&[left, right]);
                self.emit(Opcode::Less, &[destination, values[1], values[0]]);
            }
            Unequal | LessOrEqual | GreaterOrEqual => {
                let opposite = self.tree.add(Kind::Binary(opposite(operator), left, right), at);
                self.apply(Opcode::Not, destination, &[opposite]);
            }
            And | Or => {
                let (when_false, done) = (self.new_mark(), self.new_mark());
                let [zero, one] = [0, 1].map(|value| self.tree.number(value));
                self.jump_if(whole, false, Value::Literal(when_false));
                self.apply(Opcode::Mov, destination, &[one]);
                self.jump(Value::Literal(done));
                self.place_mark(when_false);
                self.apply(Opcode::Mov, destination, &[zero]);
                self.place_mark(done);
            }
            BitAnd if has_constant_right => {
                let modulus = self.tree.add(Kind::MaskModulus(right), right_at);
                self.apply(Opcode::Mod, destination, &[left, modulus]);
            }
            ShiftLeft if has_constant_right => {
                let factor = self.tree.add(Kind::ShiftFactor(right), right_at);
                self.apply(Opcode::Mul, destination, &[left, factor]);
            }
            ShiftRight if has_constant_right => {
                // `div` rounds toward zero, so the low bits are taken off first.
                let factor = self.tree.add(Kind::ShiftFactor(right), right_at);
                let left = self.computed_once(left);
                let low_bits = self.tree.add(Kind::Binary(Modulo, left, factor), at);
                let rounded = self.tree.add(Kind::Binary(Subtract, left, low_bits), at);
                self.apply(Opcode::Div, destination, &[rounded, factor]);
            }
            BitOr | BitXor | BitAnd | ShiftLeft | ShiftRight => self.complain(
                at.error("g1 has no instruction for this")
                    .help("`|` and `^` take only constants; `&`, `<<` and `>>` need a constant on their right"),
            ),
        }
    }

    /// Jumps to `target` if the truth of `condition` is `truth`. `&&` and `||` stop as soon as they know.
    pub(super) fn jump_if(&mut self, condition: Expr, truth: bool, target: Value) {
        use Operator::*;
        let in_use = self.code.scratch.in_use;
        let node = self.tree[condition];
        match node.kind {
            Kind::Not(inner) => self.jump_if(inner, !truth, target),
            Kind::Binary(operator @ (And | Or), left, right) if truth == (operator == Or) => {
                self.jump_if(left, truth, target);
                self.jump_if(right, truth, target);
            }
            Kind::Binary(And | Or, left, right) => {
                let skip = self.new_mark();
                self.jump_if(left, !truth, Value::Literal(skip));
                self.jump_if(right, truth, target);
                self.place_mark(skip);
            }
            kind => {
                let test = match (kind, truth) {
                    (Kind::Binary(Equal, a, b), false) | (Kind::Binary(Unequal, a, b), true) => {
                        self.tree.add(Kind::Binary(Subtract, a, b), node.at)
                    }
                    (Kind::Binary(operator @ (Unequal | LessOrEqual | GreaterOrEqual), a, b), false) => {
                        self.tree.add(Kind::Binary(opposite(operator), a, b), node.at)
                    }
                    (_, false) => self.tree.add(Kind::Not(condition), node.at),
                    (_, true) => condition,
                };
                let test = self.value(test);
                self.emit(Opcode::Jmp, &[target, test]);
            }
        }
        self.code.scratch.in_use = in_use;
    }
}

/// For `!=`, `<=` and `>=`, the comparison that g1 has and that gives the other answer.
fn opposite(operator: Operator) -> Operator {
    match operator {
        Operator::LessOrEqual => Operator::Greater,
        Operator::GreaterOrEqual => Operator::Less,
        _ => Operator::Equal,
    }
}
