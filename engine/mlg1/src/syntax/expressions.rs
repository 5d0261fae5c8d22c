//! Expressions, by precedence climbing.

use super::lexer::Kind;
use super::tree::{Call, Expression, ExpressionKind, Name, Operator};
use super::{Parsed, Parser, Reported};
use crate::limits;
use crate::report::Span;

/// All comparisons share the lowest precedence.
const COMPARISON: u8 = 1;
const SUM: u8 = 2;
const PRODUCT: u8 = 3;

fn operator(symbol: &str) -> Option<(Operator, u8)> {
    Some(match symbol {
        "*" => (Operator::Multiply, PRODUCT),
        "/" => (Operator::Divide, PRODUCT),
        "%" => (Operator::Modulo, PRODUCT),
        "+" => (Operator::Add, SUM),
        "-" => (Operator::Subtract, SUM),
        "<" => (Operator::Less, COMPARISON),
        ">" => (Operator::Greater, COMPARISON),
        "<=" => (Operator::AtMost, COMPARISON),
        ">=" => (Operator::AtLeast, COMPARISON),
        "==" => (Operator::Equal, COMPARISON),
        "!=" => (Operator::Unequal, COMPARISON),
        _ => return None,
    })
}

impl Expression {
    pub(super) fn broken(at: Span) -> Self {
        Self { kind: ExpressionKind::Broken, at }
    }
}

impl Parser<'_> {
    /// A whole expression.
    pub(super) fn value(&mut self) -> Parsed<Expression> {
        self.operators = 0;
        self.expression(COMPARISON)
    }

    /// A whole expression, or something to stand in its place.
    pub(super) fn value_or_broken(&mut self) -> (Expression, Parsed<()>) {
        match self.value() {
            Ok(value) => (value, Ok(())),
            Err(reported) => (Expression::broken(self.previous), Err(reported)),
        }
    }

    /// Operands joined by operators of at least this precedence.
    fn expression(&mut self, least: u8) -> Parsed<Expression> {
        let mut left = self.operand()?;
        while let Some((operator, precedence)) = operator(self.token.text).filter(|&(_, found)| found >= least) {
            self.operators += 1;
            if self.operators > limits::EXPRESSION_OPERATORS {
                let message =
                    format!("this expression is past the limit of {} operators", limits::EXPRESSION_OPERATORS);
                self.report.advise(self.token.at, message, "keep a part of it in a variable");
                return Err(Reported);
            }
            self.advance();

            let right = self.expression(precedence + 1)?;
            let at = left.at.to(right.at);
            left = Expression { kind: ExpressionKind::Binary(operator, Box::new([left, right])), at };
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression> {
        let start = self.token.at;
        let kind = if self.is_at_name() {
            let name = self.name("a name")?;
            if self.is_at("(") { ExpressionKind::Call(self.call(name)?) } else { ExpressionKind::Name(name) }
        } else if self.token.kind == Kind::Number {
            ExpressionKind::Number(self.number()?)
        } else if self.token.kind == Kind::Text {
            ExpressionKind::Text(self.quoted("a string")?.text)
        } else if self.eat("(") {
            let inner = self.nested(|parser| parser.expression(COMPARISON))?;
            self.expect(")")?;
            inner.kind
        } else if self.eat("-") {
            ExpressionKind::Negate(Box::new(self.nested(Self::operand)?))
        } else if self.eat("!") {
            ExpressionKind::Not(Box::new(self.nested(Self::operand)?))
        } else if self.eat("&") {
            self.address()?
        } else {
            return Err(self.expected("a value"));
        };
        Ok(Expression { kind, at: start.to(self.previous) })
    }

    /// What follows `&`.
    fn address(&mut self) -> Parsed<ExpressionKind> {
        let operand = self.nested(Self::operand)?;
        let ExpressionKind::Name(name) = operand.kind else {
            self.report.fail(operand.at, "only a variable has an address");
            return Err(Reported);
        };
        Ok(ExpressionKind::AddressOf(name))
    }

    /// The arguments, with their brackets, that follow a function's name.
    pub(super) fn call(&mut self, name: Name) -> Parsed<Call> {
        self.expect("(")?;
        let arguments = self.nested(|parser| parser.list(")", |parser| parser.expression(COMPARISON)))?;
        self.has_old_print |= name.text == "print" && arguments.len() == 1;
        Ok(Call { name, arguments })
    }

    /// A decimal number, or a hexadecimal one, which is the 32 bits of a word.
    pub(super) fn number(&mut self) -> Parsed<i128> {
        let token = self.advance();
        let value = match token.text.strip_prefix("0x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok().map(|bits| i128::from(bits as i32)),
            None => token.text.parse().ok(),
        };
        value.ok_or_else(|| {
            let help = match token.text.contains('.') {
                true => "mlg1 has whole numbers only; count in hundredths, as the module \"float\" does",
                false => "write decimal digits, or `0x` and up to eight hexadecimal ones",
            };
            self.report.advise(token.at, format!("cannot read the number `{:.40}`", token.text), help);
            Reported
        })
    }
}
