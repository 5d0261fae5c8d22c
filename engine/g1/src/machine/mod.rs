//! The running machine: frames, ticks and what the console sees of them.

#![forbid(unsafe_code)]

pub(crate) mod back_end;
mod calls;
#[cfg(test)]
pub(crate) mod generator;
pub(crate) mod interpreter;
pub(crate) mod screen;
mod sound;
mod state;

use std::sync::Arc;

use cartwheel_machine::{
    Call, Engine, FRAME_RATE, Fault, Input, Location, Machine, MemoryLayout, Picture, Progress, Register, Spec,
    StateError, Symbols,
};
use serde::{Deserialize, Serialize};

use self::back_end::BackEnd;
use self::interpreter::{Cause, Core};
use self::sound::{FRAME_SAMPLES, SAMPLE_RATE};
use crate::Program;
use crate::portable::Portable;

/// The fixed facts of g1.
pub const SPEC: Spec = Spec {
    name: "g1",
    title: "g1",
    sample_rate: Some(SAMPLE_RATE),
    buttons: &["control1", "control2", "a", "b", "up", "down", "left", "right"],
    has_pointer: false,
    has_typing: false,
};

/// How far the program has come.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Clock {
    /// Frames that are complete.
    frame: u64,
    /// Ticks that have begun.
    ticks: u64,
    /// The buttons of the frame under way; `None` between frames.
    buttons: Option<u8>,
}

/// A g1 program that is running.
pub struct G1 {
    program: Program,
    core: Core,
    back_end: BackEnd,
    clock: Clock,
    samples: [i16; FRAME_SAMPLES],
    /// Whether the last call ended in a fault.
    has_faulted: bool,
}

impl G1 {
    /// Makes a machine that is about to run frame 0.
    pub fn new(program: Program, engine: Engine) -> Self {
        let back_end = match engine {
            Engine::Fast => BackEnd::fastest(&program.image),
            Engine::Interpreter => BackEnd::Interpreter,
        };
        Self::with_back_end(program, back_end)
    }

    /// Like [`Self::new`], with what [`Engine::Fast`] means where no native code can be made, as in a web page.
    pub fn portable(program: Program) -> Self {
        let back_end = BackEnd::Portable(Portable::new(&program.image));
        Self::with_back_end(program, back_end)
    }

    pub(crate) fn with_back_end(program: Program, back_end: BackEnd) -> Self {
        Self {
            core: Core::new(&program.image),
            back_end,
            program,
            clock: Clock::default(),
            samples: [0; FRAME_SAMPLES],
            has_faulted: false,
        }
    }

    /// The program that it runs.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// How many ticks have run when `frames` frames are complete.
    fn ticks_after(&self, frames: u64) -> u64 {
        let rate = self.program.image.tick.map_or(0, |_| self.program.tick_rate());
        (frames * u64::from(rate)).div_ceil(FRAME_RATE.into())
    }

    fn is_in_code(&self) -> bool {
        (self.core.next as usize) < self.program.instruction_count()
    }

    /// The instruction that runs next, in this tick or a later one.
    fn upcoming(&self) -> Option<usize> {
        let image = &self.program.image;
        let start = image.start.filter(|_| self.clock.frame == 0 && !self.is_mid_frame());
        let candidates = [Some(self.core.next), start, image.tick];
        candidates.into_iter().flatten().map(|index| index as usize).find(|&index| index < image.code.len())
    }

    fn enter(&mut self, index: u32, milliseconds: u64) {
        let buttons = self.clock.buttons.unwrap_or(0);
        let pressed = (0..SPEC.buttons.len()).map(|bit| u32::from(buttons >> bit & 1));
        let values = pressed.chain(self.program.image.meta.values()).chain([milliseconds as u32]);
        self.core.memory.iter_mut().zip(values).for_each(|(cell, value)| *cell = value as i32);
        self.core.next = index;
    }

    /// Goes on to the frame's next instruction, or completes the frame if it has none left.
    fn settle(&mut self) -> Progress {
        while !self.is_in_code() {
            let Some(tick) = self.program.image.tick else { return self.complete_frame() };
            if self.clock.ticks >= self.ticks_after(self.clock.frame + 1) {
                self.samples = sound::mix(&mut self.core.channels);
                return self.complete_frame();
            }
            let rate = u64::from(self.program.tick_rate());
            let in_second = self.clock.ticks % rate;
            self.enter(tick, 1000 * (in_second + 1) / rate - 1000 * in_second / rate);
            self.clock.ticks += 1;
        }
        Progress::Interrupted
    }

    fn complete_frame(&mut self) -> Progress {
        self.clock.frame += 1;
        self.clock.buttons = None;
        Progress::FrameDone
    }

    fn advance(
        &mut self,
        input: &Input,
        budget: u64,
        execute: impl Fn(&mut Self) -> Result<(), Cause>,
    ) -> Result<Progress, Fault> {
        if !self.is_mid_frame() {
            self.clock.buttons = Some(input.buttons as u8);
            if let Some(start) = self.program.image.start.filter(|_| self.clock.frame == 0) {
                self.enter(start, 0);
            }
        }
        self.core.fuel = budget.clamp(1, i64::MAX as u64) as i64;
        loop {
            let progress = self.settle();
            if progress == Progress::FrameDone || self.core.fuel <= 0 {
                return Ok(progress);
            }
            let outcome = execute(self);
            self.has_faulted = outcome.is_err();
            outcome.map_err(|cause| self.fault(cause))?;
        }
    }

    /// Runs with the fastest back end that it has, until the tick is over or the fuel is spent.
    fn interpret(&mut self) -> Result<(), Cause> {
        self.core.interpret(&self.program.image.code, 0, 0)
    }
}

impl Machine for G1 {
    fn spec(&self) -> &'static Spec {
        &SPEC
    }

    fn run(&mut self, input: &Input, budget: u64) -> Result<Progress, Fault> {
        self.advance(input, budget, |machine| machine.back_end.run(&machine.program.image, &mut machine.core))
    }

    fn step(&mut self, input: &Input) -> Result<Progress, Fault> {
        self.advance(input, 1, Self::interpret)
    }

    fn frame(&self) -> u64 {
        self.clock.frame
    }

    fn is_mid_frame(&self) -> bool {
        self.clock.buttons.is_some()
    }

    fn has_ended(&self) -> bool {
        self.program.image.tick.is_none() && self.clock.frame > 0
    }

    fn picture(&self) -> Picture<'_> {
        let (width, height) = self.program.screen_size();
        Picture { width, height, rgba: bytemuck::cast_slice(&self.core.screen.pixels) }
    }

    fn sound(&self) -> &[i16] {
        &self.samples
    }

    fn take_text(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.core.text)
    }

    fn save_state(&self, out: &mut Vec<u8>) {
        self.save(out);
    }

    fn load_state(&mut self, state: &[u8]) -> Result<(), StateError> {
        self.load(state)
    }

    fn location(&self) -> Option<Location> {
        let next = self.upcoming()?;
        if self.has_faulted { self.authors_line(next) } else { self.program.location(next) }
    }

    fn attach_symbols(&mut self, symbols: Arc<Symbols>) {
        self.program = self.program.clone().with_symbols(symbols);
    }

    fn symbols(&self) -> Option<&Symbols> {
        self.program.symbols().map(Arc::as_ref)
    }

    fn call_chain(&self) -> Vec<Call<'_>> {
        self.upcoming().map(|next| self.calls_to(next)).unwrap_or_default()
    }

    fn registers(&self) -> Vec<Register> {
        let code = &self.program.image.code;
        let next = self.upcoming().map_or("none".to_owned(), |index| format!("{index}: {}", code[index]));
        let [red, green, blue, _] = self.core.screen.colour.to_ne_bytes();
        let sounding = self.core.channels.iter().enumerate().filter(|(_, channel)| channel.volume != 0);
        let channels = sounding.map(|(number, it)| {
            Register::new("channel", format!("{number}: {:?}, {} Hz, volume {}", it.waveform, it.frequency, it.volume))
        });
        let colour = Register::new("color", format!("{red} {green} {blue}"));
        [Register::new("next", next), Register::new("ticks", self.clock.ticks), colour]
            .into_iter()
            .chain(channels)
            .collect()
    }

    fn memory_layout(&self) -> MemoryLayout {
        MemoryLayout { cells: self.core.memory.len(), cell_bits: 32, hexadecimal: false }
    }

    fn peek(&self, address: usize) -> Option<i32> {
        self.core.memory.get(address).copied()
    }

    fn poke(&mut self, address: usize, value: i32) {
        if let Some(cell) = self.core.memory.get_mut(address) {
            *cell = value;
        }
    }
}
