//! The parser: from files to a [`Tree`]. After a mistake it goes on with the next line.

mod directives;
mod expressions;
mod macros;
mod statements;

use std::any::Any;

use cartwheel_source::{Files, SourceFile};

pub(crate) use self::directives::defined_twice;
use crate::cursor::Cursor;
use crate::dialect::Dialect;
use crate::limits::{Limit, Limits};
use crate::problem::{Outcome, Problem, Report, Span};
use crate::target::{OwnStatement, Target};
use crate::tree::{Block, Kind, Name, Names, Statement, Tree};

/// What the parser needs to know of a [`Target`].
pub(crate) struct Grammar {
    pub dialect: Dialect,
    pub limits: Limits,
    pub keywords: Vec<&'static str>,
    statements: &'static [OwnStatement],
    library: &'static [(&'static str, &'static str)],
    least_operands: fn(&str) -> usize,
}

/// What a word means at the start of a statement.
#[derive(Clone, Copy)]
struct Meaning {
    keyword: Option<&'static str>,
    own: Option<&'static OwnStatement>,
    least_operands: usize,
}

impl Grammar {
    pub fn of<T: Target>() -> Self {
        Self {
            dialect: T::DIALECT,
            limits: T::LIMITS,
            keywords: T::WORDS.concat(),
            statements: T::STATEMENTS,
            library: T::LIBRARY,
            least_operands: T::least_operands,
        }
    }

    fn meaning(&self, word: &str) -> Meaning {
        let keyword = self.keywords.iter().copied().find(|keyword| keyword.eq_ignore_ascii_case(word));
        let own = self.statements.iter().find(|statement| statement.word.eq_ignore_ascii_case(word));
        Meaning { keyword, own, least_operands: keyword.map_or(0, self.least_operands) }
    }
}

/// What has been read so far, from all files.
pub(crate) struct Reading {
    pub grammar: Grammar,
    pub tree: Tree,
    pub names: Names,
    pub report: Report,
    /// By name, for those that have begun a statement.
    meanings: Vec<Option<Meaning>>,
    terms: usize,
    depths: Depths,
}

/// How many of each thing enclose the place that is being read.
#[derive(Default)]
struct Depths {
    includes: usize,
    blocks: usize,
    macros: usize,
    brackets: usize,
}

impl Reading {
    pub fn new(grammar: Grammar) -> Self {
        let report = Report::new(grammar.limits.errors);
        let (tree, names, meanings, depths) = Default::default();
        Self { grammar, tree, names, report, meanings, terms: 0, depths }
    }

    /// Reads a file of source, and gives its number.
    pub fn read_source(&mut self, file: &SourceFile, files: &dyn Files) -> usize {
        let dialect = self.grammar.dialect;
        self.read_file(file, files, &dialect, |parser| {
            while let Some((word, at)) = parser.lines() {
                parser.complain(at.error(format!("this `{word}` closes nothing")));
                parser.cursor.next_line();
            }
        })
    }

    /// Reads a file whose every line has the syntax of `read_line`, and gives its number.
    pub fn read_lines(&mut self, file: &SourceFile, files: &dyn Files, read_line: fn(&mut Parser) -> Outcome) -> usize {
        let dialect = Dialect { has_odd_letters: false, ..self.grammar.dialect };
        self.read_file(file, files, &dialect, |parser| {
            parser.each_line(|parser| match parser.cursor.peek() {
                Some(_) => read_line(parser).map(|()| None::<()>),
                None => Ok(None),
            });
        })
    }

    fn read_file(
        &mut self,
        file: &SourceFile,
        files: &dyn Files,
        dialect: &Dialect,
        read: impl FnOnce(&mut Parser),
    ) -> usize {
        let number = self.tree.add_file(file);
        let cursor = Cursor::new(file.text(), number as u32, dialect);
        let mut parser = Parser { cursor, reading: self, files, block: Block::new(), openers: Vec::new() };
        read(&mut parser);
        self.tree.blocks[number] = parser.block;
        number
    }
}

/// Reads one file. A target meets it in the readers of its [own statements](OwnStatement).
pub struct Parser<'a> {
    /// How far it has come.
    pub cursor: Cursor<'a>,
    reading: &'a mut Reading,
    files: &'a dyn Files,
    /// The statements of the innermost block so far.
    block: Block,
    /// The directives of this file whose `#end` is still to come.
    openers: Vec<&'static str>,
}

impl Parser<'_> {
    /// Reads a name. `what` says in the error what it is for.
    pub fn name(&mut self, what: &str) -> Outcome<(Name, Span)> {
        let (text, at) = self.cursor.name(what)?;
        let Reading { names, grammar, .. } = self.reading;
        let name = names.intern(text);
        grammar.limits.check_names(names, at).map(|()| (name, at))
    }

    /// Reads the text between a pair of the quote that comes next.
    pub fn text(&mut self) -> Outcome<String> {
        self.cursor.quoted(self.reading.grammar.dialect.has_escapes)
    }

    /// Adds a statement, which comes back to the target in [`Target::own_statement`].
    pub fn add(&mut self, at: Span, statement: impl Any) {
        self.push(at, Kind::Own(Box::new(statement)));
    }

    /// Like [`Self::add`] for a statement that began with `word`, and may have `if CONDITION` after it.
    pub fn add_with_guard(&mut self, word: Span, statement: impl Any) -> Outcome {
        self.push_with_guard(word.start as usize, Kind::Own(Box::new(statement)))
    }

    /// Records a mistake without giving up the line.
    pub fn complain(&mut self, problem: Problem) {
        /// What keeping a mistake costs, in the unit of the limit on terms.
        const TERMS_OF_MISTAKE: usize = 100;

        let may_never_count = self.reading.grammar.dialect.defines_in_order && self.reading.depths.macros > 0;
        if may_never_count && !problem.is_fatal() {
            self.reading.terms += TERMS_OF_MISTAKE;
            self.push(problem.at(), Kind::Mistake(problem));
        } else {
            self.reading.report.push(problem);
        }
    }

    #[inline]
    fn push(&mut self, at: Span, kind: Kind) {
        self.block.push(Statement { at, kind });
    }

    /// Calls `read` on each line until that gives something or the file ends.
    fn each_line<T>(&mut self, read: impl Fn(&mut Self) -> Outcome<Option<T>>) -> Option<T> {
        while !self.reading.report.is_halted {
            match read(self) {
                Ok(None) => {}
                Ok(found) => return found,
                Err(problem) => self.complain(problem),
            }
            if !self.cursor.next_line() {
                break;
            }
        }
        None
    }

    #[inline]
    fn count_term(&mut self, at: Span) -> Outcome {
        self.reading.terms += 1;
        at.check(
            self.reading.terms,
            Limit(self.reading.grammar.limits.terms, "statements, numbers, names and operators"),
        )
    }

    fn meaning(&mut self, name: Name) -> Meaning {
        let Reading { meanings, grammar, names, .. } = self.reading;
        if meanings.len() <= name.index() {
            meanings.resize(name.index() + 1, None);
        }
        *meanings[name.index()].get_or_insert_with(|| grammar.meaning(names.text(name)))
    }
}
