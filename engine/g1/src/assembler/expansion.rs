//! Includes and macros: source that is read from somewhere else.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use cartwheel_source::{FileData, SourceFile};

use super::Assembler;
use super::cursor::{Cursor, uses_odd_letters};
use super::procedures::check_free;
use super::report::{Parsed, Span};
use super::tree::Expr;
use crate::limits;

struct Macro {
    name: String,
    at: Span,
    parameters: Rc<[String]>,
    body: Span,
    has_odd_letters: bool,
}

/// A use of a macro whose body is being read.
struct Use {
    arguments: HashMap<String, Expr>,
    /// What its names that begin with a dot belong to.
    scope: String,
    at: Span,
}

#[derive(Default)]
pub(super) struct Expansions {
    macros: Vec<Macro>,
    by_name: BTreeMap<String, usize>,
    active: Vec<Use>,
    uses: usize,
    expanded_bytes: usize,
    include_depth: usize,
}

impl Expansions {
    pub fn argument(&self, name: &str) -> Option<Expr> {
        self.active.last()?.arguments.get(name).copied()
    }

    pub fn scope(&self) -> Option<&str> {
        self.active.last().map(|innermost| innermost.scope.as_str())
    }

    /// The use that stands outside all macros.
    pub fn used_at(&self) -> Option<Span> {
        self.active.first().map(|outermost| outermost.at)
    }

    /// A macro's index and parameters.
    pub fn find(&self, name: &str) -> Option<(usize, Rc<[String]>)> {
        self.by_name.get(name).map(|&index| (index, self.macros[index].parameters.clone()))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }
}

impl Assembler<'_> {
    pub(super) fn read_file(&mut self, file: &SourceFile) {
        let whole = Span::new(self.report.add_file(file), 0..file.text().len());
        self.read_lines(Cursor::new(file.text(), whole, uses_odd_letters(file.text())));
    }

    /// Reads the file whose path is written at `at`.
    pub(super) fn fetch(&mut self, path: &str, at: Span) -> Parsed<FileData> {
        let from = self.report.files[at.file as usize].name();
        let file = self.files.read(from, path).map_err(|cause| at.error(cause))?;
        self.bytes_read += file.bytes.len();
        if self.bytes_read > limits::READ_BYTES {
            return Err(self.report.halt(at, limits::READ_BYTES >> 20, "MiB of included and data files"));
        }
        Ok(file)
    }

    /// `#include "PATH"` or `#include <NAME>`. A file is read only once, so files may include each other.
    pub(super) fn include(&mut self, cursor: &mut Cursor) -> Parsed {
        let (file, at) = if cursor.eat("<") {
            self.library_part(cursor)?
        } else {
            let (path, at) = super::data::quoted_value(cursor, false)?;
            (self.fetch(path, at)?, at)
        };
        if self.report.files.iter().any(|known| known.name() == file.name) {
            return Ok(());
        } else if self.expansions.include_depth == limits::NESTING {
            return Err(self.report.halt(at, limits::NESTING, "includes inside each other"));
        } else if self.report.files.len() == limits::SOURCE_FILES {
            return Err(self.report.halt(at, limits::SOURCE_FILES, "source files"));
        }
        self.expansions.include_depth += 1;
        self.read_file(&SourceFile::decode(file.name, &file.bytes));
        self.expansions.include_depth -= 1;
        Ok(())
    }

    /// `#macro NAME PARAMETERS`, and the lines up to `#end`.
    pub(super) fn define_macro(&mut self, cursor: &mut Cursor, directive: Span) -> Parsed {
        let header = macro_header(cursor);
        let mut start = None;
        let body = loop {
            if !cursor.next_line() {
                return Err(directive.error("this macro has no `#end`"));
            }
            let line = cursor.start();
            let start = *start.get_or_insert(line);
            if cursor.eat("#") && cursor.eat_keyword("end") {
                break Span::new(directive.file, start..line);
            }
        };
        let ((name, at), parameters) = header?;
        if let Some(&first) = self.expansions.by_name.get(name) {
            let first = self.expansions.macros[first].at;
            return Err(at.error(format!("the macro `{name}` is already defined")).also_at(first, "here"));
        } else if self.expansions.macros.len() == limits::MACROS {
            return Err(self.report.halt(at, limits::MACROS, "macros"));
        }
        let (name, has_odd_letters) = (name.to_owned(), cursor.has_odd_letters);
        self.expansions.by_name.insert(name.clone(), self.expansions.macros.len());
        self.expansions.macros.push(Macro { name, at, parameters: parameters.into(), body, has_odd_letters });
        Ok(())
    }

    pub(super) fn expand(&mut self, index: usize, arguments: Vec<Expr>, at: Span) -> Parsed {
        let expansions = &mut self.expansions;
        let Macro { ref name, ref parameters, body, has_odd_letters, .. } = expansions.macros[index];
        expansions.uses += 1;
        expansions.expanded_bytes += body.bytes().len() + parameters.iter().map(String::len).sum::<usize>();
        if expansions.active.len() == limits::NESTING {
            return Err(self.report.halt(at, limits::NESTING, "macros inside each other"));
        } else if expansions.expanded_bytes > limits::EXPANDED_BYTES {
            return Err(self.report.halt(at, limits::EXPANDED_BYTES >> 20, "MiB of expanded macros"));
        }
        let arguments = parameters.iter().cloned().zip(arguments).collect();
        expansions.active.push(Use { arguments, scope: format!("{name}#{}", expansions.uses), at });
        let file = self.report.files[body.file as usize].clone();
        self.read_lines(Cursor::new(file.text(), body, has_odd_letters));
        self.expansions.active.pop();
        Ok(())
    }
}

fn macro_header<'a>(cursor: &mut Cursor<'a>) -> Parsed<((&'a str, Span), Vec<String>)> {
    let name = cursor.expect_word("the name of the macro")?;
    check_free(name.0, name.1)?;
    let mut parameters = Vec::<String>::new();
    while cursor.peek().is_some() {
        let (parameter, at) = cursor.expect_word("the name of a parameter")?;
        if parameters.iter().any(|known| known == parameter) {
            return Err(at.error(format!("the macro has two parameters called `{parameter}`")));
        } else if parameters.len() == limits::MACRO_PARAMETERS {
            return Err(at.error(format!("the macro is past the limit of {} parameters", limits::MACRO_PARAMETERS)));
        }
        parameters.push(parameter.to_owned());
        cursor.eat(",");
    }
    Ok((name, parameters))
}
