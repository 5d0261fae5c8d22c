//! Places in the source, and the problems found there.

use std::collections::HashSet;
use std::ops::Range;

use cartwheel_source::{Diagnostic, Diagnostics, Place, Severity, SourceFile};

use crate::limits;
use crate::program::Line;

/// Bytes of one of [`Report::files`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For what the assembler makes up itself.
    pub const NOWHERE: Self = Self { file: u32::MAX, start: 0, end: 0 };

    pub fn new(file: u32, bytes: Range<usize>) -> Self {
        Self { file, start: bytes.start as u32, end: bytes.end as u32 }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn error(self, message: impl Into<String>) -> Problem {
        Problem { at: self, related: None, diagnostic: Box::new(Diagnostic::error(message)) }
    }

    pub fn warning(self, message: impl Into<String>) -> Problem {
        Problem { at: self, related: None, diagnostic: Box::new(Diagnostic::warning(message)) }
    }
}

/// A diagnostic whose places are still spans.
pub(super) struct Problem {
    at: Span,
    related: Option<(Span, &'static str)>,
    diagnostic: Box<Diagnostic>,
}

pub(super) type Parsed<T = ()> = Result<T, Problem>;

impl Problem {
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.diagnostic.help = Some(help.into());
        self
    }

    pub fn also_at(self, span: Span, label: &'static str) -> Self {
        Self { related: Some((span, label)), ..self }
    }
}

#[derive(Default)]
pub(super) struct Report {
    pub files: Vec<SourceFile>,
    /// A limit was passed, so reading on would only waste time and memory.
    pub is_halted: bool,
    diagnostics: Diagnostics,
    errors: usize,
    /// A mistake in a macro is reported once, however often the macro is used.
    seen: HashSet<(Span, String)>,
}

impl Report {
    pub fn add_file(&mut self, file: &SourceFile) -> u32 {
        self.files.push(file.clone());
        self.files.len() as u32 - 1
    }

    pub fn line(&self, span: Span) -> Line {
        Line { file: span.file, number: self.files[span.file as usize].line_of(span.start as usize) as u32 }
    }

    fn place(&self, span: Span) -> Option<Place> {
        self.files.get(span.file as usize).map(|file| Place::new(file, span.bytes()))
    }

    pub fn push(&mut self, problem: Problem) {
        self.push_from_macro(problem, None);
    }

    /// Like [`Self::push`], also marking the use of the macro that was being expanded.
    pub fn push_from_macro(&mut self, Problem { at, related, mut diagnostic }: Problem, used_at: Option<Span>) {
        let is_repeat = !self.diagnostics.is_full() && !self.seen.insert((at, diagnostic.message.clone()));
        if is_repeat {
            return;
        }
        self.errors += usize::from(diagnostic.severity == Severity::Error);
        self.is_halted |= self.errors >= limits::ERRORS;
        diagnostic.place = self.place(at);
        let used_at = used_at.filter(|&span| at == Span::NOWHERE || self.line(span) != self.line(at));
        let related = related.into_iter().chain(used_at.map(|span| (span, "the macro is used here")));
        diagnostic.related.extend(related.filter_map(|(span, label)| Some((self.place(span)?, label.to_owned()))));
        self.diagnostics.push(*diagnostic);
    }

    /// The problem of passing a limit, after which nothing more is read.
    pub fn halt(&mut self, at: Span, limit: usize, what: &str) -> Problem {
        self.is_halted = true;
        at.error(format!("the program is past the limit of {limit} {what}"))
    }

    /// Adds the near name, unless the problem will not be shown.
    pub fn suggest<'a>(&self, mut problem: Problem, word: &str, names: impl IntoIterator<Item = &'a str>) -> Problem {
        const MOST_CANDIDATES: usize = 20_000;
        if !self.diagnostics.is_full() && !self.seen.contains(&(problem.at, problem.diagnostic.message.clone())) {
            *problem.diagnostic = problem.diagnostic.suggest(word, names.into_iter().take(MOST_CANDIDATES));
        }
        problem
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.has_errors()
    }

    /// Everything found, warnings before errors and each in the order of the source.
    pub fn finish(self) -> Diagnostics {
        if self.diagnostics.is_full() {
            return self.diagnostics;
        }
        let mut found: Vec<_> = self.diagnostics.iter().cloned().collect();
        found.sort_by_cached_key(|diagnostic| {
            let file = |place: &Place| self.files.iter().position(|file| file.name() == place.file.name());
            let place = diagnostic.place.as_ref().map(|place| (file(place), place.span.start));
            (diagnostic.severity == Severity::Error, place)
        });
        let mut sorted = Diagnostics::default();
        found.into_iter().for_each(|diagnostic| sorted.push(diagnostic));
        sorted
    }
}
