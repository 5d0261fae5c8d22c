//! The chain of calls, and what a fault says of it.

use cartwheel_machine::{Call, Fault, Location, Procedure};

use super::G1;
use super::interpreter::Cause;
use crate::instruction::{Instruction, Opcode, Operand};

/// A program can overwrite its ways back, so a chain may be a circle.
const LONGEST_CHAIN: usize = 256;
/// How many callers a fault's message names.
const CALLERS_SHOWN: usize = 8;

impl G1 {
    /// The calls that have led to an instruction, innermost first.
    pub(super) fn calls_to(&self, instruction: usize) -> Vec<Call<'_>> {
        let link = |instruction: u32| Call {
            procedure: self.program.symbols().and_then(|symbols| symbols.procedure_at(instruction)),
            instruction,
            location: self.program.location(instruction as usize),
        };
        let innermost = link(instruction as u32);
        std::iter::successors(Some(innermost), |call| self.caller_of(call).map(link)).take(LONGEST_CHAIN).collect()
    }

    /// The jump that entered the procedure of `call`.
    fn caller_of(&self, call: &Call<'_>) -> Option<u32> {
        let code = &self.program.image.code;
        let way_back = match call.procedure {
            Some(procedure) => procedure.way_back? as usize,
            // A cartridge of assembly has no symbols, but the library's only computed jumps are its returns.
            None if is_in_library(call) => code[call.instruction as usize..].iter().find_map(cell_jumped_through)?,
            None => return None,
        };
        let jump = (*self.core.memory.get(way_back)? as u32).checked_sub(1)?;
        (code.get(jump as usize)?.opcode == Opcode::Jmp).then_some(jump)
    }

    /// The innermost line of the chain that the program's author wrote.
    pub(super) fn authors_line(&self, instruction: usize) -> Option<Location> {
        let mut calls = self.calls_to(instruction);
        let own = calls.iter().position(|call| !is_in_library(call)).unwrap_or(0);
        calls.swap_remove(own).location
    }

    pub(super) fn fault(&self, cause: Cause) -> Fault {
        let index = self.core.next as usize;
        let (instruction, origins) = (&self.program.image.code[index], &self.program.origins);
        let calls = self.calls_to(index);

        let mut place = format!("instruction {index}, `{instruction}`");
        if let Some(origin) = origins.lines.get(index).filter(|origin| origin.written != origin.used) {
            place += &format!(", from the macro line {}", origins.locate(origin.written));
        }
        if let Some(line) = calls[0].location.as_ref().filter(|_| is_in_library(&calls[0])) {
            place += &format!(", in the library at {line}");
        }

        // An assembly author reads the instruction itself; a compiler's user needs the source's names.
        let mut cause = cause.to_string();
        if self.program.stores_symbols {
            cause += &self.in_names(instruction, calls[0].procedure);
            let callers = calls[1..].iter().filter_map(|call| call.location.as_ref());
            place.extend(callers.take(CALLERS_SHOWN).map(|line| format!(", called from {line}")));
        }
        Fault { cause, place }
    }

    /// Such as " in `average`, where `count` is 0".
    fn in_names(&self, instruction: &Instruction, procedure: Option<&Procedure>) -> String {
        let (Some(symbols), Some(procedure)) = (self.program.symbols(), procedure) else { return String::new() };
        let describe = |operand: &Operand| {
            let Operand::Cell(address) = *operand else { return None };
            let mut variables = procedure.variables.iter().chain(&symbols.globals);
            let variable = variables.find(|variable| !variable.is_array && variable.address == address as u32)?;
            Some(format!("`{}` is {}", variable.name, self.core.memory.get(address as usize)?))
        };
        let mut values: Vec<String> = instruction.operands().iter().filter_map(describe).collect();
        values.dedup();

        let mut text = format!(" in `{}`", procedure.name);
        if !values.is_empty() {
            text += &format!(", where {}", values.join(" and "));
        }
        cartwheel_source::printable(&text)
    }
}

/// The libraries' files have names such as `<sprites>`.
fn is_in_library(call: &Call<'_>) -> bool {
    call.location.as_ref().is_some_and(|line| line.file.starts_with('<'))
}

fn cell_jumped_through(instruction: &Instruction) -> Option<usize> {
    match (instruction.opcode, instruction.slots[0]) {
        (Opcode::Jmp, Operand::Cell(cell)) => Some(cell as usize),
        _ => None,
    }
}
