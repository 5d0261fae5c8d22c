//! Translates the instructions that are not jumps.

use std::mem::offset_of;

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::{I32, I64};
use cartwheel_jit::codegen::ir::{Endianness, InstBuilder, MemFlagsData, Value};

use super::cells::{CHECKED, word_pointer};
use super::compiled::{Shape, draw_line, draw_rect};
use super::flow::Translator;
use crate::instruction::{Instruction, Opcode, Operand};
use crate::machine::interpreter::Core;
use crate::machine::screen::OPAQUE;

const COLOUR: i32 = offset_of!(Core, screen.colour) as i32;
/// Red is a pixel's first byte, and a colour's lowest.
const PIXEL: MemFlagsData = CHECKED.with_endianness(Endianness::Little);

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
            Opcode::Line => return self.shape(draw_line, [a, b, c, d]),
            Opcode::Rect => return self.shape(draw_rect, [a, b, c, d]),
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

    fn set_colour(&mut self, parts: [Value; 3]) {
        let mut colour = self.builder.ins().iconst(I32, i64::from(OPAQUE));
        for (part, shift) in parts.into_iter().zip([0, 8, 16]) {
            let byte = self.builder.ins().band_imm_u(part, 255);
            let placed = self.builder.ins().ishl_imm_u(byte, shift);
            colour = self.builder.ins().bor(colour, placed);
        }
        self.builder.ins().store(PIXEL, colour, self.core, COLOUR);
        self.colour = Some(colour);
    }

    fn pixel_pointer(&mut self, x: Value, y: Value) -> Value {
        let row = self.builder.ins().imul_imm_u(y, i64::from(self.image.meta.width));
        let index = self.builder.ins().iadd(row, x);
        word_pointer(self.builder, self.pixels, index)
    }

    fn point(&mut self, x: Value, y: Value) {
        let colour = self.colour.unwrap_or_else(|| self.builder.ins().load(I32, PIXEL, self.core, COLOUR));
        // Storing now frees the registers of values that would otherwise wait across the branches.
        self.cells.flush(self.builder);
        let done = self.builder.create_block();
        for (position, size) in [(x, self.image.meta.width), (y, self.image.meta.height)] {
            let (is_inside, onward) = (self.is_below(position, size), self.builder.create_block());
            self.builder.ins().brif(is_inside, onward, &[], done, &[]);
            self.builder.switch_to_block(onward);
        }
        let pointer = self.pixel_pointer(x, y);
        self.builder.ins().store(PIXEL, colour, pointer, 0);
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    fn pixel(&mut self, x: Value, y: Value) -> Value {
        for (position, size) in [(x, self.image.meta.width), (y, self.image.meta.height)] {
            let is_inside = self.is_below(position, size);
            self.require(is_inside);
        }
        let pointer = self.pixel_pointer(x, y);
        let pixel = self.builder.ins().load(I32, PIXEL, pointer, 0);
        self.builder.ins().band_imm_u(pixel, i64::from(!OPAQUE))
    }

    fn shape(&mut self, draw: Shape, [a, b, c, d]: [Value; 4]) {
        // Reading cells again is cheaper than saving registers across the call.
        self.cells.flush(self.builder);
        self.forget();
        let helper = self.builder.ins().iconst(I64, (draw as *const ()).expose_provenance() as i64);
        let call = self.builder.ins().call_indirect(self.shape, helper, &[self.core, a, b, c, d]);
        self.count_instruction();
        self.charge(self.builder.inst_results(call)[0]);
    }
}
