//! From the front end's expressions and values to terms.

use cartwheel_assembler::{Callable, Context, Expr, Node, Operator, Outcome, Resolver, Sign, Span, Value};

use super::Assembler;
use super::storage::{Placement, Words};
use super::syntax::Word;
use super::terms::{Kind, Term, too_long};
use crate::limits;

#[derive(Default)]
pub(super) struct Resolving {
    /// How many expressions enclose the one at hand.
    depth: usize,
    /// Whether it stands where only a constant will do, so that it cannot mean a procedure.
    wants_constant: bool,
    /// The lists that were put into memory, each with its address, because the running program indexes them.
    stored_lists: Vec<(Value, Term)>,
}

impl Assembler<'_> {
    /// The term for an expression, whose names mean what they do here.
    pub(super) fn resolve(&mut self, context: &mut Context, expr: Expr) -> Outcome<Term> {
        let at = context.span(expr);
        if self.resolving.depth > limits::EXPRESSION_TERMS + limits::NESTING {
            return Err(too_long(at));
        }
        self.resolving.depth += 1;
        let term = self.resolve_node(context, expr, at);
        self.resolving.depth -= 1;
        term
    }

    /// The term for an expression that must be known before the program runs.
    pub(super) fn constant(&mut self, context: &mut Context, expr: Expr) -> Outcome<Term> {
        let term = self.wanting_constant(|assembler| assembler.resolve(context, expr))?;
        if let Kind::List(list) = self.terms[term].kind {
            context.work(self.terms.list(list).weight())?;
        }
        self.require_constant(term)
    }

    fn wanting_constant<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.resolving.wants_constant, true);
        let resolved = resolve(self);
        self.resolving.wants_constant = outer;
        resolved
    }

    /// Checks that a value is known before the program runs. Such a value may well be an address.
    pub(super) fn require_constant(&mut self, term: Term) -> Outcome<Term> {
        let is_constant = match self.terms[term].kind {
            Kind::List(list) => !needs_running(self.terms.list(list)),
            _ => self.terms[term].is_constant,
        };
        if !is_constant {
            return Err(self.terms[term].at.error("this must be a constant, but is known only when the program runs"));
        }
        Ok(self.terms.mean_address(term))
    }

    /// Whether a procedure could be called here. It cannot from a directive, a list or a function's body.
    pub(super) fn may_call(&self, context: &Context) -> bool {
        self.resolving.depth > 0 && !self.resolving.wants_constant && !context.is_in_function()
    }

    fn resolve_node(&mut self, context: &mut Context, expr: Expr, at: Span) -> Outcome<Term> {
        let kind = match *context.node(expr) {
            Node::Number(number) => Kind::Number(number as i32),
            Node::Name(name) => return self.reference(context, (name, at)),
            Node::Text(ref text) => return self.string(context, text, at),
            Node::Cell(address) => {
                let address = self.resolve(context, address)?;
                Kind::Load(self.terms.mean_address(address))
            }
            Node::Unary(sign, inner) => {
                let inner = self.resolve(context, inner)?;
                match sign {
                    Sign::Address => return Ok(self.terms.mean_address(inner)),
                    Sign::Not => Kind::Not(inner),
                    Sign::Minus => Kind::Binary(Operator::Subtract, self.terms.number(0), inner),
                    Sign::Complement => Kind::Binary(Operator::Subtract, self.terms.number(-1), inner),
                }
            }
            Node::Binary(operator, left, right) if operator != Operator::Range => {
                let (left, right) = (self.resolve(context, left)?, self.resolve(context, right)?);
                return self.binary(context, operator, [left, right], at);
            }
            Node::Choice([condition, yes, no]) => {
                let condition = self.resolve(context, condition)?;
                match self.known_number(context, condition)? {
                    Value::Number(truth) => return self.resolve(context, if truth != 0 { yes } else { no }),
                    Value::Unknown => Kind::Unknown,
                    _ => Kind::Choice([condition, self.resolve(context, yes)?, self.resolve(context, no)?]),
                }
            }
            Node::Call(name, ref arguments) => return self.resolve_call(context, expr, (name, at), arguments),
            _ => return self.wanting_constant(|assembler| assembler.worked_out(context, expr)),
        };
        self.terms.add_checked(kind, at)
    }

    /// The term for what the front end makes of an expression.
    fn worked_out(&mut self, context: &mut Context, expr: Expr) -> Outcome<Term> {
        let value = context.value_with(self, expr)?;
        self.term_for(context, &value, context.span(expr))
    }

    fn resolve_call(&mut self, context: &mut Context, call: Expr, word: Word, arguments: &[Expr]) -> Outcome<Term> {
        let (name, at) = word;
        match context.callable(name, arguments.len()).filter(|_| context.argument(name).is_none()) {
            Some(Callable::Defined) => self.worked_out(context, call),
            Some(Callable::BuiltIn) if !self.hides_built_in(context, name, arguments.len(), at) => {
                let term = self.worked_out(context, call)?;
                if context.spelling(name) == "random" && self.terms[term].is_constant && self.may_call(context) {
                    let help = "for a new number each time it runs, add `#include <math>`";
                    context.complain(at.warning("this `random` is worked out once, by the assembler").help(help));
                }
                Ok(term)
            }
            _ => self.procedure_call(context, word, arguments, at),
        }
    }

    pub(super) fn procedure_call(
        &mut self,
        context: &mut Context,
        name: Word,
        arguments: &[Expr],
        at: Span,
    ) -> Outcome<Term> {
        let name = self.reference(context, name)?;
        let arguments = arguments.iter().map(|&argument| self.resolve(context, argument)).collect::<Outcome<_>>()?;
        self.call(name, arguments, at)
    }

    /// `list[index]` is an item, and any other `table[index]` is the address `table + index`.
    fn binary(
        &mut self,
        context: &mut Context,
        operator: Operator,
        [left, right]: [Term; 2],
        at: Span,
    ) -> Outcome<Term> {
        if operator != Operator::Index {
            return self.terms.add_checked(Kind::Binary(operator, left, right), at);
        }
        let Some(list @ Value::List(_)) = self.guess_list(left) else {
            return self.terms.add_checked(Kind::Binary(Operator::Add, left, right), at);
        };
        match self.known_number(context, right)? {
            Value::Number(index) => {
                let item = context.item(list.items(), index, at)?;
                self.term_for(context, &item, at)
            }
            Value::Unknown => self.terms.add_checked(Kind::Unknown, at),
            _ => {
                let table = self.stored_list(context, list, at)?;
                let address = self.terms.add_checked(Kind::Binary(Operator::Add, table, right), at)?;
                self.terms.add_checked(Kind::Load(address), at)
            }
        }
    }

    /// The number that a constant term stands for, which may be unknown in this pass.
    fn known_number(&mut self, context: &mut Context, term: Term) -> Outcome<Value> {
        let (value, at) = (self.guess_value(context, term)?, self.terms[term].at);
        match value {
            Value::Unknown => context.guess(at),
            Value::List(_) | Value::Operation(..) => return Err(at.error("expected a number, found a list")),
            _ => {}
        }
        Ok(value)
    }

    /// The address of a table that holds a list's items.
    fn stored_list(&mut self, context: &mut Context, list: Value, at: Span) -> Outcome<Term> {
        context.work(self.resolving.stored_lists.len() + list.weight())?;
        if let Some(&(_, address)) = self.resolving.stored_lists.iter().find(|(stored, _)| *stored == list) {
            return Ok(address);
        }
        let mut words = Words::default();
        self.push_values(context, &mut words, list.items(), at)?;
        let address = self.place_words(context, Placement::Unnamed, words, &[], at)?;
        self.resolving.stored_lists.push((list, address));
        Ok(address)
    }

    /// The term for a value of the front end's that was asked for at `at`.
    pub(super) fn term_for(&mut self, context: &mut Context, value: &Value, at: Span) -> Outcome<Term> {
        let kind = match *value {
            Value::Variable(kept) => return Ok(Term::from_kept(kept)),
            Value::Number(number) => Kind::Number(number as i32),
            Value::Unknown | Value::Cell(_) => Kind::Unknown,
            Value::List(_) if let Some(text) = value.as_text() => {
                context.work(value.weight())?;
                return self.string(context, &text, at);
            }
            Value::List(_) | Value::Operation(Operator::Range, _) => return self.terms.add_list(value.clone(), at),
            Value::Operation(operator, ref parts) => {
                let parts = parts.iter().map(|part| self.term_for(context, part, at)).collect::<Outcome<Vec<_>>>()?;
                match parts[..] {
                    [condition, yes, no] => Kind::Choice([condition, yes, no]),
                    _ => return self.binary(context, operator, [parts[0], parts[1]], at),
                }
            }
        };
        self.terms.add_checked(kind, at)
    }
}

/// Whether anything in a value is known only when the program runs.
fn needs_running(value: &Value) -> bool {
    matches!(value, Value::Variable(_)) || value.items().iter().any(needs_running)
}
