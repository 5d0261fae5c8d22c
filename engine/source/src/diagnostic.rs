//! Errors and warnings that name the file, the place and the cause.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::{SourceFile, nearest, printable};

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Nothing is built.
    Error,
    /// The result is built, but may not be what was meant.
    Warning,
}

/// A stretch of a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file.
    pub file: SourceFile,
    /// Byte offsets into its text.
    pub span: Range<usize>,
}

impl Place {
    /// Makes a place, cutting `span` to the text and to whole characters.
    pub fn new(file: &SourceFile, span: Range<usize>) -> Self {
        let start = file.text().floor_char_boundary(span.start);
        let end = file.text().ceil_char_boundary(span.end.clamp(start, file.text().len()));
        Self { file: file.clone(), span: start..end }
    }

    /// The line on which the place starts, counted from 1.
    pub fn line(&self) -> usize {
        self.file.line_of(self.span.start)
    }

    /// Only the place's own line is shown, and of a very long one only a stretch, so that rendering
    /// does not grow with the file.
    fn elements<'a>(&'a self, kind: AnnotationKind, label: Option<&str>) -> Vec<Element<'a>> {
        const REACH: usize = 1000;
        let (text, line) = (self.file.text(), self.file.line_span(self.line()));
        let start = text.floor_char_boundary(self.span.start.saturating_sub(REACH)).max(line.start);
        let end = text.floor_char_boundary(self.span.start + REACH).min(line.end);
        let span = self.span.start - start..self.span.end.min(end) - start;
        let snippet = Snippet::source(&text[start..end])
            .line_start(self.line())
            .annotation(kind.span(span).label(label.map(printable)));
        let path = printable(self.file.name());
        if start == line.start {
            return vec![snippet.path(path).into()];
        }
        let column = text[line.start..self.span.start].chars().count() + 1;
        vec![Origin::path(path).line(self.line()).char_column(column).into(), snippet.into()]
    }
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// The cause. Without a [`Self::place`] it names the file too.
    pub message: String,
    /// Where the cause lies.
    pub place: Option<Place>,
    /// Other places involved, each with a label.
    pub related: Vec<(Place, String)>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, message: message.into(), place: None, related: Vec::new(), help: None }
    }

    /// A warning with no place yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Marks where the cause lies.
    pub fn at(self, file: &SourceFile, span: Range<usize>) -> Self {
        Self { place: Some(Place::new(file, span)), ..self }
    }

    /// Marks another place that is involved.
    pub fn also_at(mut self, file: &SourceFile, span: Range<usize>, label: impl Into<String>) -> Self {
        self.related.push((Place::new(file, span), label.into()));
        self
    }

    /// Says what to do.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Suggests the candidate nearest to `word`, if any is near.
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(word, candidates) {
            Some(near) => self.help(format!("did you mean `{near}`?")),
            None => self,
        }
    }

    /// The message with its source lines, in terminal colours or plain.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let group = Group::with_title(level.primary_title(printable(&self.message)))
            .elements(self.place.iter().flat_map(|place| place.elements(AnnotationKind::Primary, None)))
            .elements(
                self.related.iter().flat_map(|(place, label)| place.elements(AnnotationKind::Context, Some(label))),
            )
            .elements(self.help.iter().map(|help| Level::HELP.message(printable(help))));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// Everything that one run found. It is the error type of every reader.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    dropped: usize,
    has_errors: bool,
}

impl Diagnostics {
    /// How many diagnostics are kept; further ones are only counted.
    pub const MOST: usize = 100;

    /// Adds one.
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let is_first_error = diagnostic.severity == Severity::Error && !self.has_errors;
        self.has_errors |= is_first_error;
        if is_first_error || !self.is_full() {
            self.kept.push(diagnostic);
        } else {
            self.dropped += 1;
        }
    }

    /// Adds all of another run's.
    pub fn append(&mut self, other: Diagnostics) {
        self.dropped += other.dropped;
        other.kept.into_iter().for_each(|diagnostic| self.push(diagnostic));
    }

    /// Whether further ones are only counted, so that a costly suggestion can be skipped.
    pub fn is_full(&self) -> bool {
        self.kept.len() >= Self::MOST
    }

    /// Whether there is neither an error nor a warning.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Whether any stops the build.
    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    /// Those that were kept, in the order found.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.kept.iter()
    }

    /// `value` with the warnings, or everything if there is an error.
    pub fn finish<T>(self, value: T) -> Result<(T, Diagnostics), Diagnostics> {
        if self.has_errors { Err(self) } else { Ok((value, self)) }
    }

    /// All messages with their source lines, in terminal colours or plain.
    pub fn render(&self, colour: bool) -> String {
        let more = (self.dropped > 0).then(|| format!("and {} more", self.dropped));
        self.iter().map(|diagnostic| diagnostic.render(colour)).chain(more).collect::<Vec<_>>().join("\n\n")
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        let mut all = Self::default();
        all.push(diagnostic);
        all
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostics {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_shows_file_line_mark_and_suggestion() {
        let file = SourceFile::new("game.g1", "start:\n  mvo 1 2\n");
        let text = Diagnostic::error("no such instruction").at(&file, 9..12).suggest("mvo", ["mov"]).to_string();
        for part in ["game.g1:2:3", "mvo 1 2", "^^^", "did you mean `mov`?"] {
            assert!(text.contains(part), "{text}");
        }
    }

    #[test]
    fn a_very_long_line_is_cut_but_keeps_its_column() {
        let file = SourceFile::new("a", format!("\n{0}wrong{0}", "é".repeat(50_000)));
        let text = Diagnostic::error("no").at(&file, 100_001..200_000).to_string();
        assert!(text.contains("a:2:50001") && text.contains("wrong") && text.len() < 2000, "{text}");
    }

    #[test]
    fn any_span_renders_without_escapes() {
        let file = SourceFile::new("a", "é\x1b[2J\n\t漢\n");
        for start in 0..16 {
            for end in 0..16 {
                assert!(!Diagnostic::error("\x1b").at(&file, start..end).to_string().contains('\x1b'));
            }
        }
    }

    #[test]
    fn a_flood_of_warnings_does_not_hide_the_error() {
        let mut all = Diagnostics::default();
        (0..150).for_each(|_| all.push(Diagnostic::warning("odd")));
        all.push(Diagnostic::error("broken"));
        let text = all.finish(()).unwrap_err().to_string();
        assert!(text.contains("broken") && text.ends_with("and 50 more"));
    }
}
