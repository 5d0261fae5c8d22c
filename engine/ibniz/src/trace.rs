//! Shows how a pixel is computed.

use std::ops::Range;

use crate::cpu::{Context, Cpu, PAGE_WORDS, Stop};
use crate::interpreter::{begin_pass, run_pass};
use crate::picture::SIDE;
use crate::program::Program;

/// The instructions spent on the pixels before the traced one, which may prepare memory for it.
const LEAD_IN_FUEL: u64 = 1 << 24;

/// The pass that computes a pixel, instruction by instruction.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// The loop variables that the pass starts with, top last.
    pub start: Vec<i32>,
    /// The instructions in the order in which they ran, at most [`Self::MAX_STEPS`].
    pub steps: Vec<TraceStep>,
    /// Whether the steps reach the end of the pass.
    pub is_complete: bool,
}

/// One instruction of a [`Trace`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceStep {
    /// Its bytes in the source.
    pub span: Range<usize>,
    /// What the pass has on the stack afterwards, top last: the top [`Trace::MAX_DEPTH`] words at most.
    pub stack: Vec<i32>,
}

impl Trace {
    /// The most steps in a trace.
    pub const MAX_STEPS: usize = 20_000;
    /// The most words in a step's stack.
    pub const MAX_DEPTH: usize = 16;

    /// Draws the showing page again on `cpu`, a copy, as far as the pixel.
    pub(crate) fn of_pixel(mut cpu: Cpu, program: &Program, x: u32, y: u32) -> Self {
        let pixel = y.min(SIDE - 1) * SIDE + x.min(SIDE - 1);
        let base = go_to_pass(&mut cpu, program, pixel);
        let stack_of = |cpu: &Cpu| {
            let top = cpu.registers.stack_pointer(Context::Video);
            let depth = (top.wrapping_sub(base) as i32).clamp(0, Self::MAX_DEPTH as i32) as u32;
            (0..depth).rev().map(|down| cpu.memory[Context::Video.stack().address(top.wrapping_sub(down))]).collect()
        };
        begin_pass(&mut cpu, program);
        let mut trace = Self { start: stack_of(&cpu), ..Self::default() };
        while let Some(next) = cpu.registers.next.filter(|_| trace.steps.len() < Self::MAX_STEPS) {
            let stop = run_pass(&mut cpu, program, &mut 1);
            trace.is_complete = matches!(stop, Stop::PassEnded | Stop::Terminated);
            if stop != Stop::PassEnded {
                trace.steps.push(TraceStep { span: program.spans[next as usize].clone(), stack: stack_of(&cpu) });
            }
            if trace.is_complete {
                break;
            }
        }
        trace
    }
}

/// Leaves the machine just before the pass that fills a pixel, and gives the stack pointer there.
fn go_to_pass(cpu: &mut Cpu, program: &Program, pixel: u32) -> u32 {
    let page = cpu.registers.showing_page * PAGE_WORDS;
    let under_pixel = (page + pixel).wrapping_sub(1);
    // A page's first pixel is the last result of the frame before.
    let time = cpu.registers.time.saturating_sub(if pixel == 0 { 2 } else { 1 });
    let place = |cpu: &mut Cpu, pointer: u32| {
        let registers = &mut cpu.registers;
        (registers.context, registers.next, registers.time) = (Context::Video, None, time);
        registers.showing_page = (pointer / PAGE_WORDS % 2) ^ 1;
        registers.set_stack_pointer(Context::Video, pointer);
        pointer
    };
    if pixel == 0 {
        return place(cpu, under_pixel);
    }
    let (mut pointer, mut balance, mut fuel) = (place(cpu, page), 1, LEAD_IN_FUEL);
    while under_pixel - pointer >= balance {
        let stop = run_pass(cpu, program, &mut fuel);
        balance = cpu.registers.stack_pointer(Context::Video).wrapping_sub(pointer);
        if stop != Stop::PassEnded || balance == 0 {
            return place(cpu, under_pixel);
        }
        if balance > under_pixel - pointer {
            return place(cpu, pointer);
        }
        pointer += balance;
    }
    pointer
}
