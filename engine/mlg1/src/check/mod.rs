//! Gives every name its meaning and every variable its address.
//!
//! Functions are checked as calls reach them, from `start` and `tick`. The rest are checked afterwards, for warnings
//! alone, and take no room in the program.

mod calls;
mod data;
mod expressions;
mod functions;
mod names;
mod recursion;
mod statements;
mod variables;

use std::collections::{HashMap, HashSet};

use cartwheel_g1::RegionKind;
use cartwheel_g1::limits::MEMORY_WORDS;
use cartwheel_machine::{Symbols, Variable};
use cartwheel_source::Files;

use self::functions::Reached;
use self::names::{Constant, Names};
use self::variables::Stored;
use crate::bridge::Linked;
use crate::memory::Memory;
use crate::report::{Report, Span};
use crate::settings::{SETTINGS, Settings};
use crate::syntax::tree::{Declaration, Item};
use crate::{Options, ir};

pub(crate) fn check(
    items: &[Item],
    linked: &Linked,
    settings: &Settings,
    files: &dyn Files,
    options: &Options,
    report: &mut Report,
) -> ir::Program {
    let mut checker = Checker {
        report,
        files,
        saved: &options.saved,
        linked: &linked.parts.symbols,
        names: Names::new(&linked.parts.symbols),
        memory: Memory::after(linked.parts.memory),
        bytes_read: 0,
        data: Vec::new(),
        globals: Vec::new(),
        initialisers: Vec::new(),
        reached: Vec::new(),
        changed_cells: HashSet::new(),
        exposed_cells: HashSet::new(),
        scope: Scope::default(),
    };

    checker.place_assets(&options.assets);
    checker.define_constants(items);
    checker.declare_globals(items);
    checker.declare_functions(items);
    checker.check_reachable_functions();
    if settings.spare_memory > MEMORY_WORDS - checker.memory.end {
        checker.report.fail(Span::START, format!("`#memory` takes memory past the limit of {MEMORY_WORDS} words"));
    }

    let program = checker.take_program();
    checker.check_unused_functions(items);
    program
}

struct Checker<'a> {
    report: &'a mut Report,
    files: &'a dyn Files,
    /// The names of the globals that are restored before `start`.
    saved: &'a [String],
    /// The names of the included assembly.
    linked: &'a Symbols,
    names: Names<'a>,
    memory: Memory,
    bytes_read: usize,
    /// The assets and files.
    data: Vec<Variable>,
    globals: Vec<Stored<'a>>,
    /// The globals that are declared outside functions, and so get their values at the beginning of `start`.
    initialisers: Vec<&'a Declaration>,
    /// The functions that calls have led to so far.
    reached: Vec<Reached<'a>>,
    /// The cells that are assigned to after their declaration.
    changed_cells: HashSet<i32>,
    /// The cells whose address is taken.
    exposed_cells: HashSet<i32>,
    scope: Scope<'a>,
}

/// What is known of the function that is being checked.
#[derive(Default)]
struct Scope<'a> {
    locals: HashMap<&'a str, Stored<'a>>,
    loop_depth: usize,
    /// The functions that it calls, by their positions in [`Checker::reached`].
    calls: Vec<(usize, Span)>,
}

impl<'a> Checker<'a> {
    /// In the order of the source: a `define` sees what stands before it, and functions see the last of each name.
    fn define_constants(&mut self, items: &'a [Item]) {
        for (name, value) in SETTINGS.into_iter().zip(Settings::DEFAULT.values()) {
            self.names.define(&name.to_uppercase(), Constant { value: Some(value.into()), at: None });
        }
        for item in items {
            match item {
                Item::Setting { name, value, .. } => {
                    self.names.define(&name.text.to_uppercase(), Constant { value: Some(*value), at: None });
                }
                Item::Define { name, value } => {
                    let value = self.constant(value, "a `define`");
                    self.names.define(&name.text, Constant { value, at: Some(name.at) });
                }
                Item::File { name, operation, path } => self.place_file(name, operation.as_ref(), path),
                _ => {}
            }
        }
    }

    /// Gives the address of a new stretch of memory, or 0 after reporting that it does not fit.
    fn reserve(&mut self, name: &str, kind: RegionKind, length: usize, at: Span) -> i32 {
        self.memory.reserve(name, kind, length).unwrap_or_else(|_| {
            let message = format!("`{name}` ({length} words) takes memory past the limit of {MEMORY_WORDS} words");
            self.report.fail(at, message);
            0
        })
    }

    /// Whether a cell holds the same value from its declaration on.
    fn is_fixed(&self, cell: i32) -> bool {
        !self.changed_cells.contains(&cell) && !self.exposed_cells.contains(&cell)
    }

    fn take_program(&mut self) -> ir::Program {
        let heights = self.call_heights();
        let functions = heights.into_iter().enumerate().map(|(index, height)| self.take_function(index, height));
        let functions = functions.collect();

        let locals = self.reached.iter().flat_map(|function| &function.variables);
        let pointers = self.globals.iter().chain(locals).filter_map(|it| Some((it.cell, it.contents?.address)));
        let fixed_pointers = pointers.filter(|&(cell, _)| self.is_fixed(cell)).collect();

        let mut globals: Vec<Variable> = self.globals.iter().map(|global| self.symbol(global)).collect();
        globals.append(&mut self.data);
        let symbols = Symbols { procedures: Vec::new(), globals, constants: self.names.constant_values() };

        ir::Program { functions, memory: std::mem::take(&mut self.memory), fixed_pointers, symbols }
    }
}
