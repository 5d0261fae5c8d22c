//! Working out expressions.

use crate::context::Context;
use crate::functions::Function;
use crate::limits;
use crate::problem::{Outcome, Span, Vocabulary};
use crate::symbols::ScopeKind;
use crate::target::Resolver;
use crate::tree::{Definition, Expr, Name, Node, Sign};
use crate::value::{Operator, Parts, Value};

pub(crate) struct Evaluator<'e, 'a> {
    context: &'e mut Context<'a>,
    /// Where names are looked up that are no parameter and no loop's item, if not in the context.
    resolver: Option<&'e mut dyn Resolver>,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    pub fn new(context: &'e mut Context<'a>, resolver: Option<&'e mut dyn Resolver>) -> Self {
        Self { context, resolver }
    }

    pub fn evaluate(&mut self, expr: Expr) -> Outcome<Value> {
        self.context.work(1)?;
        let (node, at) = (self.context.node(expr), self.context.span(expr));
        match *node {
            Node::Number(number) => Ok(Value::Number(number)),
            Node::Name(name) => match self.context.symbols.get(name) {
                None | Some(Value::Variable(_)) if self.resolver.is_some() => self.resolve(expr),
                None | Some(Value::Unknown) => Ok(self.missing(name, at)),
                Some(value) => Ok(value.clone()),
            },
            _ => {
                self.context.check(self.context.pass.expression_depth + 1, limits::EXPRESSION_DEPTH)?;
                self.context.pass.expression_depth += 1;
                let value = match *node {
                    Node::Binary(operator, left, right) => self.binary(left, operator, right, at),
                    Node::Call(name, ref arguments) => self.call(name, arguments, at),
                    _ => self.evaluate_compound(expr, at),
                };
                self.context.pass.expression_depth -= 1;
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
            && let Ok(number) = self.context.dialect().numbers.apply(operator, *a, *b)
        {
            return Ok(Value::Number(number));
        }
        self.combine(left, operator, right, at)
    }

    #[inline(never)]
    fn evaluate_compound(&mut self, expr: Expr, at: Span) -> Outcome<Value> {
        Ok(match *self.context.node(expr) {
            Node::Number(_) | Node::Name(_) | Node::Binary(..) | Node::Call(..) => {
                unreachable!("`evaluate` takes these")
            }
            Node::Cell(_) if self.resolver.is_some() => self.resolve(expr)?,
            Node::Cell(number) => Value::Cell(self.context.number(number, 0..=i64::MAX, "the number after `$`")?),
            Node::Unary(sign, inner) => {
                let inner = self.evaluate(inner)?;
                let (operator, number) = match sign {
                    Sign::Minus => (Operator::Multiply, -1),
                    Sign::Not => (Operator::Equal, 0),
                    Sign::Complement => (Operator::BitXor, -1),
                    Sign::Address => return Ok(inner),
                };
                self.combine(inner, operator, Value::Number(number), at)?
            }
            Node::Text(ref text) => {
                self.context.check(text.len(), limits::LIST_ITEMS)?;
                let text = Value::text(text);
                self.count(&text)?;
                text
            }
            Node::List(ref items) => {
                let items = items.iter().map(|&item| self.evaluate(item)).collect::<Outcome<_>>()?;
                Value::List(self.parts(items)?)
            }
            Node::Table { item, name, items } => self.table(item, name, items)?,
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

    fn table(&mut self, item: Expr, name: Name, items: Expr) -> Outcome<Value> {
        let mut table = Vec::new();
        for round in rounds_of(&self.evaluate(items)?, self.context.span(items))? {
            self.context.work(1)?;
            let depth = self.context.symbols.open(ScopeKind::Open, [(name, round)]);
            let value = self.evaluate(item);
            self.context.symbols.close_to(depth);
            table.push(value?);
            self.context.check(table.len(), limits::LIST_ITEMS)?;
        }
        let is_unknown = self.context.pass.is_guessing && table.is_empty();
        Ok(if is_unknown { Value::Unknown } else { Value::List(self.parts(table)?) })
    }

    /// Asks the resolver what an expression means.
    fn resolve(&mut self, expr: Expr) -> Outcome<Value> {
        let Some(resolver) = &mut self.resolver else { return Ok(Value::Unknown) };
        let kept = resolver.keep(self.context, expr)?;
        let value = resolver.value_of(self.context, kept)?;
        if value == Value::Unknown {
            self.context.guess(self.context.span(expr));
        }
        Ok(value)
    }

    /// The value of a name that has none among the symbols.
    #[cold]
    fn missing(&mut self, name: Name, at: Span) -> Value {
        let context = &mut *self.context;
        match context.symbols.get(name) {
            Some(_) => {}
            None if name == context.here => return Value::Number(context.pass.address),
            None if context.pass.report.has(at) => {}
            None => {
                let problem = at.error(format!("`{}` is not defined", context.spelling(name)));
                context.complain_surely(problem.suggest_from(Vocabulary::Names));
            }
        }
        context.guess(at);
        Value::Unknown
    }

    fn parts(&mut self, values: Vec<Value>) -> Outcome<Parts> {
        let parts = Parts::from(values);
        self.count(&Value::List(parts.clone())).map(|()| parts)
    }

    /// Checks a new list against the limits, which also bound every walk through it.
    fn count(&mut self, list: &Value) -> Outcome {
        let (context, length) = (&mut *self.context, list.items().len());
        context.pass.list_items += length + 1;
        context.check(context.pass.list_items, limits::LIST_ITEMS)?;
        context.work(length)?;
        context.check(list.weight(), limits::LIST_ITEMS)?;
        context.check(list.depth(), limits::LIST_DEPTH)
    }

    fn combine(&mut self, left: Value, operator: Operator, right: Value, at: Span) -> Outcome<Value> {
        let (dialect, is_list) = (self.context.dialect(), matches!(left, Value::List(_)));
        match (left, operator, right) {
            (Value::Unknown, ..) | (.., Value::Unknown) => Ok(Value::Unknown),
            (address, Operator::Index, offset) if !is_list && dialect.names_are_addresses => {
                self.combine(address, Operator::Add, offset, at)
            }
            (Value::Number(left), _, Value::Number(right)) if operator != Operator::Range => {
                dialect.numbers.apply(operator, left, right).map(Value::Number).map_err(|cause| at.error(cause))
            }
            (Value::List(items), Operator::Index, Value::Number(index)) => self.context.item(&items, index, at),
            (_, Operator::Index, _) if !is_list => Err(at.error("only a list has items")),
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

    fn call(&mut self, name: Name, arguments: &[Expr], call: Span) -> Outcome<Value> {
        let (tree, at) =
            (self.context.tree, Span { end: call.start + self.context.spelling(name).len() as u32, ..call });
        if let Some(function) = tree.functions.get(&name) {
            return self.call_defined(function, arguments, at);
        }
        match tree.built_ins.get(&name) {
            Some(&function)
                if arguments.len() == function.parameters().len() && !self.is_hidden(name, arguments, call) =>
            {
                let mut values = [const { Value::Number(0) }; 3];
                for (value, &argument) in values.iter_mut().zip(arguments) {
                    *value = self.evaluate(argument)?;
                }
                self.call_built_in(name, function, values, call)
            }
            _ if self.resolver.is_some() => {
                let values = arguments.iter().map(|&argument| self.evaluate(argument)).collect::<Outcome<Vec<_>>>()?;
                self.call_of_target(name, &values, call)
            }
            Some(function) => Err(self.context.wrong_operands(at, function.parameters(), arguments.len())),
            None => {
                let problem = at.error(format!("there is no function `{}`", tree.text(at)));
                Err(problem.suggest_from(Vocabulary::Functions))
            }
        }
    }

    fn is_hidden(&mut self, name: Name, arguments: &[Expr], at: Span) -> bool {
        self.resolver.as_mut().is_some_and(|resolver| resolver.hides_built_in(self.context, name, arguments.len(), at))
    }

    fn call_defined(&mut self, function: &Definition<Expr>, arguments: &[Expr], at: Span) -> Outcome<Value> {
        self.context.check_arguments(function, arguments.len(), at)?;
        let first = self.context.stack.len();
        for &argument in arguments {
            let value = self.evaluate(argument).inspect_err(|_| self.context.stack.truncate(first))?;
            self.context.stack.push(value);
        }

        let Context { symbols, stack, pass, .. } = self.context;
        let depth = symbols.open(ScopeKind::Closed, function.parameters.iter().copied().zip(stack.drain(first..)));
        pass.function_depth += 1;
        let value = self.evaluate(function.body);
        self.context.pass.function_depth -= 1;
        self.context.symbols.close_to(depth);
        value
    }

    /// `values` are padded to three with zeros.
    fn call_built_in(&mut self, name: Name, function: Function, values: [Value; 3], at: Span) -> Outcome<Value> {
        match (function, values) {
            (_, [Value::Number(a), Value::Number(b), Value::Number(c)]) => {
                let result = function.apply([a, b, c]).map_err(|cause| at.error(cause))?;
                Ok(Value::Number(self.context.dialect().numbers.wrap(result)))
            }
            (_, values) if values.contains(&Value::Unknown) => Ok(Value::Unknown),
            (Function::Length, [Value::List(items), ..]) => Ok(Value::Number(items.len() as i64)),
            (_, values) if self.resolver.is_some() => {
                self.call_of_target(name, &values[..function.parameters().len()], at)
            }
            (Function::Abs, [x, zero, _]) => {
                let negated = self.combine(zero.clone(), Operator::Subtract, x.clone(), at)?;
                let is_negative = self.combine(x.clone(), Operator::Less, zero, at)?;
                self.choose(is_negative, negated, x)
            }
            (Function::Min, [a, b, _]) => self.better(a, Operator::Less, b, at),
            (Function::Max, [a, b, _]) => self.better(a, Operator::Greater, b, at),
            (Function::Clamp, [x, least, most]) => {
                let raised = self.better(x, Operator::Greater, least, at)?;
                self.better(raised, Operator::Less, most, at)
            }
            _ => Err(at.error("this function takes only what is known before the program runs")),
        }
    }

    fn call_of_target(&mut self, name: Name, arguments: &[Value], at: Span) -> Outcome<Value> {
        let Some(resolver) = &mut self.resolver else { return Ok(Value::Unknown) };
        resolver.keep_call(self.context, name, arguments, at).map(Value::Variable)
    }
}

/// The items of a list or a range that stands at `at`.
pub(crate) fn rounds_of(items: &Value, at: Span) -> Outcome<impl Iterator<Item = Value>> {
    let (listed, counted) = match items {
        Value::Unknown => (&[][..], 0..0),
        Value::List(items) => (&items[..], 0..0),
        Value::Operation(Operator::Range, ends) if let [Value::Number(first), Value::Number(end)] = ends[..] => {
            at.check(end.saturating_sub(first).max(0) as usize, limits::STEPS)?;
            (&[][..], first..end)
        }
        _ => return Err(at.error("expected a list, or a range of known numbers such as `0..8`")),
    };
    Ok(listed.iter().cloned().chain(counted.map(Value::Number)))
}
