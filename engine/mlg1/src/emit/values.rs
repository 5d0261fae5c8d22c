//! Works out values, from left to right.

use cartwheel_g1::parts::Operand::{Cell, Literal};
use cartwheel_g1::parts::{Opcode, Operand};

use super::Emitter;
use crate::ir::{Callee, Operator, Value};
use crate::memory::RESULT_CELL;

impl Emitter<'_> {
    /// A cell that is free until `scratch_in_use` is wound back.
    pub(super) fn scratch_cell(&mut self) -> i32 {
        if self.scratch_in_use == self.scratch.len() {
            let cell = self.memory.scratch_cell();
            self.is_memory_full |= cell.is_err();
            self.scratch.push(cell.unwrap_or(0));
        }
        self.scratch_in_use += 1;
        self.scratch[self.scratch_in_use - 1]
    }

    /// Stores a value at an address. The value may read what is there now, as all reading comes before the writing.
    pub(super) fn compute(&mut self, address: Operand, value: &Value) {
        let in_use = self.scratch_in_use;
        match value {
            Value::Binary(operator, sides) => self.binary(address, *operator, sides),
            Value::Not(inner) => {
                let inner = self.operand(inner);
                self.code.add(Opcode::Not, &[address, inner]);
            }
            Value::Call(call) if let Callee::Instruction(opcode @ (Opcode::Movp | Opcode::Getp)) = call.callee => {
                self.read(address, opcode, &call.arguments);
            }
            _ => {
                let source = self.operand(value);
                if (address, source) != (Literal(RESULT_CELL), Cell(RESULT_CELL)) {
                    self.code.add(Opcode::Mov, &[address, source]);
                }
            }
        }
        self.scratch_in_use = in_use;
    }

    /// `get` or `getpixel`.
    pub(super) fn read(&mut self, address: Operand, opcode: Opcode, arguments: &[Value]) {
        let mut operands = self.operands(arguments);
        operands.insert(0, address);
        self.code.add(opcode, &operands);
    }

    /// A value as an operand that holds until the next call.
    pub(super) fn operand(&mut self, value: &Value) -> Operand {
        match value {
            Value::Number(number) => Literal(*number),
            Value::Cell(cell) => Cell(*cell),
            Value::Call(call) if !matches!(call.callee, Callee::Instruction(Opcode::Movp | Opcode::Getp)) => {
                self.call(call)
            }
            _ => {
                // The value's own parts may use the same cell, as they are read before it is written.
                let cell = self.scratch_cell();
                self.scratch_in_use -= 1;
                self.compute(Literal(cell), value);
                self.scratch_in_use += 1;
                Cell(cell)
            }
        }
    }

    /// A value as an operand that no call can change.
    pub(super) fn lasting_operand(&mut self, value: &Value) -> Operand {
        let operand = self.operand(value);
        let Cell(cell) = operand else { return operand };
        let is_scratch = self.scratch[..self.scratch_in_use].last() == Some(&cell);
        if is_scratch || self.function.private_cells.contains(&cell) {
            return operand;
        }

        let copy = self.scratch_cell();
        self.code.add(Opcode::Mov, &[Literal(copy), operand]);
        Cell(copy)
    }

    /// The operands of one instruction.
    pub(super) fn operands(&mut self, values: &[Value]) -> Vec<Operand> {
        let mut operands = Vec::with_capacity(values.len() + 1);
        for (index, value) in values.iter().enumerate() {
            let is_at_risk = values[index + 1..].iter().any(Value::has_effects);
            operands.push(if is_at_risk { self.lasting_operand(value) } else { self.operand(value) });
        }
        operands
    }

    pub(super) fn binary(&mut self, address: Operand, operator: Operator, sides: &[Value; 2]) {
        let operands = self.operands(sides);
        let (a, b) = (operands[0], operands[1]);
        let (opcode, a, b) = match operator {
            Operator::Add => (Opcode::Add, a, b),
            Operator::Subtract => (Opcode::Sub, a, b),
            Operator::Multiply => (Opcode::Mul, a, b),
            Operator::Divide => (Opcode::Div, a, b),
            Operator::Modulo => (Opcode::Mod, a, b),
            Operator::Less => (Opcode::Less, a, b),
            Operator::Greater => (Opcode::Less, b, a),
            Operator::Equal => (Opcode::Equal, a, b),
            Operator::AtMost => return self.at_most(address, a, b),
            Operator::AtLeast => return self.at_most(address, b, a),
            Operator::Unequal => return self.negated(address, Opcode::Equal, a, b),
        };
        self.code.add(opcode, &[address, a, b]);
    }

    /// The machine has only "less", but a literal on either side can be moved by one.
    fn at_most(&mut self, address: Operand, low: Operand, high: Operand) {
        match (low, high) {
            (_, Literal(bound)) if bound < i32::MAX => self.code.add(Opcode::Less, &[address, low, Literal(bound + 1)]),
            (Literal(bound), _) if bound > i32::MIN => {
                self.code.add(Opcode::Less, &[address, Literal(bound - 1), high])
            }
            _ => self.negated(address, Opcode::Less, high, low),
        }
    }

    fn negated(&mut self, address: Operand, opcode: Opcode, a: Operand, b: Operand) {
        // A pointer may point at itself, so it is written through only once.
        let cell = match address {
            Literal(cell) => cell,
            Cell(_) => self.scratch_cell(),
        };
        self.code.add(opcode, &[Literal(cell), a, b]);
        self.code.add(Opcode::Not, &[address, Cell(cell)]);
    }
}
