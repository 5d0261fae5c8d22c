//! Names, and where they are defined.

use std::ops::Range;
use std::path::PathBuf;

use cartwheel_source::SourceFile;

/// What kind of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A procedure or a function.
    Function,
    /// A macro.
    Macro,
    /// A place in the code.
    Label,
    /// A constant.
    Constant,
    /// A cell or a register.
    Variable,
    /// A parameter, or the item of a loop that the assembler runs.
    Parameter,
    /// An array, a table or a data entry.
    Data,
    /// An asset of the manifest.
    Asset,
    /// One of the machine's instructions.
    Instruction,
    /// A word of the language.
    Keyword,
    /// A word that begins with `#`.
    Directive,
    /// A file or a part of the library, where one is included.
    File,
}

/// A name with what is known of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name as the source writes it.
    pub name: String,
    /// What it stands for.
    pub kind: SymbolKind,
    /// How it is declared or used, on one line, such as `proc clamp(value, low, high)`.
    pub signature: String,
    /// The names of its parameters or operands.
    pub parameters: Vec<String>,
    /// What it is for. For a name of the source's this is the comment above it, or else the one after it.
    pub help: String,
    /// The bytes of the name where it is defined. Empty for a built-in name.
    pub span: Range<usize>,
    /// The bytes of its whole definition, such as a procedure with its body.
    pub extent: Range<usize>,
    /// The stretch of its file in which it is known, unless that is the whole program.
    pub scope: Option<Range<usize>>,
    /// The procedure, macro or label that it belongs to.
    pub owner: Option<String>,
    /// What may follow it after a dot.
    pub(crate) properties: &'static [&'static str],
}

impl Symbol {
    pub(crate) fn new(name: impl Into<String>, kind: SymbolKind, span: Range<usize>) -> Self {
        let name = name.into();
        let (parameters, help) = Default::default();
        let (signature, extent) = (name.clone(), span.clone());
        Self { name, kind, signature, parameters, help, span, extent, scope: None, owner: None, properties: &[] }
    }

    /// Whether it is written in any letter case.
    pub(crate) fn ignores_case(&self) -> bool {
        matches!(self.kind, SymbolKind::Instruction | SymbolKind::Keyword | SymbolKind::Directive)
    }

    /// The symbol for `NAME.PROPERTY`, which is defined where this one is.
    pub(crate) fn property(&self, property: &str) -> Self {
        let help = format!("The {property} of `{}`.", self.name);
        Self { help, ..Self::new(format!("{}.{property}", self.name), SymbolKind::Constant, self.span.clone()) }
    }
}

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// Where the file lies. A part of a library has no path, and its text has a name such as `<math>`.
    pub path: Option<PathBuf>,
    /// The text that [`Self::span`] counts in.
    pub file: SourceFile,
    /// Byte offsets.
    pub span: Range<usize>,
}
