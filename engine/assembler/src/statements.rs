//! Parsing lines, blocks and included files.

use std::collections::BTreeMap;

use cartwheel_source::{Files, SourceFile};

use crate::cursor::Cursor;
use crate::expressions::assignment_sign;
use crate::limits;
use crate::problem::{Outcome, Report, Span, Vocabulary};
use crate::tree::{Assignment, Block, Command, Definition, Expr, Kind, Name, Names, Statement, Tree};

pub(crate) struct Parser<'a> {
    files: &'a dyn Files,
    keywords: &'a [&'static str],
    pub tree: Tree,
    pub names: Names,
    pub report: Report,
    pub depth: usize,
    open_blocks: usize,
    terms: usize,
    bytes_read: usize,
}

/// `#end`, `#else` or `#elif`, with the cursor after it.
type Closer = (&'static str, Span);

impl<'a> Parser<'a> {
    pub fn parse(source: &SourceFile, files: &'a dyn Files, keywords: &'a [&'static str]) -> Self {
        let (tree, names, report) = Default::default();
        let mut parser =
            Self { files, keywords, tree, names, report, depth: 0, open_blocks: 0, terms: 0, bytes_read: 0 };
        parser.tree.program = parser.file(source);
        parser
    }

    pub fn count_term(&mut self, at: Span) -> Outcome {
        self.terms += 1;
        if self.terms > limits::TERMS.0 { Err(at.past(limits::TERMS)) } else { Ok(()) }
    }

    pub fn name(&mut self, cursor: &mut Cursor, what: &str) -> Outcome<(Name, Span)> {
        let (text, at) = cursor.name(what)?;
        if self.names.len() > limits::NAMES.0 { Err(at.past(limits::NAMES)) } else { Ok((self.names.intern(text), at)) }
    }

    fn keyword(&self, word: &str) -> Option<&'static str> {
        self.keywords.iter().copied().find(|keyword| keyword.eq_ignore_ascii_case(word))
    }

    fn file(&mut self, file: &SourceFile) -> Block {
        let (mut cursor, mut block) = (Cursor::new(file.text(), self.tree.files.len() as u32), Block::new());
        self.tree.files.push(file.clone());
        while let Some((word, at)) = self.lines(&mut cursor, &mut block) {
            self.report.push(at.error(format!("this `{word}` closes nothing")));
            cursor.next_line();
        }
        block
    }

    /// Reads lines until one closes a block or the file ends.
    fn lines(&mut self, cursor: &mut Cursor, block: &mut Block) -> Option<Closer> {
        while !self.report.is_halted {
            match self.line(cursor, block) {
                Ok(None) => {}
                Ok(closer) => return closer,
                Err(problem) => self.report.push(problem),
            }
            if !cursor.next_line() {
                break;
            }
        }
        None
    }

    fn line(&mut self, cursor: &mut Cursor, block: &mut Block) -> Outcome<Option<Closer>> {
        while cursor.peek().is_some() {
            let (start, mut after) = (cursor.start(), *cursor);
            self.count_term(cursor.since(start))?;
            if cursor.eat("#") {
                let word = format!("#{}", cursor.name("a directive (comments start with `;`)")?.0);
                let at = cursor.since(start);
                match self.keyword(&word) {
                    Some(closer @ ("#end" | "#else" | "#elif")) => return Ok(Some((closer, at))),
                    Some(directive) => self.directive(directive, at, cursor, block)?,
                    None => {
                        let problem = at.error(format!("there is no directive `{word}`"));
                        return Err(problem.help("comments start with `;`").suggest_from(Vocabulary::Commands));
                    }
                }
            } else if cursor.peek() == Some('$') {
                let assignment = self.assignment(cursor)?;
                block.push(self.guarded(assignment, start, cursor)?);
            } else {
                let (name, at) = self.name(&mut after, "an instruction or a label")?;
                if after.eat(":") {
                    *cursor = after;
                    block.push(Statement { at, kind: Kind::Label(name) });
                    continue;
                }
                let kind = if after.touches("[") || assignment_sign(&mut after).is_some() {
                    self.assignment(cursor)?
                } else {
                    *cursor = after;
                    self.command(name, at, cursor)?
                };
                block.push(self.guarded(kind, start, cursor)?);
            }
            cursor.expect_end()?;
        }
        Ok(None)
    }

    fn guarded(&mut self, kind: Kind, start: usize, cursor: &mut Cursor) -> Outcome<Statement> {
        let statement = Statement { at: cursor.since(start), kind };
        if !cursor.eat_keyword("if") {
            return Ok(statement);
        }
        let kind = Kind::Guarded(Box::new(statement), self.expression(cursor)?);
        Ok(Statement { at: cursor.since(start), kind })
    }

    fn assignment(&mut self, cursor: &mut Cursor) -> Outcome<Kind> {
        let target = self.expression(cursor)?;
        let operator = assignment_sign(cursor).ok_or_else(|| cursor.expected("`=`"))?;
        Ok(Kind::Assignment(Assignment { target, operator, value: self.expression(cursor)? }))
    }

    fn command(&mut self, name: Name, at: Span, cursor: &mut Cursor) -> Outcome<Kind> {
        let keyword = self.keyword(self.names.text(name));
        let mut operands = Vec::new();
        if keyword.is_none() && cursor.touches("(") {
            operands = self.arguments(cursor)?.into();
        } else {
            while cursor.peek().is_some() && !cursor.sees_keyword("if") {
                operands.push(self.operand(cursor)?);
            }
        }
        Ok(Kind::Command(Command {
            name,
            keyword,
            at,
            operands: operands.into(),
            is_guarded: cursor.sees_keyword("if"),
        }))
    }

    fn directive(&mut self, directive: &str, at: Span, cursor: &mut Cursor, block: &mut Block) -> Outcome {
        let kind = match directive {
            "#const" => return self.constant(cursor, block),
            "#macro" => return self.define_macro(at, cursor),
            "#include" => return self.include(at, cursor, block),
            "#if" => self.branches(at, cursor)?,
            "#for" => {
                let header = self.loop_header(cursor).and_then(|header| cursor.expect_end().map(|()| header));
                let body = self.whole_body(at, cursor)?;
                header.map(|(name, items)| Kind::For(name, items, body))?
            }
            "#assert" => Kind::Assert(self.operand(cursor)?, cursor.quoted()?.to_owned()),
            _ => {
                let name = self.names.intern(directive);
                self.command(name, at, cursor)?
            }
        };
        block.push(Statement { at, kind });
        Ok(())
    }

    /// `NAME in ITEMS`.
    pub fn loop_header(&mut self, cursor: &mut Cursor) -> Outcome<(Name, Expr)> {
        let (name, _) = self.name(cursor, "a name for the item")?;
        if !cursor.eat_keyword("in") {
            return Err(cursor.expected("`in`"));
        }
        Ok((name, self.expression(cursor)?))
    }

    /// The lines after this one, up to the next that closes a block.
    fn body(&mut self, opener: Span, cursor: &mut Cursor) -> Outcome<(Block, Closer)> {
        let mut block = Block::new();
        cursor.next_line();
        self.open_blocks += 1;
        let closer = self.nested(opener, |parser| Ok(parser.lines(cursor, &mut block)));
        self.open_blocks -= 1;
        Ok((block, closer?.ok_or_else(|| opener.error(format!("this `{}` has no `#end`", self.tree.text(opener))))?))
    }

    fn whole_body(&mut self, opener: Span, cursor: &mut Cursor) -> Outcome<Block> {
        match self.body(opener, cursor)? {
            (block, ("#end", _)) => Ok(block),
            (_, (word, at)) => {
                Err(at.error(format!("expected `#end`, found `{word}`")).also_at(opener, "to close this"))
            }
        }
    }

    fn branches(&mut self, opener: Span, cursor: &mut Cursor) -> Outcome<Kind> {
        let mut branches = Vec::new();
        loop {
            let condition = self.expression(cursor).and_then(|condition| cursor.expect_end().map(|()| condition));
            let (block, (closer, _)) = self.body(opener, cursor)?;
            match condition {
                Ok(condition) => branches.push((Some(condition), block)),
                Err(problem) => self.report.push(problem),
            }
            if closer == "#else" {
                cursor.expect_end().unwrap_or_else(|problem| self.report.push(problem));
                branches.push((None, self.whole_body(opener, cursor)?));
            }
            if closer != "#elif" {
                return Ok(Kind::If(branches));
            }
        }
    }

    fn require_top_level(&self, at: Span, what: &str) -> Outcome {
        if self.open_blocks == 0 { Ok(()) } else { Err(at.error(format!("{what} cannot stand inside a block"))) }
    }

    /// Names with or without commas, and with or without brackets round them.
    fn parameters(&mut self, cursor: &mut Cursor) -> Outcome<Vec<Name>> {
        let (has_brackets, mut parameters) = (cursor.eat("("), Vec::new());
        while cursor.sees_name() {
            let (name, at) = self.name(cursor, "a parameter")?;
            if parameters.len() == limits::PARAMETERS.0 {
                return Err(at.past(limits::PARAMETERS));
            } else if parameters.contains(&name) {
                return Err(at.error(format!("there are two parameters called `{}`", self.names.text(name))));
            }
            parameters.push(name);
            cursor.eat(",");
        }
        if has_brackets { cursor.expect(")") } else { cursor.expect_end() }.map(|()| parameters)
    }

    /// `NAME = VALUE`, or a function: `NAME(PARAMETERS) = VALUE`.
    fn constant(&mut self, cursor: &mut Cursor, block: &mut Block) -> Outcome {
        let (name, at) = self.name(cursor, "the name of the constant")?;
        let parameters = cursor.touches("(").then(|| self.parameters(cursor)).transpose()?;
        cursor.eat("=");
        let value = self.expression(cursor);
        let Some(parameters) = parameters else {
            block.push(Statement { at, kind: Kind::Constant(name, value.as_ref().ok().copied()) });
            return value.map(drop);
        };
        self.require_top_level(at, "a function")?;
        define(&mut self.tree.functions, name, Definition { at, parameters, body: value? })
    }

    fn define_macro(&mut self, opener: Span, cursor: &mut Cursor) -> Outcome {
        let header = self.name(cursor, "the name of the macro").and_then(|name| Ok((name, self.parameters(cursor)?)));
        let body = self.whole_body(opener, cursor)?;
        let ((name, at), parameters) = header?;
        self.require_top_level(at, "a macro")?;
        if let Some(keyword) = self.keyword(self.names.text(name)) {
            return Err(at.error(format!("`{keyword}` is a word of the language")).help("choose another name"));
        }
        define(&mut self.tree.macros, name, Definition { at, parameters, body })
    }

    /// A file is read only once, so files may include each other.
    fn include(&mut self, directive: Span, cursor: &mut Cursor, block: &mut Block) -> Outcome {
        self.require_top_level(directive, "`#include`")?;
        let (start, path) = (cursor.start(), cursor.quoted()?);
        let at = cursor.since(start);
        let file = self.files.read(self.tree.files[cursor.file()].name(), path).map_err(|cause| at.error(cause))?;
        // Even an empty file takes time to find.
        self.bytes_read += file.bytes.len().max(1024);
        if self.bytes_read > limits::READ_BYTES.0 {
            return Err(at.past(limits::READ_BYTES));
        } else if self.tree.files.len() > limits::FILES.0 {
            return Err(at.past(limits::FILES));
        } else if self.tree.files.iter().all(|known| known.name() != file.name) {
            block.extend(self.nested(at, |parser| Ok(parser.file(&SourceFile::decode(file.name, &file.bytes))))?);
        }
        Ok(())
    }
}

fn define<Body>(known: &mut BTreeMap<Name, Definition<Body>>, name: Name, definition: Definition<Body>) -> Outcome {
    if let Some(first) = known.get(&name) {
        return Err(definition.at.error("this name is defined twice").also_at(first.at, "first here"));
    }
    known.insert(name, definition);
    Ok(())
}
