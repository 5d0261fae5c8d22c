//! Lines that begin with `#`.

use super::Assembler;
use super::cursor::Cursor;
use super::memory_map::RegionKind;
use super::report::{Parsed, Span};
use super::storage::{Contents, Placement, Words};
use super::symbols::Role;
use super::tree::Kind;
use crate::limits;
use crate::program::SETTINGS;

/// The words that can follow `#`.
pub const DIRECTIVES: [&str; 12] =
    ["width", "height", "memory", "tickrate", "const", "enum", "var", "array", "words", "include", "macro", "end"];

impl Assembler<'_> {
    pub(super) fn directive(&mut self, cursor: &mut Cursor) -> Parsed {
        let start = cursor.start();
        cursor.eat("#");
        let word = cursor.take_while(|c| c.is_ascii_alphabetic());
        let at = cursor.since(start);
        if let Some(index) = SETTINGS.iter().position(|setting| setting.name.eq_ignore_ascii_case(word)) {
            self.settings[index] = self.constant(cursor)?;
            return Ok(());
        }
        match word.to_ascii_lowercase().as_str() {
            "const" => self.define_constant(cursor)?,
            "enum" => self.each_item(cursor, Self::define_enumerator)?,
            "var" => self.each_item(cursor, Self::define_variable)?,
            "array" => self.each_item(cursor, Self::define_array)?,
            "words" => self.define_words(cursor, at)?,
            "include" => self.include(cursor)?,
            "macro" => self.define_macro(cursor, at)?,
            "end" => return Err(at.error("this `#end` has no `#macro`").help("blocks close with a plain `end`")),
            _ => {
                let problem = at.error(format!("there is no directive `#{word:.40}`")).help("comments begin with `;`");
                return Err(self.report.suggest(problem, word, DIRECTIVES));
            }
        }
        cursor.expect_end()
    }

    fn each_item(&mut self, cursor: &mut Cursor, item: fn(&mut Self, &mut Cursor, i32) -> Parsed) -> Parsed {
        for position in 0.. {
            item(self, cursor, position)?;
            cursor.eat(",");
            if cursor.peek().is_none() {
                break;
            }
        }
        Ok(())
    }

    fn define_constant(&mut self, cursor: &mut Cursor) -> Parsed {
        let name = self.new_name(cursor)?;
        cursor.eat("=");
        let value = self.constant(cursor);
        // Defined even after a mistake, so that its uses are not reported too.
        let stand_in = value.as_ref().copied().unwrap_or_else(|_| self.tree.number(1));
        self.define(name, Role::Constant, stand_in);
        value.map(drop)
    }

    fn define_enumerator(&mut self, cursor: &mut Cursor, position: i32) -> Parsed {
        let (name, value) = (self.new_name(cursor)?, self.tree.number(position));
        self.define(name, Role::Constant, value);
        Ok(())
    }

    fn define_variable(&mut self, cursor: &mut Cursor, _: i32) -> Parsed {
        let name = self.new_name(cursor)?;
        let contents = match cursor.eat("=") {
            true => Contents::Words(Words { known: vec![0], pending: vec![(0, self.constant(cursor)?)] }),
            false => Contents::Cell,
        };
        self.allocate(Placement::Named(name), RegionKind::Variable, contents, name.1).map(drop)
    }

    fn define_array(&mut self, cursor: &mut Cursor, _: i32) -> Parsed {
        let name = self.new_name(cursor)?;
        let length = self.constant(cursor)?;
        self.define_property(name, "length", length);
        self.allocate(Placement::Named(name), RegionKind::Array, Contents::Zeros(length), name.1).map(drop)
    }

    /// `#words NAME VALUES` or `#words @ADDRESS VALUES`. In braces the values may take several lines.
    fn define_words(&mut self, cursor: &mut Cursor, directive: Span) -> Parsed {
        let start = cursor.start();
        let placement = match cursor.eat("@") {
            true => self.placement(cursor)?,
            false => Placement::Named(self.new_name(cursor)?),
        };
        let at = cursor.since(start);
        let has_braces = cursor.eat("{");
        let mut words = Words::default();
        let (mut width, mut height) = (0, 0);
        loop {
            let before = words.known.len();
            match self.row(cursor, &mut words) {
                Err(problem) if self.report.is_halted => return Err(problem),
                Err(problem) => {
                    self.complain(problem);
                    cursor.take_while(|c| !matches!(c, '}' | '\n'));
                }
                Ok(()) => {}
            }
            if words.known.len() > before {
                width = if height == 0 { words.known.len() } else { width };
                height += 1;
            }
            if !has_braces || cursor.eat("}") {
                break;
            } else if !cursor.next_line() {
                return Err(directive.error("this table has no closing `}`"));
            }
        }
        let properties = [("width", width as i32), ("height", height)];
        self.place_words(placement, words, &properties, at)
    }

    fn row(&mut self, cursor: &mut Cursor, words: &mut Words) -> Parsed {
        while let Some(next) = cursor.peek().filter(|&next| next != '}') {
            let start = cursor.start();
            let mut after = *cursor;
            if next == '"' {
                words.known.extend(cursor.quoted()?.chars().map(|character| character as i32));
            } else if let Some(number) = after.number()
                && after.peek().is_none_or(|next| next.is_ascii_digit() || ",}".contains(next) || is_negative(after))
            {
                // Plain numbers, which large tables are made of, need no room in the tree.
                words.known.push(number?);
                *cursor = after;
            } else {
                let value = self.operand(cursor)?;
                match self.tree[value].kind {
                    Kind::Number(number) => words.known.push(number),
                    _ => {
                        words.pending.push((words.known.len(), self.require_constant(value)?));
                        words.known.push(0);
                    }
                }
            }
            if words.known.len() > limits::MEMORY_WORDS as usize {
                return Err(self.report.halt(cursor.since(start), limits::MEMORY_WORDS as usize, "words of data"));
            }
            cursor.eat(",");
        }
        Ok(())
    }
}

fn is_negative(mut cursor: Cursor) -> bool {
    cursor.sees("-") && cursor.number().is_some()
}
