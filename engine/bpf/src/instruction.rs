//! The instruction set: codes, mnemonics and operands.

/// What an instruction does. The value is its first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opcode {
    Do = 10,
    Echo = 11,
    PtrTo = 12,
    PtrFrom = 13,
    BoolDie = 14,
    Wait = 15,
    Draw = 20,
    VDraw = 21,
    Mx = 25,
    My = 26,
    OutputDraw = 30,
    BPtrTo = 31,
    ZbPtrTo = 35,
    Cmx = 50,
    Cmy = 51,
    End = 255,
}

/// The operations of `Do`.
pub(crate) const SET: u8 = 10;
pub(crate) const ADD: u8 = 20;
pub(crate) const SUBTRACT: u8 = 30;
pub(crate) const MULTIPLY: u8 = 40;
pub(crate) const DIVIDE: u8 = 50;
/// The data types of `Do`.
pub(crate) const IMMEDIATE: u8 = 1;
pub(crate) const REGISTER: u8 = 2;
/// The jump modes of `bPtrTo`.
pub(crate) const FORWARD: u8 = 10;
pub(crate) const BACKWARD: u8 = 20;

impl Opcode {
    pub const ALL: [Self; 16] = {
        use Opcode::*;
        [Do, Echo, PtrTo, PtrFrom, BoolDie, Wait, Draw, VDraw, Mx, My, OutputDraw, BPtrTo, ZbPtrTo, Cmx, Cmy, End]
    };

    #[inline]
    pub fn from_byte(byte: u8) -> Option<Self> {
        static BY_BYTE: [Option<Opcode>; 256] = {
            let mut table = [None; 256];
            let mut index = 0;
            while index < Opcode::ALL.len() {
                table[Opcode::ALL[index] as usize] = Some(Opcode::ALL[index]);
                index += 1;
            }
            table
        };
        BY_BYTE[usize::from(byte)]
    }

    pub const fn mnemonic(self) -> &'static str {
        match self {
            Self::Do => "Do",
            Self::Echo => "Echo",
            Self::PtrTo => "PtrTo",
            Self::PtrFrom => "PtrFrom",
            Self::BoolDie => "BoolDie",
            Self::Wait => "Wait",
            Self::Draw => "Draw",
            Self::VDraw => "vDraw",
            Self::Mx => "mx",
            Self::My => "my",
            Self::OutputDraw => "OutputDraw",
            Self::BPtrTo => "bPtrTo",
            Self::ZbPtrTo => "zbPtrTo",
            Self::Cmx => "cmx",
            Self::Cmy => "cmy",
            Self::End => "End",
        }
    }

    /// How many bytes follow the code.
    #[inline]
    pub fn operands(self) -> usize {
        match self {
            Self::OutputDraw | Self::End => 0,
            Self::Echo | Self::PtrTo | Self::PtrFrom | Self::BoolDie => 1,
            Self::Mx | Self::My | Self::Cmx | Self::Cmy => 1,
            Self::Wait => 2,
            Self::BPtrTo | Self::ZbPtrTo => 3,
            Self::Do => 4,
            Self::Draw | Self::VDraw => 8,
        }
    }
}

/// An instruction as the machine's document writes it.
pub(crate) fn to_text(opcode: Opcode, operands: &[u8]) -> String {
    operands.iter().fold(opcode.mnemonic().to_owned(), |text, operand| format!("{text} {operand}"))
}

/// The whole instruction at the start of `code`, if there is one.
pub(crate) fn decode(code: &[u8]) -> Option<(Opcode, &[u8])> {
    let opcode = Opcode::from_byte(*code.first()?)?;
    Some((opcode, code.get(1..=opcode.operands())?))
}

/// The instructions, spelt as in the machine's document.
pub const MNEMONICS: [&str; Opcode::ALL.len()] = {
    let mut mnemonics = [""; Opcode::ALL.len()];
    let mut index = 0;
    while index < mnemonics.len() {
        mnemonics[index] = Opcode::ALL[index].mnemonic();
        index += 1;
    }
    mnemonics
};
