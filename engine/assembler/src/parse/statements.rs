//! Parsing lines: labels, commands and assignments.

use super::Parser;
use super::expressions::assignment_sign;
use crate::cursor::Cursor;
use crate::dialect::Operands;
use crate::problem::{Outcome, Problem, Span};
use crate::tree::{Assignment, Command, Expr, Kind, Name, Statement};

/// `#end`, `#else` or `#elif`. The cursor is after it.
pub(super) type Closer = (&'static str, Span);

impl Parser<'_> {
    /// Reads lines until one closes a block or the file ends.
    pub(super) fn lines(&mut self) -> Option<Closer> {
        self.each_line(Self::line)
    }

    fn line(&mut self) -> Outcome<Option<Closer>> {
        while let Some(first) = self.cursor.peek() {
            let before = self.cursor;
            self.count_term(before.since(before.start()))?;
            if first != b'#' {
                self.statement().map_err(|problem| self.explain_increment(before).unwrap_or(problem))?;
            } else if let Some(closer) = self.directive()? {
                return Ok(Some(closer));
            }
        }
        Ok(None)
    }

    /// Reads a label, or a statement that is no directive.
    fn statement(&mut self) -> Outcome {
        let before = self.cursor;
        if !before.sees_name() {
            return self.statement_after_sign();
        }

        let (name, at) = self.name("an instruction or a label")?;
        if self.cursor.eat(":") {
            self.push(at, Kind::Label(name));
            return Ok(());
        }
        if self.cursor.touches("[") || assignment_sign(&mut { self.cursor }).is_some() {
            self.cursor = before;
            return self.assignment();
        }
        if let Some(own) = self.meaning(name).own {
            return (own.read)(self, at);
        }
        let command = self.command(name, at)?;
        self.push_with_guard(before.start(), command)
    }

    fn statement_after_sign(&mut self) -> Outcome {
        let start = self.cursor.start();
        if self.cursor.sees("$") || self.cursor.sees("(") {
            return self.assignment();
        }
        match self.reading.grammar.statements.iter().find(|own| self.cursor.eat(own.word)) {
            Some(own) => (own.read)(self, self.cursor.since(start)),
            None => Err(self.cursor.expected("an instruction or a label")),
        }
    }

    /// Adds a statement that began at `start`, with any `if CONDITION` that follows, and ends the line.
    #[inline]
    pub(super) fn push_with_guard(&mut self, start: usize, kind: Kind) -> Outcome {
        let mut statement = Statement { at: self.cursor.since(start), kind };
        if self.cursor.eat_keyword("if") {
            let kind = Kind::Guarded(Box::new(statement), self.expression()?);
            statement = Statement { at: self.cursor.since(start), kind };
        }
        self.block.push(statement);
        self.cursor.expect_end()
    }

    fn assignment(&mut self) -> Outcome {
        let start = self.cursor.start();
        let target = self.expression()?;
        let operator = assignment_sign(&mut self.cursor).ok_or_else(|| self.cursor.expected("`=`"))?;
        let value = self.expression()?;
        self.push_with_guard(start, Kind::Assignment(Assignment { target, operator, value }))
    }

    /// Reads what follows the word of a command.
    pub(super) fn command(&mut self, name: Name, at: Span) -> Outcome<Kind> {
        let meaning = self.meaning(name);
        let macro_parameters = if meaning.keyword.is_none() { self.parameters_of_macro(name) } else { None };
        let least = macro_parameters.unwrap_or(meaning.least_operands);

        let may_have_brackets = meaning.keyword.is_none() && self.cursor.touches("(");
        let bracketed = if may_have_brackets { self.bracketed_operands(macro_parameters)? } else { None };
        let has_brackets = bracketed.is_some();
        let operands = bracketed.map_or_else(|| self.row_of_operands(least), Ok)?;

        let is_guarded = self.cursor.sees_keyword("if");
        Ok(Kind::Command(Command { name, has_brackets, keyword: meaning.keyword, at, operands, is_guarded }))
    }

    /// How many parameters a macro above has, in a dialect where that decides how its use is read.
    fn parameters_of_macro(&self, name: Name) -> Option<usize> {
        let tree = &self.reading.tree;
        let number =
            tree.macros_by_name.get(&name).filter(|_| self.reading.grammar.dialect.operands == Operands::Terms);
        number.map(|&number| tree.macros[number].parameters.len())
    }

    /// Reads `(a, b)`, unless the brackets only hold the first operand of a row, as in `word(a) b`.
    fn bracketed_operands(&mut self, macro_parameters: Option<usize>) -> Outcome<Option<Box<[Expr]>>> {
        let before = self.cursor;
        let operands = self.arguments()?;
        let is_complete = operands.len() >= macro_parameters.unwrap_or(0);
        let is_over = self.cursor.peek().is_none() || is_complete && self.cursor.sees_keyword("if");
        if operands.len() == 1 && !is_over && self.reading.grammar.dialect.operands == Operands::Terms {
            self.cursor = before;
            return Ok(None);
        }
        Ok(Some(operands))
    }

    fn row_of_operands(&mut self, least: usize) -> Outcome<Box<[Expr]>> {
        let mut operands = Vec::with_capacity(least);
        while self.cursor.peek().is_some() && !(operands.len() >= least && self.cursor.sees_keyword("if")) {
            operands.push(self.operand()?);
        }
        Ok(operands.into())
    }

    /// A better error for a statement that failed, if it is `x++` or the like.
    #[cold]
    fn explain_increment(&self, mut statement: Cursor) -> Option<Problem> {
        let start = statement.start();
        let code = statement.rest_of_line().split(';').next()?.split(" if ").next()?.trim_end();
        let (sign, operator, rest) = [("++", "+="), ("--", "-=")].into_iter().find_map(|(sign, operator)| {
            Some((sign, operator, code.strip_suffix(sign).or_else(|| code.strip_prefix(sign))?.trim()))
        })?;

        // In `y = x++` only the last word is stepped.
        let mut variable = if rest.contains('=') { rest.rsplit([' ', '=']).next()? } else { rest };
        if self.reading.grammar.dialect.names_are_addresses {
            variable = variable.trim_start_matches('$');
        }
        statement.take(code.len());
        let problem = statement.since(start).error(format!("there is no `{sign}`"));
        (!variable.is_empty()).then(|| problem.help(format!("write `{variable:.80} {operator} 1`")))
    }
}
