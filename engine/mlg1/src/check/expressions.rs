//! Checks expressions, and works out the parts that are constant.

use super::Checker;
use super::names::Meaning;
use crate::ir::{Operator, Value};
use crate::report::Span;
use crate::syntax::tree::{Expression, ExpressionKind, Name};

/// A checked expression.
enum Folded {
    /// Constants are worked out exactly, and only the result has to fit in a word.
    Constant(i128),
    AtRunTime(Value),
    /// A mistake that has been reported.
    Broken,
}

impl Checker<'_> {
    pub(super) fn value(&mut self, expression: &Expression) -> Value {
        let folded = self.fold(expression);
        self.in_a_word(folded, expression.at)
    }

    /// The value of an expression that must be constant because it is `what`.
    pub(super) fn constant(&mut self, expression: &Expression, what: &str) -> Option<i128> {
        match self.fold(expression) {
            Folded::Constant(value) => return Some(value),
            Folded::AtRunTime(_) => self.report.fail(expression.at, format!("{what} takes only numbers and constants")),
            Folded::Broken => {}
        }
        None
    }

    /// Like [`Self::constant`], for a value that is stored. It is 0 after a mistake.
    pub(super) fn constant_word(&mut self, expression: &Expression, what: &str) -> i32 {
        self.constant(expression, what).map_or(0, |value| self.word(value, expression.at))
    }

    fn word(&mut self, value: i128, at: Span) -> i32 {
        i32::try_from(value).unwrap_or_else(|_| {
            let help = format!("numbers go from {} to {}", i32::MIN, i32::MAX);
            self.report.advise(at, format!("{value} does not fit in 32 bits"), help);
            0
        })
    }

    fn in_a_word(&mut self, folded: Folded, at: Span) -> Value {
        match folded {
            Folded::Constant(value) => Value::Number(self.word(value, at)),
            Folded::AtRunTime(value) => value,
            Folded::Broken => Value::Number(0),
        }
    }

    fn fold(&mut self, expression: &Expression) -> Folded {
        let at = expression.at;
        match &expression.kind {
            ExpressionKind::Number(value) => Folded::Constant(*value),
            ExpressionKind::Text(text) => Folded::AtRunTime(Value::Number(self.place_text("a string", text, at))),
            ExpressionKind::Name(name) => self.named_value(name),
            ExpressionKind::AddressOf(name) => self.address(name),
            ExpressionKind::Negate(inner) => {
                let inner = (self.fold(inner), inner.at);
                self.combine(Operator::Subtract, (Folded::Constant(0), at), inner)
            }
            ExpressionKind::Not(inner) => match self.fold(inner) {
                Folded::Constant(value) => Folded::Constant((value == 0).into()),
                Folded::AtRunTime(value) => Folded::AtRunTime(Value::Not(Box::new(value))),
                Folded::Broken => Folded::Broken,
            },
            ExpressionKind::Binary(operator, sides) => {
                let left = (self.fold(&sides[0]), sides[0].at);
                let right = (self.fold(&sides[1]), sides[1].at);
                self.combine(*operator, left, right)
            }
            ExpressionKind::Call(call) => {
                self.call(call, true).map_or(Folded::Broken, |call| Folded::AtRunTime(Value::Call(call)))
            }
            ExpressionKind::Broken => Folded::Broken,
        }
    }

    fn combine(
        &mut self,
        operator: Operator,
        (left, left_at): (Folded, Span),
        (right, right_at): (Folded, Span),
    ) -> Folded {
        match (left, right) {
            (Folded::Broken, _) | (_, Folded::Broken) => Folded::Broken,
            (Folded::Constant(a), Folded::Constant(b)) => {
                operator.apply(a, b).map(Folded::Constant).unwrap_or_else(|| {
                    let message = if b == 0 { "division by zero" } else { "this constant is too large" };
                    self.report.fail(left_at.to(right_at), message);
                    Folded::Broken
                })
            }
            (left, right) => {
                let (left, right) = (self.in_a_word(left, left_at), self.in_a_word(right, right_at));
                Folded::AtRunTime(Value::binary(operator, left, right))
            }
        }
    }

    fn named_value(&mut self, name: &Name) -> Folded {
        match self.resolve(name, "declare it with `let`, `global` or `define`") {
            Some(Meaning::Constant(constant)) => constant.value.map_or(Folded::Broken, Folded::Constant),
            Some(Meaning::Variable(cell) | Meaning::Provided(cell)) => Folded::AtRunTime(Value::Cell(cell)),
            None => Folded::Broken,
        }
    }

    /// `&NAME`
    fn address(&mut self, name: &Name) -> Folded {
        match self.resolve(name, "declare it with `let` or `global`") {
            Some(Meaning::Variable(cell) | Meaning::Provided(cell)) => {
                self.exposed_cells.insert(cell);
                Folded::Constant(cell.into())
            }
            Some(Meaning::Constant(_)) => {
                self.report.fail(name.at, format!("`{}` is a constant, which has no address", name.text));
                Folded::Broken
            }
            None => Folded::Broken,
        }
    }
}
