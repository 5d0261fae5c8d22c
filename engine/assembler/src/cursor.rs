//! Reading words, signs and literals from a file's text.

use crate::limits;
use crate::problem::{Outcome, Problem, Span};

/// A position in a file. Blanks and comments are skipped, but never a line's end.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    text: &'a str,
    file: u32,
    /// Where the last thing that was read ends.
    at: usize,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, file: u32) -> Self {
        Self { text, file, at: 0 }
    }

    pub fn file(&self) -> usize {
        self.file as usize
    }

    /// The text from the next thing on.
    pub fn rest(&self) -> &'a str {
        // Control-Z ends the files of some old editors.
        self.text[self.at..].trim_start_matches(|c: char| c != '\n' && c.is_whitespace() || c == '\x1a')
    }

    /// Where the next thing starts.
    pub fn start(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    pub fn since(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.at.max(start) as u32 }
    }

    /// The next character, unless the line or its code ends here.
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next().filter(|next| !matches!(next, '\n' | ';'))
    }

    /// Whether `sign` follows with no blank before it.
    pub fn touches(&self, sign: &str) -> bool {
        self.text[self.at..].starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.rest().starts_with(sign);
        if is_there {
            self.at = self.start() + sign.len();
        }
        is_there
    }

    pub fn expect(&mut self, sign: &str) -> Outcome {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub fn expect_end(&self) -> Outcome {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the line")))
    }

    pub fn expected(&self, what: &str) -> Problem {
        let (start, mut after) = (self.start(), *self);
        let Some(next) = self.peek() else {
            return self.since(self.at).error(format!("expected {what}, but the line ends"));
        };
        if after.take_word().is_empty() {
            after.at = start + next.len_utf8();
        }
        after.since(start).error(format!("expected {what}, found `{:.40}`", &self.text[start..after.at]))
    }

    /// Moves to the next line, if there is one.
    pub fn next_line(&mut self) -> bool {
        let line_end = self.text[self.at..].find('\n');
        self.at = line_end.map_or(self.text.len(), |end| self.at + end + 1);
        line_end.is_some()
    }

    /// Letters, digits and underscores, with single dots between them.
    fn take_word(&mut self) -> &'a str {
        let rest = self.rest();
        let is_inner_dot = |at: usize, c| c == '.' && at > 0 && rest[at + 1..].starts_with(is_in_name);
        let end = rest.char_indices().find(|&(at, c)| !is_in_name(c) && !is_inner_dot(at, c));
        let word = &rest[..end.map_or(rest.len(), |(at, _)| at)];
        if !word.is_empty() {
            self.at = self.start() + word.len();
        }
        word
    }

    pub fn name(&mut self, what: &str) -> Outcome<(&'a str, Span)> {
        if !self.sees_name() {
            return Err(self.expected(what));
        }
        let (start, name) = (self.start(), self.take_word());
        if name.len() > limits::NAME_LENGTH.0 {
            return Err(self.since(start).past(limits::NAME_LENGTH));
        }
        Ok((name, self.since(start)))
    }

    pub fn sees_name(&self) -> bool {
        self.peek().is_some_and(|next| next.is_alphabetic() || next == '_')
    }

    pub fn sees_keyword(mut self, keyword: &str) -> bool {
        self.eat_keyword(keyword)
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let mut after = *self;
        let is_there = after.take_word().eq_ignore_ascii_case(keyword);
        if is_there {
            *self = after;
        }
        is_there
    }

    /// A decimal, `0x` or `0b` number.
    pub fn number(&mut self) -> Outcome<i64> {
        let (start, word) = (self.start(), self.take_word());
        let plain = || word.to_ascii_lowercase().replace('_', "");
        let parsed = word.parse().or_else(|_| match plain().split_at_checked(2) {
            Some(("0x", digits)) => i64::from_str_radix(digits, 16),
            Some(("0b", digits)) => i64::from_str_radix(digits, 2),
            _ => plain().parse(),
        });
        parsed.map_err(|_| self.since(start).error(format!("`{word:.40}` is not a whole number of at most 64 bits")))
    }

    /// The text between a pair of the quote that comes next. There are no escapes.
    pub fn quoted(&mut self) -> Outcome<&'a str> {
        let Some(quote @ ('"' | '\'')) = self.peek() else { return Err(self.expected("text in quotes")) };
        let (start, inside) = (self.start(), &self.rest()[1..]);
        match inside.find([quote, '\n']).filter(|&end| inside[end..].starts_with(quote)) {
            Some(end) => {
                self.at = start + end + 2;
                Ok(&inside[..end])
            }
            None => {
                self.at = start + 1;
                Err(self.since(start).error("this quote is not closed on its line"))
            }
        }
    }
}
