//! `if`, `while`, `for` and `proc`, each closed by `end`.

use cartwheel_assembler::{Context, Expr, Limit, Operator, Outcome, Span};

use super::Assembler;
use super::lower::Source;
use super::syntax::{Counting, Opener};
use super::terms::{Kind, Term};
use crate::limits;
use crate::program::Origin;

pub(super) struct Block {
    /// The keyword that opened it.
    at: Span,
    shape: Shape,
    /// The mark after its `end`.
    exit: Term,
    /// Where `break` and `continue` go from inside it.
    innermost_loop: Option<LoopMarks>,
}

#[derive(Clone, Copy)]
pub(super) struct LoopMarks {
    pub exit: Term,
    pub again: Term,
}

enum Shape {
    /// `otherwise` is where a false condition goes; `None` after `else`.
    If {
        otherwise: Option<Term>,
    },
    /// The test is made once before the body and then after each round, which saves a jump a round.
    Loop {
        body: Term,
        again: Term,
        condition: Term,
        counter: Option<(Term, Term)>,
        origin: Origin,
    },
    Procedure,
    /// Its first line had a mistake; it is kept so that its `end` is not a second one.
    Broken,
}

impl Assembler<'_> {
    pub(super) fn loop_marks(&self) -> Option<LoopMarks> {
        self.blocks.last()?.innermost_loop
    }

    pub(super) fn open_block(&mut self, context: &mut Context, opener: &Opener) -> Outcome {
        let at = context.statement();
        at.check(self.blocks.len() + 1, Limit(limits::BLOCK_NESTING, "blocks inside each other"))?;

        let exit = self.new_mark();
        let (shape, outcome) = match self.begin_shape(context, opener, exit) {
            Ok(shape) => (shape, Ok(())),
            Err(problem) => (Shape::Broken, Err(problem)),
        };
        let innermost_loop = match shape {
            Shape::Loop { again, .. } => Some(LoopMarks { exit, again }),
            Shape::Broken => Some(LoopMarks { exit, again: exit }),
            Shape::If { .. } | Shape::Procedure => self.loop_marks(),
        };
        self.blocks.push(Block { at, shape, exit, innermost_loop });
        outcome
    }

    fn begin_shape(&mut self, context: &mut Context, opener: &Opener, exit: Term) -> Outcome<Shape> {
        Ok(match opener {
            Opener::If(condition) => Shape::If { otherwise: Some(self.test(context, *condition)?) },
            Opener::While(condition) => {
                let condition = self.resolve(context, *condition)?;
                self.begin_loop(condition, None, exit)
            }
            Opener::For(counting) => self.begin_for(context, counting, exit)?,
            Opener::Procedure(header) => {
                if let Some(outer) = self.blocks.first() {
                    let problem = context.statement().error("a procedure cannot be inside a block");
                    return Err(problem.also_at(outer.at, "this has no `end` yet"));
                }
                self.begin_procedure(context, header, exit)?;
                Shape::Procedure
            }
            Opener::Unreadable => Shape::Broken,
        })
    }

    /// Tests a condition, and returns the mark that is jumped to if it is false.
    pub(super) fn test(&mut self, context: &mut Context, condition: Expr) -> Outcome<Term> {
        let condition = self.resolve(context, condition)?;
        let otherwise = self.new_mark();
        self.jump_if(condition, false, Source::Literal(otherwise));
        Ok(otherwise)
    }

    /// `elif`, or without a condition `else`.
    pub(super) fn next_branch(&mut self, context: &mut Context, condition: Option<Expr>) -> Outcome {
        let at = context.statement();
        let (otherwise, exit) = match self.blocks.last() {
            Some(&Block { shape: Shape::If { otherwise: Some(otherwise) }, exit, .. }) => (otherwise, exit),
            Some(Block { shape: Shape::Broken, .. }) => return Ok(()),
            Some(Block { shape: Shape::If { .. }, .. }) => return Err(at.error("this comes after the `else`")),
            _ => return Err(at.error("this has no `if`")),
        };
        self.jump(Source::Literal(exit));
        self.place_mark(otherwise);

        let otherwise = condition.map(|condition| self.test(context, condition)).transpose()?;
        if let Some(block) = self.blocks.last_mut() {
            block.shape = Shape::If { otherwise };
        }
        Ok(())
    }

    fn begin_for(&mut self, context: &mut Context, counting: &Counting, exit: Term) -> Outcome<Shape> {
        let at = counting.counter.1;
        let counter = self.reference(context, counting.counter)?;
        self.terms.mean_address(counter);
        let from = self.resolve(context, counting.from)?;
        let to = self.resolve(context, counting.to)?;
        let step = match counting.step {
            Some(step) => self.resolve(context, step)?,
            None => self.terms.number(1),
        };

        let before = if counting.counts_down { Operator::Greater } else { Operator::Less };
        let count = self.terms.add_checked(Kind::Load(counter), at)?;
        let condition = self.terms.add_checked(Kind::Binary(before, count, to), at)?;
        self.assign(counter, None, from, at);
        Ok(self.begin_loop(condition, Some((counter, step)), exit))
    }

    fn begin_loop(&mut self, condition: Term, counter: Option<(Term, Term)>, exit: Term) -> Shape {
        let (body, again) = (self.new_mark(), self.new_mark());
        self.jump_if(condition, false, Source::Literal(exit));
        self.place_mark(body);
        Shape::Loop { body, again, condition, counter, origin: self.code.origin }
    }

    pub(super) fn end_block(&mut self, at: Span) -> Outcome {
        let block = self.blocks.pop().ok_or_else(|| at.error("this `end` has no block to close"))?;
        match block.shape {
            Shape::If { otherwise } => otherwise.into_iter().for_each(|mark| self.place_mark(mark)),
            Shape::Loop { body, again, condition, counter, origin } => {
                self.code.origin = origin;
                self.place_mark(again);
                if let Some((counter, step)) = counter {
                    self.assign(counter, Some(Operator::Add), step, block.at);
                }
                self.jump_if(condition, true, Source::Literal(body));
            }
            Shape::Procedure => self.end_procedure(),
            Shape::Broken => {}
        }
        self.place_mark(block.exit);
        Ok(())
    }

    /// Reports the blocks that are still open at the end of the source.
    pub(super) fn close_blocks(&mut self, context: &mut Context) {
        for block in self.blocks.drain(..) {
            context.complain(block.at.error("this block has no `end`"));
        }
        self.end_procedure();
    }
}
