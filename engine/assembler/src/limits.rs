//! The most that a source may ask for.

use crate::problem::{Outcome, Span};
use crate::tree::Names;

/// A limit, with the words for what it counts.
#[derive(Clone, Copy, Debug)]
pub struct Limit(pub usize, pub &'static str);

/// The limits that differ from one machine to another.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Source files, the main one included.
    pub files: usize,
    /// Bytes of all included and data files together.
    pub read_bytes: usize,
    /// Statements, numbers, names and operators in the source.
    pub terms: usize,
    /// Different names.
    pub names: usize,
    /// Bytes of all different names together.
    pub name_bytes: usize,
    /// How deep includes may nest, and likewise macros, and likewise brackets.
    pub nesting: usize,
    /// Macros.
    pub macros: usize,
    /// Parameters of a macro or a function.
    pub parameters: usize,
    /// Bytes of source that all uses of macros may expand to.
    pub expanded_bytes: usize,
    /// Errors after which no more source is assembled.
    pub errors: usize,
}

impl Limits {
    /// Those of a [`Target`](crate::Target) that names no others.
    pub const USUAL: Self = Self {
        files: 1025,
        read_bytes: 64 << 20,
        terms: 3_000_000,
        names: NAMES.0,
        name_bytes: usize::MAX,
        nesting: 64,
        macros: usize::MAX,
        parameters: 64,
        expanded_bytes: usize::MAX,
        errors: usize::MAX,
    };

    #[inline]
    pub(crate) fn check_names(&self, names: &Names, at: Span) -> Outcome {
        at.check(names.len(), Limit(self.names, "names"))?;
        at.check(names.bytes, Limit(self.name_bytes, "bytes of names"))
    }

    pub(crate) const fn includes(&self) -> Limit {
        Limit(self.nesting, "includes inside each other")
    }

    pub(crate) const fn reading(&self) -> Limit {
        Limit(self.read_bytes, "bytes of included and data files")
    }
}

pub(crate) const NAME_LENGTH: Limit = Limit(255, "characters in a name");
pub(crate) const NAMES: Limit = Limit(1_000_000, "names");
pub(crate) const BLOCKS: Limit = Limit(64, "macros and `#` blocks inside each other");
pub(crate) const LIST_DEPTH: Limit = Limit(64, "lists and operations inside each other");
pub(crate) const EXPRESSION_DEPTH: Limit = Limit(256, "operators and functions inside each other");
pub(crate) const LIST_ITEMS: Limit = Limit(4_000_000, "items in lists");
pub(crate) const STEPS: Limit = Limit(60_000_000, "steps of work");
pub(crate) const PASSES: usize = 16;
