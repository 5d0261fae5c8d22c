//! The lexer's literals: numbers, texts and paths.

use crate::cursor::Cursor;
use crate::problem::{Outcome, Problem, Span};

/// Which quote ends a [raw text](Cursor::raw_quoted), among those that at most a comment follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClosingQuote {
    /// The first, so that the comment may hold quotes.
    First,
    /// The last, so that the text may hold a quote with a `;` after it.
    Last,
}

impl<'a> Cursor<'a> {
    /// A decimal, `0x` or `0b` number of [`Numbers::Bits64`](crate::Numbers::Bits64).
    pub(crate) fn number_of_64_bits(&mut self) -> Outcome<i64> {
        let (start, word) = (self.start(), self.take_word());
        let plain = || word.to_ascii_lowercase().replace('_', "");
        let parsed = word.parse().or_else(|_| match plain().split_at_checked(2) {
            Some(("0x", digits)) => i64::from_str_radix(digits, 16),
            Some(("0b", digits)) => i64::from_str_radix(digits, 2),
            _ => plain().parse(),
        });
        parsed.map_err(|_| self.since(start).error(format!("`{word:.40}` is not a whole number of at most 64 bits")))
    }

    /// A decimal number of 32 signed bits, or any 32 bits after `0x` or `0b`, if a number comes next.
    #[inline]
    pub fn number_of_32_bits(&mut self) -> Option<Outcome<i32>> {
        let (start, is_negative) = (self.start(), self.sees("-"));
        let unsigned = &self.rest_bytes()[usize::from(is_negative)..];
        let (prefix, radix) = match unsigned {
            [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (2, 16),
            [b'0', b'b' | b'B', b'0' | b'1', ..] => (2, 2),
            [b'0'..=b'9', ..] => (0, 10),
            _ => return None,
        };

        const TOO_LARGE: i64 = 1 << 32;
        let (mut size, mut length) = (0, usize::from(is_negative) + prefix);
        for digit in unsigned[prefix..].iter().map_while(|&byte| char::from(byte).to_digit(radix)) {
            size = TOO_LARGE.min(size * i64::from(radix) + i64::from(digit));
            length += 1;
        }
        self.take(length);

        let value = if is_negative { -size } else { size };
        let fits = if radix == 10 { i32::try_from(value).is_ok() } else { size < TOO_LARGE };
        let too_large = || self.since(start).error("this number does not fit in a signed 32-bit integer");
        Some(if fits { Ok(value as i32) } else { Err(too_large()) })
    }

    /// The text between a pair of the quote that comes next.
    pub(crate) fn quoted(&mut self, has_escapes: bool) -> Outcome<String> {
        let Some(quote @ (b'"' | b'\'')) = self.peek() else { return Err(self.expected("text in quotes")) };
        let mut characters = self.rest().char_indices().skip(1).take_while(|&(_, character)| character != '\n');
        let mut text = String::new();
        while let Some((offset, character)) = characters.next() {
            if character == quote.into() {
                self.take(offset + 1);
                return Ok(text);
            } else if character == '\\' && has_escapes {
                let escaped = characters.next().and_then(|(_, letter)| escape(letter));
                text.push(escaped.ok_or_else(|| self.unknown_escape(offset))?);
            } else {
                text.push(character);
            }
        }
        Err(self.unclosed_quote())
    }

    /// A path or other text in quotes of any of three kinds. It has no escapes, and may hold its own kind of quote.
    pub fn raw_quoted(&mut self, closing: ClosingQuote) -> Outcome<(&'a str, Span)> {
        let Some(quote @ (b'"' | b'\'' | b'`')) = self.peek() else { return Err(self.expected("a quoted value")) };
        let (start, quote, inside) = (self.start(), char::from(quote), &self.rest_of_line()[1..]);

        let ends_code = |&at: &usize| inside[at + 1..].trim_start().chars().next().is_none_or(|next| next == ';');
        let mut ends = inside.match_indices(quote).map(|(at, _)| at).filter(ends_code);
        let end = if closing == ClosingQuote::Last { ends.next_back() } else { ends.next() };
        let end = end.or_else(|| inside.rfind(quote)).ok_or_else(|| self.unclosed_quote())?;

        self.take(end + 2);
        Ok((&inside[..end], self.since(start)))
    }

    fn unclosed_quote(mut self) -> Problem {
        let start = self.start();
        self.take(1);
        self.since(start).error("the closing quote is missing")
    }

    fn unknown_escape(mut self, offset: usize) -> Problem {
        let backslash = self.start() + offset;
        self.take(offset + 1);
        self.since(backslash).error("unknown escape").help(r#"there are \n \t \0 \\ \' \""#)
    }
}

fn escape(letter: char) -> Option<char> {
    match letter {
        'n' => Some('\n'),
        't' => Some('\t'),
        '0' => Some('\0'),
        '\\' | '\'' | '"' => Some(letter),
        _ => None,
    }
}
