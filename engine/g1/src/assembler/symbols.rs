//! Names, their scopes and what they stand for.

use std::collections::HashMap;
use std::rc::Rc;

use super::Assembler;
use super::cursor::{Cursor, check_length};
use super::report::{Parsed, Span};
use super::tree::{Expr, Kind};
use crate::machine::SPEC;

/// A name in full, such as `draw.x` for the `x` of the procedure `draw`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Name(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Label,
    /// A single cell, whose name without `$` is probably a mistake where a value is wanted.
    Variable,
    Constant,
}

#[derive(Clone, Copy)]
pub(super) struct Symbol {
    pub role: Role,
    pub value: Expr,
    pub at: Span,
}

#[derive(Default)]
pub(super) struct Symbols {
    names: HashMap<Rc<str>, Name>,
    entries: Vec<(Rc<str>, Option<Symbol>)>,
    pub name_bytes: usize,
    /// The label to which names that begin with a dot belong, outside macros and procedures.
    last_label: String,
}

impl Symbols {
    pub fn name(&mut self, text: &str) -> Name {
        self.names.get(text).copied().unwrap_or_else(|| {
            let (name, text) = (Name(self.entries.len() as u32), Rc::<str>::from(text));
            self.name_bytes += text.len();
            self.entries.push((text.clone(), None));
            self.names.insert(text, name);
            name
        })
    }

    pub fn text(&self, name: Name) -> &str {
        &self.entries[name.0 as usize].0
    }

    pub fn get(&self, name: Name) -> Option<Symbol> {
        self.entries[name.0 as usize].1
    }

    pub fn defined(&self) -> impl Iterator<Item = (Name, Symbol)> {
        (0..).zip(&self.entries).filter_map(|(index, (_, symbol))| Some((Name(index), (*symbol)?)))
    }
}

impl Assembler<'_> {
    /// What a word means here: a macro's argument, or a name in the current scope.
    pub(super) fn reference(&mut self, word: &str, at: Span) -> Parsed<Expr> {
        check_length((word, at))?;
        if let Some(argument) = self.expansions.argument(word) {
            return Ok(argument);
        }
        let procedure = self.procedures.current_name();
        let (global, local) = if word.starts_with('.') {
            let scope = self.expansions.scope().or(procedure).unwrap_or(&self.symbols.last_label);
            (self.symbols.name(&format!("{scope}{word}")), None)
        } else {
            (self.symbols.name(word), procedure.map(|scope| self.symbols.name(&format!("{scope}.{word}"))))
        };
        self.term(Kind::Name { global, local }, at)
    }

    /// The name that defining `word` here gives a meaning.
    pub(super) fn name_to_define(&mut self, word: &str, at: Span) -> Parsed<(Name, Span)> {
        let expr = self.reference(word, at)?;
        match self.tree[expr].kind {
            Kind::Name { global, local } => Ok((local.unwrap_or(global), self.tree[expr].at)),
            _ => Err(self.tree[expr].at.error(format!("the macro defines its `{word}`, so this must be a name"))),
        }
    }

    pub(super) fn new_name(&mut self, cursor: &mut Cursor) -> Parsed<(Name, Span)> {
        let (word, at) = cursor.expect_word("a name")?;
        self.name_to_define(word, at)
    }

    /// Gives a name its meaning. The first one holds.
    pub(super) fn define(&mut self, (name, at): (Name, Span), role: Role, value: Expr) {
        let Some(first) = self.symbols.get(name) else {
            self.symbols.entries[name.0 as usize].1 = Some(Symbol { role, value, at });
            return;
        };
        let text = self.symbols.text(name);
        let problem = if first.at == at {
            at.error(format!("`{text}` is defined at each use of the macro")).help("begin its name with a dot")
        } else if (first.role, role) == (Role::Label, Role::Label) {
            at.warning(format!("the label `{text}` is declared again")).also_at(first.at, "this one holds")
        } else {
            at.error(format!("`{text}` is already defined")).also_at(first.at, "first defined here")
        };
        self.complain(problem);
    }

    /// Defines `name.property`.
    pub(super) fn define_property(&mut self, (name, at): (Name, Span), property: &str, value: Expr) {
        let name = self.symbols.name(&format!("{}.{property}", self.symbols.text(name)));
        self.define((name, at), Role::Constant, value);
    }

    pub(super) fn define_label(&mut self, word: &str, at: Span) -> Parsed {
        let name = self.name_to_define(word, at)?;
        if !word.starts_with('.') && self.expansions.scope().is_none() && self.procedures.current_name().is_none() {
            word.clone_into(&mut self.symbols.last_label);
        }
        let value = self.tree.number(self.code.instructions.len() as i32);
        self.define(name, Role::Label, value);
        Ok(())
    }

    /// Defines the machine's own names, except those that the program took for itself.
    pub(super) fn define_built_ins(&mut self) {
        let mut all = Vec::new();
        for (address, button) in (0..).zip(SPEC.buttons) {
            all.push((format!("button.{button}"), Role::Variable, self.tree.number(address)));
        }
        for (number, wave) in (0..).zip(["square", "triangle", "sawtooth", "noise"]) {
            all.push((format!("wave.{wave}"), Role::Constant, self.tree.number(number)));
        }
        for (name, &value) in ["screen.width", "screen.height", "clock.rate"].into_iter().zip(&self.settings[1..]) {
            all.push((name.to_owned(), Role::Constant, value));
        }
        all.push(("clock.delta".to_owned(), Role::Variable, self.tree.number(12)));
        for (text, role, value) in all {
            let name = self.symbols.name(&text);
            if self.symbols.get(name).is_none() {
                self.define((name, Span::NOWHERE), role, value);
            }
        }
    }
}
