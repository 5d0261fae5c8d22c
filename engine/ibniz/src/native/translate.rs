//! Writes the function for one window.

use std::mem::offset_of;

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::{I32, I64};
use cartwheel_jit::codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, Type, Value};
use cartwheel_jit::codegen::isa::CallConv;
use cartwheel_jit::frontend::{FunctionBuilder, Variable};

use super::arithmetic::{Emitter, TRUSTED, Word};
use super::layout::{Layout, never_falls_through};
use super::stacks::{Stack, Storage};
use super::window::{self, BETWEEN_PASSES, Frame, Variant};
use crate::arithmetic::{Binary, ONE};
use crate::cpu::PAGE_WORDS;
use crate::program::{Op, Program};

/// Writes a function of memory and a [`Frame`].
pub fn translate(
    builder: &mut FunctionBuilder,
    program: &Program,
    layout: &Layout,
    variant: Variant,
    (pointer, convention): (Type, CallConv),
) {
    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    let [memory, frame] = [0, 1].map(|index| builder.block_params(start)[index]);
    let [fuel, stack, returns] = [I64, I32, I32].map(|kind| builder.declare_var(kind));
    let [dispatch, exit] = [(); 2].map(|()| {
        let block = builder.create_block();
        builder.append_block_param(block, I32);
        block
    });
    let entries = layout.range.clone().map(|at| layout.is_entry(at as u32).then(|| builder.create_block())).collect();
    let context = variant.context();
    let storage =
        Storage::new(Stack::new(context.stack(), stack, memory), Stack::new(context.returns(), returns, memory));
    let emit = Emitter { builder, pointer, convention };
    let mut translator = Translator { emit, storage, program, layout, variant, frame, fuel, entries, dispatch, exit };
    translator.prologue();
    translator.body();
    translator.dispatcher();
    translator.epilogue();
}

struct Translator<'a, 'f> {
    emit: Emitter<'a, 'f>,
    storage: Storage,
    program: &'a Program,
    layout: &'a Layout,
    variant: Variant,
    frame: Value,
    fuel: Variable,
    /// For each instruction that is an entry, its block.
    entries: Vec<Option<Block>>,
    /// Takes any word, and goes where a jump to it does.
    dispatch: Block,
    /// Takes the next instruction, and returns.
    exit: Block,
}

impl Translator<'_, '_> {
    /// What lives in variables while the function runs, and where in the frame.
    fn registers(&self) -> [(Variable, Type, usize); 3] {
        [
            (self.fuel, I64, offset_of!(Frame, fuel)),
            (self.storage.stack.variable, I32, offset_of!(Frame, stack)),
            (self.storage.returns.variable, I32, offset_of!(Frame, returns)),
        ]
    }

    fn prologue(&mut self) {
        for (variable, kind, offset) in self.registers() {
            let value = self.emit.builder.ins().load(kind, TRUSTED, self.frame, offset as i32);
            self.emit.builder.def_var(variable, value);
        }
        let next = self.field(offset_of!(Frame, next));
        self.jump(next);
    }

    fn epilogue(&mut self) {
        self.emit.builder.switch_to_block(self.exit);
        self.emit.builder.set_cold_block(self.exit);
        let next = self.emit.builder.block_params(self.exit)[0];
        self.emit.builder.ins().store(TRUSTED, next, self.frame, offset_of!(Frame, next) as i32);
        for (variable, _, offset) in self.registers() {
            let value = self.emit.builder.use_var(variable);
            self.emit.builder.ins().store(TRUSTED, value, self.frame, offset as i32);
        }
        self.emit.builder.ins().return_(&[]);
    }

    fn dispatcher(&mut self) {
        let builder = &mut *self.emit.builder;
        let [wrap, look_up, elsewhere] = [(); 3].map(|()| builder.create_block());
        let (word, length) = (builder.block_params(self.dispatch)[0], self.program.code.len() as i64);
        builder.switch_to_block(self.dispatch);
        let is_place = builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, word, length);
        builder.ins().brif(is_place, look_up, &[], wrap, &[]);

        builder.switch_to_block(wrap);
        builder.set_cold_block(wrap);
        let place = builder.ins().urem_imm_u(word, length);
        builder.ins().jump(self.dispatch, &[place.into()]);

        builder.switch_to_block(look_up);
        let index = builder.ins().iadd_imm_s(word, -(self.layout.range.start as i64));
        let mut call = |block| builder.func.dfg.block_call(block, &[]);
        let targets: Vec<_> = self.entries.iter().map(|entry| call(entry.unwrap_or(elsewhere))).collect();
        let table = JumpTableData::new(call(elsewhere), &targets);
        let table = builder.create_jump_table(table);
        builder.ins().br_table(index, table);

        builder.switch_to_block(elsewhere);
        builder.ins().jump(self.exit, &[word.into()]);
    }

    fn body(&mut self) {
        let (mut start, mut is_open) = (self.layout.range.start, false);
        while start < self.layout.range.end {
            if let Some(block) = self.entry(start as u32) {
                if is_open {
                    self.go_to(start as u32);
                }
                self.emit.builder.switch_to_block(block);
                self.storage.enter();
            }
            let run = self.layout.run_from(self.program, start);
            let end = run[run.len() - 1] + 1;
            if self.program.code[start] == Op::Terminate {
                self.storage.write_back(&mut self.emit);
                let place = self.emit.constant(start as i32).value;
                self.emit.builder.ins().jump(self.exit, &[place.into()]);
            } else {
                self.begin_run(start, run.len());
                run.into_iter().for_each(|at| self.instruction(at));
            }
            (start, is_open) = (end, !never_falls_through(self.program.code[end - 1]));
        }
        if is_open {
            self.go_to(start as u32);
        }
    }

    /// Pays for a run of instructions, or leaves before it if it is one for the interpreter.
    fn begin_run(&mut self, start: usize, length: usize) {
        match self.program.code[start] {
            Op::WhereAmI => self.leave_if_flipping(start as u32),
            Op::UserInput => {
                let is_steady = self.field(offset_of!(Frame, input_is_steady));
                self.leave_unless(is_steady.value, start as u32);
            }
            _ => {}
        }
        let fuel = self.emit.builder.use_var(self.fuel);
        let suffices = self.emit.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, length as i64);
        self.leave_unless(suffices, start as u32);
        let left = self.emit.builder.ins().iadd_imm_s(fuel, -(length as i64));
        self.emit.builder.def_var(self.fuel, left);
    }

    fn instruction(&mut self, at: usize) {
        let (emit, Storage { stack, returns, .. }) = (&mut self.emit, &mut self.storage);
        let next = at as i32 + 1;
        match self.program.code[at] {
            Op::Literal(word) => stack.push(emit.constant(word)),
            Op::Unary(operation) => {
                let a = stack.pop(emit);
                stack.push(emit.unary(operation, a));
            }
            Op::Binary(operation) => {
                let (b, a) = (stack.pop(emit), stack.pop(emit));
                stack.push(emit.binary(operation, a, b));
            }
            Op::Dup => {
                let top = stack.get(emit, 0);
                stack.push(top);
            }
            Op::Pop => stack.drop(1),
            Op::Exchange => {
                let (b, a) = (stack.pop(emit), stack.pop(emit));
                [b, a].into_iter().for_each(|word| stack.push(word));
            }
            Op::Rotate => {
                let (c, b, a) = (stack.pop(emit), stack.pop(emit), stack.pop(emit));
                [b, c, a].into_iter().for_each(|word| stack.push(word));
            }
            Op::Pick => {
                let index = pop_swapped(stack, emit);
                let word = stack.pick(emit, index);
                stack.push(word);
            }
            Op::Bury => {
                let (index, word) = (pop_swapped(stack, emit), stack.pop(emit));
                stack.bury(emit, index, word);
            }
            Op::Here => {
                let pointer = stack.pointer(emit);
                let pointer = emit.with(pointer, Binary::Add, 1);
                let cell = emit.with(pointer, Binary::And, stack.ring.words as i32 - 1);
                let address = emit.with(cell, Binary::Add, stack.ring.base as i32);
                stack.push(emit.swap_halves(address));
            }
            Op::ToReturns => returns.push(pop_swapped(stack, emit)),
            Op::FromReturns => stack.push(pop_swapped(returns, emit)),
            Op::Load => {
                let address = stack.pop(emit);
                let word = self.storage.load(emit, address);
                self.storage.stack.push(word);
            }
            Op::Store => {
                let (address, word) = (stack.pop(emit), stack.pop(emit));
                self.storage.store(emit, address, word);
            }
            Op::GetData => {
                let count = stack.pop(emit).value;
                stack.push(emit.call(window::get_data as *const (), [self.frame, count]).into());
            }
            Op::UserInput => {
                let input = self.field(offset_of!(Frame, input));
                self.storage.stack.push(input);
            }
            Op::If(otherwise) => {
                let condition = stack.pop(emit);
                self.storage.write_back(emit);
                let (block, arguments) = self.route(otherwise);
                let then = self.emit.builder.create_block();
                self.emit.builder.ins().brif(condition.value, then, &[], block, &arguments);
                self.continue_in(then);
            }
            Op::Else(end) => self.go_to(end),
            Op::Times => {
                returns.push(pop_swapped(stack, emit));
                returns.push(emit.constant(next));
            }
            Op::Loop => {
                let count = returns.get(emit, 1);
                let count = emit.with(count, Binary::Subtract, 1);
                returns.set(1, count);
                if !self.layout.is_unrolled(at) {
                    self.repeat(at, count, 2);
                } else if count.known == Some(0) {
                    returns.drop(2);
                }
            }
            Op::Counter(down) => {
                let count = returns.get(emit, down);
                stack.push(emit.swap_halves(count));
            }
            Op::Do => returns.push(emit.constant(next)),
            Op::While => {
                let condition = stack.pop(emit);
                self.repeat(at, condition, 1);
            }
            Op::Jump => {
                let place = stack.pop(emit);
                self.jump(place);
            }
            Op::Define(end) => {
                let (address, place) = (stack.pop(emit), emit.constant(next));
                self.storage.store(emit, address, place);
                self.go_to(end);
            }
            Op::Return => {
                let place = returns.pop(emit);
                self.jump(place);
            }
            Op::Visit => {
                let address = stack.pop(emit);
                returns.push(emit.constant(next));
                let place = self.storage.load(emit, address);
                self.jump(place);
            }
            Op::EndPass => self.end_pass(),
            Op::WhereAmI => self.push_loop_variables(),
            Op::Terminate | Op::Nothing => {}
        }
    }

    /// Goes back to the place on the return stack, or on 0 drops `words` of that stack.
    fn repeat(&mut self, at: usize, condition: Word, words: u32) {
        let place = self.storage.returns.get(&mut self.emit, 0).value;
        self.storage.write_back(&mut self.emit);
        let [again, done] = [(); 2].map(|()| self.emit.builder.create_block());
        self.emit.builder.ins().brif(condition.value, again, &[], done, &[]);
        self.continue_in(again);
        let likely = self.layout.likely_start_of_loop(self.program, at).unwrap_or(0);
        let (block, arguments) = self.route(likely);
        let is_likely = self.emit.builder.ins().icmp_imm_u(IntCC::Equal, place, i64::from(likely));
        self.emit.builder.ins().brif(is_likely, block, &arguments, self.dispatch, &[place.into()]);
        self.continue_in(done);
        self.storage.returns.drop(words);
    }

    fn end_pass(&mut self) {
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

    fn leave_if_flipping(&mut self, next: u32) {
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

    fn push_loop_variables(&mut self) {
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

    fn leave_unless(&mut self, condition: Value, next: u32) {
        self.storage.write_back(&mut self.emit);
        let (next, stay) = (self.emit.constant(next as i32).value, self.emit.builder.create_block());
        self.emit.builder.ins().brif(condition, stay, &[], self.exit, &[next.into()]);
        self.continue_in(stay);
    }

    /// Goes on in a block that only the branch just written leads to.
    fn continue_in(&mut self, block: Block) {
        self.emit.builder.seal_block(block);
        self.emit.builder.switch_to_block(block);
    }

    fn jump(&mut self, word: Word) {
        if let Some(word) = word.known {
            return self.go_to(self.program.place(word));
        }
        self.storage.write_back(&mut self.emit);
        self.emit.builder.ins().jump(self.dispatch, &[word.value.into()]);
    }

    fn go_to(&mut self, place: u32) {
        self.storage.write_back(&mut self.emit);
        let (block, arguments) = self.route(place);
        self.emit.builder.ins().jump(block, &arguments);
    }

    /// The block that leads to an instruction, and its arguments.
    fn route(&mut self, place: u32) -> (Block, Vec<BlockArg>) {
        match self.entry(place) {
            Some(block) => (block, Vec::new()),
            None => (self.exit, vec![self.emit.constant(place as i32).value.into()]),
        }
    }

    fn entry(&self, place: u32) -> Option<Block> {
        *self.entries.get((place as usize).wrapping_sub(self.layout.range.start))?
    }

    fn field(&mut self, offset: usize) -> Word {
        self.emit.builder.ins().load(I32, TRUSTED, self.frame, offset as i32).into()
    }
}

fn pop_swapped(stack: &mut Stack, emit: &mut Emitter) -> Word {
    let word = stack.pop(emit);
    emit.swap_halves(word)
}
