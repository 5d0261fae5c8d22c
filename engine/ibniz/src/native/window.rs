//! A compiled stretch of code, and the border between it and Rust.

#![allow(unsafe_code)]

use cartwheel_jit::{Code, Jit, JitError};

use super::layout::Layout;
use super::translate::translate;
use crate::arithmetic;
use crate::cpu::{Context, Cpu, Memory, Pointers};
use crate::data::Data;
use crate::program::Program;

/// The instructions in a window.
pub const WINDOW: usize = 384;
/// [`Frame::next`] when no pass is under way.
pub const BETWEEN_PASSES: u32 = u32::MAX;

/// What compiled code takes for granted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    VideoTyx,
    VideoT,
    Audio,
}

impl Variant {
    pub fn index(self) -> usize {
        self as usize
    }

    pub fn context(self) -> Context {
        if self == Self::Audio { Context::Audio } else { Context::Video }
    }
}

/// The registers, as compiled code finds and leaves them.
#[repr(C)]
pub struct Frame<'a> {
    pub fuel: i64,
    pub stack: u32,
    pub returns: u32,
    pub next: u32,
    pub passes: u32,
    pub time: u32,
    pub showing_page: u32,
    pub input: i32,
    /// 0 while `U` must be left to the interpreter.
    pub input_is_steady: u32,
    data_position: &'a mut u32,
    data: &'a Data,
}

/// `G`, for compiled code.
pub extern "C" fn get_data(frame: &mut Frame, operand: i32) -> i32 {
    frame.data.get(frame.data_position, operand)
}

/// `a`, for compiled code.
pub extern "C" fn angle(x: i32, y: i32) -> i32 {
    let estimate = arithmetic::estimate_angle(x, y);
    if arithmetic::settles_angle(estimate, estimate as i32) { estimate as i32 } else { arithmetic::angle(x, y) }
}

/// Must not outlive the [`Jit`] that made it.
pub struct Compiled {
    code: Code,
    layout: Layout,
}

impl Compiled {
    pub fn new(jit: &mut Jit, program: &Program, place: usize, variant: Variant) -> Result<Self, JitError> {
        let layout = Layout::new(program, place * WINDOW..program.code.len().min((place + 1) * WINDOW));
        let (pointer, convention) = (jit.pointer_type(), jit.isa().default_call_conv());
        let code = jit.define(jit.signature(&[pointer, pointer], &[]), |builder| {
            translate(builder, program, &layout, variant, (pointer, convention));
        })?;
        Ok(Self { code, layout })
    }

    /// Runs from the next instruction as far as this window can, and says whether that was anywhere.
    ///
    /// Flipping pages, terminating, typed characters and the last of the fuel are left to the interpreter.
    pub fn run(&self, cpu: &mut Cpu, program: &Program, passes: &mut u32, fuel: &mut u64) -> bool {
        let registers = &mut cpu.registers;
        let Some(next) = registers.next.filter(|&next| self.layout.is_entry(next)) else { return false };
        let (pointers, input) = (&mut registers.pointers[registers.context as usize], registers.input.steady_value());
        let granted = (*fuel).min(i64::MAX as u64);
        let mut frame = Frame {
            fuel: granted as i64,
            stack: pointers.stack,
            returns: pointers.returns,
            next,
            passes: *passes,
            time: registers.time,
            showing_page: registers.showing_page,
            input: input.unwrap_or(0),
            input_is_steady: input.is_some().into(),
            data_position: &mut registers.data_position,
            data: &program.data,
        };
        // SAFETY: the code was defined with this signature, and `Native` keeps its `Jit` beside it.
        // It touches only the frame, the table of sines and memory, and masks each index to their sizes.
        unsafe {
            let function: extern "C" fn(&mut Memory, &mut Frame) = std::mem::transmute(self.code.as_ptr());
            function(&mut cpu.memory, &mut frame);
        }
        *pointers = Pointers { stack: frame.stack, returns: frame.returns };
        registers.next = (frame.next != BETWEEN_PASSES).then_some(frame.next);
        *passes = frame.passes;
        let used = granted - frame.fuel as u64;
        *fuel -= used;
        used > 0
    }
}
