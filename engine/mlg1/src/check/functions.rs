//! Declares functions, and checks each when a call reaches it.

use std::collections::HashMap;

use cartwheel_g1::RegionKind;

use super::names::{Constant, Meaning};
use super::variables::Stored;
use super::{Checker, Scope};
use crate::builtins::builtin_function;
use crate::ir;
use crate::report::Span;
use crate::syntax::tree::{Function, Item, Name};

/// The functions that the machine calls.
const ENTRY_POINTS: [&str; 2] = ["start", "tick"];

/// A function that has its cells.
pub(super) struct Reached<'a> {
    /// `None` for the `start` of a program that has globals but no such function.
    source: Option<&'a Function>,
    pub way_back: Option<i32>,
    /// Its parameters, then its own variables.
    pub variables: Vec<Stored<'a>>,
    body: Vec<ir::Statement>,
    pub calls: Vec<(usize, Span)>,
}

impl Reached<'_> {
    pub fn name(&self) -> &str {
        self.source.map_or("start", |function| &function.name.text)
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declare_functions(&mut self, items: &'a [Item]) {
        for function in functions_in(items) {
            let Name { text, at } = &function.name;
            if builtin_function(text).is_some() {
                self.report.advise(*at, format!("`{text}` is a built-in function"), "choose another name");
                continue;
            }
            if let Some(parameter) = function.parameters.first().filter(|_| ENTRY_POINTS.contains(&text.as_str())) {
                self.report.fail(parameter.at, format!("`{text}` cannot have parameters"));
            }

            let layer = self.names.functions.layer(self.report.is_in_library(*at));
            let first = layer.entry(text).or_insert(function).name.at;
            if first != *at {
                self.report.defined_twice(text, *at, first);
            }
        }
    }

    pub(super) fn check_reachable_functions(&mut self) {
        let [start, tick] = ENTRY_POINTS.map(|name| self.names.functions.get(name, false));
        if start.or(tick).is_none() && !self.report.diagnostics.has_errors() {
            let message = "nothing will run: there is no `fn start()` or `fn tick()`";
            self.report.push(self.report.warning(Span::START, message));
        }

        if start.is_none() && !self.initialisers.is_empty() {
            let (variables, body, calls) = Default::default();
            self.reached.push(Reached { source: None, way_back: None, variables, body, calls });
        }
        for function in [start, tick].into_iter().flatten() {
            self.reach(function);
        }
        self.check_bodies_from(0);
    }

    pub(super) fn check_unused_functions(&mut self, items: &'a [Item]) {
        self.report.is_lenient = true;
        let first = self.reached.len();
        for function in functions_in(items) {
            if !self.report.is_in_library(function.name.at) {
                self.reach(function);
            }
        }
        self.check_bodies_from(first);
        self.report.is_lenient = false;
    }

    /// Checking one function adds those that it calls to the list.
    fn check_bodies_from(&mut self, first: usize) {
        let mut index = first;
        while index < self.reached.len() {
            self.check_body(index);
            index += 1;
        }
    }

    fn check_body(&mut self, index: usize) {
        let mut body = Vec::new();
        if self.reached[index].name() == "start" {
            for declaration in std::mem::take(&mut self.initialisers) {
                self.initialise(declaration, &mut body);
            }
        }

        let Reached { source, ref variables, .. } = self.reached[index];
        self.scope.locals = variables.iter().map(|variable| (variable.name.text.as_str(), *variable)).collect();
        body.extend(source.map(|function| self.block(&function.body)).unwrap_or_default());

        let Scope { calls, .. } = std::mem::take(&mut self.scope);
        (self.reached[index].body, self.reached[index].calls) = (body, calls);
    }

    /// A function's position in [`Checker::reached`]. The first time, it is given its cells.
    pub(super) fn reach(&mut self, function: &'a Function) -> usize {
        let Name { text, at } = &function.name;
        if let Some(&index) = self.names.reached.get(at) {
            return index;
        }

        // The caller's variables must not be seen by the lengths of this function's arrays.
        let callers_locals = std::mem::take(&mut self.scope.locals);
        let is_entry = ENTRY_POINTS.contains(&text.as_str());
        let way_back = (!is_entry).then(|| self.reserve("scratch cells", RegionKind::Scratch, 1, *at));
        let variables = self.declare_locals(function);
        self.scope.locals = callers_locals;

        self.names.reached.insert(*at, self.reached.len());
        self.reached.push(Reached { source: Some(function), way_back, variables, body: Vec::new(), calls: Vec::new() });
        self.reached.len() - 1
    }

    fn declare_locals(&mut self, function: &'a Function) -> Vec<Stored<'a>> {
        let title = |name: &Name| format!("{}.{}", function.name.text, name.text);
        let mut variables = Vec::new();
        for name in &function.parameters {
            let cell = self.reserve(&title(name), RegionKind::Variable, 1, name.at);
            variables.push(Stored { name, cell, contents: None });
        }
        for declaration in function.declarations().into_iter().filter(|declaration| !declaration.is_global) {
            self.refuse_builtin_name(&declaration.name);
            self.warn_of_hiding(&declaration.name);
            variables.push(self.store(declaration, &title(&declaration.name)));
        }

        let mut declared = HashMap::new();
        for Name { text, at } in variables.iter().map(|variable| variable.name) {
            let first = *declared.entry(text).or_insert(*at);
            if first != *at {
                let help = "a variable is known in all of its function, so leave out the second `let`";
                let error = self.report.error(*at, format!("`{text}` is declared twice")).help(help);
                self.report.push(self.report.also(error, first, "the first declaration"));
            }
        }
        variables
    }

    /// A `let` holds for all of its function, even above it, which is seldom meant where the name is taken.
    fn warn_of_hiding(&mut self, name: &Name) {
        let global = self.names.globals.get(&name.text, false).map(|index| self.globals[index].name.at);
        let hidden = match self.meaning(name) {
            Some(Meaning::Constant(Constant { at, .. })) => at,
            _ => global,
        };
        let is_own = |at: &Span| !self.report.is_in_library(*at);
        if let Some(other) = hidden.filter(is_own).filter(|_| is_own(&name.at)) {
            let warning = self.report.warning(name.at, format!("this hides `{}` in all of the function", name.text));
            self.report.push(self.report.also(warning, other, "declared here"));
        }
    }

    pub(super) fn take_function(&mut self, index: usize, height: usize) -> ir::Function {
        let body = std::mem::take(&mut self.reached[index].body);
        let function = &self.reached[index];
        let cells = function.variables.iter().map(|variable| variable.cell);
        ir::Function {
            name: function.name().to_owned(),
            way_back: function.way_back,
            parameters: cells.clone().take(function.source.map_or(0, |source| source.parameters.len())).collect(),
            variables: function.variables.iter().map(|variable| self.symbol(variable)).collect(),
            private_cells: cells.filter(|cell| !self.exposed_cells.contains(cell)).collect(),
            height,
            end: function.source.map(|source| source.end).or(body.last().map(|last| last.at)).unwrap_or(Span::START),
            body,
        }
    }
}

fn functions_in(items: &[Item]) -> impl Iterator<Item = &Function> {
    items.iter().filter_map(|item| if let Item::Function(function) = item { Some(function) } else { None })
}
