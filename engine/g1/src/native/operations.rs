//! Translates the instructions that store a result.

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::I32;
use cartwheel_jit::codegen::ir::{InstBuilder, Value};

use super::flow::Translator;
use crate::instruction::{Instruction, Opcode, Operand};

impl Translator<'_, '_> {
    pub fn operand(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Literal(value) => self.builder.ins().iconst(I32, i64::from(value as u32)),
            Operand::Cell(cell) => self.cells.read(self.builder, cell),
        }
    }

    pub fn operation(&mut self, instruction: &Instruction) {
        let [a, b, c, d] = instruction.slots.map(|operand| self.operand(operand));
        match instruction.opcode {
            Opcode::Color => self.set_colour([a, b, c]),
            Opcode::Point => self.point(a, b),
            Opcode::Line => return self.line([a, b, c, d]),
            Opcode::Rect => return self.rect(instruction, [a, b, c, d]),
            _ => {
                let result = self.result(instruction, b, c);
                if let Operand::Literal(cell) = instruction.slots[0] {
                    self.cells.write(self.builder, cell, result);
                } else {
                    self.require_in_memory(a);
                    self.cells.write_at(self.builder, a, result);
                }
            }
        }
        self.count_instruction();
    }

    /// What an instruction with a destination stores there.
    fn result(&mut self, instruction: &Instruction, b: Value, c: Value) -> Value {
        match (instruction.opcode, instruction.slots[1], instruction.slots[2]) {
            (Opcode::Mov, ..) => b,
            (Opcode::Movp, Operand::Literal(cell), _) => self.cells.read(self.builder, cell),
            (Opcode::Movp, ..) => {
                self.require_in_memory(b);
                self.cells.read_at(self.builder, b)
            }
            (Opcode::Add, ..) => self.builder.ins().iadd(b, c),
            (Opcode::Sub, ..) => self.builder.ins().isub(b, c),
            (Opcode::Mul, ..) => self.builder.ins().imul(b, c),
            (Opcode::Div, _, divisor) => self.divide(b, c, divisor),
            (Opcode::Mod, _, divisor) => self.modulo(b, c, divisor),
            (Opcode::Less, ..) => self.compare(IntCC::SignedLessThan, b, c),
            // The slot that `not` leaves unused holds 0.
            (Opcode::Equal | Opcode::Not, ..) => self.compare(IntCC::Equal, b, c),
            (Opcode::Getp, ..) => self.pixel(b, c),
            (opcode, ..) => unreachable!("`{}` has no destination", opcode.mnemonic()),
        }
    }

    fn require_in_memory(&mut self, address: Value) {
        let is_inside = self.is_below(address, self.image.meta.memory);
        self.require(is_inside);
    }

    fn compare(&mut self, relation: IntCC, a: Value, b: Value) -> Value {
        let holds = self.builder.ins().icmp(relation, a, b);
        self.builder.ins().uextend(I32, holds)
    }

    fn divide(&mut self, a: Value, b: Value, divisor: Operand) -> Value {
        match divisor {
            Operand::Literal(-1) => self.builder.ins().ineg(a),
            Operand::Literal(_) => self.builder.ins().sdiv(a, b),
            Operand::Cell(_) => {
                self.require(b);
                // The lowest number divided by -1 would trap, so both signs are turned.
                let is_minus_one = self.builder.ins().icmp_imm_s(IntCC::Equal, b, -1);
                let [a, b] = [a, b].map(|value| {
                    let negated = self.builder.ins().ineg(value);
                    self.builder.ins().select(is_minus_one, negated, value)
                });
                self.builder.ins().sdiv(a, b)
            }
        }
    }

    fn modulo(&mut self, a: Value, b: Value, divisor: Operand) -> Value {
        match divisor {
            Operand::Literal(power @ 1..) if power.count_ones() == 1 => {
                return self.builder.ins().band_imm_u(a, i64::from(power - 1));
            }
            Operand::Literal(_) => {}
            Operand::Cell(_) => self.require(b),
        }
        // Unlike `sdiv`, `srem` traps only on 0.
        let rest = self.builder.ins().srem(a, b);
        // Negative exactly where the rest's sign is against the divisor's.
        let against = match divisor {
            Operand::Literal(1..) => rest,
            _ => {
                let is_negative = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, b, 0);
                let negated = self.builder.ins().ineg(rest);
                self.builder.ins().select(is_negative, negated, rest)
            }
        };
        let mask = self.builder.ins().sshr_imm_u(against, 31);
        let correction = self.builder.ins().band(mask, b);
        self.builder.ins().iadd(rest, correction)
    }
}
