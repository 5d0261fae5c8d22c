//! Every point on which the machines' languages disagree.
//!
//! Save states go by a program's hash, so a source has to keep the meaning that its machine first gave it.

use crate::value::Operator;

/// How a machine reads the parts of the language that have more than one meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dialect {
    /// How wide numbers are.
    pub numbers: Numbers,
    /// What an operand may be without brackets round it.
    pub operands: Operands,
    /// What a macro's parameter stands for.
    pub macro_arguments: MacroArguments,
    /// Whether `#macro` and `#include` take effect where they are reached, and so may stand inside blocks.
    /// A macro is then unknown above its definition, and its mistakes count only if it is used.
    pub defines_in_order: bool,
    /// Whether a backslash in quotes begins an escape such as `\n`.
    pub has_escapes: bool,
    /// Whether a name is an address: `&name` is that too, `name[i]` lies `i` after it, and `$name[i]` reads there.
    pub names_are_addresses: bool,
    /// Whether a name may begin with a dot.
    pub has_leading_dots: bool,
    /// Whether ``[\]^` `` are letters in a file whose labels use them, as they are for g1asm.
    pub has_odd_letters: bool,
    /// Whether `#const f(x)` is a function only with `=` after it, and otherwise a constant whose value is `(x)`.
    pub functions_need_equals: bool,
    /// Whether the source may give a built-in name, such as `here` or `min`, a meaning of its own.
    pub own_names_hide_built_ins: bool,
    /// What stands before the name of a directive that a message suggests.
    pub suggested_directive_prefix: &'static str,
    /// How a message marks the use of the macro that it arose in.
    pub macro_use_label: &'static str,
}

impl Dialect {
    /// BPF's and ByteByteJump's, and that of any [`Target`](crate::Target) that names no other.
    pub const PLAIN: Self = Self {
        numbers: Numbers::Bits64,
        operands: Operands::Expressions,
        macro_arguments: MacroArguments::Values,
        defines_in_order: false,
        has_escapes: false,
        names_are_addresses: false,
        has_leading_dots: false,
        has_odd_letters: false,
        functions_need_equals: false,
        own_names_hide_built_ins: false,
        suggested_directive_prefix: "#",
        macro_use_label: "in this use of a macro",
    };

    /// g1's, in which everything that g1asm accepts keeps its meaning.
    pub const G1: Self = Self {
        numbers: Numbers::Bits32,
        operands: Operands::Terms,
        macro_arguments: MacroArguments::Expressions,
        defines_in_order: true,
        has_escapes: true,
        names_are_addresses: true,
        has_leading_dots: true,
        has_odd_letters: true,
        functions_need_equals: true,
        own_names_hide_built_ins: true,
        suggested_directive_prefix: "",
        macro_use_label: "the macro is used here",
    };
}

/// How wide numbers are. Arithmetic wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    /// A literal is a whole word, in which `_` may separate digits.
    Bits64,
    /// A literal includes its minus sign and ends with its last digit. Shifts are by at most 30 bits.
    Bits32,
}

impl Numbers {
    /// The number cut to this width.
    pub fn wrap(self, number: i64) -> i64 {
        match self {
            Self::Bits64 => number,
            Self::Bits32 => (number as i32).into(),
        }
    }

    /// The result of an operator on two numbers, or the reason why there is none.
    #[inline]
    pub fn apply(self, operator: Operator, a: i64, b: i64) -> Result<i64, &'static str> {
        let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight);
        if self == Self::Bits32 && is_shift && !(0..=30).contains(&b) {
            return Err("a shift is by 0 to 30 bits");
        }
        operator.apply(a, b).map(|result| self.wrap(result))
    }
}

/// What an operand may be without brackets round it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// Any expression: `a - 1` and `a-1` are one operand, and `a -1` is two.
    Expressions,
    /// A term with its signs: `a-1` is two operands. `if` is a name until the statement has all its operands.
    Terms,
}

/// What a macro's parameter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MacroArguments {
    /// The argument's value.
    Values,
    /// The argument itself, which the target's [`Resolver`](crate::Resolver) keeps.
    /// It is worked out again at each mention, and if it is a name the macro may define it.
    Expressions,
}
