//! Arithmetic in Cranelift's terms.

use cartwheel_jit::codegen::ir::condcodes::IntCC;
use cartwheel_jit::codegen::ir::types::{F64, I32, I64};
use cartwheel_jit::codegen::ir::{AbiParam, InstBuilder, MemFlagsData, Signature, Type, Value};
use cartwheel_jit::codegen::isa::CallConv;
use cartwheel_jit::frontend::FunctionBuilder;

use super::window;
use crate::arithmetic::{self, Binary, Unary};

/// Every address is in bounds and aligned by construction.
pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// A 32-bit value in a register.
#[derive(Clone, Copy)]
pub struct Word {
    pub value: Value,
    /// What it is, where that is known while compiling.
    pub known: Option<i32>,
}

impl From<Value> for Word {
    fn from(value: Value) -> Self {
        Self { value, known: None }
    }
}

pub struct Emitter<'a, 'f> {
    pub builder: &'a mut FunctionBuilder<'f>,
    pub pointer: Type,
    pub convention: CallConv,
}

impl Emitter<'_, '_> {
    pub fn constant(&mut self, word: i32) -> Word {
        Word { value: self.builder.ins().iconst(I32, i64::from(word as u32)), known: Some(word) }
    }

    /// [`Self::binary`] with a constant on the right.
    pub fn with(&mut self, a: Word, operation: Binary, b: i32) -> Word {
        let b = self.constant(b);
        self.binary(operation, a, b)
    }

    pub fn swap_halves(&mut self, a: Word) -> Word {
        self.with(a, Binary::RotateRight, 16 << 16)
    }

    pub fn shift_left(&mut self, a: Word, bits: i32) -> Word {
        self.with(a, Binary::Shift, bits << 16)
    }

    /// The address of a word in an array of `length`, a power of two, round which the index wraps.
    pub fn element(&mut self, array: Value, index: Word, length: u32) -> Value {
        let mut index = self.with(index, Binary::And, length as i32 - 1).value;
        if self.pointer != I32 {
            index = self.builder.ins().uextend(self.pointer, index);
        }
        let offset = self.builder.ins().ishl_imm_u(index, 2);
        self.builder.ins().iadd(array, offset)
    }

    /// Calls a helper that returns a word.
    pub fn call(&mut self, helper: *const (), arguments: [Value; 2]) -> Value {
        let mut signature = Signature::new(self.convention);
        for argument in arguments {
            let kind = self.builder.func.dfg.value_type(argument);
            signature.params.push(if kind == I32 { AbiParam::new(kind).sext() } else { AbiParam::new(kind) });
        }
        signature.returns.push(AbiParam::new(I32));
        let (signature, helper) = (self.builder.import_signature(signature), self.address_of(helper));
        let call = self.builder.ins().call_indirect(signature, helper, &arguments);
        self.builder.inst_results(call)[0]
    }

    pub fn unary(&mut self, operation: Unary, a: Word) -> Word {
        if let Some(a) = a.known {
            return self.constant(operation.apply(a));
        }
        let zero = self.constant(0).value;
        Word::from(match operation {
            Unary::Not => self.builder.ins().bnot(a.value),
            Unary::KeepNegative => self.builder.ins().smin(a.value, zero),
            Unary::KeepPositive => self.builder.ins().smax(a.value, zero),
            Unary::IsZero | Unary::IsNotZero => {
                let test = if operation == Unary::IsZero { IntCC::Equal } else { IntCC::NotEqual };
                let flag = self.builder.ins().icmp(test, a.value, zero);
                let flag = self.builder.ins().uextend(I32, flag);
                self.builder.ins().ishl_imm_u(flag, 16)
            }
            Unary::Sqrt => {
                let square = self.builder.ins().smax(a.value, zero);
                let square = self.widened(square, 16);
                let square = self.builder.ins().fcvt_from_sint(F64, square);
                let root = self.builder.ins().sqrt(square);
                self.builder.ins().fcvt_to_sint_sat(I32, root)
            }
            Unary::Sin => {
                let sines = arithmetic::sines();
                let table = self.address_of(sines.as_ptr().cast());
                let address = self.element(table, a, sines.len() as u32);
                self.builder.ins().load(I32, TRUSTED, address, 0)
            }
        })
    }

    pub fn binary(&mut self, operation: Binary, a: Word, b: Word) -> Word {
        if let (Some(a), Some(b)) = (a.known, b.known) {
            return self.constant(operation.apply(a, b));
        }
        let (x, y) = (a.value, b.value);
        Word::from(match operation {
            Binary::Add => self.builder.ins().iadd(x, y),
            Binary::Subtract => self.builder.ins().isub(x, y),
            Binary::And => self.builder.ins().band(x, y),
            Binary::Or => self.builder.ins().bor(x, y),
            Binary::Xor => self.builder.ins().bxor(x, y),
            Binary::Multiply => {
                let (x, y) = (self.widened(x, 0), self.widened(y, 0));
                let product = self.builder.ins().imul(x, y);
                let product = self.builder.ins().ushr_imm_u(product, 16);
                self.builder.ins().ireduce(I32, product)
            }
            Binary::Divide | Binary::Modulo => self.divide(operation, x, b),
            Binary::RotateRight => {
                let count = self.integer_part(b);
                self.builder.ins().rotr(x, count)
            }
            Binary::Shift => {
                let count = self.integer_part(b);
                let (left, right) = (self.builder.ins().ishl(x, count), self.builder.ins().ushr(x, count));
                let goes_right = self.with(b, Binary::And, 32 << 16);
                self.select(goes_right, right, left)
            }
            Binary::AngleXy => self.call(window::angle as *const (), [x, y]),
            Binary::AngleYx => self.call(window::angle as *const (), [y, x]),
        })
    }

    /// Only a divisor of 0 could trap: the dividend is never the lowest `i64`, and `srem` allows -1.
    fn divide(&mut self, operation: Binary, dividend: Value, by: Word) -> Value {
        let (zero, one) = (self.constant(0).value, self.constant(1).value);
        let divisor = self.select(by, by.value, one);
        if operation == Binary::Modulo {
            return self.builder.ins().srem(dividend, divisor);
        }
        let (dividend, divisor) = (self.widened(dividend, 16), self.widened(divisor, 0));
        let quotient = self.builder.ins().sdiv(dividend, divisor);
        let quotient = self.builder.ins().ireduce(I32, quotient);
        self.select(by, quotient, zero)
    }

    pub fn select(&mut self, condition: Word, unless_zero: Value, if_zero: Value) -> Value {
        match condition.known {
            Some(0) => if_zero,
            Some(_) => unless_zero,
            None => self.builder.ins().select(condition.value, unless_zero, if_zero),
        }
    }

    /// As a shift count, which Cranelift takes modulo 32.
    fn integer_part(&mut self, word: Word) -> Value {
        match word.known {
            Some(word) => self.constant(word >> 16 & 31).value,
            None => self.builder.ins().ushr_imm_u(word.value, 16),
        }
    }

    fn widened(&mut self, word: Value, shift: i64) -> Value {
        let wide = self.builder.ins().sextend(I64, word);
        if shift == 0 { wide } else { self.builder.ins().ishl_imm_u(wide, shift) }
    }

    fn address_of(&mut self, item: *const ()) -> Value {
        self.builder.ins().iconst(self.pointer, item.expose_provenance() as i64)
    }
}
