//! Works out constant terms, once every name is defined. `None` means that a problem has been reported.

use cartwheel_assembler::{Context, Numbers, Operator, Problem, Span};

use super::symbols::{Reference, Role, Symbol};
use super::terms::{Kind, Term};
use super::{Assembler, library};

/// Deep enough for the largest expression, and for long chains of constants that name later ones.
pub(super) const MOST_DEPTH: usize = 600;

#[derive(Clone, Copy)]
enum Progress {
    Waiting,
    Begun,
    Done(Option<i32>),
}

pub(super) struct Evaluator<'e, 'c> {
    assembler: &'e Assembler<'e>,
    pub context: &'e mut Context<'c>,
    /// The address of each allocation; empty until their sizes are known.
    pub addresses: Vec<u32>,
    /// By the number of each symbol.
    progress: Vec<Progress>,
    depth: usize,
}

impl<'e, 'c> Evaluator<'e, 'c> {
    pub fn new(assembler: &'e Assembler, context: &'e mut Context<'c>) -> Self {
        let progress = vec![Progress::Waiting; assembler.symbols.all.len()];
        Self { assembler, context, addresses: Vec::new(), progress, depth: 0 }
    }

    pub fn span(&self, term: Term) -> Span {
        self.assembler.terms[term].at
    }

    pub fn fail<T>(&mut self, problem: Problem) -> Option<T> {
        self.context.complain(problem);
        None
    }

    /// Finds the mistakes in constants that nothing uses. It goes in the order of definition, so that a long chain of
    /// constants is never followed in one go.
    pub fn evaluate_all_names(&mut self) {
        for &symbol in &self.assembler.symbols.all {
            if self.assembler.list(symbol.value).is_none() {
                self.symbol(symbol);
            }
        }
    }

    pub fn evaluate(&mut self, term: Term) -> Option<i32> {
        if self.depth == MOST_DEPTH {
            return self.fail(self.span(term).error("this depends on too long a chain of later constants"));
        }
        self.depth += 1;
        let value = self.work_out(term);
        self.depth -= 1;
        value
    }

    /// Like [`Self::evaluate`], with no warning for the bare name of a variable.
    pub fn address_or_value(&mut self, term: Term) -> Option<i32> {
        match self.assembler.terms[term].kind {
            Kind::Name(reference) => self.name(reference, self.span(term), true),
            _ => self.evaluate(term),
        }
    }

    fn work_out(&mut self, term: Term) -> Option<i32> {
        let (facts, code) = (&self.assembler.terms[term], &self.assembler.code);
        match facts.kind {
            Kind::Number(value) => Some(value),
            Kind::Name(reference) => self.name(reference, facts.at, facts.is_address),
            Kind::Mark(index) => Some(code.marks[index as usize].unwrap_or(code.instructions.len() as u32) as i32),
            Kind::Allocation(index) => match self.addresses.get(index as usize) {
                Some(&address) => Some(address as i32),
                None => self.fail(facts.at.error("a size or a fixed address depends on where this is placed")),
            },
            Kind::ShiftFactor(count) => self.apply(Operator::ShiftLeft, Some(1), count),
            Kind::MaskModulus(mask) => match self.evaluate(mask)?.checked_add(1) {
                Some(modulus) if modulus > 0 && modulus.count_ones() == 1 => Some(modulus),
                _ => self.fail(facts.at.error("at run time `&` takes only a mask of low bits, such as 7 or 255")),
            },
            Kind::Not(inner) => Some((self.evaluate(inner)? == 0).into()),
            Kind::Binary(operator, left, right) => {
                let left = self.evaluate(left);
                match (operator, left) {
                    (Operator::And, Some(0)) => Some(0),
                    (Operator::Or, Some(truth)) if truth != 0 => Some(1),
                    _ => self.apply(operator, left, right),
                }
            }
            Kind::List(_) => self.fail(no_number(facts.at)),
            Kind::Unknown => None,
            Kind::Load(_) | Kind::Choice(_) | Kind::Call(_) => self.fail(facts.at.error("this must be a constant")),
        }
    }

    fn apply(&mut self, operator: Operator, left: Option<i32>, right: Term) -> Option<i32> {
        let (b, a) = (self.evaluate(right)?, left?);
        match Numbers::Bits32.apply(operator, a.into(), b.into()) {
            Ok(result) => Some(result as i32),
            Err(cause) => self.fail(self.span(right).error(cause)),
        }
    }

    fn name(&mut self, reference: Reference, at: Span, is_address: bool) -> Option<i32> {
        let Some(symbol) = self.assembler.symbols.look_up(reference) else { return self.undefined(reference, at) };
        if self.assembler.list(symbol.value).is_some() {
            return self.fail(no_number(at));
        } else if symbol.role == Role::Variable && !is_address {
            let name = self.context.spelling(reference.global);
            let help = format!("write `${name}` for its value, or `&{name}` if the address is meant");
            self.context.complain(at.warning(format!("this is the address of the variable `{name}`")).help(help));
        }
        self.symbol(symbol)
    }

    pub fn symbol(&mut self, symbol: Symbol) -> Option<i32> {
        if symbol.role != Role::Constant {
            return self.evaluate(symbol.value);
        }
        let number = symbol.number as usize;
        match self.progress[number] {
            Progress::Done(value) => value,
            Progress::Begun => {
                let message = format!("`{}` is defined by way of itself", self.context.spelling(symbol.name));
                self.fail(self.span(symbol.value).error(message))
            }
            Progress::Waiting => {
                self.progress[number] = Progress::Begun;
                let value = self.evaluate(symbol.value);
                self.progress[number] = Progress::Done(value);
                value
            }
        }
    }

    #[cold]
    fn undefined(&mut self, reference: Reference, at: Span) -> Option<i32> {
        let context = &*self.context;
        let text = context.spelling(reference.global);
        if text == "here" {
            return Some(reference.here as i32);
        }
        let scope = context.spelling(reference.local).strip_suffix(text).unwrap_or_default();
        let known = self.assembler.symbols.all.iter().map(|symbol| context.spelling(symbol.name));
        let known = known.map(|name| name.strip_prefix(scope).unwrap_or(name));
        let problem = context.suggest(at.error(format!("there is no label or other name `{text}`")), text, known);
        self.fail(library::suggest_include(problem, text))
    }
}

fn no_number(at: Span) -> Problem {
    at.error("expected a number, found a list").help("take one item with `[...]`, or put it into memory with `#words`")
}
