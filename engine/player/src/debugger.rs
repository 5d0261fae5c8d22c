//! Where a debugged program stops.

use std::collections::BTreeSet;

use cartwheel_machine::{Fault, Input, Location, Machine, Progress};

/// A memory cell that the debugger shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WatchedCell {
    /// Its address.
    pub address: usize,
    /// Whether a change of its value stops the program.
    pub stops: bool,
}

/// The source lines and cells at which a program stops.
#[derive(Clone, Debug, Default)]
pub struct Breakpoints {
    /// The program stops before the first instruction of each of these lines.
    pub lines: BTreeSet<Location>,
    /// The watched cells.
    pub cells: Vec<WatchedCell>,
}

impl Breakpoints {
    /// Sets a breakpoint, or clears the one that is there.
    pub fn toggle(&mut self, line: Location) {
        if !self.lines.remove(&line) {
            self.lines.insert(line);
        }
    }

    pub(crate) fn are_armed(&self) -> bool {
        !self.lines.is_empty() || self.cells.iter().any(|cell| cell.stops)
    }

    /// Why the program stops on entering `line`, if it does.
    pub(crate) fn reason_at(&self, line: Option<&Location>) -> Option<String> {
        line.filter(|line| self.lines.contains(line)).map(|line| format!("Breakpoint on line {}", line.line))
    }

    /// Steps up to `budget` instructions. Gives how far it got and, if it stopped, why.
    pub(crate) fn run(
        &self,
        machine: &mut dyn Machine,
        input: &Input,
        budget: u64,
    ) -> Result<(Progress, Option<String>), Fault> {
        let stopping = self.cells.iter().filter(|cell| cell.stops);
        let cells: Vec<_> = stopping.map(|cell| (cell.address, machine.peek(cell.address))).collect();
        let mut line = machine.location();
        for _ in 0..budget {
            let progress = machine.step(input)?;
            let before = std::mem::replace(&mut line, machine.location());
            let changed = cells.iter().find(|&&(address, value)| machine.peek(address) != value);

            let reason = changed
                .map(|(address, _)| format!("Cell {address} changed"))
                .or_else(|| self.reason_at(line.as_ref().filter(|_| line != before)));
            if reason.is_some() || progress == Progress::FrameDone {
                return Ok((progress, reason));
            }
        }
        Ok((Progress::Interrupted, None))
    }
}
