//! Working out expressions.

use crate::context::Context;
use crate::functions::Function;
use crate::limits;
use crate::problem::{Outcome, Span, Vocabulary};
use crate::symbols::ScopeKind;
use crate::tree::{Definition, Expr, Name, Node};
use crate::value::{Operator, Parts, Value};

impl Context<'_> {
    pub(crate) fn evaluate(&mut self, expr: Expr) -> Outcome<Value> {
        self.work(1)?;
        let (node, at) = &self.tree.nodes[expr.0 as usize];
        match *node {
            Node::Number(number) => Ok(Value::Number(number)),
            Node::Name(name) => Ok(match self.symbols.get(name) {
                None | Some(Value::Unknown) => self.missing(name, *at),
                Some(value) => value.clone(),
            }),
            _ => {
                self.check(self.pass.expression_depth + 1, limits::EXPRESSION_DEPTH)?;
                self.pass.expression_depth += 1;
                let value = match *node {
                    Node::Binary(operator, left, right) => self.binary(left, operator, right, *at),
                    Node::Call(name, built_in, ref arguments) => self.call(name, built_in, arguments, *at),
                    _ => self.evaluate_compound(node, *at),
                };
                self.pass.expression_depth -= 1;
                value
            }
        }
    }

    fn binary(&mut self, left: Expr, operator: Operator, right: Expr, at: Span) -> Outcome<Value> {
        let left = match (operator, self.evaluate(left)?) {
            (Operator::And, Value::Number(0)) => return Ok(Value::Number(0)),
            (Operator::Or, Value::Number(number)) if number != 0 => return Ok(Value::Number(1)),
            (_, left) => left,
        };
        let right = self.evaluate(right)?;
        // Tables are made of this case, so it is tried first.
        if let (Value::Number(a), Value::Number(b)) = (&left, &right)
            && let Ok(number) = operator.apply(*a, *b)
        {
            return Ok(Value::Number(number));
        }
        self.combine(left, operator, right, at)
    }

    #[inline(never)]
    fn evaluate_compound(&mut self, node: &Node, at: Span) -> Outcome<Value> {
        Ok(match *node {
            Node::Number(_) | Node::Name(_) | Node::Binary(..) | Node::Call(..) => {
                unreachable!("`evaluate` takes these")
            }
            Node::Cell(number) => Value::Cell(self.number(number, 0..=i64::MAX, "the number after `$`")?),
            Node::Text => {
                let quoted = self.tree.text(at);
                self.check(quoted.len(), limits::LIST_ITEMS)?;
                let characters = quoted[1..quoted.len() - 1].chars();
                Value::List(self.parts(characters.map(|character| Value::Number(character as i64)).collect())?)
            }
            Node::List(ref items) => {
                let items = items.iter().map(|&item| self.evaluate(item)).collect::<Outcome<_>>()?;
                Value::List(self.parts(items)?)
            }
            Node::Table { item, name, items } => {
                let mut table = Vec::new();
                self.for_each(name, items, |context| {
                    table.push(context.evaluate(item)?);
                    context.check(table.len(), limits::LIST_ITEMS)
                })?;
                if self.pass.is_guessing && table.is_empty() { Value::Unknown } else { Value::List(self.parts(table)?) }
            }
            Node::Choice([condition, yes, no]) => match self.evaluate(condition)? {
                Value::Number(number) => self.evaluate(if number != 0 { yes } else { no })?,
                Value::Unknown => Value::Unknown,
                condition => {
                    let (yes, no) = (self.evaluate(yes)?, self.evaluate(no)?);
                    self.choose(condition, yes, no)?
                }
            },
        })
    }

    /// The value of a name that has none among the symbols.
    #[cold]
    fn missing(&mut self, name: Name, at: Span) -> Value {
        match self.symbols.get(name) {
            Some(_) => {}
            None if name == self.here => return Value::Number(self.pass.address),
            None if self.pass.report.has(at) => {}
            None => {
                let problem = at.error(format!("`{}` is not defined", self.names.text(name)));
                self.complain_surely(problem.suggest_from(Vocabulary::Names));
            }
        }
        self.pass.is_guessing = true;
        self.pass.first_guess.get_or_insert(at);
        Value::Unknown
    }

    /// Checks new parts against the limits, which also bound every walk through them.
    fn parts(&mut self, values: Vec<Value>) -> Outcome<Parts> {
        self.pass.list_items += values.len() + 1;
        self.check(self.pass.list_items, limits::LIST_ITEMS)?;
        self.work(values.len())?;
        let parts = Parts::from(values);
        let measured = Value::List(parts.clone());
        self.check(measured.weight(), limits::LIST_ITEMS)?;
        self.check(measured.depth(), limits::NESTING)?;
        Ok(parts)
    }

    fn combine(&mut self, left: Value, operator: Operator, right: Value, at: Span) -> Outcome<Value> {
        match (left, operator, right) {
            (Value::Unknown, ..) | (.., Value::Unknown) => Ok(Value::Unknown),
            (Value::Number(left), _, Value::Number(right)) if operator != Operator::Range => {
                operator.apply(left, right).map(Value::Number).map_err(|cause| at.error(cause))
            }
            (Value::List(items), Operator::Index, Value::Number(index)) => {
                let item = usize::try_from(index).ok().and_then(|index| items.get(index)).cloned();
                self.pass.is_guessing |= item == Some(Value::Unknown);
                item.ok_or_else(|| at.error(format!("there is no item {index} in a list of {}", items.len())))
            }
            (left, Operator::Index, _) if !matches!(left, Value::List(_)) => Err(at.error("only a list has items")),
            (Value::List(_), ..) if operator != Operator::Index => Err(at.error("a list cannot be calculated with")),
            (.., Value::List(_)) => Err(at.error("a list cannot be calculated with")),
            (left, _, right) => Ok(Value::Operation(operator, self.parts(vec![left, right])?)),
        }
    }

    fn choose(&mut self, condition: Value, yes: Value, no: Value) -> Outcome<Value> {
        Ok(match condition {
            Value::Number(number) if number != 0 => yes,
            Value::Number(_) => no,
            Value::Unknown => Value::Unknown,
            condition => Value::Operation(Operator::Choose, self.parts(vec![condition, yes, no])?),
        })
    }

    /// `a` if `a OPERATOR b`, else `b`.
    fn better(&mut self, a: Value, operator: Operator, b: Value, at: Span) -> Outcome<Value> {
        let condition = self.combine(a.clone(), operator, b.clone(), at)?;
        self.choose(condition, a, b)
    }

    fn call(&mut self, name: Name, built_in: Option<Function>, arguments: &[Expr], call: Span) -> Outcome<Value> {
        let at = Span { end: call.start + self.names.text(name).len() as u32, ..call };
        if let Some(function) = self.tree.functions.get(&name) {
            return self.within(function, arguments, at, |context| context.evaluate(function.body));
        }
        let Some(function) = built_in else {
            let problem = at.error(format!("there is no function `{}`", self.tree.text(at)));
            return Err(problem.suggest_from(Vocabulary::Functions));
        };
        if arguments.len() != function.parameters().len() {
            return Err(self.wrong_operands(at, function.parameters(), arguments.len()));
        }
        let mut values = [const { Value::Number(0) }; 3];
        for (value, &argument) in values.iter_mut().zip(arguments) {
            *value = self.evaluate(argument)?;
        }
        match (function, values) {
            (_, [Value::Number(a), Value::Number(b), Value::Number(c)]) => {
                function.apply([a, b, c]).map(Value::Number).map_err(|cause| call.error(cause))
            }
            (_, values) if values.contains(&Value::Unknown) => Ok(Value::Unknown),
            (Function::Length, [Value::List(items), ..]) => Ok(Value::Number(items.len() as i64)),
            (Function::Abs, [x, zero, _]) => {
                let negated = self.combine(zero.clone(), Operator::Subtract, x.clone(), call)?;
                let is_negative = self.combine(x.clone(), Operator::Less, zero, call)?;
                self.choose(is_negative, negated, x)
            }
            (Function::Min, [a, b, _]) => self.better(a, Operator::Less, b, call),
            (Function::Max, [a, b, _]) => self.better(a, Operator::Greater, b, call),
            (Function::Clamp, [x, least, most]) => {
                let raised = self.better(x, Operator::Greater, least, call)?;
                self.better(raised, Operator::Less, most, call)
            }
            _ => Err(call.error("this function takes only what is known before the program runs")),
        }
    }

    /// Runs `body` with the parameters of a macro or function, used at `at`, set to `arguments`.
    pub(crate) fn within<Body, T>(
        &mut self,
        definition: &Definition<Body>,
        arguments: &[Expr],
        at: Span,
        body: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if arguments.len() != definition.parameters.len() {
            let parameters: Vec<&str> = definition.parameters.iter().map(|&name| self.names.text(name)).collect();
            return Err(self.wrong_operands(at, &parameters, arguments.len()));
        }
        let (first, depth) = (self.stack.len(), self.symbols.depth());
        for &argument in arguments {
            let value = self.evaluate(argument).inspect_err(|_| self.stack.truncate(first))?;
            self.stack.push(value);
        }
        self.symbols.open(ScopeKind::Closed, definition.parameters.iter().copied().zip(self.stack.drain(first..)));
        let outcome = body(self);
        self.symbols.close_to(depth);
        outcome
    }

    /// Runs `body` with `name` set to each item of a list or a range.
    pub(crate) fn for_each(&mut self, name: Name, items: Expr, mut body: impl FnMut(&mut Self) -> Outcome) -> Outcome {
        let mut round = |context: &mut Self, item: Value| {
            let depth = context.symbols.depth();
            context.symbols.open(ScopeKind::Open, [(name, item)]);
            let outcome = context.work(1).and_then(|()| body(context));
            context.symbols.close_to(depth);
            outcome
        };
        match self.evaluate(items)? {
            Value::Unknown => Ok(()),
            Value::List(items) => items.iter().try_for_each(|item| round(self, item.clone())),
            Value::Operation(Operator::Range, ends) if let [Value::Number(first), Value::Number(end)] = ends[..] => {
                self.check(end.saturating_sub(first).max(0) as usize, limits::STEPS)?;
                (first..end).try_for_each(|number| round(self, Value::Number(number)))
            }
            _ => Err(self.span(items).error("expected a list, or a range of known numbers such as `0..8`")),
        }
    }
}
