//! The parser. After a mistake it goes on at the next line, so that one run finds them all.

mod expressions;
mod items;
mod lexer;
mod statements;
pub(crate) mod tree;

use cartwheel_source::SourceFile;

use self::lexer::{Kind, Lexer, Token};
use self::tree::{Item, Name};
use crate::limits;
use crate::report::{Report, Span};

/// The words that cannot be names.
pub const KEYWORDS: [&str; 12] =
    ["break", "continue", "define", "else", "fn", "for", "global", "if", "include", "let", "return", "while"];

/// One file, as far as it could be read.
pub(crate) struct Unit {
    pub items: Vec<Item>,
    /// Whether it calls `print` with one argument, as older programs do.
    pub has_old_print: bool,
}

/// A mistake that is in the report already.
struct Reported;

type Parsed<T> = Result<T, Reported>;

/// Adds a file to the report and parses it.
pub(crate) fn parse(file: &SourceFile, report: &mut Report) -> Unit {
    let mut lexer = Lexer::new(file.text(), report.files.len() as u32);
    report.files.push(file.clone());

    let token = lexer.token();
    let mut parser =
        Parser { lexer, token, previous: token.at, report, nesting: 0, operators: 0, has_old_print: false };
    let items = parser.items();
    Unit { items, has_old_print: parser.has_old_print }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    /// The token that is read next.
    token: Token<'a>,
    /// Where the one before it lies.
    previous: Span,
    report: &'a mut Report,
    nesting: usize,
    /// The operators so far in the current expression.
    operators: usize,
    has_old_print: bool,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Token<'a> {
        self.previous = self.token.at;
        std::mem::replace(&mut self.token, self.lexer.token())
    }

    fn is_at(&self, text: &str) -> bool {
        self.token.text == text
    }

    fn is_at_end(&self) -> bool {
        self.token.kind == Kind::End
    }

    fn is_at_name(&self) -> bool {
        self.token.kind == Kind::Word && !KEYWORDS.contains(&self.token.text)
    }

    /// Passes the next token if it is this one.
    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.is_at(text);
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Reports that something is missing here. At a line's end that is the place, and not the line after.
    fn expected(&mut self, what: &str) -> Reported {
        if self.token.starts_line || self.is_at_end() {
            let after = Span { start: self.previous.end, ..self.previous };
            self.report.fail(after, format!("expected {what}"));
            return Reported;
        }
        self.unexpected(what)
    }

    /// Reports that the next token is not what belongs here.
    fn unexpected(&mut self, what: &str) -> Reported {
        let message = match self.token.kind {
            Kind::OpenText => "the closing quote is missing".to_owned(),
            _ => format!("expected {what}, but found `{:.40}`", self.token.text),
        };
        let mut error = self.report.error(self.token.at, message);
        error.help = advice_for(self.token.text).map(str::to_owned);
        self.report.push(error);
        Reported
    }

    fn name(&mut self, what: &str) -> Parsed<Name> {
        if !self.is_at_name() {
            return Err(self.expected(what));
        }
        let Token { text, at, .. } = self.advance();
        if text.len() > limits::NAME_LENGTH {
            self.report.fail(at, format!("this name is longer than the limit of {} characters", limits::NAME_LENGTH));
            return Err(Reported);
        }
        Ok(Name { text: text.to_owned(), at })
    }

    /// A name that is being declared.
    fn new_name(&mut self, what: &str) -> Parsed<Name> {
        let name = self.name(what)?;
        if name.text.contains('.') {
            self.report.advise(name.at, "a name cannot hold a dot", "use letters, digits and `_`");
        }
        Ok(name)
    }

    /// What stands between quotes. A backslash stays, with the character after it.
    fn quoted(&mut self, what: &str) -> Parsed<Name> {
        if self.token.kind != Kind::Text {
            return Err(self.expected(what));
        }
        let Token { text, at, .. } = self.advance();
        Ok(Name { text: text[1..text.len() - 1].to_owned(), at })
    }

    /// Things with commas between them, up to and including `close`.
    fn list<T>(&mut self, close: &str, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(close) {
            elements.push(element(self)?);
            if !self.is_at(close) && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(elements)
    }

    /// Parses one level deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == limits::NESTING {
            self.report.fail(self.token.at, format!("this is nested deeper than the limit of {}", limits::NESTING));
            return Err(Reported);
        }
        self.nesting += 1;
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }
}

/// What to write in place of something that other languages have.
fn advice_for(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "&&" | "and" | "&" => "for \"and\", multiply the conditions: `(a < b) * (c < d)`",
        "||" | "or" | "|" => "for \"or\", add the conditions: `(a < b) + (c < d)`",
        "<<" | ">>" => "multiply or divide by a power of two",
        "[" => "read an element with `get(array + index)`, and write it with `set(array + index, value)`",
        "=" => "`==` compares",
        ";" => "statements need no `;`",
        "/*" => "a comment begins with `//`",
        "'" => "a character is written as its number, and a string in double quotes",
        _ => return None,
    })
}
