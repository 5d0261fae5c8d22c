//! The words of a line, found without parsing it, so that it need not be finished.

use std::ops::Range;

use crate::Language;

/// A name, a number, a quoted text or a single sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub text: &'a str,
    /// Its offset in the file.
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_name(&self) -> bool {
        self.text.strip_prefix('.').unwrap_or(self.text).starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    pub fn is_directive(&self) -> bool {
        self.text.starts_with('#')
    }

    pub fn is_quoted(&self) -> bool {
        self.text.starts_with(QUOTES)
    }

    /// What stands between its quotes, of which the second may be missing.
    pub fn unquoted(&self) -> &str {
        self.text.trim_matches(QUOTES)
    }
}

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// A line, split up.
pub(crate) struct Line<'a> {
    /// Its bytes in the file, without the line end.
    pub span: Range<usize>,
    pub tokens: Vec<Token<'a>>,
    /// With the sign that begins it.
    pub comment: Option<Token<'a>>,
}

impl<'a> Line<'a> {
    /// The line that holds an offset.
    pub fn at(text: &'a str, offset: usize, language: Language) -> Self {
        let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
        let end = text[offset..].find('\n').map_or(text.len(), |length| offset + length);
        let mut line = Self { span: start..end, tokens: Vec::new(), comment: None };

        let mut rest = text[start..end].trim_start();
        while !rest.is_empty() {
            let start = end - rest.len();
            if rest.starts_with(language.comment_prefix()) {
                line.comment = Some(Token { text: rest, start });
                break;
            }
            let length = token_length(rest, language);
            line.tokens.push(Token { text: &rest[..length], start });
            rest = rest[length..].trim_start();
        }
        line
    }

    /// The tokens after the labels.
    pub fn statement(&self) -> &[Token<'a>] {
        let is_label = |pair: &&[Token]| pair[0].is_name() && pair[1].is(":");
        &self.tokens[2 * self.tokens.chunks_exact(2).take_while(is_label).count()..]
    }

    /// The name or directive that an offset is in, or just after.
    pub fn word_at(&self, offset: usize) -> Option<Token<'a>> {
        let mut words = self.tokens.iter().filter(|token| token.is_name() || token.is_directive());
        words.rfind(|word| (word.start..=word.end()).contains(&offset)).copied()
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn token_length(rest: &str, language: Language) -> usize {
    let first = rest.chars().next().unwrap_or_default();
    let after = &rest[first.len_utf8()..];
    first.len_utf8()
        + match first {
            '.' if after.starts_with('.') => 1,
            '#' => after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()),
            _ if QUOTES.contains(&first) => {
                quoted_length(after, first, matches!(language, Language::G1 | Language::Mlg1))
            }
            _ if first == '.' || is_in_name(first) => name_length(after),
            _ => 0,
        }
}

/// A dot counts even at the end, where a property is about to be typed, but the two of a range do not.
fn name_length(rest: &str) -> usize {
    let is_over = |&(at, c): &(usize, char)| !is_in_name(c) && (c != '.' || rest[at..].starts_with(".."));
    rest.char_indices().find(is_over).map_or(rest.len(), |(at, _)| at)
}

fn quoted_length(rest: &str, quote: char, has_escapes: bool) -> usize {
    let mut characters = rest.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        } else if character == '\\' && has_escapes {
            characters.next();
        }
    }
    rest.len()
}
