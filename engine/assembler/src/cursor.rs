//! The lexer: words and signs, read from a file's text. Literals are in [`crate::literals`].

use crate::dialect::Dialect;
use crate::limits;
use crate::problem::{Outcome, Problem, Span};

/// See [`Dialect::has_odd_letters`].
const ODD_LETTERS: [char; 5] = ['[', '\\', ']', '^', '`'];

/// A position in a file. Blanks are skipped, but only [`Self::next_line`] passes a comment or a line's end.
///
/// It is cheap to copy, which is how a parser looks ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    file: u32,
    /// Where the last thing that was read ends.
    end: usize,
    /// Where the next thing starts.
    next: usize,
    has_leading_dots: bool,
    has_odd_letters: bool,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, file: u32, dialect: &Dialect) -> Self {
        let has_leading_dots = dialect.has_leading_dots;
        let mut cursor = Self { text, file, end: 0, next: 0, has_leading_dots, has_odd_letters: false };
        cursor.move_to(0);
        cursor.has_odd_letters = dialect.has_odd_letters && cursor.finds_odd_label();
        cursor
    }

    /// Whether any line from here on begins with a label that holds one of the [`ODD_LETTERS`].
    fn finds_odd_label(mut self) -> bool {
        if !ODD_LETTERS.iter().any(|&letter| self.text.contains(letter)) {
            return false;
        }
        self.has_odd_letters = true;
        loop {
            while self.sees_name() {
                let word = self.take_word();
                if !self.touches(":") {
                    break;
                } else if word.contains(ODD_LETTERS) {
                    return true;
                }
                self.take(1);
            }
            if !self.next_line() {
                return false;
            }
        }
    }

    #[inline]
    fn move_to(&mut self, end: usize) {
        let bytes = self.text.as_bytes();
        let mut next = end;
        while bytes.get(next) == Some(&b' ') {
            next += 1;
        }
        if bytes.get(next).is_some_and(|&byte| !byte.is_ascii_graphic() && byte != b'\n') {
            // Control-Z ends the files of some old editors.
            let is_blank = |c: char| c != '\n' && c.is_whitespace() || c == '\x1a';
            next = self.text.len() - self.text[next..].trim_start_matches(is_blank).len();
        }
        (self.end, self.next) = (end, next);
    }

    pub(crate) fn file(&self) -> usize {
        self.file as usize
    }

    /// The text from the next thing on.
    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.next..]
    }

    #[inline]
    pub(crate) fn rest_bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.next..]
    }

    /// The line from the next thing on, comment and all.
    pub fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    /// Where the next thing starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.next
    }

    /// The stretch from `start` to the end of the last thing that was read.
    #[inline]
    pub fn since(&self, start: usize) -> Span {
        Span { file: self.file, start: start as u32, end: self.end.max(start) as u32 }
    }

    /// The first byte of the next thing, unless the line or its code ends here.
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.next).copied().filter(|next| !matches!(next, b'\n' | b';'))
    }

    /// Whether `sign` comes next.
    #[inline]
    pub fn sees(&self, sign: &str) -> bool {
        self.rest_bytes().starts_with(sign.as_bytes())
    }

    /// Whether `sign` follows with no blank before it.
    #[inline]
    pub fn touches(&self, sign: &str) -> bool {
        self.end == self.next && self.sees(sign)
    }

    /// Reads so many bytes, from the next thing on.
    #[inline]
    pub fn take(&mut self, bytes: usize) -> &'a str {
        let taken = &self.text[self.next..self.next + bytes];
        self.move_to(self.next + bytes);
        taken
    }

    /// Reads `sign` if it comes next.
    #[inline]
    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.sees(sign);
        if is_there {
            self.move_to(self.next + sign.len());
        }
        is_there
    }

    /// Reads `sign`, which must come next.
    pub fn expect(&mut self, sign: &str) -> Outcome {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// Checks that at most a comment is left on the line.
    pub fn expect_end(&self) -> Outcome {
        self.peek().map_or(Ok(()), |_| Err(self.expected("the end of the line")))
    }

    /// The error that `what` should come next.
    #[cold]
    pub fn expected(&self, what: &str) -> Problem {
        if self.peek().is_none() {
            return self.since(self.end).error(format!("expected {what}, but the line ends"));
        }
        let mut after = *self;
        let found = match after.take_word() {
            "" => after.take(self.rest().ceil_char_boundary(1)),
            word => word,
        };
        after.since(self.next).error(format!("expected {what}, found `{found:.40}`"))
    }

    /// Moves to the next line, if there is one.
    pub fn next_line(&mut self) -> bool {
        let line_end = if self.sees("\n") { Some(0) } else { self.rest().find('\n') };
        self.move_to(line_end.map_or(self.text.len(), |end| self.next + end + 1));
        line_end.is_some()
    }

    /// Moves to the next line of something that takes several. A directive ends it, so that a missing bracket
    /// cannot swallow an `#end`.
    pub fn continue_on_next_line(&mut self) -> bool {
        let mut after = *self;
        let goes_on = after.next_line() && !after.sees("#");
        if goes_on {
            *self = after;
        }
        goes_on
    }

    /// The length in bytes of the letter or digit at an offset, or 0 if there is none.
    #[inline]
    fn name_character_at(&self, offset: usize) -> usize {
        match self.text.as_bytes().get(offset) {
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') => 1,
            Some(&byte) if byte.is_ascii() => usize::from(self.has_odd_letters && ODD_LETTERS.contains(&byte.into())),
            _ => self.text[offset..].chars().next().filter(|c| c.is_alphanumeric()).map_or(0, char::len_utf8),
        }
    }

    /// Letters, digits and underscores, with single dots between them.
    pub(crate) fn take_word(&mut self) -> &'a str {
        let mut end = self.next;
        loop {
            let is_dot = self.text.as_bytes().get(end) == Some(&b'.') && (end > self.next || self.has_leading_dots);
            match self.name_character_at(end + usize::from(is_dot)) {
                0 => break,
                length => end += usize::from(is_dot) + length,
            }
        }
        if end == self.next { "" } else { self.take(end - self.next) }
    }

    /// The word of a directive, which as in g1asm needs no blank after it.
    pub(crate) fn take_letters(&mut self) -> &'a str {
        self.take(self.rest().bytes().take_while(u8::is_ascii_alphabetic).count())
    }

    /// Whether a name comes next.
    #[inline]
    pub fn sees_name(&self) -> bool {
        let first = self.next + usize::from(self.has_leading_dots && self.sees("."));
        self.name_character_at(first) > 0
            && self.text[first..].starts_with(|c: char| c.is_alphabetic() || !c.is_numeric())
    }

    /// Reads a name. `what` says in the error what it is for.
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

    /// Whether this word comes next, in any letter case.
    #[inline]
    pub fn sees_keyword(mut self, keyword: &str) -> bool {
        self.eat_keyword(keyword)
    }

    /// Reads this word, in any letter case, if it comes next.
    #[inline]
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let start = self.rest_bytes().get(..keyword.len());
        let mut after = *self;
        let is_there = start.is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
            && after.take_word().len() == keyword.len();
        if is_there {
            *self = after;
        }
        is_there
    }
}
