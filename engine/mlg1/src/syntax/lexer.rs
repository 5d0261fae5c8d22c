//! Cuts text into tokens.

use crate::report::Span;

/// Most of these are no part of mlg1. They are tokens so that the parser can say what to write instead.
const PAIRS: [&str; 15] = ["<=", ">=", "==", "!=", "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "++", "/*"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or a keyword.
    Word,
    /// Anything that begins with a digit.
    Number,
    /// A string, with its quotes.
    Text,
    /// A string that reaches the end of its line.
    OpenText,
    /// Punctuation, or any other character.
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub at: Span,
    /// Line ends mean nothing to the language, but they show where to go on after a mistake.
    pub starts_line: bool,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    file: u32,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: u32) -> Self {
        Self { text, file, position: 0 }
    }

    /// The next token. After the last it gives [`Kind::End`] for ever.
    pub fn token(&mut self) -> Token<'a> {
        let starts_line = self.skip_blanks();
        let (start, rest) = (self.position, &self.text[self.position..]);

        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('a'..='z' | 'A'..='Z' | '_') => (Kind::Word, word_length(rest)),
            Some('0'..='9') => (Kind::Number, word_length(rest)),
            Some('"') => string(rest),
            Some(_) if PAIRS.iter().any(|pair| rest.starts_with(pair)) => (Kind::Symbol, 2),
            Some(other) => (Kind::Symbol, other.len_utf8()),
        };

        self.position += length;
        let at = Span { file: self.file, start: start as u32, end: self.position as u32 };
        Token { kind, text: &rest[..length], at, starts_line }
    }

    /// Passes blanks and comments, and tells whether a line ended among them.
    fn skip_blanks(&mut self) -> bool {
        let mut has_line_end = self.position == 0;
        loop {
            let rest = &self.text[self.position..];
            let blanks = rest.len() - rest.trim_start().len();
            has_line_end |= rest[..blanks].contains('\n');
            self.position += blanks;

            let rest = &rest[blanks..];
            if !rest.starts_with("//") {
                return has_line_end;
            }
            self.position += rest.find('\n').unwrap_or(rest.len());
        }
    }
}

/// A dot inside a word belongs to it, as in an asset's `hero.width`.
fn word_length(text: &str) -> usize {
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let bytes = text.as_bytes();
    let belongs = |at: usize| is_letter(&bytes[at]) || (bytes[at] == b'.' && bytes.get(at + 1).is_some_and(is_letter));
    (0..bytes.len()).find(|&at| !belongs(at)).unwrap_or(bytes.len())
}

fn string(text: &str) -> (Kind, usize) {
    let mut is_escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return (Kind::OpenText, at),
            b'"' if !is_escaped => return (Kind::Text, at + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    (Kind::OpenText, text.len())
}
