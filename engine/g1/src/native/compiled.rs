//! A compiled chunk, and the calls into and out of its code.

use cartwheel_jit::codegen::ir::types::{I32, I64};
use cartwheel_jit::{Effort, Jit, JitError};

use super::chunks::Chunks;
use super::flow::translate;
use super::plan::Plan;
use crate::machine::interpreter::Core;
use crate::program::{Image, Meta};

/// Takes the core, its memory, its pixels and the instruction to start at, and returns the one to go on at.
type Function = unsafe extern "C" fn(*mut Core, *mut i32, *mut u32, u32) -> u32;

/// Draws with an instruction's four operands, and returns the work done.
pub(super) type Shape = extern "C" fn(&mut Core, i32, i32, i32, i32) -> u32;

const NO_ENTRY: u32 = u32::MAX;

pub(super) struct Compiled {
    function: Function,
    /// The sizes that the code checks addresses against.
    meta: Meta,
    first: u32,
    /// For each instruction, which of the function's entries it is. The code reads this too.
    entry_numbers: Vec<u32>,
    /// Owns the code.
    _jit: Jit,
}

/// A compiler, if there is one for this processor that the translation suits.
pub(super) fn new_jit() -> Result<Jit, JitError> {
    let jit = Jit::new(Effort::Optimised)?;
    if jit.pointer_type() != I64 {
        return Err(JitError::Unsupported("its addresses do not have 64 bits".into()));
    }
    Ok(jit)
}

impl Compiled {
    #[allow(unsafe_code)]
    pub fn new(image: &Image, chunks: &Chunks, chunk: usize) -> Result<Self, JitError> {
        let mut jit = new_jit()?;
        let plan = Plan::new(image, chunks, chunk);
        let mut entry_numbers = vec![NO_ENTRY; plan.range.len()];
        (0..).zip(plan.entries()).for_each(|(number, index)| entry_numbers[index - plan.range.start] = number);
        let shape = jit.signature(&[I64, I32, I32, I32, I32], &[I32]);
        let code = jit.define(jit.signature(&[I64, I64, I64, I32], &[I32]), |builder| {
            let shape = builder.import_signature(shape);
            translate(builder, image, &plan, &entry_numbers, shape);
        })?;
        // SAFETY: the code was defined with this signature, and lives as long as the `Jit` kept beside it.
        let function = unsafe { std::mem::transmute::<*const u8, Function>(code.as_ptr()) };
        Ok(Self { function, meta: image.meta, first: plan.range.start as u32, entry_numbers, _jit: jit })
    }

    pub fn holds(&self, instruction: u32) -> bool {
        (instruction.wrapping_sub(self.first) as usize) < self.entry_numbers.len()
    }

    /// Runs from the core's next instruction, which is in this chunk, if that is an entry.
    #[allow(unsafe_code)]
    #[inline]
    pub fn run(&self, core: &mut Core) {
        if self.entry_numbers[(core.next - self.first) as usize] == NO_ENTRY {
            return;
        }
        let Meta { memory, width, height, .. } = self.meta;
        assert!(core.memory.len() == memory as usize && core.screen.pixels.len() == (width * height) as usize);
        let (memory, pixels, next) = (core.memory.as_mut_ptr(), core.screen.pixels.as_mut_ptr(), core.next);
        // SAFETY: the code checks every cell and pixel against the sizes asserted above. Beside those it
        // touches only `entry_numbers` and the core's fuel and colour, and its helpers move no buffer.
        core.next = unsafe { (self.function)(core, memory, pixels, next) };
    }
}

pub(super) extern "C" fn draw_line(core: &mut Core, x1: i32, y1: i32, x2: i32, y2: i32) -> u32 {
    core.screen.line(x1, y1, x2, y2)
}

pub(super) extern "C" fn draw_rect(core: &mut Core, x: i32, y: i32, width: i32, height: i32) -> u32 {
    core.screen.rect(x, y, width, height)
}
