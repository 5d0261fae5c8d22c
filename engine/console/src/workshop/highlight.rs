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

/// Colours a line of any of the assemblers, or of a manifest. They differ little enough to go by shape.
pub(super) fn line_colours(line: &str, comment_mark: char) -> Vec<(Range<usize>, Color32)> {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.');
    let (mut spans, mut start, mut is_first) = (Vec::new(), 0, true);
    while let Some(first) = line[start..].chars().next() {
        let rest = &line[start + first.len_utf8()..];
        let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
        let (length, colour) = match first {
            _ if first == comment_mark => (rest.len(), theme::FAINT),
            '"' | '\'' | '`' => (rest.find(first).map_or(rest.len(), |end| end + 1), theme::GREEN),
            '$' => (word, theme::CYAN),
            '0'..='9' => (word, theme::ACCENT),
            _ if is_word(first) && rest[word..].starts_with(':') => (word + 1, theme::GREEN),
            '#' | '@' | '.' if is_first => (word, theme::VIOLET),
            _ if is_word(first) => {
                let is_assigned =
                    rest[word..].trim_start().trim_start_matches(['+', '-', '*', '/', '%']).starts_with(['=', '[']);
                (word, if is_first && !is_assigned { theme::PINK } else { theme::TEXT })
            }
            _ => (0, theme::DIM),
        };
        let end = start + first.len_utf8() + length;
        is_first &= first.is_whitespace() || line[..end].ends_with(':');
        spans.push((std::mem::replace(&mut start, end)..end, colour));
    }
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_a_line_gets_its_colour() {
        let line = "tick: add é $16 \"a;\" 3 ; note";
        let spans = line_colours(line, ';');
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
