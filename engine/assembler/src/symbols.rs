//! Names and their values. They last from one pass to the next, which is how a name is used before its line.

use std::cell::Cell;
use std::collections::HashMap;

use crate::problem::Span;
use crate::tree::Name;
use crate::value::Value;

struct Symbol {
    value: Value,
    /// `None` for a name that comes from outside the source.
    at: Option<Span>,
    is_from_this_pass: bool,
    /// Whether this pass has used the value of the pass before.
    was_read_early: Cell<bool>,
}

impl Symbol {
    fn read(&self) -> &Value {
        self.was_read_early.set(!self.is_from_this_pass);
        &self.value
    }
}

/// What one name means, outside all scopes and in each scope that defines it.
#[derive(Default)]
struct Meanings {
    global: Option<Symbol>,
    local: HashMap<u32, Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScopeKind {
    /// A macro or a function, which sees none of the scopes round its use.
    Closed,
    /// One round of a loop.
    Open,
    /// One that the target has opened.
    Target,
}

struct Scope {
    /// Scopes are numbered as they open, which is the same in every pass once the source has settled.
    number: u32,
    kind: ScopeKind,
    first_argument: usize,
}

#[derive(Default)]
pub(crate) struct Symbols {
    by_name: Vec<Meanings>,
    scopes: Vec<Scope>,
    /// The parameters and loop items of all open scopes.
    arguments: Vec<(Name, Value)>,
    opened: u32,
    pub defined: usize,
    /// A definition that is new, or differs from what was used before it.
    pub unsettled: Option<Span>,
}

impl Symbols {
    pub fn depth(&self) -> usize {
        self.scopes.len()
    }

    pub fn innermost(&self) -> Option<ScopeKind> {
        self.scopes.last().map(|scope| scope.kind)
    }

    /// Opens a scope, and gives the depth to close it to.
    pub fn open(&mut self, kind: ScopeKind, arguments: impl IntoIterator<Item = (Name, Value)>) -> usize {
        self.opened += 1;
        self.scopes.push(Scope { number: self.opened, kind, first_argument: self.arguments.len() });
        self.arguments.extend(arguments);
        self.scopes.len() - 1
    }

    /// Closes scopes until `depth` are left.
    pub fn close_to(&mut self, depth: usize) {
        if let Some(outermost) = self.scopes.get(depth) {
            self.arguments.truncate(outermost.first_argument);
            self.scopes.truncate(depth);
        }
    }

    pub fn get(&self, name: Name) -> Option<&Value> {
        let meanings = self.by_name.get(name.0 as usize);
        let mut arguments = &self.arguments[..];
        for scope in self.scopes.iter().rev() {
            let (outer, own) = arguments.split_at(scope.first_argument);
            if let Some((_, value)) = own.iter().find(|(known, _)| *known == name) {
                return Some(value);
            } else if let Some(symbol) = meanings.and_then(|meanings| meanings.local.get(&scope.number)) {
                return Some(symbol.read());
            } else if scope.kind == ScopeKind::Closed {
                break;
            }
            arguments = outer;
        }
        Some(meanings?.global.as_ref()?.read())
    }

    /// Defines a name in the innermost scope. The error is where this pass has defined it before.
    pub fn define(&mut self, name: Name, value: Value, at: Option<Span>) -> Result<(), Option<Span>> {
        if self.by_name.len() <= name.0 as usize {
            self.by_name.resize_with(name.0 as usize + 1, Meanings::default);
        }
        let meanings = &mut self.by_name[name.0 as usize];
        let old = match self.scopes.last() {
            Some(scope) if self.arguments[scope.first_argument..].iter().any(|(own, _)| *own == name) => {
                return Err(None);
            }
            Some(scope) => meanings.local.get(&scope.number),
            None => meanings.global.as_ref(),
        };
        match old {
            Some(old) if old.is_from_this_pass => return Err(old.at),
            Some(old) if !old.was_read_early.get() || old.value == value => {}
            _ => self.unsettled = self.unsettled.or(at).or(Some(Span::default())),
        }
        let symbol = Symbol { value, at, is_from_this_pass: true, was_read_early: Cell::new(false) };
        match self.scopes.last() {
            Some(scope) => drop(meanings.local.insert(scope.number, symbol)),
            None => meanings.global = Some(symbol),
        }
        self.defined += 1;
        Ok(())
    }

    /// Where the source defines a name outside all scopes.
    pub fn place_of(&self, name: Name) -> Option<Span> {
        self.by_name.get(name.0 as usize)?.global.as_ref()?.at
    }

    /// Forgets what this pass has not defined, and gives a definition that has changed.
    pub fn end_pass(&mut self) -> Option<Span> {
        let mut unsettled = self.unsettled.take();
        let mut keep = |symbol: &mut Symbol| {
            if !symbol.is_from_this_pass {
                unsettled = unsettled.or(symbol.at).or(Some(Span::default()));
            }
            std::mem::take(&mut symbol.is_from_this_pass)
        };
        for meanings in &mut self.by_name {
            meanings.global.take_if(|symbol| !keep(symbol));
            meanings.local.retain(|_, symbol| keep(symbol));
        }
        (self.opened, self.defined) = (0, 0);
        unsettled
    }

    /// Every name that is defined anywhere.
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let is_defined = |meanings: &Meanings| meanings.global.is_some() || !meanings.local.is_empty();
        (0..).zip(&self.by_name).filter(move |(_, meanings)| is_defined(meanings)).map(|(number, _)| Name(number))
    }
}
