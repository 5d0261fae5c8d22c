//! Calls.

use cartwheel_g1::parts::Operand::{Cell, Literal};
use cartwheel_g1::parts::{Opcode, Operand};

use super::Emitter;
use crate::ir::{Call, Callee, Value};
use crate::memory::RESULT_CELL;

impl Emitter<'_> {
    /// Makes a call, and gives its value.
    pub(super) fn call(&mut self, call: &Call) -> Operand {
        let in_use = self.scratch_in_use;
        let result = match call.callee {
            Callee::Instruction(opcode) => self.instruction(opcode, &call.arguments),
            Callee::Function(index) => {
                let function = &self.functions[index];
                self.pass(call, &function.parameters);
                self.leave_way_back(function.way_back);
                self.code.jump(self.entries[index]);
                Cell(RESULT_CELL)
            }
            Callee::Procedure(index) => {
                let procedure = &self.procedures[index];
                let parameters = procedure.variables.iter().take(procedure.parameters);
                self.pass(call, &parameters.map(|parameter| parameter.address as i32).collect::<Vec<_>>());
                self.leave_way_back(procedure.way_back.map(|cell| cell as i32));
                self.code.add(Opcode::Jmp, &[Literal(procedure.code.start as i32), Literal(1)]);
                procedure.result.map_or(Literal(0), |cell| Cell(cell as i32))
            }
        };
        self.scratch_in_use = in_use;
        result
    }

    fn instruction(&mut self, opcode: Opcode, arguments: &[Value]) -> Operand {
        match (opcode, arguments) {
            (Opcode::Movp | Opcode::Getp, _) => {
                self.read(Literal(RESULT_CELL), opcode, arguments);
                return Cell(RESULT_CELL);
            }
            (Opcode::Mov, [address, value]) => {
                let address = if value.has_effects() { self.lasting_operand(address) } else { self.operand(address) };
                self.compute(address, value);
            }
            _ => {
                let operands = self.operands(arguments);
                self.code.add(opcode, &operands);
            }
        }
        Literal(0)
    }

    /// Stores the arguments in the callee's cells.
    fn pass(&mut self, call: &Call, parameters: &[i32]) {
        // An argument that runs the callee overwrites its parameters, so those before it are held until it is done.
        let runs_callee = |argument: &Value| argument.calls(&|inner| self.may_reach(inner, call.callee));
        let held = call.arguments.iter().rposition(runs_callee).unwrap_or(0);
        let operands: Vec<Operand> = call.arguments[..held].iter().map(|it| self.lasting_operand(it)).collect();

        for (argument, &cell) in call.arguments.iter().zip(parameters).skip(held) {
            self.compute(Literal(cell), argument);
        }
        for (operand, &cell) in operands.into_iter().zip(parameters) {
            self.code.add(Opcode::Mov, &[Literal(cell), operand]);
        }
    }

    /// Whether calling `from` may run `to`.
    fn may_reach(&self, from: Callee, to: Callee) -> bool {
        match (from, to) {
            (Callee::Instruction(_), _) | (Callee::Procedure(_), Callee::Function(_)) => false,
            (Callee::Function(from), Callee::Function(to)) => {
                from == to || self.functions[from].height > self.functions[to].height
            }
            _ => true,
        }
    }

    /// Stores the position after the jump that follows.
    fn leave_way_back(&mut self, cell: Option<i32>) {
        if let Some(cell) = cell {
            let after_jump = self.code.position() + 2;
            self.code.add(Opcode::Mov, &[Literal(cell), Literal(after_jump as i32)]);
        }
    }
}
