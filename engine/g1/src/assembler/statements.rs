//! Reading lines: labels, instructions and the statements that take one line.

use super::Assembler;
use super::cursor::Cursor;
use super::expressions::OPERATORS;
use super::lower::Value;
use super::report::{Parsed, Problem, Span};
use super::tree::{Expr, Kind, Operator};
use crate::instruction::{MNEMONICS, Opcode};
use crate::limits;

/// The words beside [`MNEMONICS`] that give statements their shape.
pub const KEYWORDS: [&str; 13] =
    ["if", "elif", "else", "end", "while", "for", "in", "step", "break", "continue", "goto", "proc", "return"];

/// What can have `if CONDITION` after it.
enum Statement {
    Instruction(Opcode, Vec<Expr>),
    Assign { address: Expr, operator: Option<Operator>, value: Expr },
    Call(Expr),
    Goto(Expr),
    Return(Option<Expr>),
    Macro(usize, Vec<Expr>),
}

impl Assembler<'_> {
    pub(super) fn complain(&mut self, problem: Problem) {
        self.report.push_from_macro(problem, self.expansions.used_at());
    }

    pub(super) fn read_lines(&mut self, mut cursor: Cursor) {
        while !self.report.is_halted {
            if let Err(problem) = self.line(&mut cursor) {
                self.complain(problem);
            }
            if !cursor.next_line() {
                break;
            }
        }
    }

    /// As in g1a, more may follow a label, a setting or a data entry on its line.
    fn line(&mut self, cursor: &mut Cursor) -> Parsed {
        while let Some(first) = cursor.peek() {
            let start = cursor.start();
            if first == '#' {
                self.directive(cursor)?;
            } else if first == '@' {
                self.inline_entry(cursor)?;
            } else if let Some((word, at)) = cursor.label() {
                self.define_label(word, at)?;
            } else {
                let written = self.report.line(cursor.since(start));
                let used = self.expansions.used_at().map_or(written, |at| self.report.line(at));
                self.code.begin_statement(used, written);
                self.statement(cursor)?;
                cursor.expect_end()?;
            }
            if self.code.instructions.len() > limits::INSTRUCTIONS && !self.report.is_halted {
                return Err(self.report.halt(cursor.since(start), limits::INSTRUCTIONS, "instructions"));
            }
        }
        Ok(())
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Parsed {
        let start = cursor.start();
        let statement = if is_assignment(*cursor) {
            self.assignment(cursor)?
        } else if self.block_statement(cursor)? {
            return Ok(());
        } else {
            self.command(cursor)?
        };
        let at = cursor.since(start);
        if !cursor.eat_keyword("if") {
            return self.perform(statement, at);
        }
        let condition = self.expression(cursor)?;
        if let Statement::Goto(target) = statement {
            let target = self.value(target);
            self.jump_if(condition, true, target);
            return Ok(());
        }
        let skip = self.new_mark();
        self.jump_if(condition, false, Value::Literal(skip));
        let outcome = self.perform(statement, at);
        self.place_mark(skip);
        outcome
    }

    fn assignment(&mut self, cursor: &mut Cursor) -> Parsed<Statement> {
        if cursor.sees("$") {
            let help = "write `x = 1` to set x, or `($x) = 1` to store at the address that x holds";
            return Err(cursor.expected("an instruction or a name to assign to").help(help));
        }
        let address = self.indexed(cursor, 0)?;
        let operator = assignment_sign(cursor).ok_or_else(|| cursor.expected("`=`"))?;
        Ok(Statement::Assign { address: self.tree.mean_address(address), operator, value: self.expression(cursor)? })
    }

    fn command(&mut self, cursor: &mut Cursor) -> Parsed<Statement> {
        let mut before = *cursor;
        let (word, at) = cursor.expect_word("an instruction or a label")?;
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        Ok(if let Some(opcode) = Opcode::from_mnemonic(word) {
            let operands = self.operands(cursor, (word, at), opcode.parameters())?;
            Statement::Instruction(opcode, operands)
        } else if is("goto") {
            Statement::Goto(self.operand(cursor)?)
        } else if is("break") || is("continue") {
            let marks = self.loop_marks().ok_or_else(|| at.error(format!("`{word}` is outside every loop")))?;
            Statement::Goto(if is("break") { marks.exit } else { marks.again })
        } else if is("return") {
            let has_value = cursor.peek().is_some() && !cursor.sees_keyword("if");
            Statement::Return(has_value.then(|| self.expression(cursor)).transpose()?)
        } else if let Some((index, parameters)) = self.expansions.find(word) {
            Statement::Macro(index, self.operands(cursor, (word, at), &parameters)?)
        } else if cursor.touches("(") {
            let call = self.indexed(&mut before, 0)?;
            *cursor = before;
            Statement::Call(call)
        } else {
            let mut problem = at.error(format!("there is no instruction `{word}`"));
            if self.procedures.exists(word) {
                return Err(problem.help(format!("to call the procedure, write `{word}(...)`")));
            } else if cursor.peek().is_none() {
                problem = problem.help("a label ends with a colon");
            }
            let known = MNEMONICS.into_iter().chain(KEYWORDS).chain(self.expansions.names());
            return Err(self.report.suggest(problem, word, known));
        })
    }

    fn operands(&mut self, cursor: &mut Cursor, name: (&str, Span), wanted: &[impl AsRef<str>]) -> Parsed<Vec<Expr>> {
        let mut operands = Vec::with_capacity(wanted.len());
        while cursor.peek().is_some() && !(operands.len() >= wanted.len() && cursor.sees_keyword("if")) {
            let start = cursor.start();
            operands.push(self.operand(cursor)?);
            if let Some(digits) = cursor.text_since(start).strip_prefix("$0")
                && !digits.is_empty()
                && digits.len() < limits::NAME_LENGTH
                && digits.bytes().all(|byte| byte.is_ascii_digit())
            {
                self.code.padded.insert((self.code.instructions.len(), operands.len() - 1), digits.len() + 1);
            }
            cursor.eat(",");
        }
        if operands.len() == wanted.len() {
            return Ok(operands);
        }
        let (word, at) = name;
        let form: String = wanted.iter().flat_map(|parameter| [" ", parameter.as_ref()]).collect();
        let message = format!("`{word}` takes {}, but has {}", counted(wanted.len(), "operand"), operands.len());
        Err(cursor.since(at.start as usize).error(message).help(format!("write `{word}{form}`")))
    }

    fn perform(&mut self, statement: Statement, at: Span) -> Parsed {
        match statement {
            Statement::Instruction(opcode, operands) => {
                let addresses = usize::from(opcode.stores()) + usize::from(opcode == Opcode::Movp);
                for &operand in &operands[..addresses] {
                    self.tree.mean_address(operand);
                }
                if let (Opcode::Jmp, &[target, condition]) = (opcode, &operands[..])
                    && matches!(self.tree[condition].kind, Kind::Binary(..) | Kind::Not(_))
                    && self.tree[target].is_constant
                {
                    self.jump_if(condition, true, Value::Literal(target));
                } else {
                    let values = self.values(&operands);
                    self.emit(opcode, &values);
                }
            }
            Statement::Assign { address, operator, value } => self.assign(address, operator, value, at),
            Statement::Call(call) => self.call_for_effect(call),
            Statement::Goto(target) => {
                let target = self.value(target);
                self.jump(target);
            }
            Statement::Return(value) => self.leave(value, at)?,
            Statement::Macro(index, arguments) => self.expand(index, arguments, at)?,
        }
        Ok(())
    }
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn is_assignment(mut cursor: Cursor) -> bool {
    match cursor.word() {
        Some(_) => cursor.touches("[") || assignment_sign(&mut cursor).is_some(),
        None => cursor.sees("(") || cursor.sees("$"),
    }
}

/// Reads `=`, or an arithmetic operator with `=` after it.
fn assignment_sign(cursor: &mut Cursor) -> Option<Option<Operator>> {
    const LOOSEST_ARITHMETIC: u8 = 4;
    if cursor.eat("=") {
        return Some(None);
    }
    let &(sign, operator, binding) = OPERATORS.iter().find(|(sign, ..)| cursor.touches(sign))?;
    (binding >= LOOSEST_ARITHMETIC && cursor.eat(sign) && cursor.eat("=")).then_some(Some(operator))
}
