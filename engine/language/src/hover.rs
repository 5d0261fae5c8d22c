//! Help for the name under the pointer, and for the call that is being typed.

use std::ops::Range;

use cartwheel_ibniz::{Dialect, TokenKind};

use crate::index::File;
use crate::lines::Token;
use crate::view::View;
use crate::{Language, Symbol, SymbolKind};

/// Help for a stretch of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The bytes that it is about.
    pub span: Range<usize>,
    /// What they mean.
    pub symbol: Symbol,
    /// A sentence on where the name comes from, or on its value.
    pub note: Option<String>,
}

/// Something that takes operands, while they are typed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    /// The procedure, function, instruction or macro.
    pub symbol: Symbol,
    /// The position among its parameters of the one that is being typed. It may be past the last.
    pub parameter: usize,
}

impl View<'_> {
    pub fn hover(&self) -> Option<Hover> {
        if self.language() == Language::Ibniz {
            return ibniz_hover(self.text, self.offset);
        } else if let Some((include, file)) = self.included() {
            let symbol = Symbol { help: summary(&file), ..Symbol::new(&include.path, SymbolKind::File, 0..0) };
            return Some(Hover { span: include.span.clone(), symbol, note: None });
        }

        let word = self.line.word_at(self.offset)?;
        let (symbol, source) = self.meaning(word)?;
        let library = source.file.filter(|file| file.path.is_none());
        let value = self.analysis.values.get(&symbol.name).filter(|_| symbol.kind == SymbolKind::Constant);
        let note = match (source.missing_part, value, &symbol.owner, library) {
            (Some(part), ..) => Some(format!("It needs `{}`.", self.language().include_line(part))),
            (_, _, Some(owner), _) if symbol.kind == SymbolKind::Parameter => {
                Some(format!("A parameter of `{owner}`."))
            }
            (_, _, Some(owner), _) => Some(format!("It is local to `{owner}`.")),
            (_, Some(value), ..) if !symbol.signature.ends_with(&format!(" {value}")) => {
                Some(format!("It is {value}."))
            }
            (.., Some(part)) => Some(format!("From `{}`.", part.source.name())),
            _ => None,
        };
        Some(Hover { span: word.span(), symbol, note })
    }

    pub fn signature(&self) -> Option<Signature> {
        if self.line.comment.is_some_and(|comment| comment.start < self.offset) {
            return None;
        }
        let statement = if self.language() == Language::Mlg1 { &self.line.tokens } else { self.line.statement() };
        let before = &statement[..statement.partition_point(|token| token.start < self.offset)];
        let (word, parameter) = open_call(before).or_else(|| self.open_command(before))?;
        let (symbol, _) = self.meaning(word)?;
        (!symbol.parameters.is_empty()).then_some(Signature { symbol, parameter })
    }

    /// The word that begins the statement, and how many operands are finished.
    fn open_command<'t>(&self, before: &[Token<'t>]) -> Option<(Token<'t>, usize)> {
        let word = *before.first().filter(|word| self.begins_statement(**word) && word.end() < self.offset)?;
        let is_operator = |token: &Token| token.text.len() == 1 && "+-*/%&|^<>=?:".contains(token.text);

        let (mut depth, mut finished) = (0, 0);
        for (index, token) in before.iter().enumerate().skip(1) {
            depth += i32::from(token.is("(") || token.is("[")) - i32::from(token.is(")") || token.is("]"));
            let next = before.get(index + 1);
            let has_blank = token.end() < next.map_or(self.offset, |next| next.start);
            let next_joins =
                next.is_some_and(|next| next.is(",") || is_operator(next) && self.text[next.end()..].starts_with(' '));
            finished += usize::from(depth == 0 && (token.is(",") || has_blank && !is_operator(token) && !next_joins));
        }
        Some((word, finished))
    }
}

/// The name of the innermost call whose bracket is still open, and how many arguments are finished.
fn open_call<'t>(before: &[Token<'t>]) -> Option<(Token<'t>, usize)> {
    let mut open: Vec<(Option<Token>, usize)> = Vec::new();
    for (index, token) in before.iter().enumerate() {
        let name = index.checked_sub(1).map(|last| before[last]).filter(|it| it.is_name() && it.end() == token.start);
        match (token.text, open.last_mut()) {
            ("(", _) => open.push((name, 0)),
            ("[", _) => open.push((None, 0)),
            (",", Some((_, commas))) => *commas += 1,
            (")" | "]", _) => drop(open.pop()),
            _ => {}
        }
    }
    open.into_iter().rev().find_map(|(name, commas)| Some((name?, commas)))
}

/// The comment with which a file begins.
pub(crate) fn summary(file: &File) -> String {
    let comments = file.source.text().lines().map_while(|line| line.strip_prefix(file.language.comment_prefix()));
    comments.map(str::trim).take_while(|line| !line.is_empty()).take(8).collect::<Vec<_>>().join("\n")
}

fn ibniz_hover(text: &str, offset: usize) -> Option<Hover> {
    let chooses_manual = |token: cartwheel_ibniz::Token| {
        token.kind == TokenKind::Directive && text[token.span].split_whitespace().eq(["\\#dialect", "manual"])
    };
    let dialect = if cartwheel_ibniz::tokens(text).any(chooses_manual) { Dialect::Manual } else { Dialect::Released };

    let token = cartwheel_ibniz::tokens(text).find(|token| token.span.contains(&offset))?;
    let character = match token.kind {
        TokenKind::Comment | TokenKind::Directive | TokenKind::Unknown => return None,
        TokenKind::Data | TokenKind::DataMark => '$',
        _ => text[token.span.clone()].chars().next()?,
    };
    let instruction = cartwheel_ibniz::instruction(character, dialect)?;

    let written = if token.kind == TokenKind::Number { text[token.span.clone()].to_owned() } else { character.into() };
    let symbol = Symbol {
        signature: format!("{written:.40}  {}  ( {} )", instruction.name, instruction.effect),
        help: instruction.meaning.to_owned(),
        ..Symbol::new(instruction.name, SymbolKind::Instruction, 0..0)
    };
    Some(Hover { span: token.span, symbol, note: None })
}
