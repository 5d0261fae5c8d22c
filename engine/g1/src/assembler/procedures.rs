//! Procedures. g1 has no stack, so each has fixed cells for its arguments, its result and its way back.

use std::collections::HashMap;

use super::Assembler;
use super::cursor::Cursor;
use super::lower::{Scratch, Value};
use super::report::{Parsed, Span};
use super::statements::{KEYWORDS, counted};
use super::symbols::Role;
use super::tree::{Expr, Kind};
use crate::instruction::Opcode;

/// Made at its first mention, so that a call can come before the definition.
struct Procedure {
    name: String,
    entry: Expr,
    way_back: Expr,
    result: Option<Expr>,
    parameters: Vec<Expr>,
    /// The place of its name, and its count of parameters.
    definition: Option<(Span, usize)>,
    returns_value: bool,
    /// The calls that it makes.
    calls: Vec<usize>,
}

struct Call {
    callee: usize,
    arguments: Vec<Expr>,
    at: Span,
    needs_value: bool,
}

#[derive(Default)]
pub(super) struct Procedures {
    all: Vec<Procedure>,
    by_name: HashMap<String, usize>,
    calls: Vec<Call>,
    /// The one that is being defined, and the scratch cells of the code around it.
    current: Option<(usize, Scratch)>,
}

impl Procedures {
    pub fn current_name(&self) -> Option<&str> {
        self.current.as_ref().map(|(index, _)| self.all[*index].name.as_str())
    }

    pub fn exists(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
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

/// Refuses a name that a statement could never begin with.
pub(super) fn check_free(word: &str, at: Span) -> Parsed {
    if Opcode::from_mnemonic(word).is_some() || KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word)) {
        return Err(at.error(format!("`{word}` is an instruction or a keyword")).help("choose another name"));
    }
    Ok(())
}

impl Assembler<'_> {
    fn procedure_named(&mut self, name: Expr) -> Parsed<usize> {
        let Kind::Name { global, .. } = self.tree[name].kind else {
            return Err(self.tree[name].at.error("expected the name of a procedure"));
        };
        let name = self.symbols.text(global).to_owned();
        if let Some(&index) = self.procedures.by_name.get(&name) {
            return Ok(index);
        }
        let (entry, way_back, index) = (self.new_mark(), self.hidden_cell(), self.procedures.all.len());
        self.procedures.by_name.insert(name.clone(), index);
        self.procedures.all.push(Procedure {
            name,
            entry,
            way_back,
            result: None,
            parameters: Vec::new(),
            definition: None,
            returns_value: false,
            calls: Vec::new(),
        });
        Ok(index)
    }

    fn parameter_cell(&mut self, procedure: usize, position: usize) -> Expr {
        while self.procedures.all[procedure].parameters.len() <= position {
            let cell = self.hidden_cell();
            self.procedures.all[procedure].parameters.push(cell);
        }
        self.procedures.all[procedure].parameters[position]
    }

    fn result_cell(&mut self, procedure: usize) -> Expr {
        let cell = self.procedures.all[procedure].result.unwrap_or_else(|| self.hidden_cell());
        *self.procedures.all[procedure].result.insert(cell)
    }

    /// `proc NAME(PARAMETERS)`. Code that runs into the definition goes on at `exit`.
    pub(super) fn begin_procedure(&mut self, cursor: &mut Cursor, exit: Expr) -> Parsed {
        let (word, at) = cursor.expect_word("the name of the procedure")?;
        check_free(word, at)?;
        let name = self.reference(word, at)?;
        let index = self.procedure_named(name)?;
        if let Some((first, _)) = self.procedures.all[index].definition {
            return Err(at.error(format!("the procedure `{word}` is already defined")).also_at(first, "here"));
        }
        self.jump(Value::Literal(exit));
        self.place_mark(self.procedures.all[index].entry);
        self.procedures.current = Some((index, std::mem::take(&mut self.code.scratch)));
        let mut count = 0;
        if let Err(problem) = self.parameters(cursor, index, &mut count) {
            self.complain(problem);
            cursor.take(cursor.rest_of_line().len());
        }
        self.procedures.all[index].definition = Some((at, count));
        Ok(())
    }

    fn parameters(&mut self, cursor: &mut Cursor, procedure: usize, count: &mut usize) -> Parsed {
        cursor.expect("(")?;
        while !cursor.eat(")") {
            if *count > 0 && !cursor.eat(",") {
                return Err(cursor.expected("`,` or `)`"));
            }
            let name = self.new_name(cursor)?;
            let cell = self.parameter_cell(procedure, *count);
            self.name_cell(cell, name.0);
            self.define(name, Role::Variable, cell);
            *count += 1;
        }
        Ok(())
    }

    pub(super) fn end_procedure(&mut self) {
        if let Some((index, outer_scratch)) = self.procedures.current.take() {
            self.jump(Value::Cell(self.procedures.all[index].way_back));
            self.code.scratch = outer_scratch;
        }
    }

    /// `return`, which outside a procedure ends the tick.
    pub(super) fn leave(&mut self, value: Option<Expr>, at: Span) -> Parsed {
        let Some((index, _)) = self.procedures.current else {
            let end = self.new_mark();
            self.jump(Value::Literal(end));
            return value.map_or(Ok(()), |_| Err(at.error("only a procedure can return a value")));
        };
        if let Some(value) = value {
            let result = self.result_cell(index);
            self.compute(Value::Literal(result), value);
            self.procedures.all[index].returns_value = true;
        }
        self.jump(Value::Cell(self.procedures.all[index].way_back));
        Ok(())
    }

    /// The expression for a call.
    pub(super) fn call(&mut self, name: Expr, arguments: Vec<Expr>, at: Span) -> Parsed<Expr> {
        let callee = self.procedure_named(name)?;
        let index = self.procedures.calls.len();
        let expr = self.tree.add_with_parts(Kind::Call(index as u32), at, &arguments);
        self.within_limits(expr)?;
        self.procedures.calls.push(Call { callee, arguments, at, needs_value: false });
        if let Some((caller, _)) = self.procedures.current {
            self.procedures.all[caller].calls.push(index);
        }
        Ok(expr)
    }

    /// Makes a call, and returns the cell that holds its value.
    pub(super) fn emit_call(&mut self, index: u32) -> Expr {
        self.procedures.calls[index as usize].needs_value = true;
        let callee = self.enter(index);
        self.result_cell(callee)
    }

    pub(super) fn call_for_effect(&mut self, call: Expr) {
        match self.tree[call].kind {
            Kind::Call(index) => drop(self.enter(index)),
            _ => self.complain(self.tree[call].at.error("this value is not used")),
        }
    }

    fn enter(&mut self, index: u32) -> usize {
        let Call { callee, ref arguments, .. } = self.procedures.calls[index as usize];
        let arguments = arguments.clone();
        // A call among the arguments might be to the same procedure, and overwrite those already passed.
        let held = arguments.iter().any(|&argument| self.tree[argument].has_call).then(|| self.values(&arguments));
        for (position, &argument) in arguments.iter().enumerate() {
            let cell = Value::Literal(self.parameter_cell(callee, position));
            match &held {
                Some(values) => self.emit(Opcode::Mov, &[cell, values[position]]),
                None => self.compute(cell, argument),
            }
        }
        let Procedure { entry, way_back, .. } = self.procedures.all[callee];
        let back = self.new_mark();
        self.emit(Opcode::Mov, &[Value::Literal(way_back), Value::Literal(back)]);
        self.jump(Value::Literal(entry));
        self.place_mark(back);
        callee
    }

    pub(super) fn check_calls(&mut self) {
        let Procedures { all, calls, .. } = &self.procedures;
        for call in calls {
            let Procedure { name, definition, returns_value, .. } = &all[call.callee];
            let problem = match *definition {
                None => {
                    let known = all.iter().filter(|it| it.definition.is_some()).map(|it| it.name.as_str());
                    self.report.suggest(call.at.error(format!("there is no procedure `{name}`")), name, known)
                }
                Some((at, count)) if count != call.arguments.len() => {
                    let (wanted, given) = (counted(count, "argument"), call.arguments.len());
                    call.at.error(format!("`{name}` takes {wanted}, but has {given}")).also_at(at, "defined here")
                }
                Some((at, _)) if call.needs_value && !returns_value => {
                    call.at.error(format!("`{name}` returns no value")).also_at(at, "defined here")
                }
                Some(_) => continue,
            };
            self.report.push(problem);
        }
        for call in self.procedures.recursive_calls() {
            let message = format!("this calls `{}` while it is running", all[call.callee].name);
            self.report.push(call.at.error(message).help("g1 has no stack, so procedures cannot be recursive"));
        }
    }
}
