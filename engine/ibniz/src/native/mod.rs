//! Runs passes one by one, as native code where that pays and in the interpreter elsewhere.
//!
//! The code is cut into windows, each compiled only once it is hot, so no program waits to start.

mod arithmetic;
mod layout;
mod stacks;
mod translate;
mod window;

use cartwheel_jit::{Effort, Jit};

use crate::VideoMode;
use crate::cpu::{Context, Cpu, Stop};
use crate::interpreter;
use crate::program::Program;
use window::{Compiled, Variant, WINDOW};

/// A window is compiled once the interpreter has run this many of its instructions in one frame.
const HOT: u64 = 1 << 15;
/// The instructions that the interpreter runs before it looks where it has got to.
const STRIDE: u64 = 64;
/// The interpreted instructions that take as long as compiling a window.
const COST_OF_COMPILING: u64 = 1 << 20;
/// Bounds the memory that native code takes.
const MAX_COMPILED: usize = 512;

enum Window {
    Interpreted { heat: u64 },
    Compiled(Compiled),
}

#[derive(Default)]
pub struct Native {
    /// By place in the code, then by [`Variant::index`].
    windows: Vec<[Window; 3]>,
    /// Owns the code of `windows`.
    jit: Option<Jit>,
    /// How many windows are compiled; the most there may be if compiling has failed.
    compiled: usize,
}

impl Native {
    /// Forgets how hot the interpreted windows are.
    pub fn cool(&mut self) {
        for window in self.windows.as_flattened_mut() {
            if let Window::Interpreted { heat } = window {
                *heat = 0;
            }
        }
    }

    /// Runs until `passes` have ended, as so many calls of [`interpreter::run_pass`] would.
    ///
    /// Gives why it stopped, and the budget that went into compiling. `program` is the same in every call.
    pub fn run(&mut self, cpu: &mut Cpu, program: &Program, passes: &mut u32, fuel: &mut u64) -> (Stop, u64) {
        self.windows
            .resize_with(program.code.len().div_ceil(WINDOW), || [0; 3].map(|heat| Window::Interpreted { heat }));
        let variant = match (cpu.registers.context, cpu.registers.video_mode) {
            (Context::Audio, _) => Variant::Audio,
            (Context::Video, VideoMode::T) => Variant::VideoT,
            (Context::Video, VideoMode::Tyx) => Variant::VideoTyx,
        };
        while *passes > 0 && *fuel > 0 {
            if cpu.registers.next.is_none() && interpreter::begin_pass(cpu, program) == Stop::PageFlipped {
                return (Stop::PageFlipped, 0);
            }
            let place = cpu.registers.next.unwrap_or_default() as usize / WINDOW;
            let window = &mut self.windows[place][variant.index()];
            let mut stride = STRIDE.min(*fuel);
            if let Window::Compiled(compiled) = window {
                if compiled.run(cpu, program, passes, fuel) {
                    continue;
                }
                stride = 1;
            }
            let mut left = stride;
            let stop = interpreter::run_pass(cpu, program, &mut left);
            *fuel -= stride - left;
            match stop {
                Stop::PassEnded => *passes -= 1,
                Stop::OutOfFuel => {}
                Stop::PageFlipped | Stop::Terminated => return (stop, 0),
            }
            if let Window::Interpreted { heat } = window {
                *heat += stride - left;
                if *heat >= HOT && self.compiled < MAX_COMPILED {
                    self.compile(program, place, variant);
                    return (stop, COST_OF_COMPILING);
                }
            }
        }
        (if cpu.registers.next.is_none() { Stop::PassEnded } else { Stop::OutOfFuel }, 0)
    }

    fn compile(&mut self, program: &Program, place: usize, variant: Variant) {
        if self.jit.is_none() {
            self.jit = Jit::new(Effort::Optimised).ok();
        }
        let Some(jit) = &mut self.jit else {
            self.compiled = MAX_COMPILED;
            return;
        };
        let compiled = Compiled::new(jit, program, place, variant);
        debug_assert!(compiled.is_ok(), "{:?}", compiled.err());
        self.compiled = if compiled.is_ok() { self.compiled + 1 } else { MAX_COMPILED };
        if let Ok(compiled) = compiled {
            self.windows[place][variant.index()] = Window::Compiled(compiled);
        }
    }
}
