//! What expressions give.

use std::ops::Deref;
use std::rc::Rc;

/// What joins the parts of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "most are named after their signs")]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Truncates toward zero.
    Divide,
    /// Takes the divisor's sign.
    Modulo,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    /// `first..end`, without the end.
    Range,
    /// `list[index]`.
    Index,
    /// `condition ? yes : no`, the only one with three parts.
    Choose,
}

impl Operator {
    /// The result for two numbers, or the reason why there is none.
    #[inline]
    pub(crate) fn apply(self, a: i64, b: i64) -> Result<i64, &'static str> {
        Ok(match self {
            Self::Divide | Self::Modulo if b == 0 => return Err("division by zero"),
            Self::ShiftLeft | Self::ShiftRight if !(0..64).contains(&b) => {
                return Err("a shift must be by 0 to 63 bits");
            }
            Self::Range | Self::Index | Self::Choose => return Err("only a list has items"),
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.wrapping_div(b),
            Self::Modulo => match a.wrapping_rem(b) {
                rest if rest != 0 && (rest < 0) != (b < 0) => rest + b,
                rest => rest,
            },
            Self::ShiftLeft => a << b,
            Self::ShiftRight => a >> b,
            Self::BitAnd => a & b,
            Self::BitOr => a | b,
            Self::BitXor => a ^ b,
            Self::Less => (a < b).into(),
            Self::LessOrEqual => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::GreaterOrEqual => (a >= b).into(),
            Self::Equal => (a == b).into(),
            Self::NotEqual => (a != b).into(),
            Self::And => (a != 0 && b != 0).into(),
            Self::Or => (a != 0 || b != 0).into(),
        })
    }
}

/// An expression, worked out as far as it can be before the program runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// It depends on a name that has no value yet. A later pass knows better, or reports the name.
    Unknown,
    /// A number.
    Number(i64),
    /// `$n`: the contents of a cell that the source names by its number.
    Cell(i64),
    /// Something that the target keeps, by its own count: a cell that it chooses, or an expression of a
    /// [`Resolver`](crate::Resolver)'s.
    Variable(usize),
    /// A list, or the characters of a text.
    List(Parts),
    /// A range, or what can only be worked out when the program runs.
    Operation(Operator, Parts),
}

/// The items of a list or the operands of an operation. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts(Rc<Measured>);

#[derive(Debug)]
struct Measured {
    /// Whether it was written in quotes.
    is_text: bool,
    depth: usize,
    weight: usize,
    values: Vec<Value>,
}

/// A text equals the list of its characters' codes.
impl PartialEq for Measured {
    fn eq(&self, other: &Self) -> bool {
        self.weight == other.weight && self.values == other.values
    }
}

impl Eq for Measured {}

impl Deref for Parts {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0.values
    }
}

impl From<Vec<Value>> for Parts {
    fn from(values: Vec<Value>) -> Self {
        let depth = 1 + values.iter().map(Value::depth).max().unwrap_or(0);
        let weight = values.iter().map(Value::weight).fold(1, usize::saturating_add);
        Self(Rc::new(Measured { is_text: false, depth, weight, values }))
    }
}

impl Value {
    /// An operation on two values, left as it is.
    pub fn join(self, operator: Operator, other: Value) -> Self {
        Self::Operation(operator, vec![self, other].into())
    }

    /// The list of a text's characters, which remembers that it is a text.
    pub fn text(text: &str) -> Self {
        let values: Vec<Value> = text.chars().map(|character| Self::Number(character as i64)).collect();
        Self::List(Parts(Rc::new(Measured { is_text: true, depth: 1, weight: values.len() + 1, values })))
    }

    /// The text that it was made from, if it was.
    pub fn as_text(&self) -> Option<String> {
        let character = |item: &Value| if let Self::Number(code) = *item { char::from_u32(code as u32) } else { None };
        self.parts().filter(|parts| parts.is_text)?.values.iter().map(character).collect()
    }

    /// The items of a list or the operands of an operation. Other values have none.
    pub fn items(&self) -> &[Value] {
        self.parts().map_or(&[], |parts| &parts.values)
    }

    fn parts(&self) -> Option<&Measured> {
        match self {
            Self::List(parts) | Self::Operation(_, parts) => Some(&parts.0),
            _ => None,
        }
    }

    /// How deep lists and operations nest in it.
    pub(crate) fn depth(&self) -> usize {
        self.parts().map_or(0, |parts| parts.depth)
    }

    /// How many values a walk through it meets.
    pub fn weight(&self) -> usize {
        self.parts().map_or(1, |parts| parts.weight)
    }

    /// Visits the value, or for a list everything in it and in the lists inside.
    pub fn for_each_item(&self, visit: &mut impl FnMut(&Value)) {
        match self {
            Self::List(items) => items.iter().for_each(|item| item.for_each_item(visit)),
            single => visit(single),
        }
    }
}
