//! Declares variables, and gives them their first values.

use cartwheel_g1::RegionKind;
use cartwheel_machine::Variable;

use super::Checker;
use crate::builtins::builtin_cell;
use crate::ir::{Action, Statement, Value};
use crate::report::counted;
use crate::syntax::tree::{Declaration, Expression, ExpressionKind, Item, Name, Shape};

/// A variable with its place in memory.
#[derive(Clone, Copy)]
pub(super) struct Stored<'a> {
    pub name: &'a Name,
    pub cell: i32,
    /// For an array or a string, what the cell points to.
    pub contents: Option<Contents>,
}

#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub address: i32,
    length: usize,
    is_text: bool,
}

impl<'a> Checker<'a> {
    /// Older programs declare globals inside functions, where they also get their values.
    pub(super) fn declare_globals(&mut self, items: &'a [Item]) {
        let mut declarations = Vec::new();
        for item in items {
            match item {
                Item::Global(declaration) => {
                    self.initialisers.push(declaration);
                    declarations.push(declaration);
                }
                Item::Function(function) => {
                    declarations.extend(function.declarations().into_iter().filter(|it| it.is_global));
                }
                _ => {}
            }
        }

        // Single values lie together before the arrays, out of the way of a write past an array's end.
        declarations.sort_by_key(|declaration| matches!(declaration.shape, Shape::Array { .. }));
        declarations.into_iter().for_each(|declaration| self.declare_global(declaration));
    }

    fn declare_global(&mut self, declaration: &'a Declaration) {
        let Name { text, at } = &declaration.name;
        let is_library = self.report.is_in_library(*at);
        self.refuse_builtin_name(&declaration.name);

        if let Some(&first) = self.names.globals.layer(is_library).get(text.as_str()) {
            return self.report.defined_twice(text, *at, self.globals[first].name.at);
        }
        match self.names.constant(text).filter(|_| !is_library && builtin_cell(text).is_none()).map(|it| it.at) {
            Some(Some(first)) if !self.report.is_in_library(first) => self.report.defined_twice(text, *at, first),
            Some(None) => self.report.fail(*at, format!("`{text}` is an asset of the manifest already")),
            _ => {}
        }

        let stored = self.store(declaration, text);
        self.names.globals.layer(is_library).insert(text, self.globals.len());
        self.globals.push(stored);
    }

    pub(super) fn refuse_builtin_name(&mut self, name: &Name) {
        if builtin_cell(&name.text).is_some() {
            self.report.advise(name.at, format!("`{}` is a value of the machine", name.text), "choose another name");
        }
    }

    /// Finds room for a variable, under `title` in the memory map.
    pub(super) fn store(&mut self, declaration: &'a Declaration, title: &str) -> Stored<'a> {
        let name = &declaration.name;
        let cell = self.reserve(title, RegionKind::Variable, 1, name.at);
        let contents = match &declaration.shape {
            Shape::Single(Some(Expression { kind: ExpressionKind::Text(text), at })) => {
                Some(Contents { address: self.place_text(title, text, *at), length: text.len() + 1, is_text: true })
            }
            Shape::Single(_) => None,
            Shape::Array { length, values } => {
                let length = self.array_length(name, length.as_ref(), values);
                let address = self.reserve(title, RegionKind::Array, length, name.at);
                Some(Contents { address, length, is_text: false })
            }
        };

        if let Some(contents) = contents {
            self.memory.fill(cell, vec![contents.address]);
        }
        Stored { name, cell, contents }
    }

    fn array_length(&mut self, name: &Name, length: Option<&Expression>, values: &[Expression]) -> usize {
        let Some(written) = length else {
            if values.is_empty() {
                self.report.fail(name.at, format!("the array `{}` needs a length or some values", name.text));
            }
            return values.len();
        };

        let Some(length) = self.constant(written, "an array's length") else { return values.len() };
        if length < 1 {
            self.report.fail(written.at, format!("an array's length must be at least 1, but this is {length}"));
            return values.len();
        }
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        if let Some(extra) = values.get(length) {
            let (room, given) = (counted(length, "value"), values.len());
            self.report.fail(extra.at, format!("`{}` holds {room}, but is given {given}", name.text));
        }
        length
    }

    /// Adds the statements that give a variable its first value.
    pub(super) fn initialise(&mut self, declaration: &'a Declaration, block: &mut Vec<Statement>) {
        let Name { text, at } = &declaration.name;
        let is_library = self.report.is_in_library(*at);
        let stored = match declaration.is_global {
            true => self.names.globals.get(text, is_library).map(|index| self.globals[index]),
            false => self.scope.locals.get(text.as_str()).copied(),
        };
        let Some(Stored { cell, contents, .. }) = stored else { return };

        if let Some(contents) = contents {
            block.push(Statement { action: Action::Store { cell, value: Value::Number(contents.address) }, at: *at });
        }
        let (first, values) = match (&declaration.shape, contents) {
            (Shape::Single(value), None) => (cell, value.as_slice()),
            (Shape::Array { values, .. }, Some(contents)) => (contents.address, values.as_slice()),
            _ => return,
        };

        if declaration.is_global && !is_library && self.saved.contains(text) {
            let words = values.iter().map(|value| self.constant_word(value, "a saved global's first value")).collect();
            return self.memory.fill(first, words);
        }
        for (cell, value) in (first..).zip(values) {
            block.push(Statement { action: Action::Store { cell, value: self.value(value) }, at: value.at });
        }
    }

    /// A variable as a debugger shows it. A name that is given other strings is shown as the address that it holds.
    pub(super) fn symbol(&self, stored: &Stored<'_>) -> Variable {
        let name = stored.name.text.clone();
        match stored.contents.filter(|contents| !contents.is_text || self.is_fixed(stored.cell)) {
            Some(it) => Variable { name, address: it.address as u32, length: it.length as u32, is_array: true },
            None => Variable { name, address: stored.cell as u32, length: 1, is_array: false },
        }
    }
}
