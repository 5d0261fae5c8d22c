//! Shows how a pixel is computed.

use std::ops::Range;

use crate::VideoMode;
use crate::cpu::{Context, Cpu, PAGE_WORDS, Stop};
use crate::interpreter::{begin_pass_after_flip, run_pass};
use crate::picture::SIDE;
use crate::program::Program;
use crate::start::Start;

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

    /// Draws the showing page again on `cpu`, a copy, as far as the pixel; through `start`, if it had one.
    pub(crate) fn of_pixel(cpu: Cpu, program: &Program, start: Option<Start>, x: u32, y: u32) -> Self {
        let pixel = y.min(SIDE - 1) * SIDE + x.min(SIDE - 1);
        let mut replay = Replay::new(cpu, program, start);
        replay.go_to_pass(pixel);

        let base = replay.pointer();
        replay.begin_pass();
        let mut trace = Self { start: replay.stack_above(base), ..Self::default() };

        while !trace.is_complete && trace.steps.len() < Self::MAX_STEPS {
            let Some(next) = replay.cpu.registers.next else { break };
            let stop = replay.run(&mut 1);
            trace.is_complete = matches!(stop, Stop::PassEnded | Stop::Terminated);
            if stop != Stop::PassEnded {
                let span = program.spans[next as usize].clone();
                trace.steps.push(TraceStep { span, stack: replay.stack_above(base) });
            }
        }
        trace
    }
}

/// A copy of the machine that runs video passes alone.
struct Replay<'a> {
    cpu: Cpu,
    program: &'a Program,
    start: Start,
}

impl<'a> Replay<'a> {
    fn new(mut cpu: Cpu, program: &'a Program, start: Option<Start>) -> Self {
        if start.is_some() {
            cpu.registers.video_mode = VideoMode::Tyx;
        }
        Self { cpu, program, start: start.unwrap_or_default() }
    }

    fn begin_pass(&mut self) {
        begin_pass_after_flip(&mut self.cpu, self.program);
        self.start.advance(&mut self.cpu, self.program, 0);
    }

    /// As [`run_pass`], with the change of mode at the end of the start.
    fn run(&mut self, fuel: &mut u64) -> Stop {
        loop {
            let granted = self.start.limit(Context::Video).map_or(*fuel, |limit| limit.min(*fuel));
            let mut left = granted;
            let stop = run_pass(&mut self.cpu, self.program, &mut left);

            *fuel -= granted - left;
            self.start.advance(&mut self.cpu, self.program, granted - left);
            if stop != Stop::OutOfFuel || *fuel == 0 {
                return stop;
            }
        }
    }

    fn pointer(&self) -> u32 {
        self.cpu.registers.stack_pointer(Context::Video)
    }

    /// The top words of those that lie above a stack pointer, top last.
    fn stack_above(&self, base: u32) -> Vec<i32> {
        let top = self.pointer();
        let depth = (top.wrapping_sub(base) as i32).clamp(0, Trace::MAX_DEPTH as i32) as u32;
        let word = |down| self.cpu.memory[Context::Video.stack().address(top.wrapping_sub(down))];
        (0..depth).rev().map(word).collect()
    }

    /// Leaves the machine just before the pass that fills a pixel.
    fn go_to_pass(&mut self, pixel: u32) {
        let page = self.cpu.registers.showing_page * PAGE_WORDS;
        let under_pixel = (page + pixel).wrapping_sub(1);

        // A page's first pixel is the last result of the frame before.
        let time = self.cpu.registers.time.saturating_sub(if pixel == 0 { 2 } else { 1 });
        if pixel == 0 {
            return self.place(under_pixel, time);
        }

        self.place(page, time);
        let (mut fuel, mut greatest_balance) = (LEAD_IN_FUEL, 1);
        while self.pointer() != under_pixel {
            // A pass that leaves several words may be the pixel's own, and must then be taken back.
            let (pointer, distance) = (self.pointer(), under_pixel - self.pointer());
            let earlier = (distance < greatest_balance.min(Trace::MAX_DEPTH as u32)).then(|| self.cpu.clone());
            let start = self.start;

            self.begin_pass();
            let stop = self.run(&mut fuel);
            let balance = self.pointer().wrapping_sub(pointer);
            if stop != Stop::PassEnded || balance == 0 {
                return self.place(under_pixel, time);
            }
            if balance > distance {
                self.start = start;
                if start.is_under_way() {
                    self.cpu.registers.video_mode = VideoMode::Tyx;
                }
                if let Some(earlier) = earlier {
                    self.cpu = earlier;
                }
                return self.place(pointer, time);
            }
            greatest_balance = greatest_balance.max(balance);
        }
    }

    /// Puts the machine between two video passes, with the page of `pointer` hidden.
    fn place(&mut self, pointer: u32, time: u32) {
        let registers = &mut self.cpu.registers;
        (registers.context, registers.next, registers.time) = (Context::Video, None, time);
        registers.showing_page = (pointer / PAGE_WORDS % 2) ^ 1;
        registers.set_stack_pointer(Context::Video, pointer);
    }
}
