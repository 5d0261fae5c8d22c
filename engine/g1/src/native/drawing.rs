//! Translates the instructions that draw.
//!
//! Games draw sprites as thousands of tiny rectangles, for which a call would cost more than the pixels. So one that
//! is small and wholly on the screen is stored in place, and only the others go to [`Screen`](crate::machine::screen).

use std::mem::offset_of;

use cartwheel_jit::codegen::ir::types::{I32, I32X4, I64};
use cartwheel_jit::codegen::ir::{Block, Endianness, InstBuilder, MemFlagsData, Value};

use super::cells::{CHECKED, word_pointer};
use super::compiled::{Shape, draw_line, draw_rect};
use super::flow::Translator;
use crate::instruction::{Instruction, Operand};
use crate::machine::interpreter::Core;
use crate::machine::screen::{OPAQUE, PIXELS_A_UNIT};

const COLOUR: i32 = offset_of!(Core, screen.colour) as i32;
/// Red is a pixel's first byte, and a colour's lowest.
const PIXEL: MemFlagsData = CHECKED.with_endianness(Endianness::Little);
/// Four pixels, which need not lie at a multiple of their size.
const FOUR_PIXELS: MemFlagsData = MemFlagsData::new().with_notrap().with_endianness(Endianness::Little);

/// The longest side of a rectangle of known size that is stored in place. Each of its rows is one unit of work.
const LONGEST_SIDE: u32 = 8;
/// The longest row of unknown length that is stored in place.
const LONGEST_RUN: u32 = 8;
const _: () = assert!(LONGEST_SIDE as usize <= PIXELS_A_UNIT && LONGEST_RUN as usize <= PIXELS_A_UNIT);

impl Translator<'_, '_> {
    pub fn set_colour(&mut self, parts: [Value; 3]) {
        let mut colour = self.builder.ins().iconst(I32, i64::from(OPAQUE));
        for (part, shift) in parts.into_iter().zip([0, 8, 16]) {
            let byte = self.builder.ins().band_imm_u(part, 255);
            let placed = self.builder.ins().ishl_imm_u(byte, shift);
            colour = self.builder.ins().bor(colour, placed);
        }
        self.builder.ins().store(PIXEL, colour, self.core, COLOUR);
        self.colour = Some(colour);
    }

    fn drawing_colour(&mut self) -> Value {
        self.colour.unwrap_or_else(|| self.builder.ins().load(I32, PIXEL, self.core, COLOUR))
    }

    fn pixel_pointer(&mut self, x: Value, y: Value) -> Value {
        let row = self.builder.ins().imul_imm_u(y, i64::from(self.image.meta.width));
        let index = self.builder.ins().iadd(row, x);
        word_pointer(self.builder, self.pixels, index)
    }

    /// Goes on if `value` is from 0 to just under `bound`, and else to `otherwise`.
    fn only_below(&mut self, value: Value, bound: u32, otherwise: Block) {
        let (is_below, onward) = (self.is_below(value, bound), self.builder.create_block());
        self.builder.ins().brif(is_below, onward, &[], otherwise, &[]);
        self.builder.switch_to_block(onward);
    }

    pub fn point(&mut self, x: Value, y: Value) {
        let colour = self.drawing_colour();
        // Storing now frees the registers of values that would otherwise wait across the branches.
        self.cells.flush(self.builder);

        let done = self.builder.create_block();
        self.only_below(x, self.image.meta.width, done);
        self.only_below(y, self.image.meta.height, done);
        let pointer = self.pixel_pointer(x, y);
        self.builder.ins().store(PIXEL, colour, pointer, 0);
        self.builder.ins().jump(done, &[]);
        self.builder.switch_to_block(done);
    }

    /// `getp`
    pub fn pixel(&mut self, x: Value, y: Value) -> Value {
        for (position, size) in [(x, self.image.meta.width), (y, self.image.meta.height)] {
            let is_inside = self.is_below(position, size);
            self.require(is_inside);
        }
        let pointer = self.pixel_pointer(x, y);
        let pixel = self.builder.ins().load(I32, PIXEL, pointer, 0);
        self.builder.ins().band_imm_u(pixel, i64::from(!OPAQUE))
    }

    pub fn line(&mut self, operands: [Value; 4]) {
        self.cells.flush(self.builder);
        let work = self.call(draw_line, operands);
        self.end_shape(work);
    }

    pub fn rect(&mut self, instruction: &Instruction, operands: [Value; 4]) {
        self.cells.flush(self.builder);
        let kept = self.cells.set_aside(self.builder, instruction.operands());
        let [by_call, done] = [(); 2].map(|()| self.builder.create_block());
        let work = self.builder.append_block_param(done, I32);

        let screen = self.image.meta;
        let small = |side: Operand, room: u32| match side {
            Operand::Literal(side @ 1..) => Some(side as u32).filter(|&side| side <= LONGEST_SIDE.min(room)),
            _ => None,
        };
        let [_, _, width, height] = instruction.slots;
        let rows = match (width, height, small(width, screen.width).zip(small(height, screen.height))) {
            (_, _, Some(size)) => Some(self.fill_block(operands, size, by_call)),
            (Operand::Cell(_), Operand::Cell(_) | Operand::Literal(1), _) => Some(self.fill_run(operands, by_call)),
            _ => None,
        };
        match rows {
            Some(rows) => {
                let rows = self.builder.ins().iconst(I32, i64::from(rows));
                self.builder.ins().jump(done, &[rows.into()])
            }
            None => self.builder.ins().jump(by_call, &[]),
        };

        // Reading cells again is cheaper than saving registers across the call.
        self.builder.switch_to_block(by_call);
        let called_work = self.call(draw_rect, operands);
        self.cells.load_into(self.builder, &kept);
        self.builder.ins().jump(done, &[called_work.into()]);

        self.builder.switch_to_block(done);
        self.end_shape(work);
        self.cells.take_back(self.builder, &kept);
    }

    /// Fills a rectangle of a known, small size if it is wholly on the screen. Gives its rows.
    fn fill_block(&mut self, [x, y, ..]: [Value; 4], (width, height): (u32, u32), otherwise: Block) -> u32 {
        let screen = self.image.meta;
        self.only_below(x, screen.width - width + 1, otherwise);
        self.only_below(y, screen.height - height + 1, otherwise);

        let (colour, corner) = (self.drawing_colour(), self.pixel_pointer(x, y));
        let (value, flags, step) = match width {
            4.. => (self.builder.ins().splat(I32X4, colour), FOUR_PIXELS, 4),
            _ => (colour, PIXEL, 1),
        };
        for row in 0..height {
            // The last store of a row may overlap the one before.
            for column in (0..width).step_by(step as usize).map(|column| column.min(width - step)) {
                self.builder.ins().store(flags, value, corner, 4 * (row * screen.width + column) as i32);
            }
        }
        height
    }

    /// Fills a rectangle if it is one short row that is wholly on the screen. Gives its rows.
    fn fill_run(&mut self, [x, y, width, height]: [Value; 4], otherwise: Block) -> u32 {
        let (last, last_row) = (self.builder.ins().iadd_imm_s(width, -1), self.builder.ins().iadd_imm_s(height, -1));
        let right = self.builder.ins().iadd(x, last);
        let screen = self.image.meta;
        for (value, bound) in
            [(last_row, 1), (last, LONGEST_RUN), (x, screen.width), (right, screen.width), (y, screen.height)]
        {
            self.only_below(value, bound, otherwise);
        }

        // A sprite's runs vary too much for a branch on their length to be predicted. Eight stores, at 0, 1/4, 3/8
        // and 1/2 of the way from either end, cover every length.
        let (colour, first) = (self.drawing_colour(), self.pixel_pointer(x, y));
        let last = self.builder.ins().uextend(I64, last);
        for eighths in [0, 2, 3, 4] {
            let scaled = self.builder.ins().imul_imm_u(last, eighths);
            let from_left = self.builder.ins().ushr_imm_u(scaled, 3);
            let from_right = self.builder.ins().isub(last, from_left);
            for column in [from_left, from_right] {
                let offset = self.builder.ins().ishl_imm_u(column, 2);
                let pointer = self.builder.ins().iadd(first, offset);
                self.builder.ins().store(PIXEL, colour, pointer, 0);
            }
        }
        1
    }

    /// Gives the work done.
    fn call(&mut self, draw: Shape, [a, b, c, d]: [Value; 4]) -> Value {
        let helper = self.builder.ins().iconst(I64, (draw as *const ()).expose_provenance() as i64);
        let call = self.builder.ins().call_indirect(self.shape, helper, &[self.core, a, b, c, d]);
        self.builder.inst_results(call)[0]
    }

    fn end_shape(&mut self, work: Value) {
        self.forget();
        self.count_instruction();
        self.charge(work);
    }
}
