//! Turns source text into instructions and data.

use std::ops::Range;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile, printable};

use crate::Dialect;
use crate::arithmetic::{Binary, Unary};
use crate::cpu::Context;
use crate::data::{Data, MAX_DATA_BITS};
use crate::token::{Token, TokenKind, digits, tokens};

/// The most instructions that a program may have.
pub const MAX_INSTRUCTIONS: usize = 1 << 20;

/// An instruction. Those that skip hold the place where they go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Literal(i32),
    Unary(Unary),
    Binary(Binary),
    Dup,
    Pop,
    Exchange,
    Rotate,
    Pick,
    Bury,
    Here,
    ToReturns,
    FromReturns,
    Load,
    Store,
    GetData,
    UserInput,
    If(u32),
    Else(u32),
    Times,
    Loop,
    /// `i` or `j`: the word this far below the top of the return stack.
    Counter(u32),
    Do,
    While,
    Jump,
    Define(u32),
    Return,
    Visit,
    /// `M`, or the end of the code.
    EndPass,
    WhereAmI,
    Terminate,
    Nothing,
}

/// A parsed program.
#[derive(Debug)]
pub struct Program {
    pub file: SourceFile,
    pub dialect: Dialect,
    /// Never empty: the end of the code is an instruction.
    pub code: Vec<Op>,
    /// Where each instruction is in the source.
    pub spans: Vec<Range<usize>>,
    pub data: Data,
    /// The place after the first `M`, if there is one.
    pub sound_section: Option<u32>,
}

impl Program {
    pub fn parse(file: &SourceFile) -> Result<Self, Diagnostics> {
        let text = file.text();
        let refuse = |what: String, span: Range<usize>| Diagnostic::error(what).at(file, span.start..span.start + 1);
        let (mut dialect, mut spans, mut data, mut digit_size) = (Dialect::default(), Vec::new(), Data::default(), 4);
        let mut code_end = None;
        for Token { kind, span } in tokens(text) {
            let word = &text[span.clone()];
            match kind {
                TokenKind::Comment => {}
                TokenKind::Directive => dialect = read_dialect(file, word)?.unwrap_or(dialect),
                TokenKind::DataMark => match "bqoh".find(word) {
                    Some(index) => digit_size = index as u32 + 1,
                    None => code_end = Some(span),
                },
                TokenKind::Data => {
                    if u64::from(data.len()) + word.len() as u64 * u64::from(digit_size) > MAX_DATA_BITS.into() {
                        let what = format!("the data segment is larger than {} MiB", MAX_DATA_BITS >> 23);
                        return Err(refuse(what, span).into());
                    }
                    digits(word).for_each(|digit| data.push(digit, digit_size));
                }
                _ if code_end.is_some() => {}
                _ if spans.len() == MAX_INSTRUCTIONS => {
                    return Err(
                        refuse(format!("the program has more than {MAX_INSTRUCTIONS} instructions"), span).into()
                    );
                }
                _ => spans.push(span),
            }
        }
        data.close_ring();
        let sound_section = spans.iter().position(|span| &text[span.clone()] == "M").map(|at| at as u32 + 1);
        let code = decode(text, &spans, dialect);
        let last = spans.last().map_or(0, |span| span.end);
        spans.push(code_end.unwrap_or(last..last));
        Ok(Self { file: file.clone(), dialect, code, spans, data, sound_section })
    }

    /// Where a context's passes begin.
    pub fn entry(&self, context: Context) -> u32 {
        match context {
            Context::Video => 0,
            Context::Audio => self.sound_section.unwrap_or(0),
        }
    }

    /// The instruction that a jump to any word reaches.
    #[inline]
    pub fn place(&self, word: i32) -> u32 {
        let (word, length) = (word as u32, self.code.len() as u32);
        if word < length { word } else { word % length }
    }
}

/// The dialect that a directive chooses, if it is about dialects.
fn read_dialect(file: &SourceFile, directive: &str) -> Result<Option<Dialect>, Diagnostic> {
    let mut words = directive.split_whitespace();
    if !words.next().is_some_and(|word| word.eq_ignore_ascii_case("\\#dialect")) {
        return Ok(None);
    }
    match words.next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "released" => Ok(Some(Dialect::Released)),
        "manual" => Ok(Some(Dialect::Manual)),
        name => Err(Diagnostic::error(format!("there is no dialect `{}`", printable(name)))
            .at(file, file.span_of(directive))
            .help("the dialects are `released` and `manual`")
            .suggest(name, ["released", "manual"])),
    }
}

/// Works from the last instruction to the first, so that each skip's mark is already known.
fn decode(text: &str, spans: &[Range<usize>], dialect: Dialect) -> Vec<Op> {
    let mut code = vec![Op::EndPass; spans.len() + 1];
    let (mut after_else_or_endif, mut after_endif, mut after_return) = (0, 0, 0);
    for (at, span) in spans.iter().enumerate().rev() {
        let next = at as u32 + 1;
        code[at] = match &text[span.clone()] {
            "?" => Op::If(after_else_or_endif),
            ":" => {
                after_else_or_endif = next;
                Op::Else(after_endif)
            }
            ";" => {
                (after_else_or_endif, after_endif) = (next, next);
                Op::Nothing
            }
            "{" => Op::Define(after_return),
            "}" => {
                after_return = next;
                Op::Return
            }
            word => plain_op(word, dialect),
        };
    }
    code
}

fn plain_op(word: &str, dialect: Dialect) -> Op {
    match word.as_bytes()[0] {
        b'0'..=b'9' | b'A'..=b'F' | b'.' => Op::Literal(number(word)),
        b'+' => Op::Binary(Binary::Add),
        b'-' => Op::Binary(Binary::Subtract),
        b'*' => Op::Binary(Binary::Multiply),
        b'/' => Op::Binary(Binary::Divide),
        b'%' => Op::Binary(Binary::Modulo),
        b'&' => Op::Binary(Binary::And),
        b'|' => Op::Binary(Binary::Or),
        b'^' => Op::Binary(Binary::Xor),
        b'r' => Op::Binary(Binary::RotateRight),
        b'l' => Op::Binary(Binary::Shift),
        b'a' if dialect == Dialect::Manual => Op::Binary(Binary::AngleYx),
        b'a' => Op::Binary(Binary::AngleXy),
        b'=' if dialect == Dialect::Manual => Op::Unary(Unary::IsZero),
        b'=' => Op::Unary(Unary::IsNotZero),
        b'~' => Op::Unary(Unary::Not),
        b'q' => Op::Unary(Unary::Sqrt),
        b's' => Op::Unary(Unary::Sin),
        b'<' => Op::Unary(Unary::KeepNegative),
        b'>' => Op::Unary(Unary::KeepPositive),
        b'd' => Op::Dup,
        b'p' => Op::Pop,
        b'x' => Op::Exchange,
        b'v' => Op::Rotate,
        b')' => Op::Pick,
        b'(' => Op::Bury,
        b'z' => Op::Here,
        b'P' => Op::ToReturns,
        b'R' => Op::FromReturns,
        b'@' => Op::Load,
        b'!' => Op::Store,
        b'G' => Op::GetData,
        b'U' => Op::UserInput,
        b'X' => Op::Times,
        b'L' => Op::Loop,
        b'i' => Op::Counter(1),
        b'j' => Op::Counter(3),
        b'[' => Op::Do,
        b']' => Op::While,
        b'J' => Op::Jump,
        b'V' => Op::Visit,
        b'M' => Op::EndPass,
        b'w' => Op::WhereAmI,
        b'T' => Op::Terminate,
        _ => Op::Nothing,
    }
}

/// Digits beyond four on either side of the point wrap round into the other half.
fn number(word: &str) -> i32 {
    let (integer, fraction) = word.split_once('.').unwrap_or((word, ""));
    let integer = digits(integer).fold(0u32, |value, digit| value.rotate_left(4) | digit << 16);
    let shifts = [12, 8, 4, 0, 28, 24, 20, 16].into_iter().cycle();
    digits(fraction).zip(shifts).fold(integer, |value, (digit, shift)| value | digit << shift) as i32
}
