//! Chooses the step for an instruction.

use super::step::{Kind, Reciprocal, Step};
use crate::instruction::Operand::{Cell, Literal};
use crate::instruction::{Instruction, Opcode, Operand};
use crate::program::Image;

/// The step that begins at an instruction.
pub(super) fn step(image: &Image, index: usize) -> Step {
    let instruction = &image.code[index];
    let [first, a, b, _] = instruction.slots;
    let step = match first {
        _ if !instruction.opcode.stores() => without_destination(instruction),
        Literal(to) => with_destination(instruction, to),
        Cell(pointer) => through_pointer(instruction.opcode, pointer, a, b),
    };

    let step = step.unwrap_or(Step::INTERPRET);
    joined_to_jump(step, image.code.get(index + 1)).unwrap_or(step)
}

/// A step that keeps its operands' kinds, to look at when it runs.
fn mixed(kind: Kind, slots: [Operand; 4]) -> Step {
    let bit = |(position, slot): (usize, &Operand)| u8::from(matches!(slot, Literal(_))) << position;
    let operands = slots.map(|(Literal(number) | Cell(number))| number);
    Step { literals: slots.iter().enumerate().map(bit).sum(), ..Step::new(kind, operands) }
}

fn without_destination(instruction: &Instruction) -> Option<Step> {
    let jump = |kind, target: i32, condition| Step { extra: target as u32, ..Step::new(kind, [0, condition, 0, 0]) };
    Some(match (instruction.opcode, instruction.slots) {
        (Opcode::Jmp, [_, Literal(0), ..]) => return None,
        (Opcode::Jmp, [Literal(target), Literal(_), ..]) => jump(Kind::Jump, target, 0),
        (Opcode::Jmp, [Literal(target), Cell(condition), ..]) => jump(Kind::JumpIf, target, condition),
        (Opcode::Jmp, [Cell(way_back), Literal(_), ..]) => Step::new(Kind::Return, [way_back, 0, 0, 0]),

        (Opcode::Color, [Cell(red), Cell(green), Cell(blue), _]) => Step::new(Kind::Colour, [red, green, blue, 0]),
        (Opcode::Point, [Cell(x), Cell(y), ..]) => Step::new(Kind::Point, [x, y, 0, 0]),
        (Opcode::Color, slots) => mixed(Kind::MixedColour, slots),
        (Opcode::Point, slots) => mixed(Kind::MixedPoint, slots),
        (Opcode::Rect, slots) => mixed(Kind::MixedRect, slots),
        _ => return None,
    })
}

fn through_pointer(opcode: Opcode, pointer: i32, a: Operand, b: Operand) -> Option<Step> {
    Some(match (opcode, a, b) {
        (Opcode::Mov, Cell(a), _) => Step::new(Kind::Store, [pointer, a, 0, 0]),
        (Opcode::Mov, Literal(a), _) => Step::new(Kind::StoreLiteral, [pointer, a, 0, 0]),
        (Opcode::Add, ..) => mixed(Kind::StoreSum, [Cell(pointer), a, b, Literal(0)]),
        (Opcode::Sub, _, Literal(b)) => {
            mixed(Kind::StoreSum, [Cell(pointer), a, Literal(b.wrapping_neg()), Literal(0)])
        }
        _ => return None,
    })
}

fn with_destination(instruction: &Instruction, to: i32) -> Option<Step> {
    let step = |kind, a, b| Step::new(kind, [to, a, b, 0]);
    let within = |cell, low: i32, high: i32| Step::new(Kind::Within, [to, cell, low, high.wrapping_sub(low)]);
    let by_reciprocal = |kind, cell, divisor: i32| {
        let Reciprocal { factor, shift } = Reciprocal::of(divisor);
        Step { extra: divisor as u32, ..Step::new(kind, [to, cell, factor as i32, shift as i32]) }
    };

    Some(match (instruction.opcode, instruction.slots[1], instruction.slots[2]) {
        (Opcode::Mov, Literal(a), _) => step(Kind::Set, a, 0),
        (Opcode::Mov, Cell(a), _) | (Opcode::Movp, Literal(a), _) => step(Kind::Copy, a, 0),
        (Opcode::Movp, Cell(a), _) => step(Kind::Load, a, 0),

        (Opcode::Add, Cell(a), Cell(b)) => step(Kind::Add, a, b),
        (Opcode::Add, Cell(a), Literal(b)) | (Opcode::Add, Literal(b), Cell(a)) => step(Kind::AddLiteral, a, b),
        (Opcode::Add, Literal(a), Literal(b)) => step(Kind::Set, a.wrapping_add(b), 0),
        (Opcode::Sub, Cell(a), Cell(b)) => step(Kind::Subtract, a, b),
        (Opcode::Sub, Cell(a), Literal(b)) => step(Kind::AddLiteral, a, b.wrapping_neg()),
        (Opcode::Sub, Literal(a), Cell(b)) => step(Kind::SubtractFrom, a, b),
        (Opcode::Mul, Cell(a), Cell(b)) => step(Kind::Multiply, a, b),
        (Opcode::Mul, Cell(a), Literal(b)) | (Opcode::Mul, Literal(b), Cell(a)) => step(Kind::MultiplyLiteral, a, b),

        (Opcode::Div, Cell(a), Literal(b @ 2..)) => by_reciprocal(Kind::DivideLiteral, a, b),
        (Opcode::Div, ..) => mixed(Kind::Divide, instruction.slots),
        (Opcode::Mod, Cell(a), Literal(b @ 1..)) if b.count_ones() == 1 => step(Kind::Mask, a, b - 1),
        (Opcode::Mod, Cell(a), Literal(b @ 2..)) => by_reciprocal(Kind::ModuloLiteral, a, b),
        (Opcode::Mod, ..) => mixed(Kind::Modulo, instruction.slots),

        (Opcode::Less, Cell(a), Cell(b)) => step(Kind::Less, a, b),
        (Opcode::Less, Cell(a), Literal(b)) => within(a, i32::MIN, b.checked_sub(1)?),
        (Opcode::Less, Literal(a), Cell(b)) => within(b, a.checked_add(1)?, i32::MAX),
        (Opcode::Equal, Cell(a), Cell(b)) => step(Kind::Equal, a, b),
        (Opcode::Equal, Cell(a), Literal(b)) | (Opcode::Equal, Literal(b), Cell(a)) => within(a, b, b),
        (Opcode::Not, Cell(a), _) => within(a, 0, 0),
        _ => return None,
    })
}

/// A comparison with the `jmp` that tests it, if that is what follows.
fn joined_to_jump(comparison: Step, next: Option<&Instruction>) -> Option<Step> {
    let kind = match comparison.kind {
        Kind::Less => Kind::JumpIfLess,
        Kind::Equal => Kind::JumpIfEqual,
        Kind::Within => Kind::JumpIfWithin,
        _ => return None,
    };
    let target = next.filter(|jump| jump.slots[1] == Cell(comparison.operands[0]))?.target()?;
    Some(Step { kind, extra: target as u32, ..comparison })
}
