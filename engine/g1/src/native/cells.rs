//! Memory as compiled code sees it: values are kept in registers for as long as they are sure to be right.

use std::collections::{BTreeMap, BTreeSet};

use cartwheel_jit::codegen::ir::types::I32;
use cartwheel_jit::codegen::ir::{InstBuilder, MemFlagsData, Value};
use cartwheel_jit::frontend::{FunctionBuilder, Variable};

use crate::instruction::Operand;

/// Every access is to an aligned word whose address has been checked.
pub(super) const CHECKED: MemFlagsData = MemFlagsData::trusted();

pub(super) struct Cells {
    /// The address of cell 0.
    base: Value,
    /// The values that are at hand on the way from the last leader.
    known: BTreeMap<i32, Value>,
    /// Those of them that memory lacks so far. Waiting saves the store where a cell is written again.
    unstored: BTreeSet<i32>,
    /// The cells that stay in registers throughout the current loop.
    pub carried: Vec<(i32, Variable)>,
}

impl Cells {
    pub fn new(base: Value) -> Self {
        Self { base, known: BTreeMap::new(), unstored: BTreeSet::new(), carried: Vec::new() }
    }

    fn variable(&self, cell: i32) -> Option<Variable> {
        self.carried.iter().find(|(carried, _)| *carried == cell).map(|&(_, variable)| variable)
    }

    pub fn read(&mut self, builder: &mut FunctionBuilder, cell: i32) -> Value {
        match self.variable(cell) {
            Some(variable) => builder.use_var(variable),
            None => *self.known.entry(cell).or_insert_with(|| builder.ins().load(I32, CHECKED, self.base, cell * 4)),
        }
    }

    pub fn write(&mut self, builder: &mut FunctionBuilder, cell: i32, value: Value) {
        if let Some(variable) = self.variable(cell) {
            builder.def_var(variable, value);
        }
        self.known.insert(cell, value);
        self.unstored.insert(cell);
    }

    /// Brings memory up to date, as it must be wherever control can go elsewhere.
    pub fn flush(&mut self, builder: &mut FunctionBuilder) {
        for cell in std::mem::take(&mut self.unstored) {
            builder.ins().store(CHECKED, self.known[&cell], self.base, cell * 4);
        }
    }

    /// Drops what is at hand, after a flush.
    pub fn forget(&mut self) {
        debug_assert!(self.unstored.is_empty());
        self.known.clear();
    }

    /// Variables for the loop's cells and for those of `operands`, which a branch may then load anew.
    pub fn set_aside(&mut self, builder: &mut FunctionBuilder, operands: &[Operand]) -> Vec<(i32, Variable)> {
        let mut kept = self.carried.clone();
        for &operand in operands {
            if let Operand::Cell(cell) = operand
                && kept.iter().all(|&(other, _)| other != cell)
            {
                let (variable, value) = (builder.declare_var(I32), self.read(builder, cell));
                builder.def_var(variable, value);
                kept.push((cell, variable));
            }
        }
        kept
    }

    /// Has the cells at hand again that were set aside.
    pub fn take_back(&mut self, builder: &mut FunctionBuilder, kept: &[(i32, Variable)]) {
        self.known.extend(kept.iter().map(|&(cell, variable)| (cell, builder.use_var(variable))));
    }

    pub fn load_into(&self, builder: &mut FunctionBuilder, carried: &[(i32, Variable)]) {
        for &(cell, variable) in carried {
            let value = builder.ins().load(I32, CHECKED, self.base, cell * 4);
            builder.def_var(variable, value);
        }
    }

    /// Reads at a computed address that has been checked.
    pub fn read_at(&mut self, builder: &mut FunctionBuilder, address: Value) -> Value {
        self.flush(builder);
        let pointer = word_pointer(builder, self.base, address);
        builder.ins().load(I32, CHECKED, pointer, 0)
    }

    /// Writes at a computed address that has been checked, which may be that of any cell in a register.
    pub fn write_at(&mut self, builder: &mut FunctionBuilder, address: Value, value: Value) {
        self.flush(builder);
        let pointer = word_pointer(builder, self.base, address);
        builder.ins().store(CHECKED, value, pointer, 0);
        self.forget();
        self.load_into(builder, &self.carried);
    }
}

/// The address of the 32-bit word `index` places after `base`.
pub(super) fn word_pointer(builder: &mut FunctionBuilder, base: Value, index: Value) -> Value {
    let pointer = builder.func.dfg.value_type(base);
    let index = builder.ins().uextend(pointer, index);
    let offset = builder.ins().ishl_imm_u(index, 2);
    builder.ins().iadd(base, offset)
}
