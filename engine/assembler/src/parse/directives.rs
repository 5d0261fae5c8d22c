//! Parsing the directives that every machine has.

use cartwheel_source::{FileData, SourceFile, nearest};

use super::statements::Closer;
use super::{Parser, Reading};
use crate::SHARED_DIRECTIVES;
use crate::limits::{self, Limit};
use crate::literals::ClosingQuote;
use crate::problem::{Outcome, Problem, Span};
use crate::tree::{Block, Definition, Expr, Kind, Name, Node};

impl Parser<'_> {
    /// Reads from a `#` on. It gives the directive if that closes a block.
    pub(super) fn directive(&mut self) -> Outcome<Option<Closer>> {
        let start = self.cursor.start();
        self.cursor.eat("#");
        let letters = self.cursor.take_letters();
        if letters.is_empty() {
            return Err(self.cursor.expected("a directive").help("comments start with `;`"));
        }
        let word = format!("#{}", letters.to_ascii_lowercase());
        let at = self.cursor.since(start);

        let meaning = self.reading.grammar.meaning(&word);
        if let Some(own) = meaning.own {
            return (own.read)(self, at).map(|()| None);
        }
        match word.as_str() {
            "#end" => return Ok(Some(("#end", at))),
            "#else" => return Ok(Some(("#else", at))),
            "#elif" => return Ok(Some(("#elif", at))),
            "#const" => self.constant()?,
            "#enum" if meaning.keyword.is_none() => self.enumeration()?,
            "#macro" => self.define_macro(at)?,
            "#include" => self.include(at)?,
            "#if" => self.branches(at)?,
            "#for" => self.rounds(at)?,
            "#assert" => {
                let assertion = Kind::Assert(self.item()?, self.text()?);
                self.push(at, assertion);
            }
            _ => {
                let directive = meaning.keyword.ok_or_else(|| self.unknown_directive(&word, at))?;
                let name = self.reading.names.intern(directive);
                let command = self.command(name, at)?;
                self.push(at, command);
            }
        }
        self.cursor.expect_end().map(|()| None)
    }

    fn unknown_directive(&self, word: &str, at: Span) -> Problem {
        let grammar = &self.reading.grammar;
        let own = grammar.keywords.iter().copied().chain(grammar.statements.iter().map(|own| own.word));
        let known = own.chain(SHARED_DIRECTIVES).filter_map(|word| word.strip_prefix('#'));
        let help = match nearest(&word[1..], known) {
            Some(near) => format!("did you mean `{}{near}`?", grammar.dialect.suggested_directive_prefix),
            None => "comments start with `;`".to_owned(),
        };
        at.error(format!("there is no directive `{word:.40}`")).help(help)
    }

    /// `NAME = VALUE`, or a function: `NAME(PARAMETERS) = VALUE`.
    fn constant(&mut self) -> Outcome {
        let (name, at) = self.name("the name of the constant")?;
        let parameters = self.sees_parameters().then(|| self.parameters()).transpose()?;
        self.cursor.eat("=");
        let value = self.expression();
        let Some(parameters) = parameters else {
            self.push(at, Kind::Constant(name, value.as_ref().ok().copied()));
            return value.map(drop);
        };

        self.require_top_level(at, "a function")?;
        let functions = &mut self.reading.tree.functions;
        if let Some(first) = functions.get(&name) {
            return Err(defined_twice(at, first.at));
        }
        functions.insert(name, Definition { name, at, parameters, body: value? });
        Ok(())
    }

    fn sees_parameters(&self) -> bool {
        let has_equals = || {
            let after = self.cursor.rest_of_line().split_once(')').map(|(inside, after)| (inside, after.trim_start()));
            after.is_some_and(|(inside, after)| {
                !inside.contains(['"', '\'', ';']) && after.starts_with('=') && !after.starts_with("==")
            })
        };
        self.cursor.touches("(") && (!self.reading.grammar.dialect.functions_need_equals || has_equals())
    }

    /// Names for 0, 1, 2 and so on.
    fn enumeration(&mut self) -> Outcome {
        for number in 0.. {
            let start = self.cursor.start();
            let (name, at) = self.name("a name")?;
            let value = self.node(Node::Number(number), start)?;
            self.push(at, Kind::Constant(name, Some(value)));
            self.cursor.eat(",");
            if self.cursor.peek().is_none() {
                break;
            }
        }
        Ok(())
    }

    /// `"PATH"` or `<PART>`. A file is parsed only once, so files may include each other.
    fn include(&mut self, directive: Span) -> Outcome {
        if !self.reading.grammar.dialect.defines_in_order {
            self.require_top_level(directive, "`#include`")?;
        }
        let has_library = !self.reading.grammar.library.is_empty();
        let (file, at) = if has_library && self.cursor.eat("<") { self.library_part()? } else { self.named_file()? };

        let known = self.reading.tree.files.iter().position(|known| known.name() == file.name);
        let number = match known {
            Some(number) => number,
            None => {
                let Reading { grammar, tree, depths, .. } = self.reading;
                at.check(tree.files.len() + 1, Limit(grammar.limits.files, "source files"))?;
                at.check(depths.includes + 1, grammar.limits.includes())?;
                depths.includes += 1;
                let number = self.reading.read_source(&SourceFile::decode(file.name, &file.bytes), self.files);
                self.reading.depths.includes -= 1;
                number
            }
        };
        self.push(at, Kind::Include(number));
        Ok(())
    }

    fn named_file(&mut self) -> Outcome<(FileData, Span)> {
        /// Even an empty file takes time to find.
        const LEAST_BYTES: usize = 1024;

        let (path, at) = self.cursor.raw_quoted(ClosingQuote::First)?;
        let Reading { grammar, tree, .. } = self.reading;
        let file = self.files.read(tree.files[self.cursor.file()].name(), path).map_err(|cause| at.error(cause))?;
        tree.bytes_read += file.bytes.len().max(LEAST_BYTES);
        at.check(tree.bytes_read, grammar.limits.reading()).map(|()| (file, at))
    }

    /// What follows `<`. The file's name keeps the brackets, which sets it apart from the project's own.
    fn library_part(&mut self) -> Outcome<(FileData, Span)> {
        let (name, at) = self.cursor.name("the name of a part of the library")?;
        self.cursor.expect(">")?;
        let library = self.reading.grammar.library;
        let Some((_, text)) = library.iter().find(|(known, _)| *known == name) else {
            let names: Vec<&str> = library.iter().map(|&(name, _)| name).collect();
            let help = format!("use {}; a file of your own goes in quotes", names.join(", "));
            return Err(at.error(format!("the library has no part `{name:.40}`")).help(help).suggest(name, names));
        };
        Ok((FileData { name: format!("<{name}>"), bytes: text.as_bytes().into() }, at))
    }

    fn rounds(&mut self, opener: Span) -> Outcome {
        let header = self.loop_header().and_then(|header| self.cursor.expect_end().map(|()| header));
        let body = self.whole_body("#for", opener)?;
        let (name, items) = header?;
        self.push(opener, Kind::For(name, items, body));
        Ok(())
    }

    /// `NAME in ITEMS`.
    pub(super) fn loop_header(&mut self) -> Outcome<(Name, Expr)> {
        let (name, _) = self.name("a name for the item")?;
        if !self.cursor.eat_keyword("in") {
            return Err(self.cursor.expected("`in`"));
        }
        Ok((name, self.expression()?))
    }

    fn branches(&mut self, opener: Span) -> Outcome {
        let mut branches = Vec::new();
        loop {
            let condition = self.expression().and_then(|condition| self.cursor.expect_end().map(|()| condition));
            let (block, (closer, _)) = self.body("#if", opener)?;
            match condition {
                Ok(condition) => branches.push((Some(condition), block)),
                Err(problem) => self.complain(problem),
            }
            if closer == "#else" {
                self.cursor.expect_end().unwrap_or_else(|problem| self.complain(problem));
                branches.push((None, self.whole_body("#if", opener)?));
            }
            if closer != "#elif" {
                self.push(opener, Kind::If(branches));
                return Ok(());
            }
        }
    }

    /// The lines after this one, up to the next that closes a block.
    fn body(&mut self, directive: &'static str, opener: Span) -> Outcome<(Block, Closer)> {
        opener.check(self.reading.depths.blocks + 1, limits::BLOCKS)?;
        self.cursor.next_line();

        let outer = std::mem::take(&mut self.block);
        self.openers.push(directive);
        self.reading.depths.blocks += 1;
        let closer = self.lines();
        self.reading.depths.blocks -= 1;
        self.openers.pop();
        let block = std::mem::replace(&mut self.block, outer);

        Ok((block, closer.ok_or_else(|| opener.error(format!("this `{directive}` has no `#end`")))?))
    }

    pub(super) fn whole_body(&mut self, directive: &'static str, opener: Span) -> Outcome<Block> {
        match self.body(directive, opener)? {
            (block, ("#end", _)) => Ok(block),
            (_, (word, at)) => {
                Err(at.error(format!("expected `#end`, found `{word}`")).also_at(opener, "to close this"))
            }
        }
    }

    pub(super) fn require_top_level(&self, at: Span, what: &str) -> Outcome {
        if self.openers.is_empty() { Ok(()) } else { Err(at.error(format!("{what} cannot stand inside a block"))) }
    }
}

pub(crate) fn defined_twice(at: Span, first: Span) -> Problem {
    at.error("this name is defined twice").also_at(first, "first here")
}
