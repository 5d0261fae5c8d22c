//! The most that an mlg1 source may ask for. The program is also bound by [g1's limits](cartwheel_g1::limits).

/// Bytes of all source files together.
pub const SOURCE_BYTES: usize = 8 << 20;
/// Source files in a program.
pub const SOURCE_FILES: usize = 512;
/// `include` lines in all of them.
pub const INCLUDES: usize = 4096;
/// How deep includes may nest.
pub const INCLUDE_NESTING: usize = 32;
/// How deep blocks, brackets, calls and signs may nest, all counted together.
pub const NESTING: usize = 100;
/// Operators in one expression.
pub const EXPRESSION_OPERATORS: usize = 256;
/// Characters in a name.
pub const NAME_LENGTH: usize = 255;
/// Bytes of all data files together.
pub const READ_BYTES: usize = 256 << 20;
