//! Parsing expressions and operands.

use super::Assembler;
use super::cursor::Cursor;
use super::report::{Parsed, Span};
use super::tree::{Expr, Kind, Operator};
use crate::limits;

/// Each with how tightly it binds. A longer sign comes before its prefix.
pub(super) const OPERATORS: [(&str, Operator, u8); 18] = [
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("<<", Operator::ShiftLeft, 7),
    (">>", Operator::ShiftRight, 7),
    ("==", Operator::Equal, 3),
    ("!=", Operator::Unequal, 3),
    ("<=", Operator::LessOrEqual, 3),
    (">=", Operator::GreaterOrEqual, 3),
    ("<", Operator::Less, 3),
    (">", Operator::Greater, 3),
    ("|", Operator::BitOr, 4),
    ("^", Operator::BitXor, 5),
    ("&", Operator::BitAnd, 6),
    ("+", Operator::Add, 8),
    ("-", Operator::Subtract, 8),
    ("*", Operator::Multiply, 9),
    ("/", Operator::Divide, 9),
    ("%", Operator::Modulo, 9),
];

impl Assembler<'_> {
    pub(super) fn term(&mut self, kind: Kind, at: Span) -> Parsed<Expr> {
        let expr = self.tree.add(kind, at);
        self.within_limits(expr)
    }

    pub(super) fn within_limits(&mut self, expr: Expr) -> Parsed<Expr> {
        let node = self.tree[expr];
        if self.tree.len() > limits::PROGRAM_TERMS {
            Err(self.report.halt(node.at, limits::PROGRAM_TERMS, "numbers, names and operators"))
        } else if self.symbols.name_bytes > limits::NAME_BYTES {
            Err(self.report.halt(node.at, limits::NAME_BYTES, "bytes of names"))
        } else if usize::from(node.terms) > limits::EXPRESSION_TERMS {
            Err(node.at.error(format!("this expression is past the limit of {} terms", limits::EXPRESSION_TERMS)))
        } else {
            Ok(expr)
        }
    }

    pub(super) fn expression(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        self.binary(cursor, 0, 0)
    }

    /// An expression with no operator outside brackets, so that blanks can separate several.
    pub(super) fn operand(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        let expr = self.unary(cursor, 0)?;
        let mut after = *cursor;
        let is_operator = after.peek().is_some_and(|next| "+*/%<>|^".contains(next))
            || ["- ", "& ", "&&", "==", "!="].iter().any(|sign| after.touches(sign));
        if is_operator {
            return Err(after.expected("an operand").help("put arithmetic in parentheses, as in ($x + 1)"));
        }
        Ok(expr)
    }

    pub(super) fn constant(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        let expr = self.expression(cursor)?;
        self.require_constant(expr)
    }

    /// Checks that a value is known before the program runs. Such a value may well be an address.
    pub(super) fn require_constant(&mut self, expr: Expr) -> Parsed<Expr> {
        if !self.tree[expr].is_constant {
            return Err(self.tree[expr].at.error("this must be a constant, but is known only when the program runs"));
        }
        Ok(self.tree.mean_address(expr))
    }

    /// Operators that bind more tightly than `floor`.
    fn binary(&mut self, cursor: &mut Cursor, floor: u8, depth: usize) -> Parsed<Expr> {
        let start = cursor.start();
        let mut left = self.unary(cursor, depth)?;
        while cursor.peek().is_some()
            && let Some(&(sign, operator, binding)) = OPERATORS.iter().find(|(sign, ..)| cursor.touches(sign))
            && binding > floor
        {
            cursor.eat(sign);
            let right = self.binary(cursor, binding, depth)?;
            left = self.term(Kind::Binary(operator, left, right), cursor.since(start))?;
        }
        Ok(left)
    }

    fn unary(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Expr> {
        let start = cursor.start();
        if depth > limits::NESTING {
            return Err(cursor.since(start).error(format!("this is nested past the limit of {}", limits::NESTING)));
        }
        let depth = depth + 1;
        let kind = if let Some(number) = cursor.number() {
            Kind::Number(number?)
        } else if cursor.eat("$") {
            let address = self.unary(cursor, depth)?;
            Kind::Load(self.tree.mean_address(address))
        } else if cursor.eat("&") {
            let address = self.unary(cursor, depth)?;
            return Ok(self.tree.mean_address(address));
        } else if cursor.eat("!") {
            Kind::Not(self.unary(cursor, depth)?)
        } else if cursor.eat("-") {
            Kind::Binary(Operator::Subtract, self.tree.number(0), self.unary(cursor, depth)?)
        } else {
            return self.indexed(cursor, depth);
        };
        self.term(kind, cursor.since(start))
    }

    /// `table[index]` is the address `table + index`.
    pub(super) fn indexed(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Expr> {
        let start = cursor.start();
        let mut expr = self.primary(cursor, depth)?;
        while cursor.touches("[") {
            cursor.eat("[");
            let index = self.binary(cursor, 0, depth)?;
            cursor.expect("]")?;
            expr = self.term(Kind::Binary(Operator::Add, expr, index), cursor.since(start))?;
        }
        Ok(expr)
    }

    fn primary(&mut self, cursor: &mut Cursor, depth: usize) -> Parsed<Expr> {
        let start = cursor.start();
        if cursor.eat("(") {
            let inner = self.binary(cursor, 0, depth)?;
            cursor.expect(")").map(|()| inner)
        } else if cursor.sees("'") {
            let text = cursor.quoted()?;
            match text.parse::<char>() {
                Ok(character) => self.term(Kind::Number(character as i32), cursor.since(start)),
                Err(_) => Err(cursor.since(start).error("expected one character").help("strings have double quotes")),
            }
        } else if cursor.sees("\"") {
            let text = cursor.quoted()?;
            self.string(text, cursor.since(start))
        } else {
            let (word, at) = cursor.expect_word("a number, a name or an address")?;
            let name = self.reference(word, at)?;
            if !cursor.touches("(") {
                return Ok(name);
            }
            cursor.eat("(");
            let mut arguments = Vec::new();
            while !cursor.eat(")") {
                if !arguments.is_empty() && !cursor.eat(",") {
                    return Err(cursor.expected("`,` or `)`"));
                }
                arguments.push(self.binary(cursor, 0, depth)?);
            }
            self.call(name, arguments, cursor.since(start))
        }
    }
}
