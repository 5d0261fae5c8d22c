//! What a debugger is told about a machine.

/// The shape of a machine's memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryLayout {
    /// How many cells there are.
    pub cells: usize,
    /// The width of a cell in bits.
    pub cell_bits: u32,
    /// Whether the machine's programs write numbers in hexadecimal.
    pub hexadecimal: bool,
}

/// A piece of state outside memory, ready to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Register {
    /// Its name.
    pub name: &'static str,
    /// Its value, written as the machine's programmers would.
    pub value: String,
}

impl Register {
    /// Makes a register from anything that can be shown.
    pub fn new(name: &'static str, value: impl ToString) -> Self {
        Self { name, value: value.to_string() }
    }
}
