//! Running the parsed source until it settles.

use std::sync::Arc;

use cartwheel_machine::Location;
use cartwheel_source::{Diagnostics, Files, SourceFile};

use crate::context::{Context, Pass};
use crate::functions::FUNCTIONS;
use crate::problem::{Outcome, Report, Vocabulary};
use crate::statements::Parser;
use crate::tree::{Assignment, Command, Expr, Kind, Statement};
use crate::{LineMap, Value, limits};

/// A machine's part of an assembler.
pub trait Target {
    /// The machine's mnemonics, keywords and directives, the shared directives among them.
    const WORDS: &[&[&str]];

    /// Throws away what the pass before made.
    fn begin_pass(&mut self, context: &mut Context);

    /// The address of whatever comes next, which is the value of a label here.
    fn address(&self) -> usize;

    /// Hears of a global label.
    fn label(&mut self, _name: &str) {}

    /// Assembles a command that is no macro.
    fn command(&mut self, context: &mut Context, command: &Command) -> Outcome;

    /// Assembles an assignment.
    fn assign(&mut self, context: &mut Context, assignment: &Assignment) -> Outcome;

    /// Assembles `body` so that it runs only if `condition` holds.
    fn guard(&mut self, context: &mut Context, condition: Expr, body: impl FnOnce(&mut Self, &mut Context)) -> Outcome;

    /// The names that the source has made into commands of the target's, for suggestions.
    fn own_commands(&self) -> Vec<&str> {
        Vec::new()
    }

    /// Adds whatever follows the source.
    fn end_pass(&mut self, context: &mut Context) -> Outcome;
}

/// A named stretch of a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// What lies there.
    pub name: String,
    /// The address of its first byte.
    pub start: usize,
    /// How many bytes it takes.
    pub length: usize,
}

/// What assembling gives beside the program, which is left in the target.
pub struct Assembled {
    /// The line of each instruction.
    pub lines: LineMap,
    /// The source and the files that it includes.
    pub sources: Vec<SourceFile>,
    /// What may not be as the author meant.
    pub warnings: Diagnostics,
}

/// Assembles a source into `target`, or gives every error.
pub fn assemble<T: Target>(source: &SourceFile, files: &dyn Files, target: &mut T) -> Result<Assembled, Diagnostics> {
    let keywords = T::WORDS.concat();
    let Parser { tree, mut names, report, .. } = Parser::parse(source, files, &keywords);
    let here = names.intern("here");
    let mut context = Context {
        tree: &tree,
        names,
        symbols: Default::default(),
        here,
        steps: 0,
        stack: Vec::new(),
        pass: Pass::default(),
    };
    settle(&mut context, target, report);

    let Context { names, symbols, pass, .. } = context;
    let text = |name| names.text(name);
    let diagnostics = pass.report.into_diagnostics(&tree.files, |vocabulary| match vocabulary {
        Vocabulary::Names => symbols.names().map(text).collect(),
        Vocabulary::Commands => {
            tree.macros.keys().copied().map(text).chain(keywords.iter().copied()).chain(target.own_commands()).collect()
        }
        Vocabulary::Functions => {
            tree.functions.keys().copied().map(text).chain(FUNCTIONS.map(|(_, name, _)| name)).collect()
        }
    });
    let ((), warnings) = diagnostics.finish(())?;
    let file_names: Vec<Arc<str>> = tree.files.iter().map(|file| file.name().into()).collect();
    let lines = pass.lines.into_iter().map(|(addresses, at)| {
        let line = tree.files[at.file as usize].line_of(at.start as usize) as u32;
        (addresses, Location { file: file_names[at.file as usize].clone(), line })
    });
    Ok(Assembled { lines: lines.collect(), sources: tree.files.clone(), warnings })
}

/// Runs passes until one changes no name. Its report starts with the parser's.
fn settle(context: &mut Context, target: &mut impl Target, parsing: Report) {
    for number in 1..=limits::PASSES {
        context.pass = Pass { report: parsing.clone(), ..Pass::default() };
        target.begin_pass(context);
        run_block(context, target, &context.tree.program);
        context.symbols.close_to(0);
        context.pass.is_guessing = false;
        target.end_pass(context).unwrap_or_else(|problem| context.complain(problem));
        let (unsettled, pass) = (context.symbols.end_pass(), &mut context.pass);
        match (unsettled, pass.first_guess) {
            _ if pass.report.is_halted => return pass.report.keep_only_last(parsing.len()),
            (None, Some(at)) if !pass.report.has_errors() => {
                return pass.report.push(at.error("this value depends on itself"));
            }
            (None, _) => return,
            (Some(at), _) if number == limits::PASSES => {
                pass.report.push(at.error("this never settles: its value changes what it is worked out from").fatal());
            }
            _ => {}
        }
    }
}

fn run_block(context: &mut Context, target: &mut impl Target, block: &[Statement]) {
    for statement in block {
        if context.pass.report.is_halted {
            return;
        }
        run(context, target, statement).unwrap_or_else(|problem| context.complain(problem));
    }
}

/// Runs a block inside another. The error only stops the loops round it, as its cause is reported already.
fn run_inner(context: &mut Context, target: &mut impl Target, block: &[Statement]) -> Outcome {
    context.check(context.pass.block_depth + 1, limits::NESTING)?;
    context.pass.block_depth += 1;
    run_block(context, target, block);
    context.pass.block_depth -= 1;
    if context.pass.report.is_halted { Err(context.statement().error("").fatal()) } else { Ok(()) }
}

fn run(context: &mut Context, target: &mut impl Target, statement: &Statement) -> Outcome {
    let at = statement.at;
    (context.pass.statement, context.pass.address, context.pass.is_guessing) = (at, target.address() as i64, false);
    context.work(2)?;
    match statement.kind {
        Kind::Label(name) => {
            context.define_name(name, Value::Number(context.pass.address), Some(at));
            if context.is_at_top_level() {
                target.label(context.text(at));
            }
        }
        Kind::Constant(name, value) => {
            let value = value.map_or(Ok(Value::Unknown), |value| context.value(value));
            context.define_name(name, value.as_ref().map_or(Value::Unknown, Value::clone), Some(at));
            value?;
        }
        Kind::For(name, items, ref body) => {
            context.for_each(name, items, |context| run_inner(context, target, body))?
        }
        Kind::If(ref branches) => {
            for (condition, body) in branches {
                if condition.map_or(Ok(true), |condition| holds(context, condition))? {
                    return run_inner(context, target, body);
                }
            }
        }
        Kind::Assert(condition, ref message) => {
            if !holds(context, condition)? && !context.pass.report.has(context.span(condition)) {
                return Err(context.span(condition).error(message));
            }
        }
        Kind::Command(ref command) => {
            let Some(definition) = context.tree.macros.get(&command.name) else {
                return target.command(context, command);
            };
            let outer = context.pass.macro_use;
            let outcome = context.within(definition, &command.operands, command.at, |context| {
                context.pass.macro_use = outer.or(Some(at));
                run_inner(context, target, &definition.body)
            });
            context.pass.macro_use = outer;
            outcome?;
        }
        Kind::Assignment(ref assignment) => target.assign(context, assignment)?,
        Kind::Guarded(ref inner, condition) => {
            target
                .guard(context, condition, |target, context| run_block(context, target, std::slice::from_ref(inner)))?;
        }
    }
    Ok(())
}

fn holds(context: &mut Context, condition: Expr) -> Outcome<bool> {
    Ok(context.number(condition, i64::MIN..=i64::MAX, "this condition")? != 0)
}
