//! Places in the source, and the errors and warnings that point at them.

use std::ops::Range;

use cartwheel_source::{Diagnostic, Diagnostics, Severity, SourceFile};

/// A stretch of one of [`Report::files`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The start of the main file, for what concerns the whole program.
    pub const START: Self = Self { file: 0, start: 0, end: 0 };

    /// From the start of this to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The files that have been read, and what was found in them.
#[derive(Default)]
pub(crate) struct Report {
    pub files: Vec<SourceFile>,
    pub diagnostics: Diagnostics,
    /// Set while functions that nothing calls are checked, where a mistake does not stop the build.
    pub is_lenient: bool,
}

impl Report {
    pub fn file(&self, at: Span) -> &SourceFile {
        &self.files[at.file as usize]
    }

    /// Whether a place is in one of the library's modules, which have names such as `<math.mlg1>`.
    pub fn is_in_library(&self, at: Span) -> bool {
        self.file(at).name().starts_with('<')
    }

    pub fn error(&self, at: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.file(at), at.range())
    }

    pub fn warning(&self, at: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.file(at), at.range())
    }

    /// Marks a second place in a message.
    pub fn also(&self, diagnostic: Diagnostic, at: Span, label: impl Into<String>) -> Diagnostic {
        diagnostic.also_at(self.file(at), at.range(), label)
    }

    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        if self.is_lenient && diagnostic.severity == Severity::Error {
            diagnostic.severity = Severity::Warning;
            diagnostic.message += " (in a function that nothing calls)";
        }
        self.diagnostics.push(diagnostic);
    }

    /// Reports an error that needs no more than its message.
    pub fn fail(&mut self, at: Span, message: impl Into<String>) {
        self.push(self.error(at, message));
    }

    /// Reports an error with what to do about it.
    pub fn advise(&mut self, at: Span, message: impl Into<String>, help: impl Into<String>) {
        self.push(self.error(at, message).help(help));
    }

    /// Reports a second definition of a name.
    pub fn defined_twice(&mut self, name: &str, at: Span, first: Span) {
        let error = self.error(at, format!("`{name}` is declared twice"));
        self.push(self.also(error, first, "the first declaration"));
    }
}

/// Such as "1 argument" and "2 arguments".
pub(crate) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
