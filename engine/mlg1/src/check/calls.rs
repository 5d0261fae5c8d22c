//! Checks calls: of built-in functions, of mlg1 functions and of the procedures of included assembly.

use cartwheel_g1::parts::Opcode;

use super::Checker;
use crate::builtins::{BUILTIN_FUNCTIONS, builtin_function};
use crate::ir::{self, Callee};
use crate::library::{OLD_PRINT, include_for};
use crate::report::{Span, counted};
use crate::syntax::tree::{Call, Function, Name};

/// What a call is checked against.
struct Signature<'a> {
    callee: Callee,
    /// `None` if the definition is broken.
    parameters: Option<Vec<&'a str>>,
    gives_value: bool,
    defined_at: Option<Span>,
}

impl<'a> Checker<'a> {
    /// `None` after a mistake.
    pub(super) fn call(&mut self, call: &Call, needs_value: bool) -> Option<ir::Call> {
        let arguments = call.arguments.iter().map(|argument| self.value(argument)).collect();
        let Name { text, at } = &call.name;
        let Some(signature) = self.signature(call) else {
            self.report_unknown(&call.name);
            return None;
        };

        if let Some(parameters) = signature.parameters.filter(|parameters| parameters.len() != call.arguments.len()) {
            let (wanted, given) = (counted(parameters.len(), "argument"), call.arguments.len());
            let mut error = self.report.error(*at, format!("`{text}` takes {wanted}, but is given {given}"));
            match signature.defined_at.filter(|&at| !self.report.is_in_library(at)) {
                Some(at) => error = self.report.also(error, at, "defined here"),
                None => error = error.help(format!("write `{text}({})`", parameters.join(", "))),
            }
            self.report.push(error);
            return None;
        }

        if needs_value && !signature.gives_value {
            self.report.push(self.report.warning(*at, format!("`{text}` gives no value, so this is 0")));
        }
        Some(ir::Call { callee: signature.callee, arguments })
    }

    fn signature(&mut self, call: &Call) -> Option<Signature<'a>> {
        let Name { text, at } = &call.name;
        if let Some(builtin) = builtin_function(text) {
            return Some(Signature {
                callee: Callee::Instruction(builtin.opcode),
                parameters: Some(builtin.parameters.to_vec()),
                gives_value: matches!(builtin.opcode, Opcode::Movp | Opcode::Getp),
                defined_at: None,
            });
        }

        let is_old_print = text == "print" && call.arguments.len() == 1;
        let function = self.names.functions.get(text, self.report.is_in_library(*at));
        if let Some(function) = function.or_else(|| self.names.functions.get(OLD_PRINT, true).filter(|_| is_old_print))
        {
            return Some(self.function_signature(function, *at));
        }

        let index = *self.names.linked_procedures.get(text.as_str())?;
        let procedure = &self.linked.procedures[index];
        let parameters = procedure.variables.iter().take(procedure.parameters);
        Some(Signature {
            callee: Callee::Procedure(index),
            parameters: Some(parameters.map(|parameter| parameter.name.as_str()).collect()),
            gives_value: procedure.result.is_some(),
            defined_at: None,
        })
    }

    fn function_signature(&mut self, function: &'a Function, called_at: Span) -> Signature<'a> {
        let index = self.reach(function);
        // `start` and `tick` never come back, so calling them closes no circle.
        if self.reached[index].way_back.is_some() {
            self.scope.calls.push((index, called_at));
        }

        let parameters = function.parameters.iter().map(|parameter| parameter.text.as_str());
        Signature {
            callee: Callee::Function(index),
            parameters: function.has_signature.then(|| parameters.collect()),
            gives_value: true,
            defined_at: Some(function.name.at),
        }
    }

    fn report_unknown(&mut self, name: &Name) {
        let text = name.text.as_str();
        let mut error = self.report.error(name.at, format!("there is no function `{text}`"));
        if self.report.diagnostics.is_full() {
            // Nobody will see the advice, and finding it takes time.
        } else if let Some(advice) = include_for(text) {
            error = error.help(advice);
        } else {
            let known = (self.names.functions.names())
                .chain(self.names.linked_procedures.keys().copied())
                .chain(BUILTIN_FUNCTIONS.iter().map(|function| function.name));
            error = error.suggest(text, known);
        }
        self.report.push(error);
    }
}
