//! What a [`Resolver`] may ask of the assembler, beyond what every target does.

use cartwheel_source::{FileData, SourceFile};

use crate::context::Context;
use crate::evaluate::Evaluator;
use crate::problem::{Outcome, Problem, Span};
use crate::target::Resolver;
use crate::tree::{Expr, Name, Node};
use crate::value::Value;

/// What a call can mean in the language itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callable {
    /// A function that the source defines with `#const`.
    Defined,
    /// A built-in function.
    BuiltIn,
}

impl<'a> Context<'a> {
    /// The outermost part of an expression.
    #[inline]
    pub fn node(&self, expr: Expr) -> &'a Node {
        &self.tree.nodes[expr.0 as usize].0
    }

    /// Whether an expression stands in round brackets.
    pub fn is_bracketed(&self, expr: Expr) -> bool {
        self.tree.bracketed.binary_search(&expr.0).is_ok()
    }

    /// How a name is written.
    #[inline]
    pub fn spelling(&self, name: Name) -> &str {
        self.names.text(name)
    }

    /// The name with a spelling, which need not occur in the source.
    pub fn intern(&mut self, spelling: &str) -> Outcome<Name> {
        let name = self.names.intern(spelling);
        self.grammar.limits.check_names(&self.names, self.statement()).map(|()| name)
    }

    /// What a name stands for if it is a parameter of the current macro or function, or the item of a loop.
    #[inline]
    pub fn argument(&self, name: Name) -> Option<&Value> {
        self.symbols.get(name)
    }

    /// The function of the language that a call with so many arguments can mean.
    pub fn callable(&self, name: Name, arguments: usize) -> Option<Callable> {
        if self.tree.functions.contains_key(&name) {
            return Some(Callable::Defined);
        }
        let built_in = self.tree.built_ins.get(&name)?;
        (built_in.parameters().len() == arguments).then_some(Callable::BuiltIn)
    }

    /// Whether the body of a function is being worked out, which sees only its parameters and global names.
    pub fn is_in_function(&self) -> bool {
        self.pass.function_depth > 0
    }

    /// The use of a macro that stands outside all others, while its lines are assembled.
    pub fn macro_use(&self) -> Option<Span> {
        self.pass.macro_use
    }

    /// Like [`Self::value`], with the names of `resolver`.
    pub fn value_with(&mut self, resolver: &mut dyn Resolver, expr: Expr) -> Outcome<Value> {
        let value = Evaluator::new(self, Some(resolver)).evaluate(expr)?;
        self.work(value.weight()).map(|()| value)
    }

    /// An item of a list. `at` is where it is asked for.
    pub fn item(&mut self, items: &[Value], index: i64, at: Span) -> Outcome<Value> {
        let item = usize::try_from(index).ok().and_then(|index| items.get(index)).cloned();
        self.pass.is_guessing |= item == Some(Value::Unknown);
        item.ok_or_else(|| at.error(format!("there is no item {index} in a list of {}", items.len())))
    }

    /// Notes that the value at `at` is not known yet. If no later pass knows it either, that is an error.
    pub fn guess(&mut self, at: Span) {
        self.pass.is_guessing = true;
        self.pass.first_guess.get_or_insert(at);
    }

    /// Asks for another pass, because what this one took the value at `at` to be was wrong.
    pub fn unsettle_at(&mut self, at: Span) {
        self.symbols.unsettled.get_or_insert(at);
    }

    /// Whether a limit has been passed, after which nothing more is assembled.
    pub fn is_halted(&self) -> bool {
        self.pass.report.is_halted
    }

    /// Whether this pass has met an error so far.
    pub fn has_errors(&self) -> bool {
        self.pass.report.has_errors()
    }

    /// Adds the name nearest to `word`, unless the problem will not be shown, since the search can be long.
    pub fn suggest<'n>(&self, problem: Problem, word: &str, names: impl IntoIterator<Item = &'n str>) -> Problem {
        const MOST_CANDIDATES: usize = 20_000;
        if !self.pass.report.would_show(&problem) {
            return problem;
        }
        problem.suggest(word, names.into_iter().take(MOST_CANDIDATES))
    }

    /// The file that a place is in.
    pub fn file_of(&self, at: Span) -> Option<&'a SourceFile> {
        self.tree.files.get(at.file as usize)
    }

    /// The source files that this pass has reached, in that order.
    pub fn sources(&self) -> Vec<SourceFile> {
        self.pass.entered.iter().map(|&file| self.tree.files[file].clone()).collect()
    }

    /// The position among [`Self::sources`] of a statement's file, and its line there.
    #[inline]
    pub fn line_of(&self, statement: Span) -> (u32, u32) {
        let file = statement.file as usize;
        (self.pass.positions[file].unwrap_or(0), self.tree.files[file].line_of(statement.start as usize) as u32)
    }

    /// Reads the file whose path is written at `at`.
    pub fn read_file(&mut self, path: &str, at: Span) -> Outcome<FileData> {
        let from = self.tree.files[at.file as usize].name();
        let file = self.files.read(from, path).map_err(|cause| at.error(cause))?;
        self.pass.bytes_read += file.bytes.len();
        at.check(self.tree.bytes_read + self.pass.bytes_read, self.grammar.limits.reading()).map(|()| file)
    }
}
