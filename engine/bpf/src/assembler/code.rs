//! The bytes of the code, with registers still to be chosen and jumps to places not yet known.

use cartwheel_assembler::{Outcome, Span};

use crate::CODE_START;
use crate::instruction::{ADD, BACKWARD, FORWARD, IMMEDIATE, MULTIPLY, Opcode, REGISTER, SET, SUBTRACT};
use crate::registers::REGISTERS;

/// Operands are bytes, so larger numbers are built digit by digit in this base.
const BASE: usize = 255;
pub(super) const DO_BYTES: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Register {
    /// One that the source names by its number.
    Numbered(u8),
    /// One that the assembler chooses, by the count of such registers.
    Chosen(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Byte(u8),
    Register(Register),
}

/// Where a jump goes.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// A label's location.
    Location(usize),
    /// One of the assembler's own, by its count.
    Mark(usize),
}

#[derive(Default)]
pub(super) struct Code {
    bytes: Vec<u8>,
    /// The offset of each operand that is a chosen register.
    chosen_uses: Vec<(usize, usize)>,
    /// The statement that asked for each chosen register, as far as there can be any.
    chosen: Vec<Span>,
    numbered: Vec<bool>,
    scratch: Vec<Register>,
    scratch_in_use: usize,
    statement: Span,
    effort: usize,
    /// The locations of marks, from this pass or else from the one before.
    marks: Vec<usize>,
    marks_made: usize,
    is_unsettled: bool,
    /// Whether distances take three digits. It holds for the whole program, so that no jump's size depends on another's.
    has_long_jumps: bool,
}

/// The `Do` operations, each with its immediate, that give a number.
pub(super) fn steps_to(number: i32) -> Vec<(u8, u8)> {
    let size = number.unsigned_abs() as usize;
    let digits = size.checked_ilog(BASE).map_or(1, |highest| highest + 1);
    match u8::try_from(size) {
        Ok(byte) if number >= 0 => vec![(SET, byte)],
        _ if number >= 0 => digit_steps(size, digits, SET, ADD).filter(|&step| step != (ADD, 0)).collect(),
        _ => [(SET, 0)].into_iter().chain(digit_steps(size, digits, SUBTRACT, SUBTRACT)).collect(),
    }
}

fn digit_steps(number: usize, digits: u32, first: u8, further: u8) -> impl Iterator<Item = (u8, u8)> {
    let digit = move |place: u32| (number / BASE.pow(place) % BASE) as u8;
    let rest = (0..digits - 1).rev().flat_map(move |place| [(MULTIPLY, BASE as u8), (further, digit(place))]);
    [(first, digit(digits - 1))].into_iter().chain(rest)
}

impl Code {
    pub fn begin_pass(&mut self) {
        let (marks, has_long_jumps) = (std::mem::take(&mut self.marks), self.has_long_jumps);
        *self = Self { marks, has_long_jumps, numbered: vec![false; REGISTERS], ..Self::default() };
    }

    /// Whether another pass would make other code.
    pub fn is_unsettled(&self) -> bool {
        self.is_unsettled
    }

    /// Gives the statement's location.
    pub fn begin_statement(&mut self, at: Span) -> usize {
        (self.statement, self.scratch_in_use) = (at, 0);
        self.location()
    }

    /// The steps of work since the last call.
    pub fn take_effort(&mut self) -> usize {
        std::mem::take(&mut self.effort)
    }

    pub fn location(&self) -> usize {
        CODE_START + self.bytes.len()
    }

    /// The count of a new chosen register.
    pub fn variable(&mut self) -> usize {
        self.effort += 1;
        if self.chosen.len() < REGISTERS {
            self.chosen.push(self.statement);
        }
        self.chosen.len() - 1
    }

    /// Runs `body` with a register that nothing else uses meanwhile.
    pub fn with_scratch<T>(&mut self, body: impl FnOnce(&mut Self, Register) -> T) -> T {
        let (in_use, register) = (self.scratch_in_use, self.scratch());
        let result = body(self, register);
        self.scratch_in_use = in_use;
        result
    }

    /// A register that is free until the statement, or the [`Self::with_scratch`] round this call, ends.
    pub fn scratch(&mut self) -> Register {
        if self.scratch_in_use == self.scratch.len() {
            let register = Register::Chosen(self.variable());
            self.scratch.push(register);
        }
        self.scratch_in_use += 1;
        self.scratch[self.scratch_in_use - 1]
    }

    pub fn emit_byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    pub fn emit(&mut self, opcode: Opcode, operands: &[Operand]) {
        self.effort += 1;
        self.bytes.push(opcode as u8);
        for &operand in operands {
            let byte = match operand {
                Operand::Byte(byte) => byte,
                Operand::Register(Register::Numbered(number)) => {
                    self.numbered[usize::from(number)] = true;
                    number
                }
                Operand::Register(Register::Chosen(count)) => {
                    self.chosen_uses.push((self.bytes.len(), count));
                    0
                }
            };
            self.bytes.push(byte);
        }
    }

    /// One `Do`.
    pub fn calculate(&mut self, target: Register, operation: u8, data: Operand) {
        let data_type = if matches!(data, Operand::Byte(_)) { IMMEDIATE } else { REGISTER };
        self.emit(Opcode::Do, &[Operand::Register(target), Operand::Byte(operation), Operand::Byte(data_type), data]);
    }

    pub fn calculate_all(&mut self, target: Register, steps: impl IntoIterator<Item = (u8, u8)>) {
        steps.into_iter().for_each(|(operation, byte)| self.calculate(target, operation, Operand::Byte(byte)));
    }

    pub fn mark(&mut self) -> Place {
        self.marks_made += 1;
        self.marks.resize(self.marks.len().max(self.marks_made), CODE_START);
        Place::Mark(self.marks_made - 1)
    }

    /// Puts a mark at the next instruction.
    pub fn place(&mut self, place: Place) {
        if let Place::Mark(count) = place {
            let location = self.location();
            self.is_unsettled |= std::mem::replace(&mut self.marks[count], location) != location;
        }
    }

    fn location_of(&self, place: Place) -> usize {
        match place {
            Place::Location(location) => location,
            Place::Mark(count) => self.marks[count],
        }
    }

    /// Always takes the same room, wherever the place turns out to be.
    pub fn set_to_location(&mut self, target: Register, place: Place) {
        self.calculate_all(target, digit_steps(self.location_of(place), 3, SET, ADD));
    }

    pub fn jump(&mut self, place: Place) {
        self.with_scratch(|code, location| {
            code.set_to_location(location, place);
            code.emit(Opcode::PtrFrom, &[Operand::Register(location)]);
        });
    }

    /// Goes to `place` if `tested` is below 1, as `bPtrTo` does.
    pub fn jump_if_not_positive(&mut self, tested: Register, place: Place) {
        let digits = if self.has_long_jumps { 3 } else { 2 };
        let after = self.location() + (2 * digits as usize - 1) * DO_BYTES + 1 + Opcode::BPtrTo.operands();
        let target = self.location_of(place);
        if target.abs_diff(after) >= BASE * BASE && !self.has_long_jumps {
            (self.has_long_jumps, self.is_unsettled) = (true, true);
        }
        self.with_scratch(|code, distance| {
            code.calculate_all(distance, digit_steps(target.abs_diff(after), digits, SET, ADD));
            let mode = Operand::Byte(if target >= after { FORWARD } else { BACKWARD });
            code.emit(Opcode::BPtrTo, &[Operand::Register(tested), mode, Operand::Register(distance)]);
        });
    }

    /// The registers that are chosen, by their counts: from 1 upward, without those that the source uses by number.
    pub fn free_registers(&self) -> Vec<u8> {
        (1..=u8::MAX).filter(|&number| !self.numbered[usize::from(number)]).collect()
    }

    /// Writes each chosen register's number into the code.
    pub fn allot_registers(&mut self) -> Outcome {
        let free = self.free_registers();
        if let Some(at) = self.chosen.get(free.len()) {
            let problem = at.error("there is no register left for this");
            return Err(problem.help("variables, arrays, procedures and sums in progress share 255 registers"));
        }
        // A count from the pass before may be too high; that pass is then not the last.
        self.chosen_uses.iter().for_each(|&(offset, count)| self.bytes[offset] = free.get(count).copied().unwrap_or(0));
        Ok(())
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}
