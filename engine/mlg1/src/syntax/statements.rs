//! Blocks and the statements in them.

use super::tree::{Declaration, Expression, Name, Shape, Statement};
use super::{KEYWORDS, Parsed, Parser, Reported};

impl Parser<'_> {
    /// `{ STATEMENTS }`, or as much of it as can be read.
    pub(super) fn block(&mut self) -> Vec<Statement> {
        let (mut statements, opening) = (Vec::new(), self.token.at);
        if self.expect("{").is_err() && !self.skip_to_brace() {
            return statements;
        }

        let read = self.nested(|parser| {
            while !parser.is_at("}") && !parser.is_at("fn") && !parser.is_at_end() {
                parser.statement_or_recovery(&mut statements);
            }
            Ok(())
        });
        if read.is_err() {
            self.skip_block();
        } else if !self.eat("}") {
            self.report.advise(opening, "this block is not closed", "add a `}`");
        }
        statements
    }

    /// Passes the rest of the line up to and including a `{`, and tells whether it had one.
    fn skip_to_brace(&mut self) -> bool {
        while !self.token.starts_line && !self.is_at_end() && !self.is_at("}") {
            if self.advance().text == "{" {
                return true;
            }
        }
        false
    }

    /// Passes the rest of a block that is too deep to parse.
    fn skip_block(&mut self) {
        let mut open = 1;
        while open > 0 && !self.is_at_end() {
            match self.advance().text {
                "{" => open += 1,
                "}" => open -= 1,
                _ => {}
            }
        }
    }

    fn statement_or_recovery(&mut self, statements: &mut Vec<Statement>) {
        let start = self.token.at;
        if self.statement(statements).is_ok() {
            return;
        }
        if self.token.at == start && !self.is_at("{") {
            self.advance();
        }

        // A block on the broken line is still read, for its mistakes and so that the braces stay paired.
        while !self.is_at_end() && !self.is_at("}") && !self.is_at_fresh_line() {
            if self.is_at("{") {
                let condition = Expression::broken(self.token.at);
                statements.push(Statement::Loop { condition, body: self.block(), step: Vec::new() });
            } else {
                self.advance();
            }
        }
    }

    /// Whether a line begins here that could be a statement, and not the rest of a broken one.
    fn is_at_fresh_line(&self) -> bool {
        let is_keyword = KEYWORDS.contains(&self.token.text) && !self.is_at("else");
        self.token.starts_line
            && (is_keyword || self.is_at_name() && matches!(self.lexer.clone().token().text, "=" | "("))
    }

    fn statement(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        let at = self.token.at;
        let statement = if self.is_at("let") || self.is_at("global") {
            let is_global = self.advance().text == "global";
            return self.declarations(is_global, |declaration| statements.push(Statement::Declare(declaration)));
        } else if self.eat("if") {
            self.conditional()
        } else if self.eat("while") {
            Statement::Loop { condition: self.condition(), body: self.block(), step: Vec::new() }
        } else if self.eat("for") {
            self.counted_loop(statements)?
        } else if self.eat("break") {
            Statement::Break(at)
        } else if self.eat("continue") {
            Statement::Continue(at)
        } else if self.eat("return") {
            if self.is_at("}") {
                self.report.advise(at, "`return` needs a value", "write `return 0`");
                return Err(Reported);
            }
            Statement::Return(at, self.value()?)
        } else if self.is_at_name() {
            self.assignment_or_call()?
        } else {
            return Err(self.unexpected("a statement"));
        };
        statements.push(statement);
        Ok(())
    }

    /// What follows `let` or `global`. A name is declared even if its value is broken.
    pub(super) fn declarations(&mut self, is_global: bool, mut add: impl FnMut(Declaration)) -> Parsed<()> {
        loop {
            let name = self.new_name("the name of a variable")?;
            let (shape, outcome) = match self.shape() {
                Ok(shape) => (shape, Ok(())),
                Err(reported) => (Shape::Single(None), Err(reported)),
            };
            add(Declaration { name, is_global, shape });
            outcome?;

            if !self.eat(",") {
                return Ok(());
            }
        }
    }

    fn shape(&mut self) -> Parsed<Shape> {
        if !self.eat("[") {
            return Ok(Shape::Single(self.eat("=").then(|| self.value()).transpose()?));
        }
        let length = (!self.is_at("]")).then(|| self.value()).transpose()?;
        self.expect("]")?;

        let mut values = Vec::new();
        if self.eat("=") {
            self.expect("[")?;
            values = self.list("]", Self::value)?;
        }
        Ok(Shape::Array { length, values })
    }

    fn assignment_or_call(&mut self) -> Parsed<Statement> {
        let name = self.name("a name")?;
        if self.is_at("(") {
            self.operators = 0;
            return self.call(name).map(Statement::Call);
        }
        self.assignment(name)
    }

    fn assignment(&mut self, name: Name) -> Parsed<Statement> {
        if self.eat("=") {
            return Ok(Statement::Assign { name, value: self.value()? });
        }

        let (text, symbol) = (&name.text, self.token.text);
        let help = match symbol {
            "++" | "-" => format!("write `{text} = {text} {} 1`", &symbol[..1]),
            "+=" | "-=" | "*=" | "/=" | "%=" => format!("write `{text} = {text} {} ...`", &symbol[..1]),
            "[" => format!("write `set({text} + index, value)`"),
            _ if text == "elif" => "write `else if`".to_owned(),
            _ if matches!(text.as_str(), "var" | "int" | "local") => "a variable is declared with `let`".to_owned(),
            _ => {
                let error = self.report.error(name.at, format!("expected `=` or `(` after `{text}`"));
                self.report.push(error.suggest(text, KEYWORDS));
                return Err(Reported);
            }
        };
        self.report.advise(name.at.to(self.token.at), format!("expected `=` or `(` after `{text}`"), help);
        Err(Reported)
    }

    /// What stands before a block. After a mistake the block is still read.
    fn condition(&mut self) -> Expression {
        let (condition, outcome) = self.value_or_broken();
        if outcome.is_err() {
            while !self.is_at("{") && !self.is_at("}") && !self.is_at_end() && !self.is_at_fresh_line() {
                self.advance();
            }
        }
        condition
    }

    /// What follows `if`.
    fn conditional(&mut self) -> Statement {
        let mut arms = vec![(self.condition(), self.block())];
        while self.eat("else") {
            if !self.eat("if") {
                return Statement::If { arms, otherwise: self.block() };
            }
            arms.push((self.condition(), self.block()));
        }
        Statement::If { arms, otherwise: Vec::new() }
    }

    /// What follows `for`. Its first part is added to `before`.
    fn counted_loop(&mut self, before: &mut Vec<Statement>) -> Parsed<Statement> {
        self.expect("(")?;
        if self.is_at("let") || self.is_at("global") {
            self.statement(before)?;
        } else if !self.is_at(";") {
            let name = self.name("`let`, an assignment or `;`")?;
            before.push(self.assignment(name)?);
        }
        self.expect(";")?;

        let condition = self.value()?;
        self.expect(";")?;

        let name = self.name("an assignment, such as `i = i + 1`")?;
        let step = vec![self.assignment(name)?];
        self.expect(")")?;
        Ok(Statement::Loop { condition, body: self.block(), step })
    }
}
