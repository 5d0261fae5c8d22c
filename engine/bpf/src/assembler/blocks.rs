//! `if`, `while`, `for` and `goto`.

use cartwheel_assembler::{Command, Context, Operator, Outcome, Problem, Span, Value};

use super::Assembler;
use super::code::{Operand, Place};
use super::instructions::as_label;
use crate::instruction::Opcode;

const DEEPEST: usize = 256;

/// A statement whose closing word is still to come.
pub(super) struct Block {
    keyword: &'static str,
    at: Span,
    end: Place,
    /// Where an `if` goes when its condition fails, until its `else`; where a loop's `continue` goes.
    next: Option<Place>,
}

impl Block {
    pub fn unclosed(&self) -> Problem {
        self.at.error(format!("this `{0}` has no `end{0}`", self.keyword))
    }
}

impl Assembler<'_> {
    pub(super) fn control(&mut self, context: &mut Context, keyword: &'static str, command: &Command) -> Outcome {
        let at = command.at;
        match keyword {
            "if" | "while" | "for" | "proc" => {
                if self.blocks.len() == DEEPEST {
                    return Err(at
                        .error(format!("this is past the limit of {DEEPEST} blocks inside each other"))
                        .fatal());
                }
                let (next, end) = (self.code.mark(), self.code.mark());
                self.blocks.push(Block { keyword, at, end, next: Some(next) });
                self.open(context, keyword, command, next, end)
            }
            "elif" | "else" => {
                let next = (keyword == "elif").then(|| self.code.mark());
                let block = self.innermost("if", keyword, at)?;
                let failed = block.next.ok_or_else(|| at.error(format!("this `{keyword}` comes after the `else`")))?;
                let end = block.end;
                block.next = next;
                self.code.jump(end);
                self.code.place(failed);
                match next {
                    Some(next) => self.jump_unless(context, context.operands(command, ["condition"])?[0], next),
                    None => context.operands(command, []).map(drop),
                }
            }
            "goto" => {
                let [target] = context.operands(command, ["label"])?;
                let (value, at) = (context.value(target)?, context.span(target));
                if let Some(place) = as_label(&value) {
                    self.code.jump(place);
                } else if let Value::Number(_) = value {
                    return Err(at.error("expected a label, or a register that holds one"));
                } else {
                    let location = self.code.register(&value).map_err(|cause| at.error(cause))?;
                    self.code.emit(Opcode::PtrFrom, &[Operand::Register(location)]);
                }
                Ok(())
            }
            _ => self.leave(context, keyword, at).and(context.operands(command, []).map(drop)),
        }
    }

    fn open(&mut self, context: &mut Context, keyword: &str, command: &Command, next: Place, end: Place) -> Outcome {
        match keyword {
            "if" => self.jump_unless(context, context.operands(command, ["condition"])?[0], next),
            "while" => {
                self.code.place(next);
                self.jump_unless(context, context.operands(command, ["condition"])?[0], end)
            }
            "for" => self.open_for(context, command, next, end),
            _ => {
                self.code.jump(end);
                self.open_procedure(context, command, self.blocks.len() == 1)
            }
        }
    }

    /// `for NAME in FIRST..END`. It starts one below, so that every round begins with the step.
    fn open_for(&mut self, context: &mut Context, command: &Command, next: Place, end: Place) -> Outcome {
        let malformed = || command.at.error("expected `for REGISTER in FIRST..END`");
        let [counter, word, range] = command.operands[..] else { return Err(malformed()) };
        let (counter, range) = (context.value(counter)?, context.value(range)?);
        let (Value::Operation(Operator::Range, ends), Ok(word)) = (range, context.name(word)) else {
            return Err(malformed());
        };
        if !word.eq_ignore_ascii_case("in") {
            return Err(malformed());
        }
        let plus = |value: &Value, operator| value.clone().join(operator, Value::Number(1));
        let mut lower = || {
            self.code.assign(&counter, &plus(&ends[0], Operator::Subtract))?;
            self.code.place(next);
            self.code.assign(&counter, &plus(&counter, Operator::Add))?;
            self.code.branch(&counter.clone().join(Operator::Less, ends[1].clone()), false, end)
        };
        lower().map_err(|cause| context.statement().error(cause))
    }

    /// The words that have no operand: they close a block or jump out of one.
    fn leave(&mut self, context: &mut Context, keyword: &str, at: Span) -> Outcome {
        if keyword == "return" {
            return self.leave_procedure(at);
        }
        let Some(opener) = keyword.strip_prefix("end") else {
            let block = self.blocks.iter().rfind(|block| matches!(block.keyword, "while" | "for"));
            let block = block.ok_or_else(|| at.error(format!("this `{keyword}` is outside every loop")))?;
            self.code.jump(block.next.filter(|_| keyword == "continue").unwrap_or(block.end));
            return Ok(());
        };
        // Blocks that were left open inside are reported and closed too, so that one mistake gives one error.
        let open = self.blocks.iter().rposition(|block| block.keyword == opener);
        let open = open.ok_or_else(|| at.error(format!("this `{keyword}` has no `{opener}`")))?;
        self.blocks.drain(open + 1..).for_each(|inner| context.complain(inner.unclosed()));
        let Block { next, end, .. } = self.blocks.remove(open);
        match opener {
            "if" => next.into_iter().for_each(|failed| self.code.place(failed)),
            "proc" => self.close_procedure(context),
            _ => next.into_iter().for_each(|again| self.code.jump(again)),
        }
        self.code.place(end);
        Ok(())
    }

    fn innermost(&mut self, opener: &str, keyword: &str, at: Span) -> Outcome<&mut Block> {
        let block = self.blocks.last_mut().filter(|block| block.keyword == opener);
        block.ok_or_else(|| at.error(format!("this `{keyword}` has no `{opener}`")))
    }
}
