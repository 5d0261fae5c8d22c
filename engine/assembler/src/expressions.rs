//! Parsing expressions.

use crate::cursor::Cursor;
use crate::functions::Function;
use crate::limits;
use crate::problem::Outcome;
use crate::statements::Parser;
use crate::tree::{Expr, Node};
use crate::value::Operator;

/// Signs with how tightly they bind. A sign comes before any shorter one that it starts with.
const OPERATORS: [(&str, Operator, u8); 19] = [
    ("..", Operator::Range, 0),
    ("||", Operator::Or, 1),
    ("&&", Operator::And, 2),
    ("<<", Operator::ShiftLeft, 7),
    (">>", Operator::ShiftRight, 7),
    ("==", Operator::Equal, 3),
    ("!=", Operator::NotEqual, 3),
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

/// Reads `=`, or `+=` and the like with its operator.
pub(crate) fn assignment_sign(cursor: &mut Cursor) -> Option<Option<Operator>> {
    let mut after = *cursor;
    let operator = OPERATORS.iter().find(|(sign, ..)| after.eat(sign));
    if operator.is_some_and(|&(_, _, strength)| strength < 4 || !after.touches("=")) || !after.eat("=") {
        return None;
    }
    *cursor = after;
    Some(operator.map(|&(_, operator, _)| operator))
}

impl Parser<'_> {
    fn node(&mut self, node: Node, cursor: &Cursor, start: usize) -> Outcome<Expr> {
        self.count_term(cursor.since(start))?;
        self.tree.nodes.push((node, cursor.since(start)));
        Ok(Expr(self.tree.nodes.len() as u32 - 1))
    }

    /// An expression with nothing after it that could be another.
    pub fn expression(&mut self, cursor: &mut Cursor) -> Outcome<Expr> {
        self.choice(cursor, false)
    }

    /// An expression in a row of them, where `a -1` is two and `a - 1` and `a-1` are one.
    pub fn operand(&mut self, cursor: &mut Cursor) -> Outcome<Expr> {
        let operand = self.choice(cursor, true)?;
        cursor.eat(",");
        Ok(operand)
    }

    fn choice(&mut self, cursor: &mut Cursor, is_in_row: bool) -> Outcome<Expr> {
        let start = cursor.start();
        self.nested(cursor.since(start), |parser| {
            let condition = parser.binary(cursor, 0, is_in_row)?;
            if !cursor.eat("?") {
                return Ok(condition);
            }
            let yes = parser.expression(cursor)?;
            cursor.expect(":")?;
            let no = parser.choice(cursor, is_in_row)?;
            parser.node(Node::Choice([condition, yes, no]), cursor, start)
        })
    }

    fn binary(&mut self, cursor: &mut Cursor, weakest: u8, is_in_row: bool) -> Outcome<Expr> {
        let start = cursor.start();
        let mut left = self.unary(cursor)?;
        loop {
            let (rest, mut after) = (cursor.rest(), *cursor);
            let Some(&(sign, operator, strength)) = OPERATORS.iter().find(|(sign, ..)| rest.starts_with(sign)) else {
                return Ok(left);
            };
            let starts_operand =
                is_in_row && sign == "-" && !cursor.touches("-") && !rest[1..].starts_with([' ', '\t']);
            if strength < weakest || starts_operand || assignment_sign(&mut after).is_some() {
                return Ok(left);
            }
            cursor.eat(sign);
            let right = self.binary(cursor, strength + 1, is_in_row)?;
            left = self.node(Node::Binary(operator, left, right), cursor, start)?;
        }
    }

    /// `-x`, `!x` and `~x` become `x * -1`, `x == 0` and `x ^ -1`.
    fn unary(&mut self, cursor: &mut Cursor) -> Outcome<Expr> {
        let start = cursor.start();
        let signs = [("-", Operator::Multiply, -1), ("!", Operator::Equal, 0), ("~", Operator::BitXor, -1)];
        if let Some((_, operator, number)) = signs.into_iter().find(|(sign, ..)| cursor.eat(sign)) {
            let inner = self.nested(cursor.since(start), |parser| parser.unary(cursor))?;
            let number = self.node(Node::Number(number), cursor, start)?;
            return self.node(Node::Binary(operator, inner, number), cursor, start);
        }
        let mut term = self.term(cursor)?;
        while cursor.touches("[") {
            cursor.eat("[");
            let index = self.expression(cursor)?;
            cursor.expect("]")?;
            term = self.node(Node::Binary(Operator::Index, term, index), cursor, start)?;
        }
        Ok(term)
    }

    fn term(&mut self, cursor: &mut Cursor) -> Outcome<Expr> {
        let start = cursor.start();
        let node = match cursor.peek() {
            Some('0'..='9') => Node::Number(cursor.number()?),
            Some('"') => cursor.quoted().map(|_| Node::Text)?,
            Some('\'') => match cursor.quoted()?.chars().take(2).collect::<Vec<_>>()[..] {
                [character] => Node::Number(character as i64),
                _ => return Err(cursor.since(start).error("single quotes hold one character")),
            },
            _ if cursor.eat("$") => Node::Cell(self.nested(cursor.since(start), |parser| parser.term(cursor))?),
            _ if cursor.eat("[") => self.list(cursor)?,
            _ if cursor.eat("(") => {
                let inner = self.expression(cursor)?;
                return cursor.expect(")").map(|()| inner);
            }
            _ => {
                let (name, _) = self.name(cursor, "a number or a name")?;
                if cursor.touches("(") {
                    Node::Call(name, Function::named(self.names.text(name)), self.arguments(cursor)?)
                } else {
                    Node::Name(name)
                }
            }
        };
        self.node(node, cursor, start)
    }

    /// `(a, b)`.
    pub fn arguments(&mut self, cursor: &mut Cursor) -> Outcome<Box<[Expr]>> {
        cursor.expect("(")?;
        let mut arguments = Vec::new();
        while !cursor.eat(")") {
            if !arguments.is_empty() && !cursor.eat(",") {
                return Err(cursor.expected("`,` or `)`"));
            }
            arguments.push(self.expression(cursor)?);
        }
        Ok(arguments.into())
    }

    /// What follows `[`, which may take several lines.
    fn list(&mut self, cursor: &mut Cursor) -> Outcome<Node> {
        let bracket = cursor.since(cursor.since(0).end as usize - 1);
        let mut items = Vec::new();
        loop {
            while cursor.peek().is_none() {
                if !cursor.next_line() {
                    return Err(bracket.error("this list has no closing `]`"));
                }
            }
            if cursor.eat("]") {
                return Ok(Node::List(items.into()));
            } else if let [item] = items[..]
                && cursor.eat_keyword("for")
            {
                let (name, items) = self.loop_header(cursor)?;
                return cursor.expect("]").map(|()| Node::Table { item, name, items });
            }
            items.push(self.operand(cursor).map_err(|problem| problem.also_at(bracket, "in this list"))?);
        }
    }

    /// Runs `parse` one level further in.
    pub fn nested<T>(&mut self, at: crate::Span, parse: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth == limits::NESTING.0 {
            return Err(at.past(limits::NESTING));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }
}
