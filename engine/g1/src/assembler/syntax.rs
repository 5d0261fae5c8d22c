//! The statements that have a syntax of their own, and their readers.

use cartwheel_assembler::{Expr, Name, Outcome, OwnStatement, Parser, Span};

use super::data::{Entry, read_inline_entry};
use super::storage::DATA_WORDS;
use crate::instruction::Opcode;

/// The words beside [`MNEMONICS`](crate::MNEMONICS) that give statements their shape.
pub const KEYWORDS: [&str; 13] =
    ["if", "elif", "else", "end", "while", "for", "in", "step", "break", "continue", "goto", "proc", "return"];

/// Words that can follow `#`. The others are among [`cartwheel_assembler::SHARED_DIRECTIVES`].
pub const DIRECTIVES: [&str; 12] =
    ["width", "height", "memory", "tickrate", "const", "enum", "var", "array", "words", "include", "macro", "end"];

pub(super) const STATEMENTS: [OwnStatement; 16] = [
    own("#memory", read_setting::<0>),
    own("#width", read_setting::<1>),
    own("#height", read_setting::<2>),
    own("#tickrate", read_setting::<3>),
    own("#var", |parser, at| read_each(parser, at, read_variable)),
    own("#array", |parser, at| read_each(parser, at, read_array)),
    own("#words", read_table),
    own("@", read_inline_entry),
    own("if", |parser, at| read_opener(parser, at, |parser| read_condition(parser).map(Opener::If))),
    own("while", |parser, at| read_opener(parser, at, |parser| read_condition(parser).map(Opener::While))),
    own("for", |parser, at| read_opener(parser, at, read_counting)),
    own("proc", |parser, at| read_opener(parser, at, read_header)),
    own("elif", read_elif),
    own("else", read_else),
    own("end", |parser, at| end_line(parser, at, Statement::End)),
    own("return", read_return),
];

const fn own(word: &'static str, read: fn(&mut Parser, Span) -> Outcome) -> OwnStatement {
    OwnStatement { word, read }
}

/// A name as it is written, and where.
pub(super) type Word = (Name, Span);

pub(super) enum Statement {
    /// One of [`SETTINGS`](crate::program::SETTINGS), by its position.
    Setting(usize, Expr),
    /// With its first value.
    Variable(Word, Option<Expr>),
    /// With its length.
    Array(Word, Expr),
    Table(Address, Vec<Item>),
    Entry(Entry),
    Open(Opener),
    /// `elif`, or without a condition `else`.
    Branch(Option<Expr>),
    End,
    Return(Option<Expr>),
}

/// Where data goes.
#[derive(Clone, Copy)]
pub(super) enum Address {
    Named(Word),
    Fixed(Expr),
}

/// A piece of a `#words` table.
pub(super) enum Item {
    /// Plain numbers, which large tables are made of, need no room in the tree.
    Numbers(Vec<i32>),
    Value(Expr),
    RowEnd,
}

/// The first line of a block.
pub(super) enum Opener {
    If(Expr),
    While(Expr),
    For(Counting),
    Procedure(Header),
    Unreadable,
}

/// `for COUNTER in FROM..TO step STEP`.
pub(super) struct Counting {
    pub counter: Word,
    pub from: Expr,
    pub to: Expr,
    pub step: Option<Expr>,
    /// Whether the step is written with a minus.
    pub counts_down: bool,
}

/// `proc NAME(PARAMETERS)`.
pub(super) struct Header {
    pub name: Word,
    pub parameters: Vec<Word>,
}

fn end_line(parser: &mut Parser, at: Span, statement: Statement) -> Outcome {
    parser.add(at, statement);
    parser.cursor.expect_end()
}

/// As in g1asm, more may follow a setting on its line.
fn read_setting<const SETTING: usize>(parser: &mut Parser, at: Span) -> Outcome {
    let value = parser.expression()?;
    parser.add(at, Statement::Setting(SETTING, value));
    Ok(())
}

fn read_each(parser: &mut Parser, at: Span, read: fn(&mut Parser) -> Outcome<Statement>) -> Outcome {
    loop {
        let statement = read(parser)?;
        parser.add(at, statement);
        parser.cursor.eat(",");
        if parser.cursor.peek().is_none() {
            return Ok(());
        }
    }
}

fn read_variable(parser: &mut Parser) -> Outcome<Statement> {
    let name = parser.name("a name")?;
    let value = parser.cursor.eat("=").then(|| parser.expression()).transpose()?;
    Ok(Statement::Variable(name, value))
}

fn read_array(parser: &mut Parser) -> Outcome<Statement> {
    Ok(Statement::Array(parser.name("a name")?, parser.expression()?))
}

/// What follows `@`: a name to define, or an address.
pub(super) fn read_address(parser: &mut Parser) -> Outcome<Address> {
    if parser.cursor.sees_name() {
        parser.name("a name").map(Address::Named)
    } else {
        parser.operand().map(Address::Fixed)
    }
}

/// `#words NAME VALUES` or `#words @ADDRESS VALUES`. In braces the values may take several lines.
fn read_table(parser: &mut Parser, directive: Span) -> Outcome {
    let start = parser.cursor.start();
    let address = if parser.cursor.eat("@") { read_address(parser)? } else { Address::Named(parser.name("a name")?) };
    let at = parser.cursor.since(start);

    let has_braces = parser.cursor.eat("{");
    let mut items = Vec::new();
    loop {
        if let Err(problem) = read_row(parser, &mut items) {
            parser.complain(problem);
            let rest = parser.cursor.rest_of_line();
            parser.cursor.take(rest.find('}').unwrap_or(rest.len()));
        }
        if !matches!(items.last(), Some(Item::RowEnd)) {
            items.push(Item::RowEnd);
        }
        if !has_braces || parser.cursor.eat("}") {
            return end_line(parser, at, Statement::Table(address, items));
        } else if !parser.cursor.continue_on_next_line() {
            return Err(directive.error("this table has no closing `}`"));
        }
    }
}

fn read_row(parser: &mut Parser, items: &mut Vec<Item>) -> Outcome {
    let (start, mut numbers) = (parser.cursor.start(), Vec::new());
    while let Some(next) = parser.cursor.peek().filter(|&next| next != b'}') {
        if next == b'"' {
            numbers.extend(parser.text()?.chars().map(|character| character as i32));
        } else if let Some(number) = read_plain_number(parser) {
            numbers.push(number?);
        } else {
            items.extend((!numbers.is_empty()).then(|| Item::Numbers(std::mem::take(&mut numbers))));
            items.push(Item::Value(parser.operand()?));
        }
        parser.cursor.since(start).check(numbers.len(), DATA_WORDS)?;
        parser.cursor.eat(",");
    }
    items.extend((!numbers.is_empty()).then_some(Item::Numbers(numbers)));
    Ok(())
}

/// Reads a number, unless what follows it might be an operator.
fn read_plain_number(parser: &mut Parser) -> Option<Outcome<i32>> {
    let mut after = parser.cursor;
    let number = after.number_of_32_bits()?;
    let is_plain =
        matches!(after.peek(), None | Some(b'0'..=b'9' | b',' | b'}')) || { after }.number_of_32_bits().is_some();
    is_plain.then(|| {
        parser.cursor = after;
        number
    })
}

/// A block is opened even after a mistake, so that its `end` is not a second one.
fn read_opener(parser: &mut Parser, at: Span, read: fn(&mut Parser) -> Outcome<Opener>) -> Outcome {
    let opener = read(parser).inspect_err(|_| parser.add(at, Statement::Open(Opener::Unreadable)))?;
    end_line(parser, at, Statement::Open(opener))
}

fn read_condition(parser: &mut Parser) -> Outcome<Expr> {
    let condition = parser.expression()?;
    if parser.cursor.sees("=") {
        return Err(parser.cursor.expected("the end of the line").help("compare with `==`"));
    }
    Ok(condition)
}

fn read_elif(parser: &mut Parser, at: Span) -> Outcome {
    let condition = read_condition(parser)?;
    end_line(parser, at, Statement::Branch(Some(condition)))
}

fn read_else(parser: &mut Parser, at: Span) -> Outcome {
    if parser.cursor.eat_keyword("if") { read_elif(parser, at) } else { end_line(parser, at, Statement::Branch(None)) }
}

fn read_counting(parser: &mut Parser) -> Outcome<Opener> {
    let counter = parser.name("the name of a variable")?;
    if !parser.cursor.eat_keyword("in") {
        return Err(parser.cursor.expected("`in`").help("write `for i in 0..10`"));
    }
    let (from, to) = parser.range()?;

    let has_step = parser.cursor.eat_keyword("step");
    let counts_down = has_step && parser.cursor.sees("-");
    let step = has_step.then(|| parser.expression()).transpose()?;
    Ok(Opener::For(Counting { counter, from, to, step, counts_down }))
}

fn read_header(parser: &mut Parser) -> Outcome<Opener> {
    let (word, at) = { parser.cursor }.name("the name of the procedure")?;
    if Opcode::from_mnemonic(word).is_some() || KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word)) {
        return Err(at.error(format!("`{word}` is an instruction or a keyword")).help("choose another name"));
    }
    let mut header = Header { name: parser.name("a name")?, parameters: Vec::new() };

    // The procedure is defined even after a mistake here, so that its calls are not reported too.
    if let Err(problem) = read_parameters(parser, &mut header.parameters) {
        parser.complain(problem);
        parser.cursor.take(parser.cursor.rest_of_line().len());
    }
    Ok(Opener::Procedure(header))
}

fn read_parameters(parser: &mut Parser, parameters: &mut Vec<Word>) -> Outcome {
    parser.cursor.expect("(")?;
    while !parser.cursor.eat(")") {
        if !parameters.is_empty() && !parser.cursor.eat(",") {
            return Err(parser.cursor.expected("`,` or `)`"));
        }
        parameters.push(parser.name("a name")?);
    }
    Ok(())
}

fn read_return(parser: &mut Parser, at: Span) -> Outcome {
    let has_value = parser.cursor.peek().is_some() && !parser.cursor.sees_keyword("if");
    let value = has_value.then(|| parser.expression()).transpose()?;
    parser.add_with_guard(at, Statement::Return(value))
}
