//! Procedures. g1 has no stack, so each has fixed cells for its arguments, its result and its way back.

use std::collections::HashMap;

use cartwheel_assembler::{Context, Name, Outcome, Problem, Span};

use super::lower::{Scratch, Source};
use super::statements::counted;
use super::symbols::Role;
use super::syntax::Header;
use super::terms::{Kind, Term};
use super::{Assembler, library};
use crate::instruction::Opcode;

/// Made at its first mention, so that a call can come before the definition.
pub(super) struct Procedure {
    pub name: Name,
    /// The marks of its first instruction and of the one after its last.
    pub entry: Term,
    pub exit: Option<Term>,
    pub way_back: Term,
    pub result: Option<Term>,
    parameters: Vec<Term>,
    /// The place of its name, and its count of parameters.
    pub definition: Option<(Span, usize)>,
    returns_value: bool,
    /// The calls that it makes.
    calls: Vec<usize>,
}

struct Call {
    callee: usize,
    arguments: Vec<Term>,
    at: Span,
    needs_value: bool,
}

#[derive(Default)]
pub(super) struct Procedures {
    pub all: Vec<Procedure>,
    by_name: HashMap<Name, usize>,
    calls: Vec<Call>,
    /// The one that is being defined, and the scratch cells of the code around it.
    current: Option<(usize, Scratch)>,
}

impl Procedures {
    /// The number of the one that is being defined.
    pub fn current(&self) -> Option<usize> {
        self.current.as_ref().map(|&(index, _)| index)
    }

    pub fn is_mentioned(&self, name: Name) -> bool {
        self.by_name.contains_key(&name)
    }

    /// The name and the count of parameters of each that is defined.
    pub fn signatures(&self) -> impl Iterator<Item = (Name, usize)> {
        self.all.iter().filter_map(|procedure| Some((procedure.name, procedure.definition?.1)))
    }

    /// The name that each call goes to, and its place.
    pub fn calls(&self) -> impl Iterator<Item = (Name, Span)> {
        self.calls.iter().map(|call| (self.all[call.callee].name, call.at))
    }

    /// Reports the calls that cannot be made.
    pub fn check_calls(&self, context: &mut Context) {
        for call in &self.calls {
            if let Some(problem) = self.mistake_in(call, context) {
                context.complain(problem);
            }
        }
        for call in self.recursive_calls() {
            let message = format!("this calls `{}` while it is running", context.spelling(self.all[call.callee].name));
            context.complain(call.at.error(message).help("g1 has no stack, so procedures cannot be recursive"));
        }
    }

    fn mistake_in(&self, call: &Call, context: &Context) -> Option<Problem> {
        let callee = &self.all[call.callee];
        let name = context.spelling(callee.name);
        let Some((definition, count)) = callee.definition else {
            let known = self.signatures().map(|(name, _)| context.spelling(name));
            let problem = context.suggest(call.at.error(format!("there is no procedure `{name}`")), name, known);
            return Some(library::suggest_include(problem, name));
        };
        let message = if count != call.arguments.len() {
            format!("`{name}` takes {}, but has {}", counted(count, "argument"), call.arguments.len())
        } else if call.needs_value && !callee.returns_value {
            format!("`{name}` returns no value")
        } else {
            return None;
        };
        Some(call.at.error(message).also_at(definition, "defined here"))
    }

    /// The calls that close a circle.
    fn recursive_calls(&self) -> Vec<&Call> {
        let mut found = Vec::new();
        let mut is_on_path = vec![false; self.all.len()];
        let mut unfollowed: Vec<_> = self.all.iter().map(|procedure| procedure.calls.iter()).collect();
        for root in 0..self.all.len() {
            let mut path = vec![root];
            while let Some(&caller) = path.last() {
                is_on_path[caller] = true;
                match unfollowed[caller].next().map(|&index| &self.calls[index]) {
                    Some(call) if is_on_path[call.callee] => found.push(call),
                    Some(call) => path.push(call.callee),
                    None => {
                        is_on_path[caller] = false;
                        path.pop();
                    }
                }
            }
        }
        found
    }
}

impl Assembler<'_> {
    fn procedure_named(&mut self, name: Term) -> Outcome<usize> {
        let Kind::Name(reference) = self.terms[name].kind else {
            return Err(self.terms[name].at.error("expected the name of a procedure"));
        };
        let name = reference.global;
        if let Some(&index) = self.procedures.by_name.get(&name) {
            return Ok(index);
        }
        let (entry, way_back, index) = (self.new_mark(), self.hidden_cell(), self.procedures.all.len());
        self.procedures.by_name.insert(name, index);
        self.procedures.all.push(Procedure {
            name,
            entry,
            exit: None,
            way_back,
            result: None,
            parameters: Vec::new(),
            definition: None,
            returns_value: false,
            calls: Vec::new(),
        });
        Ok(index)
    }

    fn parameter_cell(&mut self, procedure: usize, position: usize) -> Term {
        while self.procedures.all[procedure].parameters.len() <= position {
            let cell = self.hidden_cell();
            self.procedures.all[procedure].parameters.push(cell);
        }
        self.procedures.all[procedure].parameters[position]
    }

    fn result_cell(&mut self, procedure: usize) -> Term {
        let cell = self.procedures.all[procedure].result.unwrap_or_else(|| self.hidden_cell());
        *self.procedures.all[procedure].result.insert(cell)
    }

    /// `proc NAME(PARAMETERS)`. Code that runs into the definition goes on at `exit`.
    pub(super) fn begin_procedure(&mut self, context: &mut Context, header: &Header, exit: Term) -> Outcome {
        let name = self.reference(context, header.name)?;
        let (index, at) = (self.procedure_named(name)?, header.name.1);
        let procedure = &mut self.procedures.all[index];
        if let Some((first, _)) = procedure.definition {
            let message = format!("the procedure `{}` is already defined", context.spelling(procedure.name));
            return Err(at.error(message).also_at(first, "here"));
        }
        procedure.definition = Some((at, header.parameters.len()));
        procedure.exit = Some(exit);

        self.jump(Source::Literal(exit));
        self.place_mark(self.procedures.all[index].entry);
        self.procedures.current = Some((index, std::mem::take(&mut self.code.scratch)));
        for (position, &parameter) in header.parameters.iter().enumerate() {
            match self.name_to_define(context, parameter) {
                Ok(name) => {
                    let cell = self.parameter_cell(index, position);
                    self.name_cell(cell, context.spelling(name.name));
                    self.define(context, name, Role::Variable, cell);
                }
                Err(problem) => context.complain(problem),
            }
        }
        Ok(())
    }

    pub(super) fn end_procedure(&mut self) {
        if let Some((index, outer_scratch)) = self.procedures.current.take() {
            self.jump(Source::Cell(self.procedures.all[index].way_back));
            self.code.scratch = outer_scratch;
        }
    }

    /// `return`, which outside a procedure ends the tick.
    pub(super) fn leave(&mut self, value: Option<Term>, at: Span) -> Outcome {
        let Some((index, _)) = self.procedures.current else {
            let end = self.new_mark();
            self.jump(Source::Literal(end));
            return value.map_or(Ok(()), |_| Err(at.error("only a procedure can return a value")));
        };
        if let Some(value) = value {
            let result = self.result_cell(index);
            self.compute(Source::Literal(result), value);
            self.procedures.all[index].returns_value = true;
        }
        self.jump(Source::Cell(self.procedures.all[index].way_back));
        Ok(())
    }

    /// The expression for a call.
    pub(super) fn call(&mut self, name: Term, arguments: Vec<Term>, at: Span) -> Outcome<Term> {
        let callee = self.procedure_named(name)?;
        let index = self.procedures.calls.len();
        let term = self.terms.add_with_parts(Kind::Call(index as u32), at, &arguments);
        self.terms.check(term)?;
        self.procedures.calls.push(Call { callee, arguments, at, needs_value: false });
        if let Some((caller, _)) = self.procedures.current {
            self.procedures.all[caller].calls.push(index);
        }
        Ok(term)
    }

    /// Makes a call, and returns the cell that holds its value.
    pub(super) fn emit_call(&mut self, index: u32) -> Term {
        self.procedures.calls[index as usize].needs_value = true;
        let callee = self.enter(index);
        self.result_cell(callee)
    }

    /// Makes a call, and returns the number of its procedure.
    pub(super) fn enter(&mut self, index: u32) -> usize {
        let Call { callee, ref arguments, .. } = self.procedures.calls[index as usize];
        let arguments = arguments.clone();
        // A call among the arguments might be to the same procedure, and overwrite those already passed.
        let held = arguments.iter().any(|&argument| self.terms[argument].has_call).then(|| self.values(&arguments));
        for (position, &argument) in arguments.iter().enumerate() {
            let cell = Source::Literal(self.parameter_cell(callee, position));
            match &held {
                Some(values) => self.emit(Opcode::Mov, &[cell, values[position]]),
                None => self.compute(cell, argument),
            }
        }
        let Procedure { entry, way_back, .. } = self.procedures.all[callee];
        let back = self.new_mark();
        self.emit(Opcode::Mov, &[Source::Literal(way_back), Source::Literal(back)]);
        self.jump(Source::Literal(entry));
        self.place_mark(back);
        callee
    }
}
