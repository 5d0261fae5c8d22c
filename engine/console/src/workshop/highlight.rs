//! Syntax colours.

use std::ops::Range;

use bevy_egui::egui::Color32;
use cartwheel_ibniz::TokenKind;

use crate::ui::theme;

pub(super) fn ibniz_colour(kind: TokenKind) -> Color32 {
    match kind {
        TokenKind::Number => theme::ACCENT,
        TokenKind::Arithmetic => theme::TEXT,
        TokenKind::Stack => theme::CYAN,
        TokenKind::Memory => theme::GREEN,
        TokenKind::Control => theme::PINK,
        TokenKind::Media | TokenKind::Directive | TokenKind::DataMark => theme::VIOLET,
        TokenKind::Unknown => theme::ERROR,
        _ => theme::DIM,
    }
}

/// The words of mlg1 that are not names.
const KEYWORDS: [&str; 12] =
    ["fn", "let", "global", "define", "include", "if", "else", "while", "for", "break", "continue", "return"];

/// Colours a line of any of the languages, or of a manifest. They differ little enough to go by shape.
pub(super) fn line_colours(line: &str, comment_mark: &str) -> Vec<(Range<usize>, Color32)> {
    let (mut spans, mut start, mut is_first) = (Vec::new(), 0, true);
    while start < line.len() {
        let (length, colour) = first_token(&line[start..], comment_mark, is_first);
        let token = &line[start..start + length];
        is_first &= token.trim().is_empty() || token.ends_with(':');
        spans.push((start..start + length, colour));
        start += length;
    }
    spans
}

/// The length and colour of the token with which `text` begins. `is_first` if only labels come before it.
fn first_token(text: &str, comment_mark: &str, is_first: bool) -> (usize, Color32) {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.');
    let first = text.chars().next().unwrap_or(' ');
    let after = text[first.len_utf8()..].trim_start_matches(is_word);
    let word = &text[..text.len() - after.len()];

    // Where `//` begins a comment there are keywords; elsewhere a line begins with its instruction.
    let is_assigned = after.trim_start().trim_start_matches(['+', '-', '*', '/', '%']).starts_with(['=', '[']);
    let is_keyword = if comment_mark == "//" { KEYWORDS.contains(&word) } else { is_first && !is_assigned };
    match first {
        _ if text.starts_with(comment_mark) => (text.len(), theme::FAINT),
        '"' | '\'' | '`' => (quoted_length(text, first), theme::GREEN),
        '$' => (word.len(), theme::CYAN),
        '0'..='9' => (word.len(), theme::ACCENT),
        _ if is_word(first) && after.starts_with(':') => (word.len() + 1, theme::GREEN),
        '#' | '@' | '.' if is_first => (word.len(), theme::VIOLET),
        _ if is_word(first) && after.starts_with('(') && !KEYWORDS.contains(&word) => (word.len(), theme::GREEN),
        _ if is_word(first) => (word.len(), if is_keyword { theme::PINK } else { theme::TEXT }),
        _ => (first.len_utf8(), theme::DIM),
    }
}

/// Up to the closing quote, past any that is escaped, or else to the end.
fn quoted_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let closes = |c| {
        let is_closing = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_closing
    };
    text[1..].find(closes).map_or(text.len(), |end| end + 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_a_line_gets_its_colour() {
        let line = "tick: add é $16 \"a;\" 3 ; note";
        let spans = line_colours(line, ";");
        let parts: Vec<_> = spans
            .iter()
            .map(|(span, colour)| (&line[span.clone()], *colour))
            .filter(|(text, _)| *text != " ")
            .collect();
        let expected = [
            ("tick:", theme::GREEN),
            ("add", theme::PINK),
            ("é", theme::TEXT),
            ("$16", theme::CYAN),
            ("\"a;\"", theme::GREEN),
            ("3", theme::ACCENT),
            ("; note", theme::FAINT),
        ];
        assert_eq!(parts, expected);
    }
}
