//! Turns expressions and conditions into plain instructions.

use std::collections::BTreeMap;

use cartwheel_assembler::{Operator, Span};

use super::Assembler;
use super::terms::{Kind, Term};
use crate::instruction::Opcode;
use crate::program::Origin;

/// An operand whose number is a constant expression.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Literal(Term),
    Cell(Term),
    /// A literal or a cell that the source gives as a plain number, which needs no term.
    PlainLiteral(i32),
    PlainCell(i32),
}

/// An instruction before linking.
pub(super) struct Draft {
    pub opcode: Opcode,
    pub operands: [Option<Source>; 4],
    pub origin: Origin,
}

/// Cells for the parts of expressions. Each procedure has its own, so that a call disturbs none of its caller's.
#[derive(Default)]
pub(super) struct Scratch {
    cells: Vec<Term>,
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
    /// The operations of this statement for which g1 has no instruction.
    pub impossible: Vec<Span>,
}

impl Code {
    pub fn begin_statement(&mut self, origin: Origin) {
        self.origin = origin;
        self.scratch.in_use = 0;
    }
}

impl Assembler<'_> {
    pub(super) fn emit(&mut self, opcode: Opcode, values: &[Source]) {
        let operands = std::array::from_fn(|index| values.get(index).copied());
        self.code.instructions.push(Draft { opcode, operands, origin: self.code.origin });
    }

    pub(super) fn new_mark(&mut self) -> Term {
        self.code.marks.push(None);
        self.terms.add(Kind::Mark(self.code.marks.len() as u32 - 1), Span::NOWHERE)
    }

    pub(super) fn place_mark(&mut self, mark: Term) {
        if let Kind::Mark(index) = self.terms[mark].kind {
            self.code.marks[index as usize] = Some(self.code.instructions.len() as u32);
        }
    }

    pub(super) fn jump(&mut self, target: Source) {
        self.emit(Opcode::Jmp, &[target, Source::PlainLiteral(1)]);
    }

    /// A cell that is free until the statement ends, or the computation that took it.
    fn scratch_cell(&mut self) -> Term {
        if self.code.scratch.in_use == self.code.scratch.cells.len() {
            let cell = self.hidden_cell();
            self.code.scratch.cells.push(cell);
        }
        self.code.scratch.in_use += 1;
        self.code.scratch.cells[self.code.scratch.in_use - 1]
    }

    /// An operand for `term`, after any instructions that it needs.
    pub(super) fn value(&mut self, term: Term) -> Source {
        match self.terms[term].kind {
            _ if self.terms[term].is_constant => Source::Literal(term),
            Kind::Load(address) if self.terms[address].is_constant => Source::Cell(address),
            _ => Source::Cell(self.in_scratch(term)),
        }
    }

    fn in_scratch(&mut self, term: Term) -> Term {
        let cell = self.scratch_cell();
        self.compute(Source::Literal(cell), term);
        cell
    }

    /// Operands from left to right. A cell is copied if a later call might change it.
    pub(super) fn values(&mut self, terms: &[Term]) -> Vec<Source> {
        let last_call = terms.iter().rposition(|&term| self.terms[term].has_call).unwrap_or(0);
        let value = |(index, &term): (usize, &Term)| match index < last_call && !self.terms[term].is_constant {
            true => Source::Cell(self.in_scratch(term)),
            false => self.value(term),
        };
        terms.iter().enumerate().map(value).collect()
    }

    /// An expression of the same value that can be used twice without being computed twice.
    fn computed_once(&mut self, term: Term) -> Term {
        if self.terms[term].is_constant {
            return term;
        }
        let cell = self.in_scratch(term);
        self.terms.add(Kind::Load(cell), self.terms[term].at)
    }

    pub(super) fn assign(&mut self, mut address: Term, operator: Option<Operator>, mut value: Term, at: Span) {
        if operator.is_some() || self.terms[value].has_call {
            address = self.computed_once(address);
        }
        if let Some(operator) = operator {
            let old = self.terms.add(Kind::Load(address), at);
            value = self.terms.add(Kind::Binary(operator, old, value), at);
        }
        let destination = self.value(address);
        self.compute(destination, value);
    }

    /// Stores `term` at `destination`, which is written only after everything has been read.
    pub(super) fn compute(&mut self, destination: Source, term: Term) {
        let in_use = self.code.scratch.in_use;
        let node = self.terms[term];
        match node.kind {
            Kind::Load(address) if !self.terms[address].is_constant => {
                self.apply(Opcode::Movp, destination, &[address])
            }
            Kind::Not(inner) if !node.is_constant => self.apply(Opcode::Not, destination, &[inner]),
            Kind::Binary(operator, left, right) if !node.is_constant => {
                self.compute_binary(destination, term, operator, [left, right]);
            }
            Kind::Choice(parts) => self.choose(destination, parts),
            Kind::Call(index) => {
                let result = self.emit_call(index);
                self.emit(Opcode::Mov, &[destination, Source::Cell(result)]);
            }
            _ => self.apply(Opcode::Mov, destination, &[term]),
        }
        self.code.scratch.in_use = in_use;
    }

    fn apply(&mut self, opcode: Opcode, destination: Source, sources: &[Term]) {
        let mut values = self.values(sources);
        values.insert(0, destination);
        self.emit(opcode, &values);
    }

    fn compute_binary(&mut self, destination: Source, whole: Term, operator: Operator, [left, right]: [Term; 2]) {
        use Operator::*;
        let (at, right_at) = (self.terms[whole].at, self.terms[right].at);
        let has_constant_right = self.terms[right].is_constant;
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
            NotEqual | LessOrEqual | GreaterOrEqual => {
                let opposite = self.terms.add(Kind::Binary(opposite(operator), left, right), at);
                self.apply(Opcode::Not, destination, &[opposite]);
            }
            And | Or => {
                let [zero, one] = [0, 1].map(|value| self.terms.number(value));
                self.choose(destination, [whole, one, zero]);
            }
            BitAnd if has_constant_right => {
                let modulus = self.terms.add(Kind::MaskModulus(right), right_at);
                self.apply(Opcode::Mod, destination, &[left, modulus]);
            }
            ShiftLeft if has_constant_right => {
                let factor = self.terms.add(Kind::ShiftFactor(right), right_at);
                self.apply(Opcode::Mul, destination, &[left, factor]);
            }
            ShiftRight if has_constant_right => {
                // `div` rounds toward zero, so the low bits are taken off first.
                let factor = self.terms.add(Kind::ShiftFactor(right), right_at);
                let left = self.computed_once(left);
                let low_bits = self.terms.add(Kind::Binary(Modulo, left, factor), at);
                let rounded = self.terms.add(Kind::Binary(Subtract, left, low_bits), at);
                self.apply(Opcode::Div, destination, &[rounded, factor]);
            }
            BitOr | BitXor | BitAnd | ShiftLeft | ShiftRight | Range | Index | Choose => self.code.impossible.push(at),
        }
    }

    fn choose(&mut self, destination: Source, [condition, yes, no]: [Term; 3]) {
        let (when_false, done) = (self.new_mark(), self.new_mark());
        self.jump_if(condition, false, Source::Literal(when_false));
        self.compute(destination, yes);
        self.jump(Source::Literal(done));

        self.place_mark(when_false);
        self.compute(destination, no);
        self.place_mark(done);
    }

    /// Jumps to `target` if the truth of `condition` is `truth`. `&&` and `||` stop as soon as they know.
    pub(super) fn jump_if(&mut self, condition: Term, truth: bool, target: Source) {
        use Operator::*;
        let in_use = self.code.scratch.in_use;
        let node = self.terms[condition];
        match node.kind {
            Kind::Not(inner) => self.jump_if(inner, !truth, target),
            Kind::Binary(operator @ (And | Or), left, right) if truth == (operator == Or) => {
                self.jump_if(left, truth, target);
                self.jump_if(right, truth, target);
            }
            Kind::Binary(And | Or, left, right) => {
                let skip = self.new_mark();
                self.jump_if(left, !truth, Source::Literal(skip));
                self.jump_if(right, truth, target);
                self.place_mark(skip);
            }
            kind => {
                let test = match (kind, truth) {
                    (Kind::Binary(Equal, a, b), false) | (Kind::Binary(NotEqual, a, b), true) => {
                        self.terms.add(Kind::Binary(Subtract, a, b), node.at)
                    }
                    (Kind::Binary(operator @ (NotEqual | LessOrEqual | GreaterOrEqual), a, b), false) => {
                        self.terms.add(Kind::Binary(opposite(operator), a, b), node.at)
                    }
                    (_, false) => self.terms.add(Kind::Not(condition), node.at),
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
