//! The instruction set in words, for help screens and the editor.

use crate::Dialect;
use crate::token::TokenKind;
use crate::token::TokenKind::{Arithmetic, Comment, Control, DataMark, Media, Memory, Number, Stack};

/// What a character of the code means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The character. `0` stands for every number.
    pub symbol: char,
    /// Its customary name.
    pub name: &'static str,
    /// The stack before and after, top last, such as `a b -- a+b`.
    pub effect: &'static str,
    /// What it does, in a sentence.
    pub meaning: &'static str,
    /// Its group.
    pub kind: TokenKind,
    only_in: Option<Dialect>,
}

/// Every instruction of a dialect, group by group.
pub fn instructions(dialect: Dialect) -> impl Iterator<Item = &'static Instruction> {
    TABLE.iter().filter(move |row| row.only_in.is_none_or(|only| only == dialect))
}

/// The instruction that a character of the code belongs to, if any.
pub fn instruction(symbol: char, dialect: Dialect) -> Option<&'static Instruction> {
    let symbol = if matches!(symbol, '0'..='9' | 'A'..='F' | '.') { '0' } else { symbol };
    instructions(dialect).find(|row| row.symbol == symbol)
}

type Text = &'static str;

const fn row(kind: TokenKind, symbol: char, name: Text, effect: Text, meaning: Text) -> Instruction {
    Instruction { symbol, name, effect, meaning, kind, only_in: None }
}

const fn only(dialect: Dialect, row: Instruction) -> Instruction {
    Instruction { only_in: Some(dialect), ..row }
}

#[rustfmt::skip]
static TABLE: &[Instruction] = &[
    row(Number, '0', "number", "-- n", "Pushes a hexadecimal number such as 1F.8; a blank or comma ends it."),
    row(Arithmetic, '+', "add", "a b -- a+b", "Adds."),
    row(Arithmetic, '-', "sub", "a b -- a-b", "Subtracts the top from the second."),
    row(Arithmetic, '*', "mul", "a b -- a*b", "Multiplies."),
    row(Arithmetic, '/', "div", "a b -- a/b", "Divides; by zero it gives 0."),
    row(Arithmetic, '%', "mod", "a b -- a%b", "The remainder, with the sign of a; by zero it gives 0."),
    row(Arithmetic, 'q', "sqrt", "a -- root", "The square root; 0 for a negative number."),
    row(Arithmetic, '&', "and", "a b -- a&b", "Bitwise and."),
    row(Arithmetic, '|', "or", "a b -- a|b", "Bitwise or."),
    row(Arithmetic, '^', "xor", "a b -- a^b", "Bitwise exclusive or."),
    row(Arithmetic, 'r', "right", "a n -- b", "Rotates right by n bits."),
    row(Arithmetic, 'l', "left", "a n -- b", "Shifts left by n bits; n from 20 to 3F shifts right by n-20."),
    row(Arithmetic, '~', "neg", "a -- ~a", "Inverts every bit."),
    row(Arithmetic, 's', "sin", "a -- sine", "The sine of a turns."),
    only(Dialect::Released, row(Arithmetic, 'a', "atan", "x y -- angle",
        "The angle of a point, in turns. `\\#dialect manual` takes y x instead.")),
    only(Dialect::Manual, row(Arithmetic, 'a', "atan", "y x -- angle",
        "The angle of a point, in turns. Without `\\#dialect manual` it takes x y.")),
    row(Arithmetic, '<', "isneg", "a -- b", "Keeps a negative number; others become 0."),
    row(Arithmetic, '>', "ispos", "a -- b", "Keeps a positive number; others become 0."),
    only(Dialect::Released, row(Arithmetic, '=', "isnonzero", "a -- flag",
        "1 unless a is 0. `\\#dialect manual` gives the opposite.")),
    only(Dialect::Manual, row(Arithmetic, '=', "iszero", "a -- flag",
        "1 if a is 0. Without `\\#dialect manual` it gives the opposite.")),
    row(Stack, 'd', "dup", "a -- a a", "Copies the top."),
    row(Stack, 'p', "pop", "a --", "Drops the top."),
    row(Stack, 'x', "exchange", "a b -- b a", "Swaps the top two."),
    row(Stack, 'v', "trirot", "a b c -- b c a", "Brings the third to the top."),
    row(Stack, ')', "pick", "i -- a", "Copies the word i places down; 0 is the one under i."),
    row(Stack, '(', "bury", "a i --", "Stores a into the word i places down; 0 is the one under a."),
    row(Stack, 'z', "here", "-- address", "Pushes the address of the cell that it fills."),
    row(Stack, 'P', "pushtors", "a --", "Moves the top to the return stack."),
    row(Stack, 'R', "retaddr", "-- a", "Moves the top of the return stack to the stack."),
    row(Memory, '@', "load", "address -- a", "Reads memory."),
    row(Memory, '!', "store", "a address --", "Writes memory."),
    row(Memory, 'G', "getdata", "n -- a", "Reads the next n bits of the data segment as an integer."),
    row(Memory, 'U', "userin", "-- MMKK.YYXX", "Pushes the buttons, the next typed character and the pointer."),
    row(Control, '?', "if", "flag --", "On 0, goes on after the next : or ;."),
    row(Control, ':', "else", "--", "Goes on after the next ;."),
    row(Control, ';', "endif", "--", "Marks where ? and : go on."),
    row(Control, 'X', "times", "n --", "Starts a loop of n rounds, which L closes."),
    row(Control, 'L', "loop", "--", "Counts down, and repeats from X until the count is 0."),
    row(Control, 'i', "index", "-- n", "The count of the innermost X loop, which runs down to 1."),
    row(Control, 'j', "outdex", "-- n", "The count of the X loop around that one."),
    row(Control, '[', "do", "--", "Starts a loop, which ] closes."),
    row(Control, ']', "while", "flag --", "Repeats from [ unless the flag is 0."),
    row(Control, 'J', "jump", "place --", "Jumps to an instruction by number; .0001 is the second."),
    row(Control, '{', "defsub", "address --", "Notes a subroutine in a memory cell and goes on after the next }."),
    row(Control, '}', "return", "--", "Returns from a subroutine."),
    row(Control, 'V', "visit", "address --", "Calls the subroutine noted in a memory cell."),
    row(Media, 'M', "mediaswitch", "--", "Ends the picture's code; the sound's code follows."),
    row(Media, 'w', "whereami", "-- t y x", "Pushes the loop variables again: only t in T mode and for sound."),
    row(Media, 'T', "terminate", "--", "Ends the program."),
    row(DataMark, '$', "startdata", "--", "Starts the data segment, where b q o h set digits of 1 2 3 4 bits."),
    row(Comment, '\\', "comment", "--", "The rest of the line is a comment."),
];
