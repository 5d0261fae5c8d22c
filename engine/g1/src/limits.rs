//! The most that a program or its source may ask for.

/// Words of memory, and of all data entries together.
pub const MEMORY_WORDS: u32 = 1 << 25;
/// Pixels across or down the screen.
pub const SCREEN_SIDE: u32 = 4096;
/// Ticks a second.
pub const TICK_RATE: u32 = u16::MAX as u32;
/// Instructions in a program.
pub const INSTRUCTIONS: usize = 1 << 20;
/// Data entries, tables and variables in a program.
pub const ENTRIES: usize = 1 << 20;
/// Source files in a program.
pub const SOURCE_FILES: usize = 1024;
/// How deep blocks may nest.
pub const BLOCK_NESTING: usize = 256;
/// How deep includes, macros and brackets may nest.
pub const NESTING: usize = 32;
/// Macros in a program.
pub const MACROS: usize = 10_000;
/// Parameters of a macro.
pub const MACRO_PARAMETERS: usize = 32;
/// Errors after which no more source is read.
pub const ERRORS: usize = 1000;
/// Bytes of source that all uses of macros may expand to.
pub const EXPANDED_BYTES: usize = 16 << 20;
/// Bytes of all included and data files together.
pub const READ_BYTES: usize = 256 << 20;
/// Numbers, names and operators in one expression.
pub const EXPRESSION_TERMS: usize = 256;
/// Numbers, names and operators in a program.
pub const PROGRAM_TERMS: usize = 8_000_000;
/// Characters in a name.
pub const NAME_LENGTH: usize = 255;
/// Bytes of all different names together.
pub const NAME_BYTES: usize = 16 << 20;
/// Bytes of printed text that wait to be taken; more is dropped.
pub const TEXT_BYTES: usize = 16 << 20;
