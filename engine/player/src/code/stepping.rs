//! Running a program to its next source line.

use std::time::{Duration, Instant};

use cartwheel_machine::{Input, Location, Machine};

use crate::{Advance, Session};

const STEPS_BETWEEN_CHECKS: u32 = 1 << 10;

/// How far a step goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// To the next line that runs, inside a call if there is one. The library's lines are passed over.
    Into,
    /// To the next line of this procedure, or of its caller.
    Over,
    /// To the caller.
    Out,
}

/// A step that is under way. A call may take any time, so it is run in slices, as a frame is.
///
/// It ends early at a breakpoint, at a change of a stopping cell, and at the end of the frame.
#[derive(Clone, Debug)]
pub struct LineStep {
    stride: Stride,
    from: Option<Location>,
    depth: usize,
}

impl LineStep {
    /// A step from where the machine is now.
    pub fn new(stride: Stride, machine: &dyn Machine) -> Self {
        Self { stride, from: machine.location(), depth: machine.call_chain().len() }
    }

    /// Runs for about `slice`. Anything but [`Advance::Unfinished`] ends the step.
    pub fn advance(&self, session: &mut Session, input: &Input, slice: Duration) -> Advance {
        let started = Instant::now();
        let stopping = session.breakpoints.cells.iter().filter(|cell| cell.stops);
        let cells: Vec<_> = stopping.map(|cell| (cell.address, session.machine().peek(cell.address))).collect();

        let mut line = session.machine().location();
        loop {
            for _ in 0..STEPS_BETWEEN_CHECKS {
                let advance = session.step(input);
                if advance != Advance::Unfinished {
                    return advance;
                }

                let machine = session.machine();
                if let Some((address, _)) = cells.iter().find(|&&(address, value)| machine.peek(address) != value) {
                    return Advance::Stopped(format!("Cell {address} changed"));
                }
                let before = std::mem::replace(&mut line, machine.location());
                if let Some(reason) =
                    line.as_ref().filter(|_| line != before).and_then(|at| self.reason_at(at, session))
                {
                    return Advance::Stopped(reason);
                }
            }
            if started.elapsed() >= slice {
                return Advance::Unfinished;
            }
        }
    }

    /// Why the step ends on entering a line, if it does.
    fn reason_at(&self, line: &Location, session: &Session) -> Option<String> {
        let is_library = |line: &Location| line.file.starts_with('<');
        let is_passed_over = is_library(line) && !self.from.as_ref().is_some_and(is_library);

        let depth = session.machine().call_chain().len();
        let is_other_line = self.from.as_ref() != Some(line);
        let has_arrived = match self.stride {
            _ if depth < self.depth => true,
            Stride::Into => is_other_line,
            Stride::Over => is_other_line && depth == self.depth,
            Stride::Out => false,
        };
        let arrival = (has_arrived && !is_passed_over).then(|| format!("Line {}", line.line));
        session.breakpoints.reason_at(Some(line)).or(arrival)
    }
}
