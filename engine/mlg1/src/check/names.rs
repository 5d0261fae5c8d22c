//! What each name means.
//!
//! A program's own functions and globals hide the library's, and those hide the names of included assembly. The
//! library goes on using its own. Constants are shared, so a program can `define` one of the library's anew.

use std::collections::HashMap;

use cartwheel_machine::Symbols;

use super::Checker;
use crate::builtins::{BUILTIN_VALUES, builtin_cell};
use crate::library::include_for;
use crate::memory::HEAP_CELL;
use crate::report::Span;
use crate::syntax::tree::{Function, Name};

#[derive(Clone, Copy)]
pub(super) struct Constant {
    /// `None` after a mistake.
    pub value: Option<i128>,
    /// `None` if the source does not declare it.
    pub at: Option<Span>,
}

/// What a name in an expression stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Constant(Constant),
    Variable(i32),
    /// A cell that can be read, but not assigned to.
    Provided(i32),
}

/// The names of one kind that the program and the library define.
pub(super) struct Layers<'a, T> {
    own: HashMap<&'a str, T>,
    library: HashMap<&'a str, T>,
}

impl<'a, T: Copy> Layers<'a, T> {
    fn new() -> Self {
        Self { own: HashMap::new(), library: HashMap::new() }
    }

    pub fn layer(&mut self, is_library: bool) -> &mut HashMap<&'a str, T> {
        if is_library { &mut self.library } else { &mut self.own }
    }

    pub fn get(&self, name: &str, is_from_library: bool) -> Option<T> {
        self.own.get(name).filter(|_| !is_from_library).or_else(|| self.library.get(name)).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.own.keys().chain(self.library.keys()).copied()
    }
}

pub(super) struct Names<'a> {
    constants: HashMap<String, Constant>,
    /// Positions in [`Checker::globals`].
    pub globals: Layers<'a, usize>,
    pub functions: Layers<'a, &'a Function>,
    /// Positions in [`Checker::reached`], by the place of each function's name.
    pub reached: HashMap<Span, usize>,
    linked_values: HashMap<&'a str, Meaning>,
    pub linked_procedures: HashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    pub fn new(linked: &'a Symbols) -> Self {
        let number = |value: i128| Meaning::Constant(Constant { value: Some(value), at: None });
        let constants = linked.constants.iter().map(|(name, value)| (name.as_str(), number((*value).into())));
        let globals = linked.globals.iter().map(|global| match global.is_array {
            true => (global.name.as_str(), number(global.address.into())),
            false => (global.name.as_str(), Meaning::Variable(global.address as i32)),
        });
        let procedures = linked.procedures.iter().enumerate().map(|(index, it)| (it.name.as_str(), index));

        Self {
            constants: HashMap::new(),
            globals: Layers::new(),
            functions: Layers::new(),
            reached: HashMap::new(),
            linked_values: constants.chain(globals).collect(),
            linked_procedures: procedures.collect(),
        }
    }

    pub fn define(&mut self, name: &str, constant: Constant) {
        self.constants.insert(name.to_owned(), constant);
    }

    pub fn constant(&self, name: &str) -> Option<Constant> {
        self.constants.get(name).copied()
    }

    /// The constants that fit in a word, by name.
    pub fn constant_values(&self) -> Vec<(String, i32)> {
        let fitting = |(name, constant): (&String, &Constant)| Some((name.clone(), constant.value?.try_into().ok()?));
        let mut values: Vec<_> = self.constants.iter().filter_map(fitting).collect();
        values.sort();
        values
    }
}

impl Checker<'_> {
    pub(super) fn meaning(&self, name: &Name) -> Option<Meaning> {
        let text = name.text.as_str();
        let global = || self.names.globals.get(text, self.report.is_in_library(name.at));
        let provided = || builtin_cell(text).or((text == "HEAP").then_some(HEAP_CELL));

        let variable = self.scope.locals.get(text).or_else(|| global().map(|index| &self.globals[index]));
        variable
            .map(|variable| Meaning::Variable(variable.cell))
            .or_else(|| self.names.constant(text).map(Meaning::Constant))
            .or_else(|| provided().map(Meaning::Provided))
            .or_else(|| self.names.linked_values.get(text).copied())
    }

    /// Like [`Self::meaning`], but reports a name that has none.
    pub(super) fn resolve(&mut self, name: &Name, advice: &str) -> Option<Meaning> {
        let meaning = self.meaning(name);
        if meaning.is_some() {
            return meaning;
        }

        let text = name.text.as_str();
        let mut error = self.report.error(name.at, format!("there is no variable or constant `{text}`"));
        if self.report.diagnostics.is_full() {
            // Nobody will see the advice, and finding it takes time.
        } else if self.names.functions.get(text, false).is_some() {
            error = error.help(format!("`{text}` is a function: call it with `{text}(...)`"));
        } else {
            let known = (self.scope.locals.keys().copied())
                .chain(self.names.globals.names())
                .chain(self.names.constants.keys().map(String::as_str))
                .chain(self.names.linked_values.keys().copied())
                .chain(BUILTIN_VALUES.iter().map(|value| value.name));
            error = error.help(include_for(text).unwrap_or_else(|| advice.to_owned())).suggest(text, known);
        }
        self.report.push(error);
        None
    }
}
