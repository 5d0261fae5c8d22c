//! Checks the statements of a function.

use super::Checker;
use super::names::Meaning;
use crate::ir::{self, Action, Condition};
use crate::report::Span;
use crate::syntax::tree::{Expression, Name, Statement};

impl<'a> Checker<'a> {
    pub(super) fn block(&mut self, statements: &'a [Statement]) -> Vec<ir::Statement> {
        let mut block = Vec::with_capacity(statements.len());
        for statement in statements {
            let (action, at) = match statement {
                Statement::Declare(declaration) => {
                    self.initialise(declaration, &mut block);
                    continue;
                }
                Statement::Assign { name, value } => {
                    (Action::Store { cell: self.assigned_cell(name), value: self.value(value) }, name.at)
                }
                Statement::Call(call) => match self.call(call, false) {
                    Some(checked) => (Action::Call(checked), call.name.at),
                    None => continue,
                },
                Statement::Return(at, value) => (Action::Return(self.value(value)), *at),
                Statement::Break(at) => (Action::Break, self.require_loop("break", *at)),
                Statement::Continue(at) => (Action::Continue, self.require_loop("continue", *at)),
                Statement::If { arms, otherwise } => (self.conditional(arms, otherwise), arms[0].0.at),
                Statement::Loop { condition, body, step } => (self.repetition(condition, body, step), condition.at),
            };
            block.push(ir::Statement { action, at });
        }
        block
    }

    fn assigned_cell(&mut self, name: &Name) -> i32 {
        let text = &name.text;
        match self.resolve(name, &format!("declare it with `let {text}` or `global {text}`")) {
            Some(Meaning::Variable(cell)) => {
                self.changed_cells.insert(cell);
                return cell;
            }
            Some(Meaning::Constant(constant)) => {
                let mut error = self.report.error(name.at, format!("cannot assign to the constant `{text}`"));
                if let Some(at) = constant.at {
                    error = self.report.also(error, at, "defined here");
                }
                self.report.push(error);
            }
            Some(Meaning::Provided(_)) => self.report.fail(name.at, format!("cannot assign to the machine's `{text}`")),
            None => {}
        }
        0
    }

    fn require_loop(&mut self, keyword: &str, at: Span) -> Span {
        if self.scope.loop_depth == 0 {
            self.report.fail(at, format!("`{keyword}` is outside any loop"));
        }
        at
    }

    fn condition(&mut self, condition: &Expression) -> Condition {
        Condition { value: self.value(condition), at: condition.at }
    }

    fn conditional(&mut self, arms: &'a [(Expression, Vec<Statement>)], otherwise: &'a [Statement]) -> Action {
        let arms = arms.iter().map(|(condition, body)| (self.condition(condition), self.block(body))).collect();
        Action::If { arms, otherwise: self.block(otherwise) }
    }

    fn repetition(&mut self, condition: &Expression, body: &'a [Statement], step: &'a [Statement]) -> Action {
        let (condition, step) = (self.condition(condition), self.block(step));
        self.scope.loop_depth += 1;
        let body = self.block(body);
        self.scope.loop_depth -= 1;
        Action::Loop { condition, body, step }
    }
}
