//! Finding and replacing.

use std::ops::Range;

use super::{CodeEditor, is_word};

/// What to look for. It is plain text, not a pattern.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Search {
    /// An empty one matches nowhere.
    pub text: String,
    /// Whether capitals differ from small letters.
    pub matches_case: bool,
    /// Whether a match may not be part of a longer name.
    pub is_whole_word: bool,
}

impl Search {
    /// In any case, and inside words too.
    pub fn for_text(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }

    /// Every match in order. None overlaps another.
    pub fn find_all(&self, haystack: &str) -> Vec<Range<usize>> {
        if self.text.is_empty() {
            return Vec::new();
        }
        let find = |haystack: &str, needle: &str| -> Vec<_> {
            haystack.match_indices(needle).map(|(at, _)| at..at + needle.len()).collect()
        };
        let mut found = match self.matches_case {
            true => find(haystack, &self.text),
            false => find(&folded(haystack), &folded(&self.text)),
        };
        if self.is_whole_word {
            found.retain(|span| {
                !haystack[..span.start].ends_with(is_word) && !haystack[span.end..].starts_with(is_word)
            });
        }
        found
    }
}

/// In small letters, as far as that leaves each character at its offset.
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let fold = |c: char| c.to_lowercase().next().filter(|small| small.len_utf8() == c.len_utf8()).unwrap_or(c);
    text.chars().map(fold).collect()
}

impl CodeEditor {
    /// Replaces every match as one undo step, and tells how many there were.
    pub fn replace_all(&mut self, search: &Search, replacement: &str) -> usize {
        let matches = search.find_all(self.text());
        let (mut text, mut copied) = (String::new(), 0);
        for span in &matches {
            text.extend([&self.text()[copied..span.start], replacement]);
            copied = span.end;
        }
        text.push_str(&self.text()[copied..]);

        let (line, column) = (self.line_of(self.cursor()), self.column_of(self.cursor()));
        self.is_in_word = false;
        self.set_text(&text);
        self.move_to(self.position_at(line, column), false);
        matches.len()
    }
}
