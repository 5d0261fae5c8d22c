//! Mistakes, kept cheaply until the last pass shows which of them are real.

use std::collections::HashSet;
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

    pub(crate) fn suggest_from(mut self, vocabulary: Vocabulary) -> Self {
        self.0.near = Some(vocabulary);
        self
    }

    fn is_error(&self) -> bool {
        self.0.diagnostic.severity == Severity::Error
    }

    pub(crate) fn is_fatal(&self) -> bool {
        self.0.is_fatal
    }
}

/// Problems, one for each place however often a macro or loop passes it.
#[derive(Clone, Default)]
pub(crate) struct Report {
    problems: Vec<Problem>,
    places: HashSet<Span>,
    pub is_halted: bool,
}

impl Report {
    /// Well above what is shown, so that warnings do not crowd out errors and the rest can be counted.
    const MOST: usize = 100 * Diagnostics::MOST;

    pub fn has(&self, at: Span) -> bool {
        self.places.contains(&at)
    }

    pub fn push(&mut self, problem: Problem) {
        let is_error = problem.is_error();
        let has_room = self.problems.len() < if is_error { 2 * Self::MOST } else { Self::MOST };
        if !self.is_halted && (problem.is_fatal() || has_room && self.places.insert(problem.0.at)) {
            self.is_halted = problem.is_fatal();
            self.problems.push(problem);
        }
    }

    /// Forgets all but the problem that halted, as the others may only come from names not yet known.
    pub fn keep_only_last(&mut self, from: usize) {
        self.problems.drain(from..self.problems.len().saturating_sub(1).max(from));
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(Problem::is_error)
    }

    pub fn len(&self) -> usize {
        self.problems.len()
    }

    pub fn into_diagnostics<'a>(
        mut self,
        files: &[SourceFile],
        words: impl Fn(Vocabulary) -> Vec<&'a str>,
    ) -> Diagnostics {
        let place = |at: Span| Place::new(&files[at.file as usize], at.bytes());
        self.problems.sort_by_key(|problem| (!problem.is_fatal(), problem.0.at.file, problem.0.at.start));
        let mut all = Diagnostics::default();
        for Problem(details) in self.problems {
            let Details { at, mut diagnostic, related, near, .. } = *details;
            diagnostic.place.get_or_insert_with(|| place(at));
            diagnostic.related.extend(related.into_iter().map(|(at, label)| (place(at), label.to_owned())));
            if let Some(vocabulary) = near.filter(|_| !all.is_full()) {
                diagnostic = diagnostic.suggest(&files[at.file as usize].text()[at.bytes()], words(vocabulary));
            }
            all.push(diagnostic);
        }
        all
    }
}
