//! Where code that runs one by one stops, so that the rounds of a long loop can go to the lanes.

use crate::cpu::Cpu;
use crate::program::{Op, Program};

/// A loop with fewer rounds to go is left as it is.
pub const MIN_ROUNDS: u32 = 64;
/// Loops share gates by their places. Closing one for a neighbour only costs time.
const GATES: usize = 61;

/// The machine is at the start of a round of an `X` loop.
#[derive(Clone, Copy)]
pub struct LongLoop {
    /// The place where its body starts.
    pub start: u32,
    /// The rounds to go, with this one.
    pub count: u32,
}

/// For each gate, the count above which an `L` that goes back through it stops.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Gates([u32; GATES]);

impl Gates {
    pub const OPEN: Self = Self([MIN_ROUNDS; GATES]);

    /// The gate of the loop whose body starts at a place.
    pub fn index(start: u32) -> usize {
        start as usize % GATES
    }

    pub fn close(&mut self, start: u32) {
        self.0[Self::index(start)] = u32::MAX;
    }

    #[inline]
    pub fn stops(&self, start: u32, count: u32) -> bool {
        count > MIN_ROUNDS && count > self.0[Self::index(start)]
    }

    /// The loop at whose gate the machine is waiting, if any.
    #[inline]
    pub fn waiting(&self, cpu: &Cpu, program: &Program) -> Option<LongLoop> {
        let start = cpu.registers.next.filter(|&next| next > 0 && program.code[next as usize - 1] == Op::Times)?;

        let context = cpu.registers.context;
        let top = cpu.registers.pointers[context as usize].returns;
        let [place, count] = [0, 1].map(|down| cpu.memory[context.returns().address(top.wrapping_sub(down))] as u32);
        (place == start && self.stops(start, count)).then_some(LongLoop { start, count })
    }
}
