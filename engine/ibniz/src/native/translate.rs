//! Writes the function for one window. Its jumps, loops and exits are in [`super::control`].

use std::collections::BTreeMap;
use std::mem::offset_of;
use std::ops::Range;

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::{I32, I64};
use cartwheel_jit::codegen::ir::{Block, InstBuilder, Type, Value};
use cartwheel_jit::codegen::isa::CallConv;
use cartwheel_jit::frontend::{FunctionBuilder, Variable};

use super::arithmetic::{Emitter, TRUSTED, Word};
use super::layout::{Layout, never_falls_through};
use super::stacks::{Stack, Storage};
use super::window::{self, Frame, Variant};
use crate::arithmetic::Binary;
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
    let entries = layout.places().map(|at| at as u32).filter(|&at| layout.is_entry(at));
    let entries = entries.map(|at| (at, builder.create_block())).collect();

    let context = variant.context();
    let storage =
        Storage::new(Stack::new(context.stack(), stack, memory), Stack::new(context.returns(), returns, memory));
    let emit = Emitter { builder, pointer, convention };
    let mut translator = Translator { emit, storage, program, layout, variant, frame, fuel, entries, dispatch, exit };

    translator.prologue();
    layout.ranges.iter().for_each(|range| translator.body(range.clone()));
    translator.dispatcher();
    translator.epilogue();
}

pub(super) struct Translator<'a, 'f> {
    pub emit: Emitter<'a, 'f>,
    pub storage: Storage,
    pub program: &'a Program,
    pub layout: &'a Layout,
    pub variant: Variant,
    pub frame: Value,
    pub fuel: Variable,
    /// The block of each instruction that is an entry.
    pub entries: BTreeMap<u32, Block>,
    /// Takes any word, and goes where a jump to it does.
    pub dispatch: Block,
    /// Takes the next instruction, and returns.
    pub exit: Block,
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
        self.jump(next, &[]);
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

    fn body(&mut self, range: Range<usize>) {
        let (mut start, mut is_open) = (range.start, false);
        while start < range.end {
            if let Some(&block) = self.entries.get(&(start as u32)) {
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
                self.skip_on_zero(condition, otherwise);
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
                self.jump(place, &[]);
            }
            Op::Define(end) => {
                let (address, place) = (stack.pop(emit), emit.constant(next));
                self.storage.store(emit, address, place);
                self.go_to(end);
            }
            Op::Return => {
                let place = returns.pop(emit);
                self.jump(place, &self.layout.likely_callers(self.program, at));
            }
            Op::Visit => {
                let address = stack.pop(emit);
                returns.push(emit.constant(next));
                let place = self.storage.load(emit, address);
                self.jump(place, self.layout.likely_subroutine(self.program, at).as_slice());
            }

            Op::EndPass => self.end_pass(),
            Op::WhereAmI => self.push_loop_variables(),
            Op::Terminate | Op::Nothing => {}
        }
    }

    /// A word of the [`Frame`].
    pub(super) fn field(&mut self, offset: usize) -> Word {
        self.emit.builder.ins().load(I32, TRUSTED, self.frame, offset as i32).into()
    }
}

fn pop_swapped(stack: &mut Stack, emit: &mut Emitter) -> Word {
    let word = stack.pop(emit);
    emit.swap_halves(word)
}
