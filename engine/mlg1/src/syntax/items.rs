//! What stands outside functions.

use super::lexer::Kind;
use super::tree::{Function, Item};
use super::{Parsed, Parser, Reported};

/// The tokens that an item can begin with.
const OPENERS: [&str; 6] = ["fn", "global", "define", "include", "#", "$"];

impl Parser<'_> {
    pub(super) fn items(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        while !self.is_at_end() {
            let start = self.token.at;
            if self.item(&mut items).is_ok() {
                continue;
            }

            if self.token.at == start {
                self.advance();
            }
            while !self.is_at_end() && !self.is_at_item() {
                self.advance();
            }
        }
        items
    }

    fn is_at_item(&self) -> bool {
        self.token.starts_line && OPENERS.contains(&self.token.text)
    }

    fn item(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        if self.eat("fn") {
            items.push(Item::Function(self.function()?));
        } else if self.eat("global") {
            return self.declarations(true, |declaration| items.push(Item::Global(declaration)));
        } else if self.eat("define") {
            let name = self.new_name("the name of a constant")?;
            if self.is_at("=") {
                self.report.advise(
                    self.token.at,
                    "`define` takes no `=`",
                    format!("write `define {} VALUE`", name.text),
                );
                self.advance();
            }
            let (value, outcome) = self.value_or_broken();
            items.push(Item::Define { name, value });
            return outcome;
        } else if self.is_at("include") || self.is_at("%") {
            // The oldest programs have `%include`.
            self.eat("%");
            self.expect("include")?;
            items.push(Item::Include(self.quoted("a file or a module, in double quotes")?));
        } else if self.eat("#") {
            items.push(self.setting()?);
        } else if self.eat("$") {
            let name = self.new_name("a name for the file")?;
            let operation = self.is_at_name().then(|| self.name("raw, pack or img")).transpose()?;
            items.push(Item::File { name, operation, path: self.quoted("the file's path, in double quotes")? });
        } else if self.is_at("let") {
            self.report.advise(self.token.at, "`let` belongs inside a function", "write `global`");
            self.advance();
            return self.declarations(true, |declaration| items.push(Item::Global(declaration)));
        } else {
            return Err(self.unexpected("`fn`, `global`, `define`, `include`, `#` or `$`"));
        }
        Ok(())
    }

    /// What follows `#`.
    fn setting(&mut self) -> Parsed<Item> {
        if self.is_at("include") || self.is_at("define") {
            self.report.advise(self.previous, format!("`{}` has no `#` in mlg1", self.token.text), "remove it");
            return Err(Reported);
        }
        let name = self.name("width, height, tickrate or memory")?;
        if self.token.kind != Kind::Number {
            return Err(self.expected("a whole number"));
        }
        Ok(Item::Setting { name, value: self.number()?, at: self.previous })
    }

    /// What follows `fn`.
    fn function(&mut self) -> Parsed<Function> {
        let name = self.new_name("the name of the function")?;

        // The parameters before a mistake are kept, so that their uses are not reported too.
        let mut parameters = Vec::new();
        let signature = self.expect("(").and_then(|()| {
            self.list(")", |parser| parser.new_name("the name of a parameter").map(|name| parameters.push(name)))
        });
        if signature.is_err() {
            while !self.is_at("{") && !self.is_at("fn") && !self.is_at_end() {
                self.advance();
            }
        }

        let body = if signature.is_ok() || self.is_at("{") { self.block() } else { Vec::new() };
        Ok(Function { name, parameters, has_signature: signature.is_ok(), body, end: self.previous })
    }
}
