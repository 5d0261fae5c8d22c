//! Procedures. BPF has no stack, so each keeps its parameters and its way back in registers of its own.

use std::collections::BTreeMap;

use cartwheel_assembler::{Command, Context, Outcome, Span, Value};

use super::Assembler;
use super::code::{Operand, Register};
use super::instructions::as_label;
use crate::instruction::Opcode;

#[derive(Default)]
pub(super) struct Procedures {
    /// For each procedure, those that it calls, and where.
    calls: BTreeMap<String, BTreeMap<String, Span>>,
    /// The one that is being assembled, and the register that holds its way back.
    open: Option<(String, Register)>,
}

/// The name under which a procedure's way back and parameters are kept. No source can spell it.
fn registers_name(procedure: &str) -> String {
    format!("registers of the procedure {procedure}")
}

impl Procedures {
    pub fn names(&self) -> Vec<&str> {
        self.calls.keys().map(String::as_str).collect()
    }

    /// Reports calls that lead back to their own procedure.
    pub fn check_recursion(&self, context: &mut Context) {
        let mut is_finished = BTreeMap::new();
        self.calls.keys().for_each(|name| self.visit(name, &mut is_finished, context));
    }

    /// Every procedure takes a register, which bounds the depth.
    fn visit<'a>(&'a self, name: &'a str, is_finished: &mut BTreeMap<&'a str, bool>, context: &mut Context) {
        if is_finished.contains_key(name) {
            return;
        }
        is_finished.insert(name, false);
        for (called, at) in self.calls.get(name).into_iter().flatten() {
            if is_finished.get(called.as_str()) == Some(&false) {
                context.complain(at.error(format!("`{called}` is called while it runs, but BPF has no stack")));
            }
            self.visit(called, is_finished, context);
        }
        is_finished.insert(name, true);
    }
}

impl Assembler<'_> {
    /// `proc NAME(PARAMETERS)`.
    pub(super) fn open_procedure(&mut self, context: &mut Context, command: &Command, is_outermost: bool) -> Outcome {
        if !is_outermost || !context.is_at_top_level() {
            return Err(command.at.error("a procedure cannot stand inside a block or a macro"));
        } else if self.procedures.calls.len() == crate::registers::REGISTERS {
            return Err(command.at.error("there is no register left for this").fatal());
        }
        let [signature] = context.operands(command, ["name(parameters)"])?;
        let ((name, parameters), at) = (context.signature(signature)?, Some(context.span(signature)));
        let way_back = self.code.variable();
        let registers: Vec<Value> = parameters.iter().map(|_| Value::Variable(self.code.variable())).collect();
        context.define(name, Value::Number(self.code.location() as i64), at);
        if self.procedures.calls.insert(name.to_owned(), BTreeMap::new()).is_none() {
            let all = [&[Value::Variable(way_back)], &registers[..]].concat();
            context.define(&registers_name(name), Value::List(all.into()), at);
        }
        self.procedures.open = Some((name.to_owned(), Register::Chosen(way_back)));
        context.open_scope();
        for (&parameter, register) in parameters.iter().zip(registers) {
            context.define(context.name(parameter)?, register, Some(context.span(parameter)));
        }
        Ok(())
    }

    pub(super) fn leave_procedure(&mut self, at: Span) -> Outcome {
        let (_, way_back) = self.procedures.open.as_ref().ok_or_else(|| at.error("this is outside every procedure"))?;
        self.code.emit(Opcode::PtrFrom, &[Operand::Register(*way_back)]);
        Ok(())
    }

    pub(super) fn close_procedure(&mut self, context: &mut Context) {
        if let Some((_, way_back)) = self.procedures.open.take() {
            self.code.emit(Opcode::PtrFrom, &[Operand::Register(way_back)]);
            context.close_scope();
        }
    }

    /// `NAME(ARGUMENTS)`.
    pub(super) fn call(&mut self, context: &mut Context, command: &Command) -> Outcome {
        let name = context.text(command.at);
        let Some(Value::List(registers)) = context.get(&registers_name(name)) else {
            return Err(context.unknown_command(command));
        };
        let (Some(entry), [Value::Variable(way_back), parameters @ ..]) =
            (context.get(name).as_ref().and_then(as_label), &registers[..])
        else {
            return Err(command.at.error(format!("another `{name}` hides the procedure here")));
        };
        if parameters.len() != command.operands.len() {
            let message = format!("`{name}` takes {} arguments, not {}", parameters.len(), command.operands.len());
            return Err(command.at.error(message));
        }
        for (parameter, &argument) in parameters.iter().zip(&command.operands) {
            let value = context.value(argument)?;
            self.code.assign(parameter, &value).map_err(|cause| context.span(argument).error(cause))?;
        }
        if let Some(calls) = self.procedures.open.as_ref().and_then(|(caller, _)| self.procedures.calls.get_mut(caller))
        {
            calls.insert(name.to_owned(), command.at);
        }
        let after = self.code.mark();
        self.code.set_to_location(Register::Chosen(*way_back), after);
        self.code.jump(entry);
        self.code.place(after);
        Ok(())
    }
}
