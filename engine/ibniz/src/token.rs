//! Splits source text into tokens, for the parser and for an editor's colours.

use std::ops::Range;

use crate::Dialect;
use crate::instructions::instruction;

/// What a piece of source is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// A literal.
    Number,
    /// Arithmetic, logic or a comparison.
    Arithmetic,
    /// An instruction that rearranges a stack.
    Stack,
    /// An instruction that reads or writes memory, the data segment or the input.
    Memory,
    /// A condition, loop, jump or subroutine.
    Control,
    /// `M`, `w` or `T`.
    Media,
    /// A character that is no instruction. It does nothing.
    Unknown,
    /// From `\` to the end of the line.
    Comment,
    /// A comment that starts with `\#`, such as `\#dialect manual`.
    Directive,
    /// The `$` that starts the data segment, or a letter that sets its digit size.
    DataMark,
    /// A run of digits in the data segment.
    Data,
}

/// A piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Its bytes in the text.
    pub span: Range<usize>,
}

/// The tokens of any text, in order. Blanks and commas lie between them.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> + '_ {
    let bytes = text.as_bytes();
    let (mut at, mut in_data) = (0, false);
    let end_of =
        move |from: usize, belongs: fn(&u8) -> bool| from + bytes[from..].iter().take_while(|b| belongs(b)).count();
    std::iter::from_fn(move || {
        let start = end_of(at, |&byte| byte == b',' || !byte.is_ascii_graphic());
        let (kind, end) = match *bytes.get(start)? {
            b'\\' => {
                let is_directive = bytes.get(start + 1) == Some(&b'#');
                let end = end_of(start, |byte| !b"\r\n".contains(byte));
                (if is_directive { TokenKind::Directive } else { TokenKind::Comment }, end)
            }
            byte if in_data && is_digit(&byte) => (TokenKind::Data, end_of(start, is_digit)),
            b'b' | b'q' | b'o' | b'h' if in_data => (TokenKind::DataMark, start + 1),
            _ if in_data => (TokenKind::Unknown, start + 1),
            b'$' => {
                in_data = true;
                (TokenKind::DataMark, start + 1)
            }
            byte if byte == b'.' || is_digit(&byte) => {
                let point = end_of(start, is_digit);
                (TokenKind::Number, if bytes.get(point) == Some(&b'.') { end_of(point + 1, is_digit) } else { point })
            }
            byte => (instruction(byte.into(), Dialect::Released).map_or(TokenKind::Unknown, |it| it.kind), start + 1),
        };
        at = end;
        Some(Token { kind, span: start..end })
    })
}

fn is_digit(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'A'..=b'F')
}

/// The values of the digits in a [`TokenKind::Data`] token, or in one side of a number.
pub(crate) fn digits(text: &str) -> impl Iterator<Item = u32> + '_ {
    text.chars().filter_map(|digit| digit.to_digit(16))
}
