//! The most that a source may ask for.

/// A limit, with the words for what it counts.
#[derive(Clone, Copy)]
pub(crate) struct Limit(pub usize, pub &'static str);

pub(crate) const FILES: Limit = Limit(1024, "included files");
pub(crate) const READ_BYTES: Limit = Limit(64 << 20, "bytes of included files");
pub(crate) const TERMS: Limit = Limit(3_000_000, "statements, numbers, names and operators");
pub(crate) const NAME_LENGTH: Limit = Limit(255, "characters in a name");
pub(crate) const NAMES: Limit = Limit(1_000_000, "names");
pub(crate) const NESTING: Limit = Limit(64, "includes, macros, blocks or brackets inside each other");
pub(crate) const EXPRESSION_DEPTH: Limit = Limit(256, "operators and functions inside each other");
pub(crate) const LIST_ITEMS: Limit = Limit(4_000_000, "items in lists");
pub(crate) const STEPS: Limit = Limit(60_000_000, "steps of work");
pub(crate) const PASSES: usize = 16;
pub(crate) const PARAMETERS: Limit = Limit(64, "parameters");
