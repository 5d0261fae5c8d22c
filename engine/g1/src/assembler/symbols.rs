//! Names, their scopes and what they stand for.
//!
//! A name is looked up only when the program is linked, so each mention records where it would have to look.

use std::collections::HashMap;

use cartwheel_assembler::{Context, Name, Outcome, Span};

use super::Assembler;
use super::syntax::Word;
use super::terms::{Kind, Term};
use crate::machine::SPEC;

/// One round of a `#for`, counted from 1. Outside all of them it is 0.
type Round = u32;

/// A mention of a name. It means what the first of these defines: its round, the rounds outside that,
/// its procedure, and the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reference {
    round: Round,
    /// Such as `draw.x` for an `x` in the procedure `draw`. Elsewhere it is the global name.
    pub local: Name,
    pub global: Name,
    /// For the name `here`, the index of the statement's first instruction.
    pub here: u32,
}

/// A name that is about to be defined.
#[derive(Clone, Copy)]
pub(super) struct NewName {
    pub name: Name,
    round: Round,
    pub at: Span,
}

impl NewName {
    pub fn global(name: Name, at: Span) -> Self {
        Self { name, round: 0, at }
    }

    /// The name that defining a mention gives a meaning: the innermost that it could mean.
    pub fn of(Reference { round, local, global, .. }: Reference, at: Span) -> Self {
        Self { name: if round == 0 { local } else { global }, round, at }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Label,
    /// A single cell, whose name without `$` is probably a mistake where a value is wanted.
    Variable,
    Constant,
}

#[derive(Clone, Copy)]
pub(super) struct Symbol {
    /// Its position in [`Symbols::all`].
    pub number: u32,
    pub name: Name,
    pub role: Role,
    pub value: Term,
    pub at: Span,
    /// The number of the procedure in which it is defined.
    pub procedure: Option<u32>,
    pub is_in_round: bool,
}

/// A use of a macro whose lines are being assembled.
struct MacroUse {
    /// What its names that begin with a dot belong to.
    scope: String,
    /// The mark after it, if it has an `if`.
    skip: Option<Term>,
}

#[derive(Default)]
pub(super) struct Symbols {
    /// In the order of definition.
    pub all: Vec<Symbol>,
    /// Positions in that, by name.
    outside_rounds: Vec<Option<u32>>,
    inside_rounds: HashMap<(Round, Name), u32>,
    round: Round,
    /// The round outside each.
    outer_rounds: Vec<Round>,
    macros: Vec<MacroUse>,
    macro_uses: usize,
    /// The label to which names that begin with a dot belong, outside macros and procedures.
    routine: Option<Name>,
}

impl Symbols {
    fn get(&self, round: Round, name: Name) -> Option<Symbol> {
        let number = match round {
            0 => self.outside_rounds.get(name.index()).copied()?,
            _ => self.inside_rounds.get(&(round, name)).copied(),
        };
        Some(self.all[number? as usize])
    }

    pub fn global(&self, name: Name) -> Option<Symbol> {
        self.get(0, name)
    }

    pub fn has(&self, name: NewName) -> bool {
        self.get(name.round, name.name).is_some()
    }

    /// What a mention means, going by what is defined so far.
    pub fn look_up(&self, reference: Reference) -> Option<Symbol> {
        let mut round = reference.round;
        while round != 0 {
            if let Some(symbol) = self.get(round, reference.global) {
                return Some(symbol);
            }
            round = self.outer_rounds[round as usize - 1];
        }
        self.global(reference.local).or_else(|| self.global(reference.global))
    }

    fn insert(&mut self, name: NewName, symbol: Symbol) {
        if name.round != 0 {
            self.inside_rounds.insert((name.round, name.name), symbol.number);
        } else {
            let length = self.outside_rounds.len().max(name.name.index() + 1);
            self.outside_rounds.resize(length, None);
            self.outside_rounds[name.name.index()] = Some(symbol.number);
        }
        self.all.push(symbol);
    }

    /// Hears of a plain label outside all procedures.
    pub fn begin_routine(&mut self, label: Name) {
        if self.macros.is_empty() && self.round == 0 {
            self.routine = Some(label);
        }
    }

    pub fn begin_macro(&mut self, name: &str, skip: Option<Term>) {
        self.macro_uses += 1;
        self.macros.push(MacroUse { scope: format!("{name}#{}", self.macro_uses), skip });
    }

    /// Gives the mark that [`Self::begin_macro`] got.
    pub fn end_macro(&mut self) -> Option<Term> {
        self.macros.pop()?.skip
    }

    pub fn begin_round(&mut self) {
        self.outer_rounds.push(self.round);
        self.round = self.outer_rounds.len() as Round;
    }

    pub fn end_round(&mut self) {
        self.round = self.outer_rounds[self.round as usize - 1];
    }
}

impl Assembler<'_> {
    /// What a word means here: a macro's argument, a loop's item, or a name in the current scope.
    pub(super) fn reference(&mut self, context: &mut Context, (name, at): Word) -> Outcome<Term> {
        if let Some(argument) = context.argument(name).cloned() {
            return self.term_for(context, &argument, at);
        }
        let reference = self.scoped(context, name)?;
        self.terms.add_checked(Kind::Name(reference), at)
    }

    fn scoped(&self, context: &mut Context, name: Name) -> Outcome<Reference> {
        let word = context.spelling(name);
        let here = if word == "here" { self.code.instructions.len() as u32 } else { 0 };
        if context.is_in_function() {
            return Ok(Reference { round: 0, local: name, global: name, here });
        }

        let procedure = self.procedures.current().map(|index| self.procedures.all[index].name);
        let (local, global) = if word.starts_with('.') {
            let scope = match self.symbols.macros.last() {
                Some(innermost) => &innermost.scope,
                None => procedure.or(self.symbols.routine).map_or("", |owner| context.spelling(owner)),
            };
            let whole = context.intern(&[scope, word].concat())?;
            (whole, whole)
        } else if let Some(procedure) = procedure {
            (context.intern(&[context.spelling(procedure), ".", word].concat())?, name)
        } else {
            (name, name)
        };
        Ok(Reference { round: self.symbols.round, local, global, here })
    }

    /// The name that defining a word here gives a meaning.
    pub(super) fn name_to_define(&mut self, context: &mut Context, (name, at): Word) -> Outcome<NewName> {
        if context.argument(name).is_none() {
            return Ok(NewName::of(self.scoped(context, name)?, at));
        }
        let argument = self.reference(context, (name, at))?;
        let (word, at) = (context.spelling(name), self.terms[argument].at);
        match self.terms[argument].kind {
            Kind::Name(reference) => Ok(NewName::of(reference, at)),
            _ => Err(at.error(format!("`{word}` is defined as a name, so this must be one"))),
        }
    }

    /// Gives a name its meaning. The first one holds.
    pub(super) fn define(&mut self, context: &mut Context, name: NewName, role: Role, value: Term) {
        let at = name.at;
        let Some(first) = self.symbols.get(name.round, name.name) else {
            let (number, is_in_round) = (self.symbols.all.len() as u32, name.round != 0);
            let procedure = self.procedures.current().map(|index| index as u32);
            self.symbols.insert(name, Symbol { number, name: name.name, role, value, at, procedure, is_in_round });
            return;
        };
        let text = context.spelling(name.name);
        let problem = if first.at == at {
            at.error(format!("`{text}` is defined at each use of the macro")).help("begin its name with a dot")
        } else if (first.role, role) == (Role::Label, Role::Label) {
            at.warning(format!("the label `{text}` is declared again")).also_at(first.at, "this one holds")
        } else {
            at.error(format!("`{text}` is already defined")).also_at(first.at, "first defined here")
        };
        context.complain(problem);
    }

    /// Defines `owner.property`.
    pub(super) fn define_property(
        &mut self,
        context: &mut Context,
        owner: NewName,
        property: &str,
        value: Term,
    ) -> Outcome {
        let name = context.intern(&[context.spelling(owner.name), ".", property].concat())?;
        self.define(context, NewName { name, ..owner }, Role::Constant, value);
        Ok(())
    }

    /// Defines the machine's own names, except those that the program took for itself.
    pub(super) fn define_built_ins(&mut self, context: &mut Context) -> Outcome {
        let mut all = Vec::new();
        for (address, button) in (0..).zip(SPEC.buttons) {
            all.push((format!("button.{button}"), Role::Variable, self.terms.number(address)));
        }
        for (number, wave) in (0..).zip(["square", "triangle", "sawtooth", "noise"]) {
            all.push((format!("wave.{wave}"), Role::Constant, self.terms.number(number)));
        }
        for (name, &value) in ["screen.width", "screen.height", "clock.rate"].into_iter().zip(&self.settings[1..]) {
            all.push((name.to_owned(), Role::Constant, value));
        }
        all.push(("clock.delta".to_owned(), Role::Variable, self.terms.number(12)));

        for (text, role, value) in all {
            let name = NewName::global(context.intern(&text)?, Span::NOWHERE);
            if !self.symbols.has(name) {
                self.define(context, name, role, value);
            }
        }
        Ok(())
    }
}
