//! The fast path for where there is no compiled back end, as in a web page.
//!
//! The plain interpreter asks of every operand, each time, whether it is a literal or a cell, and takes one dispatch
//! for each instruction. Here each instruction is decoded once into a [`Step`](step::Step) whose kind says both. A
//! comparison is joined to the `jmp` that tests it, and a simple step to the step that follows, so one dispatch does
//! up to three instructions.
//!
//! Three invariants keep it exact:
//!
//! - There is a step for every instruction, even one that the step before has swallowed, so a jump may land anywhere.
//! - A step stores all that its instructions would, so memory is the interpreter's between any two steps.
//! - A step never faults. It stops before changing anything, and the plain interpreter executes that instruction.
//!
//! Work is counted as the interpreter counts it, but looked at only after a jump or a shape.

mod decode;
mod dispatch;
mod execute;
mod step;
#[cfg(test)]
mod tests;

use self::execute::{Processor, Stop};
use self::step::Step;
use crate::instruction::Instruction;
use crate::machine::interpreter::{Cause, Core};
use crate::program::Image;

pub(crate) struct Portable {
    /// One for each instruction, and a spare one so that each has a next.
    steps: Vec<Step>,
}

impl Portable {
    pub fn new(image: &Image) -> Self {
        let mut steps: Vec<Step> = (0..image.code.len()).map(|index| decode::step(image, index)).collect();
        steps.push(Step::INTERPRET);

        for index in 0..image.code.len() {
            steps[index].route = dispatch::route(steps[index].kind, steps[index + 1].kind);
        }
        Self { steps }
    }

    /// Runs until the tick is over or the fuel is spent, overdrawing it by at most one stretch without a jump.
    pub fn run(&self, code: &[Instruction], core: &mut Core) -> Result<(), Cause> {
        while core.fuel > 0 && (core.next as usize) < code.len() {
            let stop = Processor::run(core, &self.steps);
            if let (Stop::ForInterpreter, Some(instruction)) = (stop, code.get(core.next as usize)) {
                core.execute(instruction)?;
            }
        }
        Ok(())
    }
}
