//! The instruction set.

use std::fmt;

/// The instructions' names, in the order of their opcodes. `log`, the last, has none in `.g1b`.
pub const MNEMONICS: [&str; 19] = [
    "mov", "movp", "add", "sub", "mul", "div", "mod", "less", "equal", "not", "jmp", "color", "point", "line", "rect",
    "putc", "getp", "setch", "log",
];

/// What an instruction does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    /// Stores a value.
    Mov,
    /// Stores the value at an address.
    Movp,
    /// Stores a sum.
    Add,
    /// Stores a difference.
    Sub,
    /// Stores a product.
    Mul,
    /// Stores a quotient, truncated toward zero.
    Div,
    /// Stores a remainder with the divisor's sign.
    Mod,
    /// Stores whether one value is less than another.
    Less,
    /// Stores whether two values are equal.
    Equal,
    /// Stores whether a value is 0.
    Not,
    /// Jumps unless its condition is 0.
    Jmp,
    /// Sets the drawing colour.
    Color,
    /// Draws a pixel.
    Point,
    /// Draws a line.
    Line,
    /// Fills a rectangle.
    Rect,
    /// Prints a byte.
    Putc,
    /// Stores a pixel's colour.
    Getp,
    /// Sets a sound channel.
    Setch,
    /// Prints a number and a newline.
    Log,
}

impl Opcode {
    pub(crate) fn from_number(number: usize) -> Option<Self> {
        use Opcode::*;
        [Mov, Movp, Add, Sub, Mul, Div, Mod, Less, Equal, Not, Jmp, Color, Point, Line, Rect, Putc, Getp, Setch, Log]
            .get(number)
            .copied()
    }

    pub(crate) fn from_mnemonic(word: &str) -> Option<Self> {
        MNEMONICS.iter().position(|mnemonic| mnemonic.eq_ignore_ascii_case(word)).and_then(Self::from_number)
    }

    pub(crate) fn mnemonic(self) -> &'static str {
        MNEMONICS[self as usize]
    }

    /// What each operand is, as messages name it.
    pub fn parameters(self) -> &'static [&'static str] {
        use Opcode::*;
        match self {
            Mov | Not => &["DEST", "VALUE"],
            Movp => &["DEST", "ADDRESS"],
            Add | Sub | Mul | Div | Mod | Less | Equal => &["DEST", "A", "B"],
            Jmp => &["TARGET", "CONDITION"],
            Color => &["R", "G", "B"],
            Point => &["X", "Y"],
            Line => &["X1", "Y1", "X2", "Y2"],
            Rect => &["X", "Y", "WIDTH", "HEIGHT"],
            Putc | Log => &["VALUE"],
            Getp => &["DEST", "X", "Y"],
            Setch => &["CHANNEL", "WAVEFORM", "FREQUENCY", "VOLUME"],
        }
    }

    pub(crate) fn arity(self) -> usize {
        self.parameters().len()
    }

    /// Whether the first operand is the address at which a result is stored.
    pub fn stores(self) -> bool {
        use Opcode::*;
        matches!(self, Mov | Movp | Add | Sub | Mul | Div | Mod | Less | Equal | Not | Getp)
    }
}

/// An instruction's argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// This number itself.
    Literal(i32),
    /// The value in memory at this address.
    Cell(i32),
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Cell(address) => write!(f, "${address}"),
        }
    }
}

/// An opcode with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// What it does.
    pub(crate) opcode: Opcode,
    /// Those past the opcode's arity are a literal 0.
    pub(crate) slots: [Operand; 4],
}

impl Instruction {
    /// Takes as many operands as the opcode has; any that are missing are a literal 0.
    pub fn new(opcode: Opcode, operands: impl IntoIterator<Item = Operand>) -> Self {
        let mut slots = [Operand::Literal(0); 4];
        slots[..opcode.arity()].iter_mut().zip(operands).for_each(|(slot, operand)| *slot = operand);
        Self { opcode, slots }
    }

    /// As many as its opcode has.
    pub fn operands(&self) -> &[Operand] {
        &self.slots[..self.opcode.arity()]
    }

    /// Where a jump goes, if it says so outright. It may be past the end of the program.
    pub fn target(&self) -> Option<usize> {
        match (self.opcode, self.slots[0]) {
            (Opcode::Jmp, Operand::Literal(target)) => target.try_into().ok(),
            _ => None,
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.opcode.mnemonic())?;
        self.operands().iter().try_for_each(|operand| write!(f, " {operand}"))
    }
}

/// `div`, for a divisor other than 0.
pub(crate) fn divide(a: i32, b: i32) -> Option<i32> {
    (b != 0).then(|| a.wrapping_div(b))
}

/// `mod`, which takes the divisor's sign, for a divisor other than 0.
pub(crate) fn modulo(a: i32, b: i32) -> Option<i32> {
    let rest = (b != 0).then(|| a.wrapping_rem(b))?;
    Some(if rest != 0 && (rest < 0) != (b < 0) { rest + b } else { rest })
}
