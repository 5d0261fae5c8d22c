//! Mistakes, kept cheaply until the last pass shows which of them are real.

use std::collections::HashMap;
use std::ops::Range;

use cartwheel_source::{Diagnostic, Diagnostics, Place, Severity, SourceFile};

use crate::limits::Limit;

/// A stretch of one of the source files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub(crate) file: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The place of what the assembler makes up itself. A problem here shows no source.
    pub const NOWHERE: Self = Self { file: u32::MAX, start: 0, end: 0 };

    /// An error here.
    pub fn error(self, message: impl Into<String>) -> Problem {
        self.report(Diagnostic::error(message))
    }

    /// A warning here.
    pub fn warning(self, message: impl Into<String>) -> Problem {
        self.report(Diagnostic::warning(message))
    }

    /// Any diagnostic. It is marked here unless it has a place of its own.
    pub fn report(self, diagnostic: Diagnostic) -> Problem {
        Problem(Box::new(Details { at: self, diagnostic, related: Vec::new(), near: None, is_fatal: false }))
    }

    /// Checks a count against a limit. The error is here, and stops the assembler.
    #[inline]
    pub fn check(self, count: usize, limit: Limit) -> Outcome {
        if count > limit.0 { Err(self.past(limit)) } else { Ok(()) }
    }

    /// The stretch from the start of this one to the end of a later one.
    pub fn to(self, last: Span) -> Span {
        Self { end: last.end, ..self }
    }

    pub(crate) fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    #[cold]
    pub(crate) fn past(self, Limit(most, what): Limit) -> Problem {
        self.error(format!("this is past the limit of {most} {what}")).fatal()
    }

    pub(crate) fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A value, or the mistake that stopped a statement.
pub type Outcome<T = ()> = Result<T, Problem>;

/// An error or a warning.
#[derive(Clone, Debug)]
pub struct Problem(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    at: Span,
    diagnostic: Diagnostic,
    related: Vec<(Span, &'static str)>,
    near: Option<Vocabulary>,
    is_fatal: bool,
}

/// Where to look for what a misspelt word may have meant.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Vocabulary {
    Names,
    Commands,
    Functions,
}

impl Problem {
    /// Says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.diagnostic.help = Some(help.into());
        self
    }

    /// Marks another place that is involved.
    pub fn also_at(mut self, at: Span, label: &'static str) -> Self {
        self.0.related.push((at, label));
        self
    }

    /// Makes the assembler stop here, as for a limit.
    pub fn fatal(mut self) -> Self {
        self.0.is_fatal = true;
        self
    }

    /// Suggests the candidate nearest to `word`, if any is near.
    pub fn suggest<'a>(mut self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        self.0.diagnostic = self.0.diagnostic.suggest(word, candidates);
        self
    }

    pub(crate) fn at(&self) -> Span {
        self.0.at
    }

    pub(crate) fn suggest_from(mut self, vocabulary: Vocabulary) -> Self {
        self.0.near = Some(vocabulary);
        self
    }

    fn is_error(&self) -> bool {
        self.0.diagnostic.severity == Severity::Error
    }

    /// Whether the assembler stops here.
    pub fn is_fatal(&self) -> bool {
        self.0.is_fatal
    }
}

/// Problems, one for each place however often a macro or loop passes it.
#[derive(Clone, Default)]
pub(crate) struct Report {
    problems: Vec<Problem>,
    /// Whether the problem at each place is an error, which a warning there must not hide.
    places: HashMap<Span, bool>,
    errors: usize,
    most_errors: usize,
    /// Nothing more is read or recorded, after a fatal problem or too many errors.
    pub is_halted: bool,
}

impl Report {
    /// Well above what is shown, so that warnings do not crowd out errors and the rest can be counted.
    const MOST: usize = 100 * Diagnostics::MOST;

    pub fn new(most_errors: usize) -> Self {
        Self { most_errors, ..Self::default() }
    }

    pub fn has(&self, at: Span) -> bool {
        self.places.contains_key(&at)
    }

    fn is_new(&self, problem: &Problem) -> bool {
        self.places.get(&problem.at()).is_none_or(|&is_error| problem.is_error() && !is_error)
    }

    pub fn would_show(&self, problem: &Problem) -> bool {
        self.problems.len() < Diagnostics::MOST && self.is_new(problem)
    }

    pub fn push(&mut self, problem: Problem) {
        let is_error = problem.is_error();
        let has_room = self.problems.len() < if is_error { 2 * Self::MOST } else { Self::MOST };
        if self.is_halted || !(problem.is_fatal() || has_room && self.is_new(&problem)) {
            return;
        }
        self.places.insert(problem.at(), is_error);
        self.errors += usize::from(is_error);
        self.is_halted = problem.is_fatal() || self.errors == self.most_errors;
        self.problems.push(problem);
    }

    pub fn has_fatal(&self) -> bool {
        self.problems.last().is_some_and(Problem::is_fatal)
    }

    /// Forgets all but the problem that halted, as the others may only come from names not yet known.
    pub fn keep_only_last(&mut self, from: usize) {
        self.problems.drain(from..self.problems.len().saturating_sub(1).max(from));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn len(&self) -> usize {
        self.problems.len()
    }

    pub fn into_diagnostics<'a>(
        mut self,
        files: &[SourceFile],
        words: impl Fn(Vocabulary) -> Vec<&'a str>,
    ) -> Diagnostics {
        let place = |at: Span| files.get(at.file as usize).map(|file| Place::new(file, at.bytes()));
        self.problems.sort_by_key(|problem| (!problem.is_fatal(), problem.0.at.file, problem.0.at.start));
        let mut all = Diagnostics::default();
        for Problem(details) in self.problems {
            let Details { at, mut diagnostic, related, near, .. } = *details;
            diagnostic.place = diagnostic.place.or_else(|| place(at));
            diagnostic
                .related
                .extend(related.into_iter().filter_map(|(at, label)| Some((place(at)?, label.to_owned()))));
            if let Some(vocabulary) = near.filter(|_| !all.is_full()) {
                diagnostic = diagnostic.suggest(&files[at.file as usize].text()[at.bytes()], words(vocabulary));
            }
            all.push(diagnostic);
        }
        all
    }
}
