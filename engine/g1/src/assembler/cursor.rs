//! Reads the words, numbers and strings of source lines.

use super::report::{Parsed, Problem, Span};
use crate::limits;

/// g1a counts these as letters. They are letters here too in a file whose labels use them.
const ODD_LETTERS: &[u8] = b"[\\]^`";

/// A position in a stretch of source. Only [`Self::next_line`] leaves the current line.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    file: u32,
    /// The file up to the end of the stretch.
    text: &'a str,
    at: usize,
    pub has_odd_letters: bool,
}

/// Whether any line begins with a label that holds one of the [`ODD_LETTERS`].
pub(super) fn uses_odd_letters(text: &str) -> bool {
    text.lines().any(|line| {
        let mut cursor = Cursor::new(line, Span::new(0, 0..line.len()), true);
        std::iter::from_fn(|| cursor.label()).any(|(name, _)| name.bytes().any(|byte| ODD_LETTERS.contains(&byte)))
    })
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, stretch: Span, has_odd_letters: bool) -> Self {
        Self { file: stretch.file, text: &text[..stretch.end as usize], at: stretch.start as usize, has_odd_letters }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character that is no blank, or `None` at a comment or the end of the line.
    pub fn peek(&mut self) -> Option<char> {
        self.take_while(|c| c.is_whitespace() && c != '\n');
        self.rest().chars().next().filter(|c| !matches!(c, '\n' | ';'))
    }

    /// Whether `text` comes next with no blank before it.
    pub fn touches(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn sees(&mut self, text: &str) -> bool {
        self.peek().is_some() && self.touches(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expect_end(&mut self) -> Parsed {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub fn expected(&mut self, what: &str) -> Problem {
        let start = self.start();
        let Some(next) = self.peek() else {
            return self.since(start).error(format!("expected {what}, but the line ends"));
        };
        let mut after = *self;
        if after.take_while(char::is_alphanumeric).is_empty() {
            after.at += next.len_utf8();
        }
        after.since(start).error(format!("expected {what}, found `{:.40}`", &self.text[start..after.at]))
    }

    /// The offset of whatever comes next.
    pub fn start(&mut self) -> usize {
        self.peek();
        self.at
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(self.file, start..start + self.text_since(start).len())
    }

    pub fn text_since(&self, start: usize) -> &'a str {
        self.text[start..self.at].trim_end()
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.find(|c| !keep(c)).unwrap_or(rest.len()))
    }

    pub fn take(&mut self, bytes: usize) -> &'a str {
        self.at += bytes;
        &self.text[self.at - bytes..self.at]
    }

    /// What is left of the line, comment and all.
    pub fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    /// Moves to the start of the next line, if there is one.
    pub fn next_line(&mut self) -> bool {
        self.at += self.rest_of_line().len();
        let has_more = self.at < self.text.len();
        self.at += usize::from(has_more);
        has_more
    }

    /// A name such as `ship`, `ship.width` or `.loop`.
    pub fn word(&mut self) -> Option<(&'a str, Span)> {
        let start = self.start();
        let bytes = self.rest().as_bytes();
        let is_letter = |index: usize| {
            bytes.get(index).is_some_and(|byte| {
                byte.is_ascii_alphabetic() || *byte == b'_' || (self.has_odd_letters && ODD_LETTERS.contains(byte))
            })
        };
        let length = (0..bytes.len())
            .take_while(|&index| match bytes[index] {
                b'.' => is_letter(index + 1),
                b'0'..=b'9' => index > 0,
                _ => is_letter(index),
            })
            .count();
        (length > 0).then(|| (self.take(length), self.since(start)))
    }

    pub fn expect_word(&mut self, what: &str) -> Parsed<(&'a str, Span)> {
        self.word().ok_or_else(|| self.expected(what)).and_then(check_length)
    }

    pub fn label(&mut self) -> Option<(&'a str, Span)> {
        let mut after = *self;
        let word = after.word().filter(|_| after.touches(":"))?;
        *self = Self { at: after.at + 1, ..after };
        Some(word)
    }

    pub fn sees_keyword(&self, keyword: &str) -> bool {
        { *self }.eat_keyword(keyword)
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let mut after = *self;
        let found = after.word().is_some_and(|(word, _)| word.eq_ignore_ascii_case(keyword));
        if found {
            *self = after;
        }
        found
    }

    /// A decimal number of 32 signed bits, or any 32 bits after `0x` or `0b`.
    pub fn number(&mut self) -> Option<Parsed<i32>> {
        let start = self.start();
        let is_negative = self.touches("-");
        let sign = usize::from(is_negative);
        let (prefix, radix) = match self.rest().as_bytes()[sign..] {
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (2, 16),
            [b'0', b'b' | b'B', b'0' | b'1', ..] => (2, 2),
            [b'0'..=b'9', ..] => (0, 10),
            _ => return None,
        };
        self.at += sign + prefix;
        let size = u32::from_str_radix(self.take_while(|c| c.is_digit(radix)), radix).ok().map(i64::from);
        let value = size.map(|size| if is_negative { -size } else { size });
        let value = value.and_then(|value| if radix == 10 { value.try_into().ok() } else { Some(value as i32) });
        Some(value.ok_or_else(|| self.since(start).error("this number does not fit in a signed 32-bit integer")))
    }

    /// The characters between the quote that comes next and its partner, with escapes.
    pub fn quoted(&mut self) -> Parsed<String> {
        let start = self.start();
        let quote = self.next_char();
        let mut text = String::new();
        loop {
            let escape = self.at;
            match self.next_char() {
                None => return Err(self.since(start).error("the closing quote is missing")),
                next if next == quote => return Ok(text),
                Some('\\') => text.push(match self.next_char() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    Some('0') => '\0',
                    Some(plain @ ('\\' | '\'' | '"')) => plain,
                    _ => return Err(self.since(escape).error("unknown escape").help(r#"there are \n \t \0 \\ \' \""#)),
                }),
                Some(plain) => text.push(plain),
            }
        }
    }

    fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().filter(|&c| c != '\n').inspect(|c| self.at += c.len_utf8())
    }
}

pub(super) fn check_length((word, at): (&str, Span)) -> Parsed<(&str, Span)> {
    if word.len() > limits::NAME_LENGTH {
        return Err(at.error(format!("this name is past the limit of {} characters", limits::NAME_LENGTH)));
    }
    Ok((word, at))
}
