//! The names that a program's source gave to its code and its memory.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Location;

/// What a debugger, a fault's message and saved data need to speak in the source's names.
///
/// Assemblers and compilers all give this one form. It never changes what a program does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symbols {
    /// Their code does not overlap.
    pub procedures: Vec<Procedure>,
    /// The variables, arrays, tables and assets that belong to no procedure.
    pub globals: Vec<Variable>,
    /// The other names that stand for a number, such as `SPEED` or `hero.width`.
    pub constants: Vec<(String, i32)>,
}

/// A procedure or function. There is no stack, so all of its cells have fixed addresses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Procedure {
    /// Its name in the source.
    pub name: String,
    /// Its instructions. A call jumps to the first.
    pub code: Range<u32>,
    /// The cell in which a caller leaves the instruction after its jump. `None` for an entry point.
    pub way_back: Option<u32>,
    /// The cell that holds its value after a call, if it gives one.
    pub result: Option<u32>,
    /// How many of [`Self::variables`], from the first, are its parameters.
    pub parameters: usize,
    /// Its parameters, then its own variables.
    pub variables: Vec<Variable>,
}

/// A stretch of memory with a name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variable {
    /// Its name in the source, without that of its procedure.
    pub name: String,
    /// Its first cell.
    pub address: u32,
    /// How many cells it has.
    pub length: u32,
    /// Whether it is an array, a table or an asset, of whatever length, and not a single value.
    pub is_array: bool,
}

/// One link in the chain of calls that has led to the next instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call<'a> {
    /// The procedure that is running, or `None` in code outside all procedures.
    pub procedure: Option<&'a Procedure>,
    /// The next instruction for the innermost link, and for the others the one that made the call.
    pub instruction: u32,
    /// The line of that instruction.
    pub location: Option<Location>,
}

impl Symbols {
    /// The procedure that holds an instruction.
    pub fn procedure_at(&self, instruction: u32) -> Option<&Procedure> {
        self.procedures.iter().find(|procedure| procedure.code.contains(&instruction))
    }

    /// The global of that name.
    pub fn global(&self, name: &str) -> Option<&Variable> {
        self.globals.iter().find(|variable| variable.name == name)
    }
}
