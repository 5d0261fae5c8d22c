//! The outline of a source for one of the three assemblers.
//!
//! The assemblers give up a line at its first mistake, and a block that lacks its end. An editor needs the names of
//! just such source, so this goes by the first words of each line and lets blocks end where the next one begins.

use std::ops::Range;

use super::{Include, Outline, shortened};
use crate::lines::{Line, Token};
use crate::{Language, Symbol, SymbolKind};

/// Deeper blocks are not followed, which bounds the work for a line.
const DEEPEST: usize = 512;
/// The most comment lines that count as a name's help.
const MOST_HELP_LINES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Procedure,
    Macro,
    /// A `#for`.
    Rounds,
    /// An `#if`.
    Branches,
    /// One of g1's that `end` closes, other than a procedure.
    Plain,
}

struct Block {
    shape: Shape,
    start: usize,
    /// Its own symbol, and those that are known only inside it.
    owner: Option<usize>,
    locals: Vec<usize>,
}

struct Scanner<'a> {
    text: &'a str,
    language: Language,
    outline: Outline,
    blocks: Vec<Block>,
    /// The plain label of g1's to which the names that begin with a dot belong.
    routine: Block,
    /// The lines of comment just above the current one.
    comments: Vec<&'a str>,
    help: String,
}

pub(super) fn outline(text: &str, language: Language) -> Outline {
    let routine = Block { shape: Shape::Plain, start: 0, owner: None, locals: Vec::new() };
    let (outline, blocks, comments, help) = Default::default();
    let mut scanner = Scanner { text, language, outline, blocks, routine, comments, help };

    let mut start = 0;
    while start <= text.len() {
        let line = Line::at(text, start, language);
        scanner.line(&line);
        start = line.span.end + 1;
    }
    scanner.close_to(0, text.len());
    scanner.begin_routine(None, text.len());
    scanner.outline
}

impl<'a> Scanner<'a> {
    fn line(&mut self, line: &Line<'a>) {
        let comment = line.comment.map(|comment| comment.text.trim_start_matches(';').trim());
        if line.tokens.is_empty() {
            match comment {
                Some(comment) if self.comments.len() < MOST_HELP_LINES => self.comments.push(comment),
                Some(_) => {}
                None => self.comments.clear(),
            }
            return;
        }
        let above = std::mem::take(&mut self.comments).join("\n");
        self.help = comment.map_or(above.clone(), |after| format!("{above}\n{after:.400}").trim().to_owned());

        let statement = line.statement();
        for &label in line.tokens[..line.tokens.len() - statement.len()].iter().step_by(2) {
            self.label(label);
        }
        if let [first, rest @ ..] = statement {
            let code = shortened(&self.text[first.start..rest.last().unwrap_or(first).end()]);
            self.statement(*first, rest, &code, line.span.clone());
        }
        self.table_items(line);
    }

    fn label(&mut self, name: Token) {
        let begins_routine =
            self.language == Language::G1 && !name.text.starts_with('.') && self.scope_for(name).is_none();
        let label = self.define(name, SymbolKind::Label, format!("{}:", name.text));
        if begins_routine {
            self.begin_routine(Some(label), name.start);
        }
    }

    fn statement(&mut self, first: Token, rest: &[Token], code: &str, line: Range<usize>) {
        let name = rest.first().copied().filter(Token::is_name);
        let is_g1 = self.language == Language::G1;
        let is_assignment = rest.first().is_some_and(|next| next.is("="));
        match (first.text.to_ascii_lowercase().as_str(), name) {
            _ if is_assignment => {}
            ("#const", Some(name)) => self.constant(name, &rest[1..], code, line),
            ("#enum", _) => {
                for (number, &name) in rest.iter().filter(|token| token.is_name()).enumerate() {
                    self.define(name, SymbolKind::Constant, format!("#const {} = {number}", name.text));
                }
            }
            ("#var" | "#array", _) => self.storage(first, rest),
            ("#words" | "@", Some(name)) => {
                let table = self.define(name, SymbolKind::Data, code.to_owned());
                let has_size = first.is("#words") || rest.iter().any(|token| token.is("img"));
                self.outline.symbols[table].properties =
                    if has_size { &["length", "width", "height"] } else { &["length"] };
            }
            ("#include", _) => self.include(rest),
            ("#macro", _) => self.open_named(Shape::Macro, SymbolKind::Macro, first, rest, code),
            ("proc", _) => self.open_named(Shape::Procedure, SymbolKind::Function, first, rest, code),
            ("#for", _) => {
                self.open(Shape::Rounds, None, first.start);
                name.into_iter().for_each(|name| self.define_parameter(name));
            }
            ("#if", _) => self.open(Shape::Branches, None, first.start),
            ("if" | "while" | "for", _) if is_g1 => self.open(Shape::Plain, None, first.start),
            ("#end", _) => self.close(&[Shape::Macro, Shape::Rounds, Shape::Branches], line.end),
            ("endproc", _) => self.close(&[Shape::Procedure], line.end),
            // A macro may close a block that its user has opened.
            ("end", _) if is_g1 && self.blocks.last().is_some_and(|block| block.shape != Shape::Macro) => {
                self.close(&[Shape::Procedure, Shape::Plain], line.end);
            }
            _ => {}
        }
    }

    fn constant(&mut self, name: Token, rest: &[Token], code: &str, line: Range<usize>) {
        let has_bracket = rest.first().is_some_and(|next| next.is("(") && next.start == name.end());
        let closing = rest.iter().position(|token| token.is(")")).filter(|_| has_bracket);
        let has_equals = |&closing: &usize| rest.get(closing + 1).is_some_and(|next| next.is("="));
        let Some(closing) = closing.filter(|closing| self.language != Language::G1 || has_equals(closing)) else {
            self.define(name, SymbolKind::Constant, code.to_owned());
            return;
        };
        let function = self.define(name, SymbolKind::Function, code.to_owned());
        self.with_parameters(Shape::Macro, function, name.start, &rest[..closing]);
        self.close(&[Shape::Macro], line.end);
    }

    /// The names after `#var` or `#array`: those that follow neither an operator nor, in an array, its name.
    fn storage(&mut self, directive: Token, rest: &[Token]) {
        let is_array = directive.is("#array");
        let (mut depth, mut expects_name) = (0, true);
        let mut starts = Vec::new();
        for (index, token) in rest.iter().enumerate() {
            depth += i32::from(token.is("(") || token.is("[")) - i32::from(token.is(")") || token.is("]"));
            let is_declared = expects_name && depth == 0 && token.is_name();
            starts.extend(is_declared.then_some(index));
            let ends_value = token.text.ends_with(|c: char| c.is_alphanumeric() || "_,)]\"'".contains(c));
            expects_name = ends_value && !(is_declared && is_array);
        }

        for (position, &start) in starts.iter().enumerate() {
            let last = rest[starts.get(position + 1).map_or(rest.len(), |&next| next) - 1];
            let item = shortened(self.text[rest[start].start..last.end()].trim_end_matches(',').trim_end());
            let kind = if is_array { SymbolKind::Data } else { SymbolKind::Variable };
            let symbol = self.define(rest[start], kind, format!("{} {item}", directive.text));
            if is_array && self.language == Language::G1 {
                self.outline.symbols[symbol].properties = &["length"];
            }
        }
    }

    fn include(&mut self, rest: &[Token]) {
        self.outline.includes.extend(match rest {
            [path, ..] if path.is_quoted() => Some(Include { path: path.unquoted().to_owned(), span: path.span() }),
            [open, part, ..] if open.is("<") => Some(Include { path: format!("<{}>", part.text), span: part.span() }),
            _ => None,
        });
    }

    /// The `n` of `[... for n in ...]`, which is known on its line.
    fn table_items(&mut self, line: &Line) {
        for words in line.statement().get(1..).unwrap_or_default().windows(3) {
            if words[0].is("for") && words[1].is_name() && words[2].is("in") {
                let item = Symbol::new(words[1].text, SymbolKind::Parameter, words[1].span());
                self.outline.symbols.push(Symbol { scope: Some(line.span.clone()), ..item });
            }
        }
    }

    /// Opens a procedure or a macro. These do not nest, so one of the same kind that is still open lacks its end.
    fn open_named(&mut self, shape: Shape, kind: SymbolKind, first: Token, rest: &[Token], code: &str) {
        self.close(&[shape], first.start.saturating_sub(1));
        let [name, parameters @ ..] = rest else { return self.open(shape, None, first.start) };
        let (signature, help) = (code.to_owned(), self.help.clone());
        self.outline.symbols.push(Symbol { signature, help, ..Symbol::new(name.text, kind, name.span()) });
        self.with_parameters(shape, self.outline.symbols.len() - 1, first.start, parameters);
    }

    fn with_parameters(&mut self, shape: Shape, owner: usize, start: usize, tokens: &[Token]) {
        self.open(shape, Some(owner), start);
        for &parameter in tokens.iter().filter(|token| token.is_name()) {
            self.outline.symbols[owner].parameters.push(parameter.text.to_owned());
            self.define_parameter(parameter);
        }
    }

    fn open(&mut self, shape: Shape, owner: Option<usize>, start: usize) {
        if self.blocks.len() < DEEPEST {
            self.blocks.push(Block { shape, start, owner, locals: Vec::new() });
        }
    }

    /// Closes the innermost block of one of these shapes, with whatever is open inside it.
    fn close(&mut self, shapes: &[Shape], end: usize) {
        if let Some(depth) = self.blocks.iter().rposition(|block| shapes.contains(&block.shape)) {
            self.close_to(depth, end);
        }
    }

    fn close_to(&mut self, depth: usize, end: usize) {
        for block in self.blocks.split_off(depth) {
            if let Some(owner) = block.owner {
                self.outline.symbols[owner].extent = block.start..end;
            }
            self.give_scope(block, end);
        }
    }

    fn begin_routine(&mut self, label: Option<usize>, start: usize) {
        let next = Block { shape: Shape::Plain, start, owner: label, locals: Vec::new() };
        let ended = std::mem::replace(&mut self.routine, next);
        self.give_scope(ended, start);
    }

    fn give_scope(&mut self, block: Block, end: usize) {
        let owner = block.owner.map(|owner| self.outline.symbols[owner].name.clone());
        for local in block.locals {
            let symbol = &mut self.outline.symbols[local];
            (symbol.scope, symbol.owner) = (Some(block.start..end), owner.clone());
        }
    }

    /// The depth of the block that a name defined here belongs to. In g1 a macro keeps only those with a dot.
    fn scope_for(&self, name: Token) -> Option<usize> {
        self.blocks.iter().rposition(|block| match block.shape {
            Shape::Procedure | Shape::Rounds => true,
            Shape::Macro => self.language != Language::G1 || name.text.starts_with('.'),
            Shape::Branches | Shape::Plain => false,
        })
    }

    fn define(&mut self, name: Token, kind: SymbolKind, signature: String) -> usize {
        let number = self.outline.symbols.len();
        self.outline.symbols.push(Symbol {
            signature,
            help: self.help.clone(),
            ..Symbol::new(name.text, kind, name.span())
        });
        match self.scope_for(name) {
            Some(depth) => self.blocks[depth].locals.push(number),
            None if name.text.starts_with('.') => self.routine.locals.push(number),
            None => {}
        }
        number
    }

    fn define_parameter(&mut self, name: Token) {
        if let Some(block) = self.blocks.last_mut() {
            block.locals.push(self.outline.symbols.len());
            self.outline.symbols.push(Symbol::new(name.text, SymbolKind::Parameter, name.span()));
        }
    }
}
