//! Runs passes one by one where there is no compiled back end.

use crate::cpu::{Cpu, Stop};
use crate::gates::Gates;
use crate::interpreter;
use crate::program::Program;

/// Stands in for the native back end, with the interpreter alone.
#[derive(Default)]
pub struct Portable {}

impl Portable {
    pub fn cool(&mut self) {}

    /// Runs until `passes` have ended or a gate is reached. Gives why it stopped, and that no budget went into compiling.
    pub fn run(
        &mut self,
        cpu: &mut Cpu,
        program: &Program,
        gates: &Gates,
        passes: &mut u32,
        fuel: &mut u64,
    ) -> (Stop, u64) {
        loop {
            let stop = interpreter::run_to_gate(cpu, program, gates, fuel);
            *passes -= u32::from(stop == Stop::PassEnded);
            if stop != Stop::PassEnded || *passes == 0 || *fuel == 0 {
                return (stop, 0);
            }
        }
    }
}
