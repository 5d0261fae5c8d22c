//! Parsing the definition of a macro.

use super::{Parser, defined_twice};
use crate::cursor::Cursor;
use crate::limits::Limit;
use crate::problem::{Outcome, Span};
use crate::tree::{Definition, Kind, MacroBody, Name, Statement};

impl Parser<'_> {
    /// Names with or without commas, and with or without brackets round them.
    pub(super) fn parameters(&mut self) -> Outcome<Vec<Name>> {
        let (has_brackets, mut parameters) = (self.cursor.eat("("), Vec::new());
        while self.cursor.sees_name() {
            let (name, at) = self.name("a parameter")?;
            if parameters.contains(&name) {
                return Err(at.error(format!("there are two parameters called `{}`", self.reading.names.text(name))));
            }
            parameters.push(name);
            at.check(parameters.len(), Limit(self.reading.grammar.limits.parameters, "parameters"))?;
            self.cursor.eat(",");
        }
        if has_brackets { self.cursor.expect(")") } else { self.cursor.expect_end() }.map(|()| parameters)
    }

    pub(super) fn define_macro(&mut self, opener: Span) -> Outcome {
        let is_in_order = self.reading.grammar.dialect.defines_in_order;
        if is_in_order && self.openers.contains(&"#macro") {
            return Err(opener.error("a macro cannot stand inside another"));
        }
        let header = self.name("the name of the macro").and_then(|name| Ok((name, self.parameters()?)));

        let mut first_line = self.cursor;
        first_line.next_line();
        self.reading.depths.macros += 1;
        let block = match end_of_unbalanced_macro(self.cursor).filter(|_| is_in_order) {
            Some(end) => {
                self.cursor = end;
                let problem = opener.error("in this macro, a `#if` or a `#for` is not properly opened and closed");
                Ok(vec![Statement { at: opener, kind: Kind::Mistake(problem) }])
            }
            None => self.whole_body("#macro", opener),
        };
        self.reading.depths.macros -= 1;
        let bytes = self.cursor.start().saturating_sub(first_line.start() + "#end".len());
        let body = MacroBody { block: block?, bytes };

        let ((name, at), parameters) = header?;
        if let Some(keyword) = self.meaning(name).keyword {
            return Err(at.error(format!("`{keyword}` is a word of the language")).help("choose another name"));
        }
        let number = self.reading.tree.macros.len();
        at.check(number + 1, Limit(self.reading.grammar.limits.macros, "macros"))?;
        if is_in_order {
            self.push(at, Kind::Macro(number));
        } else {
            self.require_top_level(at, "a macro")?;
        }

        let tree = &mut self.reading.tree;
        tree.macros.push(Definition { name, at, parameters, body });
        let first = *tree.macros_by_name.entry(name).or_insert(number);
        if first == number || is_in_order { Ok(()) } else { Err(defined_twice(at, tree.macros[first].at)) }
    }
}

/// The place after a macro's first `#end`, if the blocks inside it do not match up. The cursor is in its first line.
///
/// Such a macro may never be used, and must then not take the lines after it for its own.
fn end_of_unbalanced_macro(mut cursor: Cursor) -> Option<Cursor> {
    let (mut open_blocks, mut is_broken, mut first_end) = (0, false, None);
    while cursor.next_line() {
        while cursor.sees_name() && cursor.name("a label").is_ok() && cursor.eat(":") {}
        if !cursor.eat("#") {
            continue;
        }
        match cursor.take_letters().to_ascii_lowercase().as_str() {
            "if" | "for" => open_blocks += 1,
            "else" | "elif" => is_broken |= open_blocks == 0,
            "macro" if first_end.is_some() => break,
            "end" => {
                first_end.get_or_insert(cursor);
                if is_broken {
                    break;
                } else if open_blocks == 0 {
                    return None;
                }
                open_blocks -= 1;
            }
            _ => {}
        }
    }
    first_end
}
