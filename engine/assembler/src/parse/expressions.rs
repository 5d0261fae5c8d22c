//! Parsing expressions.

use super::Parser;
use crate::cursor::Cursor;
use crate::dialect::{Numbers, Operands};
use crate::functions::Function;
use crate::limits::Limit;
use crate::problem::Outcome;
use crate::tree::{Expr, Node, Sign};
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

/// Operators that bind at least this tightly can stand before `=`.
const LOOSEST_ARITHMETIC: u8 = 4;

/// Whether more expressions may follow one, with only blanks between them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Alone,
    InRow,
}

#[inline]
fn next_operator(cursor: &Cursor) -> Option<(&'static str, Operator, u8)> {
    cursor.peek().filter(|&next| next.is_ascii_punctuation() && next != b'$')?;
    OPERATORS.iter().find(|(sign, ..)| cursor.sees(sign)).copied()
}

/// Reads `=`, or `+=` and the like with its operator.
#[inline]
pub(super) fn assignment_sign(cursor: &mut Cursor) -> Option<Option<Operator>> {
    let Some((sign, operator, strength)) = next_operator(cursor) else { return cursor.eat("=").then_some(None) };
    let mut after = *cursor;
    if strength < LOOSEST_ARITHMETIC || !after.eat(sign) || !after.eat("=") {
        return None;
    }
    *cursor = after;
    Some(Some(operator))
}

impl Parser<'_> {
    /// Reads an expression with nothing after it that could be another.
    pub fn expression(&mut self) -> Outcome<Expr> {
        self.choice(Company::Alone)
    }

    /// Reads `FIRST..END`, and gives the two.
    pub fn range(&mut self) -> Outcome<(Expr, Expr)> {
        const TIGHTER_THAN_RANGE: u8 = 1;
        let first = self.binary(TIGHTER_THAN_RANGE, Company::Alone)?;
        self.cursor.expect("..")?;
        Ok((first, self.expression()?))
    }

    /// Reads one of a row of [operands](Operands), and any comma after it.
    pub fn operand(&mut self) -> Outcome<Expr> {
        if self.reading.grammar.dialect.operands == Operands::Expressions {
            return self.item();
        }
        let operand = self.unary()?;
        let is_operator = match self.cursor.rest_bytes() {
            [b'+' | b'*' | b'/' | b'%' | b'<' | b'>' | b'|' | b'^', ..] => true,
            rest => matches!(rest, [b'-' | b'&', b' ', ..] | [b'&', b'&', ..] | [b'=' | b'!', b'=', ..]),
        };
        if is_operator {
            return Err(self.cursor.expected("an operand").help("put arithmetic in parentheses, as in ($x + 1)"));
        }
        self.cursor.eat(",");
        Ok(operand)
    }

    /// An expression in a row of them, where `a -1` is two and `a - 1` and `a-1` are one.
    pub(super) fn item(&mut self) -> Outcome<Expr> {
        let item = self.choice(Company::InRow)?;
        self.cursor.eat(",");
        Ok(item)
    }

    /// `(a, b)`.
    pub(super) fn arguments(&mut self) -> Outcome<Box<[Expr]>> {
        self.cursor.expect("(")?;
        let mut arguments = Vec::new();
        while !self.cursor.eat(")") {
            if !arguments.is_empty() && !self.cursor.eat(",") {
                return Err(self.cursor.expected("`,` or `)`"));
            }
            arguments.push(self.nested(Self::expression)?);
        }
        Ok(arguments.into())
    }

    /// Adds a part of an expression that began at `start`.
    #[inline]
    pub(super) fn node(&mut self, node: Node, start: usize) -> Outcome<Expr> {
        let at = self.cursor.since(start);
        self.count_term(at)?;
        let nodes = &mut self.reading.tree.nodes;
        nodes.push((node, at));
        Ok(Expr(nodes.len() as u32 - 1))
    }

    /// Runs `parse` one level further in.
    #[inline]
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let limit = Limit(self.reading.grammar.limits.nesting, "nested brackets and signs");
        self.cursor.since(self.cursor.start()).check(self.reading.depths.brackets + 1, limit)?;
        self.reading.depths.brackets += 1;
        let parsed = parse(self);
        self.reading.depths.brackets -= 1;
        parsed
    }

    fn choice(&mut self, company: Company) -> Outcome<Expr> {
        let start = self.cursor.start();
        let condition = self.binary(0, company)?;
        if !self.cursor.eat("?") {
            return Ok(condition);
        }
        let yes = self.nested(Self::expression)?;
        self.cursor.expect(":")?;
        let no = self.nested(|parser| parser.choice(company))?;
        self.node(Node::Choice([condition, yes, no]), start)
    }

    /// Operators that bind at least as tightly as `weakest`.
    fn binary(&mut self, weakest: u8, company: Company) -> Outcome<Expr> {
        let start = self.cursor.start();
        let mut left = self.unary()?;
        while let Some((sign, operator, strength)) = next_operator(&self.cursor) {
            let is_next_operand = company == Company::InRow && self.sees_minus_of_operand();
            if strength < weakest || is_next_operand || assignment_sign(&mut { self.cursor }).is_some() {
                break;
            }
            self.cursor.eat(sign);
            let right = self.binary(strength + 1, company)?;
            left = self.node(Node::Binary(operator, left, right), start)?;
        }
        Ok(left)
    }

    /// Whether a `-` comes next that has a blank before it and none after.
    fn sees_minus_of_operand(&self) -> bool {
        self.cursor.sees("-") && !self.cursor.touches("-") && !self.cursor.rest()[1..].starts_with([' ', '\t'])
    }

    fn unary(&mut self) -> Outcome<Expr> {
        let (start, dialect) = (self.cursor.start(), &self.reading.grammar.dialect);
        if dialect.numbers == Numbers::Bits32
            && let Some(number) = self.cursor.number_of_32_bits()
        {
            return self.node(Node::Number(number?.into()), start);
        }
        let sign = match self.cursor.peek() {
            Some(b'-') => Some(Sign::Minus),
            Some(b'!') => Some(Sign::Not),
            Some(b'~') => Some(Sign::Complement),
            Some(b'&') if dialect.names_are_addresses => Some(Sign::Address),
            Some(b'$') if dialect.names_are_addresses => None,
            _ => return self.indexed(),
        };
        self.cursor.take(1);
        let inner = self.nested(Self::unary)?;
        self.node(sign.map_or(Node::Cell(inner), |sign| Node::Unary(sign, inner)), start)
    }

    fn indexed(&mut self) -> Outcome<Expr> {
        let start = self.cursor.start();
        let mut term = self.term()?;
        while self.cursor.touches("[") {
            self.cursor.eat("[");
            let index = self.nested(Self::expression)?;
            self.cursor.expect("]")?;
            term = self.node(Node::Binary(Operator::Index, term, index), start)?;
        }
        Ok(term)
    }

    fn term(&mut self) -> Outcome<Expr> {
        let start = self.cursor.start();
        let node = match self.cursor.peek() {
            Some(b'0'..=b'9') => Node::Number(self.cursor.number_of_64_bits()?),
            Some(b'"') => Node::Text(self.text()?.into()),
            Some(b'\'') => match self.text()?.parse::<char>() {
                Ok(character) => Node::Number(character as i64),
                Err(_) => return Err(self.cursor.since(start).error("single quotes hold one character")),
            },
            Some(b'(') => return self.bracketed(),
            Some(b'[') if !self.cursor.sees_name() => self.nested(Self::list)?,
            _ if self.cursor.eat("$") => Node::Cell(self.nested(Self::term)?),
            _ => self.name_or_call()?,
        };
        self.node(node, start)
    }

    fn bracketed(&mut self) -> Outcome<Expr> {
        self.cursor.eat("(");
        let inner = self.nested(Self::expression)?;
        self.reading.tree.bracketed.push(inner.0);
        self.cursor.expect(")").map(|()| inner)
    }

    fn name_or_call(&mut self) -> Outcome<Node> {
        let (name, _) = self.name("a number or a name")?;
        if !self.cursor.touches("(") {
            return Ok(Node::Name(name));
        }
        if let Some(function) = Function::named(self.reading.names.text(name)) {
            self.reading.tree.built_ins.insert(name, function);
        }
        Ok(Node::Call(name, self.arguments()?))
    }

    /// A list or a table, which may take several lines.
    fn list(&mut self) -> Outcome<Node> {
        let start = self.cursor.start();
        self.cursor.eat("[");
        let bracket = self.cursor.since(start);

        let mut items = Vec::new();
        loop {
            while self.cursor.peek().is_none() {
                if !self.cursor.continue_on_next_line() {
                    return Err(bracket.error("this list has no closing `]`"));
                }
            }
            if self.cursor.eat("]") {
                return Ok(Node::List(items.into()));
            } else if let [item] = items[..]
                && self.cursor.eat_keyword("for")
            {
                let (name, items) = self.loop_header()?;
                return self.cursor.expect("]").map(|()| Node::Table { item, name, items });
            }
            items.push(self.item().map_err(|problem| problem.also_at(bracket, "in this list"))?);
        }
    }
}
