//! The document's instructions, whose operands may also be names, labels and expressions.

use cartwheel_assembler::{Command, Context, Outcome, Span, Value};

use super::code::{Code, Operand, Place, Register};
use crate::CODE_START;
use crate::instruction::{ADD, BACKWARD, DIVIDE, FORWARD, IMMEDIATE, MULTIPLY, Opcode, REGISTER, SET, SUBTRACT};

type Argument = (Value, Span);

fn parameters(opcode: Opcode) -> &'static [&'static str] {
    match opcode {
        Opcode::Do => &["register", "operation", "data type", "data"],
        Opcode::BPtrTo => &["register", "jump mode", "distance register or label"],
        Opcode::ZbPtrTo => &["register", "value", "distance register or label"],
        Opcode::Wait => &["numerator", "denominator"],
        Opcode::Draw | Opcode::VDraw => {
            &["x", "y", "width", "height", "source x", "source y", "source width", "source height"]
        }
        _ => &["register"][..opcode.operands()],
    }
}

/// The place that an operand names, if it is a label. No register or byte is as high as a location.
pub(super) fn as_label(value: &Value) -> Option<Place> {
    match *value {
        Value::Unknown => Some(Place::Location(CODE_START)),
        Value::Number(location) if (CODE_START as i64..1 << 23).contains(&location) => {
            Some(Place::Location(location as usize))
        }
        _ => None,
    }
}

fn byte(context: &mut Context, (value, at): &Argument) -> Operand {
    Operand::Byte(context.in_range(value, *at, 0..=255, "this operand") as u8)
}

/// A byte that the machine takes only as one of `known`. Another is assembled too, as it may never run.
fn code(context: &mut Context, argument: &Argument, what: &str, known: &[u8]) -> Operand {
    let operand = byte(context, argument);
    if !known.iter().any(|&code| operand == Operand::Byte(code)) {
        let problem = argument.1.warning(format!("the machine has no such {what}, and will fault here"));
        context.complain(problem.help(format!("it knows {known:?}")));
    }
    operand
}

impl Code {
    /// A register that is read: given by number or name, or scratch for an expression.
    fn source(&mut self, context: &mut Context, (value, at): &Argument) -> Outcome<Register> {
        match value {
            Value::Number(_) | Value::Unknown => {
                Ok(Register::Numbered(context.in_range(value, *at, 0..=255, "a register's number") as u8))
            }
            _ => self.register(value).map_err(|cause| at.error(cause)),
        }
    }

    /// A register that is written.
    fn target(&mut self, context: &mut Context, argument: &Argument) -> Outcome<Register> {
        match argument {
            (Value::Operation(..), at) => Err(at.error("this operand is written to, so it must be a register")),
            _ => self.source(context, argument),
        }
    }

    pub fn instruction(&mut self, context: &mut Context, opcode: Opcode, command: &Command) -> Outcome {
        let arguments = context.spread(&command.operands)?;
        if arguments.len() != opcode.operands() {
            return Err(context.wrong_operands(command.at, parameters(opcode), arguments.len()));
        }
        if let Some(place) = arguments.last().and_then(|(value, _)| as_label(value))
            && self.with_label(context, opcode, &arguments, place)?
        {
            return Ok(());
        }
        let is_byte = |(value, _): &Argument| matches!(value, Value::Number(0..));
        if opcode == Opcode::Draw && !arguments[..2].iter().all(is_byte) {
            return self.draw_anywhere(context, &arguments);
        }
        let mut operands = Vec::with_capacity(arguments.len());
        for (index, argument) in arguments.iter().enumerate() {
            use Opcode::*;
            operands.push(match (opcode, index) {
                (Do | PtrTo | Mx | My | Cmx | Cmy, 0) => Operand::Register(self.target(context, argument)?),
                (Do, 1) => code(context, argument, "operation", &[SET, ADD, SUBTRACT, MULTIPLY, DIVIDE]),
                (Do, 2) => code(context, argument, "data type", &[IMMEDIATE, REGISTER]),
                (BPtrTo, 1) => code(context, argument, "jump mode", &[FORWARD, BACKWARD]),
                (Do, _) if operands[2] != Operand::Byte(REGISTER) => byte(context, argument),
                (ZbPtrTo, 1) | (Wait | Draw, _) | (VDraw, 2..) => byte(context, argument),
                _ => Operand::Register(self.source(context, argument)?),
            });
        }
        self.emit(opcode, &operands);
        Ok(())
    }

    /// Assembles an instruction whose last operand is a label, if it is one that can take a label.
    fn with_label(
        &mut self,
        context: &mut Context,
        opcode: Opcode,
        arguments: &[Argument],
        place: Place,
    ) -> Outcome<bool> {
        match (opcode, arguments) {
            (Opcode::PtrFrom, _) => self.jump(place),
            (Opcode::Do, [target, (Value::Number(10), _), (Value::Number(1), _), _]) => {
                let target = self.target(context, target)?;
                self.with_scratch(|code, location| {
                    code.set_to_location(location, place);
                    code.calculate(target, SET, Operand::Register(location));
                });
            }
            (Opcode::BPtrTo, [tested, mode, _]) => {
                code(context, mode, "jump mode", &[FORWARD, BACKWARD]);
                let tested = self.source(context, tested)?;
                self.jump_if_not_positive(tested, place);
            }
            (Opcode::ZbPtrTo, [tested, limit, _]) => {
                // `zbPtrTo` takes a negative distance too, so the difference of two locations serves.
                let (tested, limit) = (self.source(context, tested)?, byte(context, limit));
                let (after, distance, origin) = (self.mark(), self.scratch(), self.scratch());
                self.set_to_location(distance, place);
                self.set_to_location(origin, after);
                self.calculate(distance, SUBTRACT, Operand::Register(origin));
                self.emit(opcode, &[Operand::Register(tested), limit, Operand::Register(distance)]);
                self.place(after);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// A `Draw` whose position is negative or known only at run time is a `vDraw`.
    fn draw_anywhere(&mut self, context: &mut Context, arguments: &[Argument]) -> Outcome {
        let mut operands = Vec::with_capacity(arguments.len());
        for (value, at) in &arguments[..2] {
            operands.push(Operand::Register(self.register(value).map_err(|cause| at.error(cause))?));
        }
        operands.extend(arguments[2..].iter().map(|argument| byte(context, argument)));
        self.emit(Opcode::VDraw, &operands);
        Ok(())
    }
}
