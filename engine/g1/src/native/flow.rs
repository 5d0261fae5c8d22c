//! Translates a chunk's control flow: entries, jumps, fuel and the ways out.

use std::collections::BTreeMap;
use std::mem::offset_of;

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::{I32, I64};
use cartwheel_jit::codegen::ir::{Block, InstBuilder, JumpTableData, SigRef, Value};
use cartwheel_jit::frontend::{FunctionBuilder, Variable};

use super::cells::{CHECKED, Cells, word_pointer};
use super::plan::{Plan, falls_through, is_translated};
use crate::instruction::{Instruction, Opcode, Operand};
use crate::machine::interpreter::Core;
use crate::program::Image;

const FUEL: i32 = offset_of!(Core, fuel) as i32;

/// The blocks of a leader.
#[derive(Clone, Copy)]
struct Landing {
    body: Block,
    /// Where to go from outside the leader's loop, to load its registers first. Outside loops it is `body`.
    approach: Block,
}

pub(super) struct Translator<'a, 'f> {
    pub builder: &'a mut FunctionBuilder<'f>,
    pub image: &'a Image,
    pub cells: Cells,
    /// The addresses of the [`Core`] and of its pixels.
    pub core: Value,
    pub pixels: Value,
    /// The drawing colour, if it is at hand.
    pub colour: Option<Value>,
    /// The signature of the helpers that draw shapes.
    pub shape: SigRef,
    /// The instruction that is being translated.
    index: usize,
    plan: &'a Plan,
    landings: BTreeMap<usize, Landing>,
    /// The registers of each of the plan's loops.
    carried: Vec<Vec<(i32, Variable)>>,
    fuel: Variable,
    /// Instructions that have been passed but not yet taken off `fuel`.
    unpaid: i64,
    /// Takes an instruction index, and goes there if it is an entry and there is fuel.
    dispatch: Block,
    /// Takes an instruction index, and returns it.
    exit: Block,
}

/// Writes a function of the type `Function` in [`super::compiled`].
///
/// `entry_numbers` holds for each instruction its position among the plan's entries, or more than any.
pub(super) fn translate(
    builder: &mut FunctionBuilder,
    image: &Image,
    plan: &Plan,
    entry_numbers: &[u32],
    shape: SigRef,
) {
    let [first, dispatch, exit] = [(); 3].map(|()| builder.create_block());
    builder.append_block_params_for_function_params(first);
    builder.append_block_param(dispatch, I32);
    builder.append_block_param(exit, I32);
    builder.switch_to_block(first);
    let [core, memory, pixels, next] = std::array::from_fn(|index| builder.block_params(first)[index]);
    let fuel = builder.declare_var(I64);
    let given = builder.ins().load(I64, CHECKED, core, FUEL);
    builder.def_var(fuel, given);
    builder.ins().jump(dispatch, &[next.into()]);

    let landing = |&index: &usize| {
        let body = builder.create_block();
        (index, Landing { body, approach: plan.loop_at(index).map_or(body, |_| builder.create_block()) })
    };
    let landings = plan.leaders.keys().map(landing).collect();
    let carried = (plan.loops.iter())
        .map(|found| found.carried.iter().map(|&cell| (cell, builder.declare_var(I32))).collect())
        .collect();
    let mut translator = Translator {
        builder,
        image,
        cells: Cells::new(memory),
        core,
        pixels,
        colour: None,
        shape,
        index: plan.range.start,
        plan,
        landings,
        carried,
        fuel,
        unpaid: 0,
        dispatch,
        exit,
    };
    translator.write_dispatch(entry_numbers);
    translator.write_body();
    translator.write_exit();
}

impl Translator<'_, '_> {
    fn write_dispatch(&mut self, entry_numbers: &[u32]) {
        self.builder.switch_to_block(self.dispatch);
        let next = self.builder.block_params(self.dispatch)[0];
        let offset = self.builder.ins().iadd_imm_s(next, -(self.plan.range.start as i64));
        let is_inside = self.is_below(offset, entry_numbers.len() as u32);
        let has_fuel = self.has_fuel();
        for condition in [is_inside, has_fuel] {
            let onward = self.builder.create_block();
            self.builder.ins().brif(condition, onward, &[], self.exit, &[next.into()]);
            self.builder.switch_to_block(onward);
        }
        let table = self.builder.ins().iconst(I64, entry_numbers.as_ptr().expose_provenance() as i64);
        let pointer = word_pointer(self.builder, table, offset);
        let number = self.builder.ins().load(I32, CHECKED, pointer, 0);
        let no_entry = self.builder.create_block();
        let mut call = |block| self.builder.func.dfg.block_call(block, &[]);
        let entries: Vec<_> = self.plan.entries().map(|index| call(self.landings[&index].approach)).collect();
        let table = JumpTableData::new(call(no_entry), &entries);
        let table = self.builder.create_jump_table(table);
        self.builder.ins().br_table(number, table);
        self.builder.switch_to_block(no_entry);
        self.builder.ins().jump(self.exit, &[next.into()]);
    }

    fn write_exit(&mut self) {
        self.builder.switch_to_block(self.exit);
        let (next, fuel) = (self.builder.block_params(self.exit)[0], self.builder.use_var(self.fuel));
        self.builder.ins().store(CHECKED, fuel, self.core, FUEL);
        self.builder.ins().return_(&[next]);
    }

    fn write_body(&mut self) {
        for index in self.plan.range.clone() {
            self.index = index;
            if let Some(leader) = self.plan.leaders.get(&index) {
                self.begin_leader(leader.checks_fuel);
            } else if self.plan.loop_at(index).is_none() {
                self.cells.carried.clear();
            }
            let instruction = &self.image.code[index];
            if !is_translated(self.image, instruction) {
                self.settle();
                self.leave_for(index as u32);
            } else if instruction.opcode == Opcode::Jmp {
                self.jump(instruction);
            } else {
                self.operation(instruction);
            }
            let ends_block = index + 1 == self.plan.range.end || self.landings.contains_key(&(index + 1));
            if ends_block && falls_through(self.image, instruction) {
                self.settle();
                self.go_to(index as u32 + 1);
            }
        }
    }

    fn begin_leader(&mut self, checks_fuel: bool) {
        let Landing { body, approach } = self.landings[&self.index];
        self.forget();
        self.cells.carried = self.plan.loop_at(self.index).map_or(Vec::new(), |found| self.carried[found].clone());
        if approach != body {
            self.builder.switch_to_block(approach);
            self.cells.load_into(self.builder, &self.cells.carried);
            self.builder.ins().jump(body, &[]);
        }
        self.builder.switch_to_block(body);
        if checks_fuel {
            let has_fuel = self.has_fuel();
            self.require(has_fuel);
        }
    }

    fn jump(&mut self, instruction: &Instruction) {
        self.count_instruction();
        let [target, condition, ..] = instruction.slots;
        if condition == Operand::Literal(0) {
            return;
        }
        self.settle();
        if let Operand::Literal(_) = condition {
            return self.jump_to(target);
        }
        let (condition, onward) = (self.operand(condition), self.builder.create_block());
        if let Some(landing) = instruction.target().and_then(|target| self.landing(target)) {
            self.builder.ins().brif(condition, landing, &[], onward, &[]);
        } else {
            // Read before the branch, so that what is at hand stays valid on both sides.
            self.operand(target);
            let taken = self.builder.create_block();
            self.builder.ins().brif(condition, taken, &[], onward, &[]);
            self.builder.switch_to_block(taken);
            self.jump_to(target);
        }
        self.builder.switch_to_block(onward);
    }

    fn jump_to(&mut self, target: Operand) {
        match target {
            Operand::Literal(index) => self.go_to(index as u32),
            Operand::Cell(cell) => {
                let index = self.operand(target);
                for &guess in self.plan.guesses.get(&cell).into_iter().flatten() {
                    let Some(landing) = self.landing(guess) else { continue };
                    let is_right = self.builder.ins().icmp_imm_u(IntCC::Equal, index, guess as i64);
                    let onward = self.builder.create_block();
                    self.builder.ins().brif(is_right, landing, &[], onward, &[]);
                    self.builder.switch_to_block(onward);
                }
                self.builder.ins().jump(self.dispatch, &[index.into()]);
            }
        }
    }

    /// The block through which the current instruction reaches a leader of this chunk.
    fn landing(&self, target: usize) -> Option<Block> {
        let landing = self.landings.get(&target)?;
        Some(if self.plan.loop_at(target) == self.plan.loop_at(self.index) { landing.body } else { landing.approach })
    }

    fn go_to(&mut self, target: u32) {
        match self.landing(target as usize) {
            Some(landing) => drop(self.builder.ins().jump(landing, &[])),
            None => self.leave_for(target),
        }
    }

    fn leave_for(&mut self, next: u32) {
        let next = self.builder.ins().iconst(I32, i64::from(next));
        self.builder.ins().jump(self.exit, &[next.into()]);
    }

    /// Unless `condition` holds, returns with the current instruction still to be executed.
    pub fn require(&mut self, condition: Value) {
        self.require_or_leave_for(condition, self.index);
    }

    fn require_or_leave_for(&mut self, condition: Value, next: usize) {
        self.cells.flush(self.builder);
        let [onward, leave] = [(); 2].map(|()| self.builder.create_block());
        self.builder.set_cold_block(leave);
        self.builder.ins().brif(condition, onward, &[], leave, &[]);
        self.builder.switch_to_block(leave);
        self.pay();
        self.leave_for(next as u32);
        self.builder.switch_to_block(onward);
    }

    /// Counts the current instruction, once nothing can stop it any more.
    pub fn count_instruction(&mut self) {
        self.unpaid += 1;
    }

    /// Takes the work of a shape off the fuel, and returns after it if that was the last.
    pub fn charge(&mut self, work: Value) {
        let (fuel, work) = (self.builder.use_var(self.fuel), self.builder.ins().uextend(I64, work));
        let fuel = self.builder.ins().isub(fuel, work);
        self.builder.def_var(self.fuel, fuel);
        let has_fuel = self.has_fuel();
        self.require_or_leave_for(has_fuel, self.index + 1);
    }

    fn pay(&mut self) {
        if self.unpaid > 0 {
            let fuel = self.builder.use_var(self.fuel);
            // Cranelift would move a plain subtraction into each block that follows, at the cost of a jump.
            let unpaid = self.builder.ins().iconst(I64, self.unpaid);
            let (fuel, _) = self.builder.ins().ssub_overflow(fuel, unpaid);
            self.builder.def_var(self.fuel, fuel);
        }
    }

    /// Brings memory and fuel up to date.
    fn settle(&mut self) {
        self.cells.flush(self.builder);
        self.pay();
        self.unpaid = 0;
    }

    /// Drops the values that are at hand.
    pub fn forget(&mut self) {
        self.cells.forget();
        self.colour = None;
    }

    fn has_fuel(&mut self) -> Value {
        let fuel = self.builder.use_var(self.fuel);
        self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, fuel, 0)
    }

    /// Whether `value` is from 0 to just under `bound`.
    pub fn is_below(&mut self, value: Value, bound: u32) -> Value {
        self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, value, i64::from(bound))
    }
}
