//! The instruction set.

use std::fmt;

/// The instructions' names, in the order of their opcodes. `log`, the last, has none in `.g1b`.
pub const MNEMONICS: [&str; 19] = [
    "mov", "movp", "add", "sub", "mul", "div", "mod", "less", "equal", "not", "jmp", "color", "point", "line", "rect",
    "putc", "getp", "setch", "log",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    Mov,
    Movp,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Less,
    Equal,
    Not,
    Jmp,
    Color,
    Point,
    Line,
    Rect,
    Putc,
    Getp,
    Setch,
    Log,
}

impl Opcode {
    pub fn from_number(number: usize) -> Option<Self> {
        use Opcode::*;
        [Mov, Movp, Add, Sub, Mul, Div, Mod, Less, Equal, Not, Jmp, Color, Point, Line, Rect, Putc, Getp, Setch, Log]
            .get(number)
            .copied()
    }

    pub fn from_mnemonic(word: &str) -> Option<Self> {
        MNEMONICS.iter().position(|mnemonic| mnemonic.eq_ignore_ascii_case(word)).and_then(Self::from_number)
    }

    pub fn mnemonic(self) -> &'static str {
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

    pub fn arity(self) -> usize {
        self.parameters().len()
    }

    /// Whether the first operand is the address at which a result is stored.
    pub fn stores(self) -> bool {
        use Opcode::*;
        matches!(self, Mov | Movp | Add | Sub | Mul | Div | Mod | Less | Equal | Not | Getp)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub opcode: Opcode,
    /// Those past the opcode's arity are a literal 0.
    pub slots: [Operand; 4],
}

impl Instruction {
    pub fn new(opcode: Opcode, operands: impl IntoIterator<Item = Operand>) -> Self {
        let mut slots = [Operand::Literal(0); 4];
        slots.iter_mut().zip(operands).for_each(|(slot, operand)| *slot = operand);
        Self { opcode, slots }
    }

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
