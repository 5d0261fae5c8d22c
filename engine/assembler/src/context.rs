//! What a target may ask of the assembler during a pass.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use cartwheel_source::Files;

use crate::dialect::Dialect;
use crate::evaluate::Evaluator;
use crate::limits::{self, Limit};
use crate::parse::Grammar;
use crate::problem::{Outcome, Problem, Report, Span, Vocabulary};
use crate::symbols::{ScopeKind, Symbols};
use crate::tree::{Command, Definition, Expr, Name, Names, Node, Tree};
use crate::value::Value;

/// The assembler in the middle of a pass.
pub struct Context<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) grammar: &'a Grammar,
    pub(crate) files: &'a dyn Files,
    pub(crate) names: Names,
    pub(crate) symbols: Symbols,
    /// The name `here`.
    pub(crate) here: Name,
    pub(crate) steps: usize,
    /// The arguments of calls, while they are worked out.
    pub(crate) stack: Vec<Value>,
    pub(crate) pass: Pass,
}

/// What starts afresh with each pass.
#[derive(Default)]
pub(crate) struct Pass {
    pub report: Report,
    pub lines: Vec<(Range<usize>, Span)>,
    /// The macros that are known so far, as numbers in the tree.
    pub macros: BTreeMap<Name, usize>,
    /// The files whose statements have been reached, and the position among those of each file of the tree.
    pub entered: Vec<usize>,
    pub positions: Vec<Option<u32>>,
    pub list_items: usize,
    pub bytes_read: usize,
    pub expanded_bytes: usize,
    pub expression_depth: usize,
    pub function_depth: usize,
    pub block_depth: usize,
    pub macro_depth: usize,
    pub include_depth: usize,
    /// The statement that is being assembled, and its address.
    pub statement: Span,
    pub address: i64,
    /// The use of a macro that stands outside all others.
    pub macro_use: Option<Span>,
    /// Whether the statement has met an unknown value, which makes its other mistakes doubtful.
    pub is_guessing: bool,
    pub first_guess: Option<Span>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(tree: &'a Tree, grammar: &'a Grammar, files: &'a dyn Files, mut names: Names) -> Self {
        let here = names.intern("here");
        let (symbols, stack, pass) = Default::default();
        Self { tree, grammar, files, names, symbols, here, steps: 0, stack, pass }
    }

    pub(crate) fn begin_pass(&mut self, report: Report) {
        let macros = if self.dialect().defines_in_order { BTreeMap::new() } else { self.tree.macros_by_name.clone() };
        self.pass = Pass { report, macros, positions: vec![None; self.tree.files.len()], ..Pass::default() };
    }

    /// Notes that a file is reached, and tells whether that is for the first time.
    pub(crate) fn enter_file(&mut self, file: usize) -> bool {
        let is_new = self.pass.positions[file].is_none();
        if is_new {
            self.pass.positions[file] = Some(self.pass.entered.len() as u32);
            self.pass.entered.push(file);
        }
        is_new
    }

    #[inline]
    pub(crate) fn dialect(&self) -> &'a Dialect {
        &self.grammar.dialect
    }

    /// Where an expression stands.
    #[inline]
    pub fn span(&self, expr: Expr) -> Span {
        self.tree.nodes[expr.0 as usize].1
    }

    /// The statement that is being assembled.
    pub fn statement(&self) -> Span {
        self.pass.statement
    }

    /// The source's text at a place.
    pub fn text(&self, at: Span) -> &'a str {
        self.tree.text(at)
    }

    /// Records a problem without stopping the statement.
    pub fn complain(&mut self, problem: Problem) {
        if !self.pass.is_guessing || problem.is_fatal() {
            self.complain_surely(problem);
        }
    }

    pub(crate) fn complain_surely(&mut self, problem: Problem) {
        self.pass.report.push(match self.pass.macro_use {
            Some(at) if !at.contains(problem.at()) => problem.also_at(at, self.dialect().macro_use_label),
            _ => problem,
        });
    }

    /// The error for a command that neither the target nor a macro knows.
    pub fn unknown_command(&self, command: &Command) -> Problem {
        let problem = command.at.error(format!("there is no instruction `{}`", self.text(command.at)));
        let problem = if command.operands.is_empty() { problem.help("a label ends with a colon") } else { problem };
        problem.suggest_from(Vocabulary::Commands)
    }

    /// The error for a command that does not have one operand for each of `parameters`.
    pub fn wrong_operands(&self, at: Span, parameters: &[&str], found: usize) -> Problem {
        let (word, wanted) = (self.text(at), parameters.len());
        let problem =
            at.error(format!("`{word}` takes {wanted} operand{}, not {found}", if wanted == 1 { "" } else { "s" }));
        if wanted == 0 { problem } else { problem.help(format!("they are: {}", parameters.join(", "))) }
    }

    /// Checks that the use at `at` of a macro or a function has an argument for each parameter.
    pub(crate) fn check_arguments<Body>(&self, definition: &Definition<Body>, found: usize, at: Span) -> Outcome {
        if found == definition.parameters.len() {
            return Ok(());
        }
        let parameters: Vec<&str> = definition.parameters.iter().map(|&name| self.names.text(name)).collect();
        Err(self.wrong_operands(at, &parameters, found))
    }

    /// A command's operands, of which there must be one for each of `parameters`.
    pub fn operands<const N: usize>(&self, command: &Command, parameters: [&str; N]) -> Outcome<[Expr; N]> {
        (*command.operands).try_into().map_err(|_| self.wrong_operands(command.at, &parameters, command.operands.len()))
    }

    /// The values of all operands with their places, and in the place of a list its items.
    pub fn spread(&mut self, operands: &[Expr]) -> Outcome<Vec<(Value, Span)>> {
        let mut all = Vec::with_capacity(operands.len());
        for &operand in operands {
            let at = self.span(operand);
            let value = self.value(operand)?;
            if all.len() + value.weight() > limits::LIST_ITEMS.0 {
                return Err(at.past(limits::LIST_ITEMS));
            }
            value.for_each_item(&mut |item| all.push((item.clone(), at)));
        }
        Ok(all)
    }

    /// Works an expression out as far as it can be.
    pub fn value(&mut self, expr: Expr) -> Outcome<Value> {
        let value = Evaluator::new(self, None).evaluate(expr)?;
        // Whoever asks may well walk all of it.
        self.work(value.weight())?;
        Ok(value)
    }

    /// Works out an expression that must be a number in `range`. `what` names it in the error.
    pub fn number(&mut self, expr: Expr, range: RangeInclusive<i64>, what: &str) -> Outcome<i64> {
        let value = Evaluator::new(self, None).evaluate(expr)?;
        Ok(self.in_range(&value, self.span(expr), range, what))
    }

    /// The number that `value` must be. After a mistake one in range stands in, so that addresses hold.
    pub fn in_range(&mut self, value: &Value, at: Span, range: RangeInclusive<i64>, what: &str) -> i64 {
        let (least, most) = (*range.start(), *range.end());
        match *value {
            Value::Number(number) if range.contains(&number) => return number,
            _ if self.pass.is_guessing || self.pass.report.has(at) => {}
            Value::Number(number) => {
                self.complain(at.error(format!("{what} must be from {least} to {most}, not {number}")))
            }
            _ => self.complain(at.error(format!("{what} must be a number that is known before the program runs"))),
        }
        0.clamp(least, most)
    }

    /// The name that an expression must be.
    pub fn name(&self, expr: Expr) -> Outcome<&'a str> {
        match self.tree.nodes[expr.0 as usize] {
            (Node::Name(_), at) => Ok(self.text(at)),
            (_, at) => Err(at.error("expected a name")),
        }
    }

    /// The parts of `name(a, b)`, or of a bare name.
    pub fn signature(&self, expr: Expr) -> Outcome<(&'a str, &'a [Expr])> {
        match &self.tree.nodes[expr.0 as usize] {
            (Node::Call(name, arguments), at) => Ok((&self.text(*at)[..self.names.text(*name).len()], arguments)),
            _ => Ok((self.name(expr)?, &[])),
        }
    }

    /// The value of a name, from this pass or the one before.
    pub fn get(&mut self, name: &str) -> Option<Value> {
        self.symbols.get(self.names.intern(name)).cloned()
    }

    /// Where the source defines a name outside all scopes.
    pub fn place_of(&mut self, name: &str) -> Option<Span> {
        self.symbols.place_of(self.names.intern(name))
    }

    /// Defines a name in the innermost scope. `at` is `None` for one that comes from outside the source.
    pub fn define(&mut self, name: &str, value: Value, at: Option<Span>) {
        let name = self.names.intern(name);
        self.define_name(name, value, at);
    }

    pub(crate) fn define_name(&mut self, name: Name, value: Value, at: Option<Span>) {
        let is_taken = name == self.here && !self.dialect().own_names_hide_built_ins;
        let first = if is_taken { Err(None) } else { self.symbols.define(name, value, at) };
        let name = self.names.text(name);
        let problem = match (first, at) {
            (Ok(()), _) if self.symbols.defined <= limits::NAMES.0 => return,
            (Ok(()), _) => at.unwrap_or_default().past(limits::NAMES),
            (Err(Some(first)), Some(at)) => at.error(format!("`{name}` is defined twice")).also_at(first, "first here"),
            (Err(first), _) => at.or(first).unwrap_or_default().error(format!("the name `{name}` is taken")),
        };
        self.complain_surely(problem);
    }

    /// Whether names that are defined now are global.
    pub fn is_at_top_level(&self) -> bool {
        self.symbols.depth() == 0
    }

    /// Makes the names that are defined from here on local, until [`Self::close_scope`].
    pub fn open_scope(&mut self) {
        self.symbols.open(ScopeKind::Target, []);
    }

    /// Closes the scope of [`Self::open_scope`], if that is the innermost.
    pub fn close_scope(&mut self) {
        if self.symbols.innermost() == Some(ScopeKind::Target) {
            self.symbols.close_to(self.symbols.depth() - 1);
        }
    }

    /// Asks for another pass, because something that the target keeps itself has changed.
    pub fn unsettle(&mut self) {
        self.unsettle_at(self.pass.statement);
    }

    /// Notes that the current line has made the instructions at `addresses`.
    pub fn note_code(&mut self, addresses: Range<usize>) {
        let at = self.pass.macro_use.unwrap_or(self.pass.statement);
        match self.pass.lines.last_mut() {
            Some((last, line)) if *line == at && last.end == addresses.start => last.end = addresses.end,
            _ if addresses.is_empty() => {}
            _ => self.pass.lines.push((addresses, at)),
        }
    }

    /// Counts work against the limit that keeps any source from taking long.
    #[inline]
    pub fn work(&mut self, steps: usize) -> Outcome {
        self.steps = self.steps.saturating_add(steps);
        self.check(self.steps, limits::STEPS)
    }

    #[inline]
    pub(crate) fn check(&self, count: usize, limit: Limit) -> Outcome {
        self.pass.statement.check(count, limit)
    }
}
