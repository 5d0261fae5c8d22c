//! Pieces of code that are compiled together, and the border between them and Rust.

#![allow(unsafe_code)]

use cartwheel_jit::{Code, Jit, JitError};

use super::layout::Layout;
use super::translate::translate;
use crate::VideoMode;
use crate::cpu::{Context, Cpu, Memory, Pointers, Registers};
use crate::data::Data;
use crate::gates::Gates;
use crate::program::Program;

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
    pub fn of(registers: &Registers) -> Self {
        match (registers.context, registers.video_mode) {
            (Context::Audio, _) => Self::Audio,
            (Context::Video, VideoMode::T) => Self::VideoT,
            (Context::Video, VideoMode::Tyx) => Self::VideoTyx,
        }
    }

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
    pub gates: Gates,
    data_position: &'a mut u32,
    data: &'a Data,
}

/// `G`, for compiled code.
pub extern "C" fn get_data(frame: &mut Frame, operand: i32) -> i32 {
    frame.data.get(frame.data_position, operand)
}

/// `a`, for compiled code.
pub extern "C" fn angle(x: i32, y: i32) -> i32 {
    crate::angle::quickly(x, y)
}

/// Must not outlive the [`Jit`] that made it.
pub struct Window {
    code: Code,
    layout: Layout,
}

impl Window {
    pub fn new(jit: &mut Jit, program: &Program, pieces: &[usize], variant: Variant) -> Result<Self, JitError> {
        let layout = Layout::new(program, pieces);
        let (pointer, convention) = (jit.pointer_type(), jit.isa().default_call_conv());
        let code = jit.define(jit.signature(&[pointer, pointer], &[]), |builder| {
            translate(builder, program, &layout, variant, (pointer, convention));
        })?;
        Ok(Self { code, layout })
    }

    /// Runs from the next instruction as far as this window can, and says whether that was anywhere.
    ///
    /// Flipping pages, terminating, typed characters and the last of the fuel are left to the interpreter.
    pub fn run(&self, cpu: &mut Cpu, program: &Program, gates: &Gates, passes: &mut u32, fuel: &mut u64) -> bool {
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
            gates: *gates,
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
