//! `if`, `while`, `for` and `proc`, each closed by `end`.

use super::Assembler;
use super::cursor::Cursor;
use super::lower::Value;
use super::report::{Parsed, Span};
use super::tree::{Expr, Kind, Operator};
use crate::limits;
use crate::program::Origin;

pub(super) struct Block {
    /// The keyword that opened it.
    at: Span,
    shape: Shape,
    /// The mark after its `end`.
    exit: Expr,
    /// Where `break` and `continue` go from inside it.
    innermost_loop: Option<LoopMarks>,
}

#[derive(Clone, Copy)]
pub(super) struct LoopMarks {
    pub exit: Expr,
    pub again: Expr,
}

enum Shape {
    /// `otherwise` is where a false condition goes; `None` after `else`.
    If {
        otherwise: Option<Expr>,
    },
    /// The test is made once before the body and then after each round, which saves a jump a round.
    Loop {
        body: Expr,
        again: Expr,
        condition: Expr,
        counter: Option<(Expr, Expr)>,
        origin: Origin,
    },
    Procedure,
    /// Its first line had a mistake; it is kept so that its `end` is not a second one.
    Broken,
}

impl Assembler<'_> {
    /// Reads a line that opens, continues or closes a block. Returns whether it was one.
    pub(super) fn block_statement(&mut self, cursor: &mut Cursor) -> Parsed<bool> {
        let mut after = *cursor;
        let Some((word, at)) = after.word() else { return Ok(false) };
        let keywords = ["if", "while", "for", "proc", "elif", "else", "end"];
        let Some(keyword) = keywords.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word)) else {
            return Ok(false);
        };
        *cursor = after;
        match keyword {
            "elif" | "else" => self.next_branch(keyword == "elif" || cursor.eat_keyword("if"), cursor, at)?,
            "end" => self.end(at)?,
            _ => self.open(keyword, cursor, at)?,
        }
        Ok(true)
    }

    pub(super) fn loop_marks(&self) -> Option<LoopMarks> {
        self.blocks.last()?.innermost_loop
    }

    fn open(&mut self, keyword: &str, cursor: &mut Cursor, at: Span) -> Parsed {
        if self.blocks.len() == limits::BLOCK_NESTING {
            return Err(self.report.halt(at, limits::BLOCK_NESTING, "blocks inside each other"));
        }
        let exit = self.new_mark();
        let shape = match keyword {
            "if" => self.test(cursor).map(|otherwise| Shape::If { otherwise: Some(otherwise) }),
            "while" => self.expression(cursor).map(|condition| self.begin_loop(condition, None, exit)),
            "for" => self.begin_for(cursor, exit),
            _ if !self.blocks.is_empty() => Err(at
                .error("a procedure cannot be inside a block")
                .also_at(self.blocks[0].at, "this has no `end` yet")),
            _ => self.begin_procedure(cursor, exit).map(|()| Shape::Procedure),
        };
        let innermost_loop = match shape {
            Ok(Shape::Loop { again, .. }) => Some(LoopMarks { exit, again }),
            Ok(_) => self.loop_marks(),
            Err(_) => Some(LoopMarks { exit, again: exit }),
        };
        let (shape, outcome) = shape.map_or_else(|problem| (Shape::Broken, Err(problem)), |shape| (shape, Ok(())));
        self.blocks.push(Block { at, shape, exit, innermost_loop });
        outcome
    }

    /// Reads a condition, and returns the mark that is jumped to if it is false.
    fn test(&mut self, cursor: &mut Cursor) -> Parsed<Expr> {
        let condition = self.expression(cursor)?;
        if cursor.sees("=") {
            return Err(cursor.expected("the end of the line").help("compare with `==`"));
        }
        let otherwise = self.new_mark();
        self.jump_if(condition, false, Value::Literal(otherwise));
        Ok(otherwise)
    }

    fn next_branch(&mut self, has_condition: bool, cursor: &mut Cursor, at: Span) -> Parsed {
        let (otherwise, exit) = match self.blocks.last() {
            Some(&Block { shape: Shape::If { otherwise: Some(otherwise) }, exit, .. }) => (otherwise, exit),
            Some(Block { shape: Shape::Broken, .. }) if has_condition => return self.test(cursor).map(drop),
            Some(Block { shape: Shape::Broken, .. }) => return Ok(()),
            Some(Block { shape: Shape::If { .. }, .. }) => return Err(at.error("this comes after the `else`")),
            _ => return Err(at.error("this has no `if`")),
        };
        self.jump(Value::Literal(exit));
        self.place_mark(otherwise);
        let otherwise = has_condition.then(|| self.test(cursor)).transpose()?;
        if let Some(block) = self.blocks.last_mut() {
            block.shape = Shape::If { otherwise };
        }
        Ok(())
    }

    /// `for COUNTER in FROM..TO step STEP`, where a step written with a minus counts down.
    fn begin_for(&mut self, cursor: &mut Cursor, exit: Expr) -> Parsed<Shape> {
        let (word, at) = cursor.expect_word("the name of a variable")?;
        let counter = self.reference(word, at)?;
        self.tree.mean_address(counter);
        if !cursor.eat_keyword("in") {
            return Err(cursor.expected("`in`").help("write `for i in 0..10`"));
        }
        let from = self.expression(cursor)?;
        cursor.expect("..")?;
        let to = self.expression(cursor)?;
        let has_step = cursor.eat_keyword("step");
        let before = if has_step && cursor.sees("-") { Operator::Greater } else { Operator::Less };
        let step = if has_step { self.expression(cursor)? } else { self.tree.number(1) };
        let count = self.term(Kind::Load(counter), at)?;
        let condition = self.term(Kind::Binary(before, count, to), at)?;
        self.assign(counter, None, from, at);
        Ok(self.begin_loop(condition, Some((counter, step)), exit))
    }

    fn begin_loop(&mut self, condition: Expr, counter: Option<(Expr, Expr)>, exit: Expr) -> Shape {
        let (body, again) = (self.new_mark(), self.new_mark());
        self.jump_if(condition, false, Value::Literal(exit));
        self.place_mark(body);
        Shape::Loop { body, again, condition, counter, origin: self.code.origin }
    }

    fn end(&mut self, at: Span) -> Parsed {
        let block = self.blocks.pop().ok_or_else(|| at.error("this `end` has no block to close"))?;
        match block.shape {
            Shape::If { otherwise } => otherwise.into_iter().for_each(|mark| self.place_mark(mark)),
            Shape::Loop { body, again, condition, counter, origin } => {
                self.code.origin = origin;
                self.place_mark(again);
                if let Some((counter, step)) = counter {
                    self.assign(counter, Some(Operator::Add), step, block.at);
                }
                self.jump_if(condition, true, Value::Literal(body));
            }
            Shape::Procedure => self.end_procedure(),
            Shape::Broken => {}
        }
        self.place_mark(block.exit);
        Ok(())
    }

    /// Reports the blocks that are still open at the end of the source.
    pub(super) fn close_blocks(&mut self) {
        while !self.report.is_halted
            && let Some(block) = self.blocks.pop()
        {
            self.complain(block.at.error("this block has no `end`"));
        }
    }
}
