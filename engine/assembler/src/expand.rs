//! One pass through the parsed source: includes, macros, `#for` and `#if` are expanded, and the rest goes to the target.

use crate::context::Context;
use crate::dialect::MacroArguments;
use crate::evaluate::{Evaluator, rounds_of};
use crate::limits::{self, Limit};
use crate::parse::defined_twice;
use crate::problem::{Outcome, Span};
use crate::symbols::ScopeKind;
use crate::target::Target;
use crate::tree::{Command, Definition, Expr, Kind, MacroBody, Name, Statement};
use crate::value::Value;

pub(crate) fn run_source(context: &mut Context, target: &mut impl Target) {
    let tree = context.tree;
    context.enter_file(0);
    let mut expander = Expander { context, target };
    for file in std::iter::once(0).chain(tree.appendices.iter().copied()) {
        expander.run_block(&tree.blocks[file]);
    }
}

struct Expander<'e, 'a, T> {
    context: &'e mut Context<'a>,
    target: &'e mut T,
}

impl<T: Target> Expander<'_, '_, T> {
    fn run_block(&mut self, block: &[Statement]) {
        for statement in block {
            if self.context.pass.report.is_halted {
                return;
            }
            self.run(statement).unwrap_or_else(|problem| self.context.complain(problem));
        }
    }

    /// Runs a block inside another. After a halt, the error only stops the loops round it: its cause is reported already.
    fn run_inner(&mut self, block: &[Statement]) -> Outcome {
        self.context.check(self.context.pass.block_depth + 1, limits::BLOCKS)?;
        self.context.pass.block_depth += 1;
        self.run_block(block);
        self.context.pass.block_depth -= 1;
        if self.context.pass.report.is_halted { Err(self.context.statement().error("").fatal()) } else { Ok(()) }
    }

    fn run(&mut self, statement: &Statement) -> Outcome {
        let (at, pass) = (statement.at, &mut self.context.pass);
        (pass.statement, pass.address, pass.is_guessing) = (at, self.target.address() as i64, false);
        self.context.work(2)?;

        match statement.kind {
            Kind::Label(name) => self.label(name, at),
            Kind::Constant(name, value) => self.constant(name, at, value),
            Kind::For(name, items, ref body) => self.rounds(name, items, body),
            Kind::If(ref branches) => {
                for (condition, body) in branches {
                    if condition.map_or(Ok(true), |condition| self.holds(condition))? {
                        return self.run_inner(body);
                    }
                }
                Ok(())
            }
            Kind::Assert(condition, ref message) => {
                let at = self.context.span(condition);
                if self.holds(condition)? || self.context.pass.report.has(at) { Ok(()) } else { Err(at.error(message)) }
            }
            Kind::Include(file) => self.include(file),
            Kind::Macro(number) => self.define_macro(number),
            Kind::Command(ref command) => match self.context.pass.macros.get(&command.name) {
                Some(&number) => self.use_macro(&self.context.tree.macros[number], command),
                None => self.target.command(self.context, command),
            },
            Kind::Assignment(ref assignment) => self.target.assign(self.context, assignment),
            Kind::Own(ref own) => self.target.own_statement(self.context, own.as_ref()),
            Kind::Guarded(ref inner, condition) => self.target.guard(self.context, condition, |target, context| {
                Expander { context, target }.run_block(std::slice::from_ref(inner));
            }),
            Kind::Mistake(ref problem) => Err(problem.clone()),
        }
    }

    fn evaluate(&mut self, expr: Expr) -> Outcome<Value> {
        Evaluator::new(self.context, self.target.resolver()).evaluate(expr)
    }

    fn holds(&mut self, condition: Expr) -> Outcome<bool> {
        let (value, at) = (self.evaluate(condition)?, self.context.span(condition));
        Ok(self.context.in_range(&value, at, i64::MIN..=i64::MAX, "this condition") != 0)
    }

    fn label(&mut self, name: Name, at: Span) -> Outcome {
        if let Some(resolver) = self.target.resolver() {
            return resolver.define_label(self.context, name, at);
        }
        self.context.define_name(name, Value::Number(self.context.pass.address), Some(at));
        if self.context.is_at_top_level() {
            self.target.label(self.context.text(at));
        }
        Ok(())
    }

    fn constant(&mut self, name: Name, at: Span, value: Option<Expr>) -> Outcome {
        if let Some(resolver) = self.target.resolver() {
            return resolver.define_constant(self.context, name, at, value);
        }
        let value = value.map_or(Ok(Value::Unknown), |value| self.context.value(value));
        self.context.define_name(name, value.as_ref().map_or(Value::Unknown, Value::clone), Some(at));
        value.map(drop)
    }

    fn rounds(&mut self, name: Name, items: Expr, body: &[Statement]) -> Outcome {
        let value = self.evaluate(items)?;
        for item in rounds_of(&value, self.context.span(items))? {
            self.context.work(1)?;
            let depth = self.context.symbols.open(ScopeKind::Open, [(name, item)]);
            if let Some(resolver) = self.target.resolver() {
                resolver.begin_round();
            }

            let outcome = self.run_inner(body);

            if let Some(resolver) = self.target.resolver() {
                resolver.end_round();
            }
            self.context.symbols.close_to(depth);
            outcome?;
        }
        Ok(())
    }

    /// A file's statements run only at the first `#include` of it that is reached.
    fn include(&mut self, file: usize) -> Outcome {
        if self.context.enter_file(file) {
            self.context.check(self.context.pass.include_depth + 1, T::LIMITS.includes())?;
            self.context.pass.include_depth += 1;
            self.run_block(&self.context.tree.blocks[file]);
            self.context.pass.include_depth -= 1;
        }
        Ok(())
    }

    fn define_macro(&mut self, number: usize) -> Outcome {
        let macros = &self.context.tree.macros;
        let first = *self.context.pass.macros.entry(macros[number].name).or_insert(number);
        if first == number { Ok(()) } else { Err(defined_twice(macros[number].at, macros[first].at)) }
    }

    fn use_macro(&mut self, definition: &Definition<MacroBody>, command: &Command) -> Outcome {
        self.context.check_arguments(definition, command.operands.len(), command.at)?;
        self.context.pass.expanded_bytes += definition.body.bytes;
        let (depth, bytes) = (self.context.pass.macro_depth + 1, self.context.pass.expanded_bytes);
        self.context.check(depth, Limit(T::LIMITS.nesting, "macros inside each other"))?;
        self.context.check(bytes, Limit(T::LIMITS.expanded_bytes, "bytes of expanded macros"))?;

        let arguments = command.operands.iter().map(|&operand| self.argument(operand)).collect::<Outcome<Vec<_>>>()?;
        if let Some(resolver) = self.target.resolver() {
            resolver.begin_macro(self.context, command)?;
        }
        let scopes = self.context.symbols.open(ScopeKind::Closed, definition.parameters.iter().copied().zip(arguments));
        let outer_use = self.context.pass.macro_use;
        self.context.pass.macro_use = outer_use.or(Some(self.context.statement()));
        self.context.pass.macro_depth += 1;

        let outcome = self.run_inner(&definition.body.block);

        self.context.pass.macro_depth -= 1;
        self.context.pass.macro_use = outer_use;
        self.context.symbols.close_to(scopes);
        if let Some(resolver) = self.target.resolver() {
            resolver.end_macro();
        }
        outcome
    }

    fn argument(&mut self, operand: Expr) -> Outcome<Value> {
        match (T::DIALECT.macro_arguments, self.target.resolver()) {
            (MacroArguments::Expressions, Some(resolver)) => resolver.keep(self.context, operand).map(Value::Variable),
            _ => self.evaluate(operand),
        }
    }
}
