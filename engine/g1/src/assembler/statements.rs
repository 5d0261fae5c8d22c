//! Instructions, and the other statements that take one line.

use cartwheel_assembler::{Assignment, Command, Context, Expr, Limit, Node, Operator, Outcome, Problem};

use super::lower::Source;
use super::terms::{Kind, Term};
use super::{Assembler, library};
use crate::instruction::Opcode;
use crate::limits;
use crate::program::{Line, Origin};

/// What can have `if CONDITION` after it, apart from the use of a macro.
enum Action {
    Instruction(Opcode, Vec<Term>),
    Assign { address: Term, operator: Option<Operator>, value: Term },
    Call(Term),
    Goto(Term),
    Return(Option<Term>),
}

impl Assembler<'_> {
    /// Assembles a statement that may make instructions, which get its line.
    pub(super) fn statement(
        &mut self,
        context: &mut Context,
        body: impl FnOnce(&mut Self, &mut Context) -> Outcome,
    ) -> Outcome {
        let line = |(file, number)| Line { file, number };
        let written = line(context.line_of(context.statement()));
        let used = context.macro_use().map_or(written, |at| line(context.line_of(at)));
        self.code.begin_statement(Origin { used, written });

        let outcome = body(self, context);

        while let Some(at) = self.code.impossible.pop() {
            let help = "`|` and `^` take only constants; `&`, `<<` and `>>` need a constant on their right";
            context.complain(at.error("g1 has no instruction for this").help(help));
        }
        context.statement().check(self.code.instructions.len(), Limit(limits::INSTRUCTIONS, "instructions"))?;
        outcome
    }

    pub(super) fn run_command(&mut self, context: &mut Context, command: &Command) -> Outcome {
        let action = match command.keyword {
            Some(mnemonic) if let Some(opcode) = Opcode::from_mnemonic(mnemonic) => {
                return self.run_instruction(context, opcode, command);
            }
            Some("goto") => {
                let [target] = context.operands(command, ["label"])?;
                Action::Goto(self.resolve(context, target)?)
            }
            Some(word @ ("break" | "continue")) => {
                let [] = context.operands(command, [])?;
                let outside = || command.at.error(format!("`{word}` is outside every loop"));
                let marks = self.loop_marks().ok_or_else(outside)?;
                Action::Goto(if word == "break" { marks.exit } else { marks.again })
            }
            None if command.has_brackets() => {
                let (name, at) = ((command.name(), command.at), context.statement());
                Action::Call(self.procedure_call(context, name, &command.operands, at)?)
            }
            _ => return Err(self.unknown_command(context, command)),
        };
        self.perform_guarded(context, action)
    }

    fn unknown_command(&self, context: &Context, command: &Command) -> Problem {
        let word = context.spelling(command.name());
        let problem = command.at.error(format!("there is no instruction `{word}`"));
        if self.procedures.is_mentioned(command.name()) {
            problem.help(format!("to call the procedure, write `{word}(...)`"))
        } else if library::part_with(word).is_some() {
            library::suggest_include(problem, word)
        } else {
            context.unknown_command(command)
        }
    }

    fn run_instruction(&mut self, context: &mut Context, opcode: Opcode, command: &Command) -> Outcome {
        let operands = &*command.operands;
        if operands.len() != opcode.arity() {
            let (word, wanted) = (context.text(command.at), counted(opcode.arity(), "operand"));
            let problem = context.statement().error(format!("`{word}` takes {wanted}, but has {}", operands.len()));
            return Err(problem.help(format!("write `{word} {}`", opcode.parameters().join(" "))));
        }
        self.note_padding(context, operands);

        // Compilers write millions of instructions with nothing but numbers, which need no terms.
        if let Some(plain) = plain_operands(context, operands).filter(|_| self.guard.is_none()) {
            self.emit(opcode, &plain[..operands.len()]);
            return Ok(());
        }
        let operands = operands.iter().map(|&operand| self.resolve(context, operand)).collect::<Outcome<_>>()?;
        self.perform_guarded(context, Action::Instruction(opcode, operands))
    }

    /// Notes the operands that are written like `$007`.
    pub(super) fn note_padding(&mut self, context: &Context, operands: &[Expr]) {
        for (position, &operand) in operands.iter().enumerate() {
            if let Node::Cell(_) = context.node(operand)
                && let Some(digits) = context.text(context.span(operand)).strip_prefix("$0")
                && (1..limits::NAME_LENGTH).contains(&digits.len())
                && digits.bytes().all(|byte| byte.is_ascii_digit())
                && !context.is_bracketed(operand)
            {
                self.code.padded.insert((self.code.instructions.len(), position), digits.len() + 1);
            }
        }
    }

    pub(super) fn run_assignment(&mut self, context: &mut Context, assignment: &Assignment) -> Outcome {
        if context.text(context.statement()).starts_with('$') {
            let help = "write `x = 1` to set x, or `($x) = 1` to store at the address that x holds";
            return Err(context.span(assignment.target).error("an assignment cannot begin with `$`").help(help));
        }
        let address = self.resolve(context, assignment.target)?;
        self.terms.mean_address(address);
        let value = self.resolve(context, assignment.value)?;
        self.perform_guarded(context, Action::Assign { address, operator: assignment.operator, value })
    }

    pub(super) fn run_return(&mut self, context: &mut Context, value: Option<Expr>) -> Outcome {
        let value = value.map(|value| self.resolve(context, value)).transpose()?;
        self.perform_guarded(context, Action::Return(value))
    }

    fn perform_guarded(&mut self, context: &mut Context, action: Action) -> Outcome {
        let Some(condition) = self.guard.take() else { return self.perform(context, action) };
        if let Action::Goto(target) = action {
            let condition = self.resolve(context, condition)?;
            let target = self.value(target);
            self.jump_if(condition, true, target);
            return Ok(());
        }
        let skip = self.test(context, condition)?;
        let outcome = self.perform(context, action);
        self.place_mark(skip);
        outcome
    }

    fn perform(&mut self, context: &Context, action: Action) -> Outcome {
        match action {
            Action::Instruction(opcode, operands) => self.instruction(opcode, &operands),
            Action::Assign { address, operator, value } => self.assign(address, operator, value, context.statement()),
            Action::Call(call) => {
                if let Kind::Call(index) = self.terms[call].kind {
                    self.enter(index);
                }
            }
            Action::Goto(target) => {
                let target = self.value(target);
                self.jump(target);
            }
            Action::Return(value) => self.leave(value, context.statement())?,
        }
        Ok(())
    }

    fn instruction(&mut self, opcode: Opcode, operands: &[Term]) {
        let addresses = usize::from(opcode.stores()) + usize::from(opcode == Opcode::Movp);
        for &operand in &operands[..addresses] {
            self.terms.mean_address(operand);
        }
        if let (Opcode::Jmp, &[target, condition]) = (opcode, operands)
            && matches!(self.terms[condition].kind, Kind::Binary(..) | Kind::Not(_))
            && self.terms[target].is_constant
        {
            self.jump_if(condition, true, Source::Literal(target));
        } else {
            let values = self.values(operands);
            self.emit(opcode, &values);
        }
    }
}

/// The operands, padded to four, if each is written `N` or `$N`.
fn plain_operands(context: &Context, operands: &[Expr]) -> Option<[Source; 4]> {
    let mut plain = [Source::PlainLiteral(0); 4];
    for (source, &operand) in plain.iter_mut().zip(operands) {
        *source = match *context.node(operand) {
            Node::Number(number) => Source::PlainLiteral(number as i32),
            Node::Cell(address) if let Node::Number(address) = *context.node(address) => {
                Source::PlainCell(address as i32)
            }
            _ => return None,
        };
    }
    Some(plain)
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
