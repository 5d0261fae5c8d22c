//! Why a file is no usable program.

use crate::limits;

/// What is wrong with a program, whichever format it came in. Each message goes after the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum FormatError {
    #[error("{name} is {value}, outside the limits of {least} to {most}")]
    Setting { name: &'static str, value: i64, least: u32, most: u32 },
    #[error("its data is past the limit of {} words", limits::MEMORY_WORDS)]
    TooMuchData,
    #[error("its {words} words of data at {address} do not fit its memory of {memory}")]
    DataOutsideMemory { words: usize, address: u32, memory: u32 },
    #[error("its {count} {what} are past the limit of {limit}")]
    TooMany { what: &'static str, count: usize, limit: usize },
    #[error("it is cut short after {0} bytes")]
    CutShort(usize),
    #[error("it goes on past its end")]
    GoesOn,
    #[error("it does not begin with `g1`")]
    Signature,
    #[error("it has version {0}, which needs a newer Cartwheel")]
    Version(u32),
    #[error("there is no opcode {number} (at byte {at})")]
    Opcode { number: usize, at: usize },
    #[error("there is no operand kind {kind} (at byte {at})")]
    OperandKind { kind: u32, at: usize },
    #[error("there is no instruction `{0:.40}`")]
    Mnemonic(String),
    #[error("`{name}` takes {wanted} operands, not {given}")]
    OperandCount { name: String, wanted: usize, given: usize },
    #[error("a line has no file")]
    LineWithoutFile,
    #[error("its symbols are damaged")]
    Symbols,
}
