//! Statements and their jumps.

use cartwheel_g1::parts::Operand::{Cell, Literal};
use cartwheel_g1::parts::{Line, Opcode};

use super::Emitter;
use super::code::Label;
use crate::ir::{Action, Condition, Operator, Statement, Value};
use crate::memory::RESULT_CELL;
use crate::report::Span;

impl Emitter<'_> {
    pub(super) fn body(&mut self) {
        self.block(&self.function.body);
        if runs_through(&self.function.body) {
            self.begin(self.function.end);
            self.leave();
        }
    }

    /// Begins a stretch of code that comes from this place and needs no earlier scratch value.
    fn begin(&mut self, at: Span) {
        let number = self.files[at.file as usize].line_of(at.start as usize) as u32;
        self.code.line = Line { file: at.file, number };
        self.scratch_in_use = 0;
    }

    fn leave(&mut self) {
        match self.function.way_back {
            Some(cell) => self.code.add(Opcode::Jmp, &[Cell(cell), Literal(1)]),
            None => self.code.jump(self.end),
        }
    }

    fn block(&mut self, statements: &[Statement]) {
        for Statement { action, at } in statements {
            self.begin(*at);
            match action {
                Action::Store { cell, value } => self.compute(Literal(*cell), value),
                Action::Call(call) => {
                    self.call(call);
                }
                Action::Return(value) => {
                    self.compute(Literal(RESULT_CELL), value);
                    self.leave();
                }
                Action::Break | Action::Continue => {
                    let (next_round, exit) = self.loops[self.loops.len() - 1];
                    self.code.jump(if matches!(action, Action::Break) { exit } else { next_round });
                }
                Action::If { arms, otherwise } => self.conditional(arms, otherwise),
                Action::Loop { condition, body, step } => self.repetition(condition, body, step),
            }
        }
    }

    fn conditional(&mut self, arms: &[(Condition, Vec<Statement>)], otherwise: &[Statement]) {
        let done = self.code.new_label();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let next_arm = self.code.new_label();
            self.begin(condition.at);
            self.branch(&condition.value, false, next_arm);
            self.block(body);

            let is_last = index + 1 == arms.len() && otherwise.is_empty();
            if !is_last && runs_through(body) {
                // On the `if`'s own line, or a breakpoint on the arm's last line would stop where that is skipped.
                self.begin(arms[0].0.at);
                self.code.jump(done);
            }
            self.code.place(next_arm);
        }
        self.block(otherwise);
        self.code.place(done);
    }

    /// The condition is written twice, so that each round takes one jump.
    fn repetition(&mut self, condition: &Condition, body: &[Statement], step: &[Statement]) {
        let [top, next_round, exit] = [(); 3].map(|()| self.code.new_label());
        self.branch(&condition.value, false, exit);

        self.code.place(top);
        self.loops.push((next_round, exit));
        self.block(body);
        self.loops.pop();

        self.code.place(next_round);
        self.block(step);
        self.begin(condition.at);
        self.branch(&condition.value, true, top);
        self.code.place(exit);
    }

    /// Jumps if the truth of a value is `wanted`.
    fn branch(&mut self, value: &Value, wanted: bool, target: Label) {
        match value {
            Value::Number(number) if (*number != 0) == wanted => self.code.jump(target),
            Value::Number(_) => {}
            Value::Not(inner) => self.branch(inner, !wanted, target),
            Value::Binary(operator, sides) if let Some(opposite) = operator.opposite() => {
                self.branch_on_comparison(if wanted { *operator } else { opposite }, sides, target);
            }
            _ if wanted => {
                let condition = self.operand(value);
                self.code.jump_if(condition, target);
            }
            _ => {
                let operand = self.operand(value);
                self.scratch_in_use = 0;
                let cell = self.scratch_cell();
                self.code.add(Opcode::Not, &[Literal(cell), operand]);
                self.code.jump_if(Cell(cell), target);
            }
        }
    }

    fn branch_on_comparison(&mut self, operator: Operator, sides: &[Value; 2], target: Label) {
        if let (Operator::Unequal, [other, Value::Number(0)]) = (operator, sides) {
            return self.branch(other, true, target);
        }
        // A jump needs no more than "not 0", which a difference tells in one instruction.
        let operator = if operator == Operator::Unequal { Operator::Subtract } else { operator };
        let cell = self.scratch_cell();
        self.scratch_in_use = 0;
        self.binary(Literal(cell), operator, sides);
        self.code.jump_if(Cell(cell), target);
    }
}

/// Whether the instruction after a block's last can be reached from it.
fn runs_through(block: &[Statement]) -> bool {
    !block.last().is_some_and(|last| matches!(last.action, Action::Return(_) | Action::Break | Action::Continue))
}
