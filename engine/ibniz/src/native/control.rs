//! Writes a window's jumps, loops and exits.

use std::mem::offset_of;
use std::ops::Range;

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, Value};

use super::arithmetic::{TRUSTED, Word};
use super::layout::{likely_start_of_loop, may_be_long};
use super::translate::Translator;
use super::window::{BETWEEN_PASSES, Frame, Variant};
use crate::arithmetic::{Binary, ONE};
use crate::cpu::PAGE_WORDS;
use crate::gates::Gates;
use crate::program::Op;

/// A computed jump is compared with this many likely places at most, before it goes through the table.
const MAX_GUESSES: usize = 4;

impl Translator<'_, '_> {
    /// Fills the block that takes any word and goes where a jump to it does.
    pub(super) fn dispatcher(&mut self) {
        let builder = &mut *self.emit.builder;
        let [wrap, look_up] = [(); 2].map(|()| builder.create_block());
        let (word, length) = (builder.block_params(self.dispatch)[0], self.program.code.len() as i64);
        builder.switch_to_block(self.dispatch);
        let is_place = builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, word, length);
        builder.ins().brif(is_place, look_up, &[], wrap, &[]);

        builder.switch_to_block(wrap);
        builder.set_cold_block(wrap);
        let place = builder.ins().urem_imm_u(word, length);
        builder.ins().jump(self.dispatch, &[place.into()]);

        builder.switch_to_block(look_up);
        for range in &self.layout.ranges {
            self.jump_within(range.clone(), word);
        }
        self.emit.builder.ins().jump(self.exit, &[word.into()]);
    }

    /// Jumps to a place if it is an entry in the range, and otherwise goes on.
    fn jump_within(&mut self, range: Range<usize>, place: Value) {
        let builder = &mut *self.emit.builder;
        let elsewhere = builder.create_block();
        let index = builder.ins().iadd_imm_s(place, -(range.start as i64));

        let mut call = |block| builder.func.dfg.block_call(block, &[]);
        let targets: Vec<_> = range.map(|at| call(*self.entries.get(&(at as u32)).unwrap_or(&elsewhere))).collect();
        let table = JumpTableData::new(call(elsewhere), &targets);
        let table = builder.create_jump_table(table);

        builder.ins().br_table(index, table);
        builder.switch_to_block(elsewhere);
    }

    /// `?`.
    pub(super) fn skip_on_zero(&mut self, condition: Word, otherwise: u32) {
        self.storage.write_back(&mut self.emit);
        let (block, arguments) = self.route(otherwise);
        let then = self.emit.builder.create_block();
        self.emit.builder.ins().brif(condition.value, then, &[], block, &arguments);
        self.continue_in(then);
    }

    /// Goes back to the place on the return stack, or on 0 drops `words` of that stack.
    pub(super) fn repeat(&mut self, at: usize, condition: Word, words: u32) {
        let place = self.storage.returns.get(&mut self.emit, 0).value;
        self.storage.write_back(&mut self.emit);
        let [again, done] = [(); 2].map(|()| self.emit.builder.create_block());
        self.emit.builder.ins().brif(condition.value, again, &[], done, &[]);
        self.continue_in(again);

        let likely = likely_start_of_loop(self.program, at);
        let is_likely = self.emit.builder.ins().icmp_imm_u(IntCC::Equal, place, i64::from(likely.unwrap_or(0)));
        let as_likely = self.emit.builder.create_block();
        self.emit.builder.ins().brif(is_likely, as_likely, &[], self.dispatch, &[place.into()]);
        self.continue_in(as_likely);

        if let Some(start) =
            likely.filter(|&start| self.program.code[at] == Op::Loop && may_be_long(self.program, start))
        {
            let gate = self.field(offset_of!(Frame, gates) + Gates::index(start) * size_of::<u32>());
            let passes = self.emit.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, condition.value, gate.value);
            self.stay_if(passes, start);
        }
        let (block, arguments) = self.route(likely.unwrap_or(0));
        self.emit.builder.ins().jump(block, &arguments);

        self.continue_in(done);
        self.storage.returns.drop(words);
    }

    /// Counts the pass, and begins the next if all allows it.
    pub(super) fn end_pass(&mut self) {
        let passes = self.field(offset_of!(Frame, passes));
        let passes = self.emit.with(passes, Binary::Subtract, 1).value;
        self.emit.builder.ins().store(TRUSTED, passes, self.frame, offset_of!(Frame, passes) as i32);

        self.leave_unless(passes, BETWEEN_PASSES);
        let fuel = self.emit.builder.use_var(self.fuel);
        self.leave_unless(fuel, BETWEEN_PASSES);
        self.leave_if_flipping(BETWEEN_PASSES);

        self.push_loop_variables();
        self.go_to(self.program.entry(self.variant.context()));
    }

    pub(super) fn leave_if_flipping(&mut self, next: u32) {
        if self.variant == Variant::Audio {
            return;
        }
        let pointer = self.storage.stack.pointer(&mut self.emit);
        let stays = if self.variant == Variant::VideoT {
            self.emit.with(pointer, Binary::And, PAGE_WORDS as i32 - 1)
        } else {
            let showing = self.field(offset_of!(Frame, showing_page));
            let showing = self.emit.shift_left(showing, 16);
            let difference = self.emit.binary(Binary::Xor, pointer, showing);
            self.emit.with(difference, Binary::And, PAGE_WORDS as i32)
        };
        self.leave_unless(stays.value, next);
    }

    pub(super) fn push_loop_variables(&mut self) {
        let time = self.field(offset_of!(Frame, time));
        let (emit, stack) = (&mut self.emit, &mut self.storage.stack);
        let (pointer, time) = (stack.pointer(emit), emit.shift_left(time, 16));
        let pixel = emit.with(pointer, Binary::And, PAGE_WORDS as i32 - 1);

        match self.variant {
            Variant::Audio => {
                let sample = emit.with(pointer, Binary::Add, 1);
                stack.push(emit.shift_left(sample, 6));
            }
            Variant::VideoT => stack.push(emit.binary(Binary::Or, time, pixel)),
            Variant::VideoTyx => {
                stack.push(time);
                for (position, bits) in [(pixel, 1), (emit.with(pointer, Binary::And, 255), 9)] {
                    let scaled = emit.shift_left(position, bits);
                    stack.push(emit.with(scaled, Binary::Subtract, ONE));
                }
            }
        }
    }

    /// Returns, with `next` as the next instruction, if the condition is 0.
    pub(super) fn leave_unless(&mut self, condition: Value, next: u32) {
        self.storage.write_back(&mut self.emit);
        self.stay_if(condition, next);
    }

    /// The same where everything is written back already.
    fn stay_if(&mut self, condition: Value, next: u32) {
        let (next, stay) = (self.emit.constant(next as i32).value, self.emit.builder.create_block());
        self.emit.builder.ins().brif(condition, stay, &[], self.exit, &[next.into()]);
        self.continue_in(stay);
    }

    /// Goes on in a block that only the branch just written leads to.
    fn continue_in(&mut self, block: Block) {
        self.emit.builder.seal_block(block);
        self.emit.builder.switch_to_block(block);
    }

    /// Jumps to any word, most quickly if it is one of a few `likely` places.
    pub(super) fn jump(&mut self, word: Word, likely: &[u32]) {
        if let Some(word) = word.known {
            return self.go_to(self.program.place(word));
        }
        self.storage.write_back(&mut self.emit);

        for &place in likely.iter().filter(|_| likely.len() <= MAX_GUESSES) {
            let ((block, arguments), otherwise) = (self.route(place), self.emit.builder.create_block());
            let is_there = self.emit.builder.ins().icmp_imm_u(IntCC::Equal, word.value, i64::from(place));
            self.emit.builder.ins().brif(is_there, block, &arguments, otherwise, &[]);
            self.continue_in(otherwise);
        }
        self.emit.builder.ins().jump(self.dispatch, &[word.value.into()]);
    }

    pub(super) fn go_to(&mut self, place: u32) {
        self.storage.write_back(&mut self.emit);
        let (block, arguments) = self.route(place);
        self.emit.builder.ins().jump(block, &arguments);
    }

    /// The block that leads to an instruction, and its arguments.
    fn route(&mut self, place: u32) -> (Block, Vec<BlockArg>) {
        match self.entries.get(&place) {
            Some(&block) => (block, Vec::new()),
            None => (self.exit, vec![self.emit.constant(place as i32).value.into()]),
        }
    }
}
