//! Instructions whose jump targets may not be known yet.

use cartwheel_g1::parts::{Instruction, Line, Opcode, Operand, Origin, Parts};

/// A place in the code.
#[derive(Clone, Copy)]
pub(super) struct Label(usize);

struct Draft {
    opcode: Opcode,
    operands: [Operand; 4],
    /// For a jump, what its first operand is to be.
    target: Option<Label>,
    line: Line,
}

pub(super) struct Code {
    /// The count of instructions that come before these.
    first: usize,
    drafts: Vec<Draft>,
    positions: Vec<u32>,
    /// The source line of the instructions that are added now.
    pub line: Line,
}

impl Code {
    pub fn after(first: usize) -> Self {
        Self { first, drafts: Vec::new(), positions: Vec::new(), line: Line::default() }
    }

    /// The index of the next instruction.
    pub fn position(&self) -> u32 {
        (self.first + self.drafts.len()) as u32
    }

    pub fn new_label(&mut self) -> Label {
        self.positions.push(0);
        Label(self.positions.len() - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.positions[label.0] = self.position();
    }

    pub fn add(&mut self, opcode: Opcode, operands: &[Operand]) {
        let operands = std::array::from_fn(|index| operands.get(index).copied().unwrap_or(Operand::Literal(0)));
        self.drafts.push(Draft { opcode, operands, target: None, line: self.line });
    }

    /// Jumps unless the condition is 0.
    pub fn jump_if(&mut self, condition: Operand, target: Label) {
        let operands = [Operand::Literal(0), condition, Operand::Literal(0), Operand::Literal(0)];
        self.drafts.push(Draft { opcode: Opcode::Jmp, operands, target: Some(target), line: self.line });
    }

    pub fn jump(&mut self, target: Label) {
        self.jump_if(Operand::Literal(1), target);
    }

    pub fn append_to(self, parts: &mut Parts) {
        for Draft { opcode, mut operands, target, line } in self.drafts {
            if let Some(label) = target {
                operands[0] = Operand::Literal(self.positions[label.0] as i32);
            }
            parts.code.push(Instruction::new(opcode, operands));
            parts.lines.push(Origin { used: line, written: line });
        }
    }
}
