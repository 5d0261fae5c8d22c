//! What the expansion has to know before the program is linked.
//!
//! `#if`, `#for`, lists and functions need the values of names, and it matters whether a name is a list or a
//! procedure, although any of these may be defined further down or depend on an address. So a pass guesses, from
//! what it has seen and from the pass before, and notes each guess. After linking they are all checked, and a wrong
//! one calls for another pass. A program that uses none of these features makes no wrong guess.

use std::collections::{BTreeMap, BTreeSet};

use cartwheel_assembler::{Context, Name, Numbers, Operator, Outcome, Span, Value};

use super::Assembler;
use super::evaluate::{Evaluator, MOST_DEPTH};
use super::symbols::{NewName, Reference};
use super::terms::{Kind, Term};

/// What this pass has taken to be so. Each term is a mention of the name in question.
#[derive(Default)]
pub(super) struct Guesses {
    values: BTreeMap<Reference, (Term, Value)>,
    /// The list that a name is, if any.
    lists: Vec<(Term, Option<Value>)>,
    /// Whether a call that fits a built-in function goes to a procedure.
    calls: Vec<(Signature, Span, bool)>,
    /// How many names are being followed.
    depth: usize,
}

/// What turned out to be so in the pass before.
#[derive(Default)]
pub(super) struct Hindsight {
    values: BTreeMap<Reference, Value>,
    lists: BTreeMap<Reference, Option<Value>>,
    /// `None` in the first pass.
    procedures: Option<BTreeSet<Signature>>,
}

/// A procedure's name and its count of parameters.
type Signature = (Name, usize);

impl Assembler<'_> {
    /// What a term is likely to be worth.
    pub(super) fn guess_value(&mut self, context: &mut Context, term: Term) -> Outcome<Value> {
        let facts = self.terms[term];
        if !facts.is_constant {
            return Ok(Value::Variable(term.kept()));
        } else if self.guesses.depth == MOST_DEPTH / 4 {
            return Ok(Value::Unknown);
        }
        context.work(1)?;

        self.guesses.depth += 1;
        let value = match facts.kind {
            Kind::Number(number) => Ok(Value::Number(number.into())),
            Kind::Name(reference) => Ok(self.guess_name(context, reference, term)),
            Kind::Not(inner) => self.guess_value(context, inner).map(|value| match value {
                Value::Number(number) => Value::Number((number == 0).into()),
                _ => Value::Unknown,
            }),
            Kind::Binary(operator, left, right) => self.guess_binary(context, operator, left, right),
            _ => Ok(self.list_or_text(term).unwrap_or(Value::Unknown)),
        };
        self.guesses.depth -= 1;
        value
    }

    fn guess_binary(&mut self, context: &mut Context, operator: Operator, left: Term, right: Term) -> Outcome<Value> {
        let Value::Number(a) = self.guess_value(context, left)? else { return Ok(Value::Unknown) };
        if (operator, a != 0) == (Operator::And, false) || (operator, a != 0) == (Operator::Or, true) {
            return Ok(Value::Number((a != 0).into()));
        }
        let Value::Number(b) = self.guess_value(context, right)? else { return Ok(Value::Unknown) };
        Numbers::Bits32.apply(operator, a, b).map(Value::Number).map_err(|cause| self.terms[right].at.error(cause))
    }

    fn guess_name(&mut self, context: &mut Context, reference: Reference, mention: Term) -> Value {
        if let Some((_, value)) = self.guesses.values.get(&reference) {
            return value.clone();
        }
        // This stands in while the name's own value is followed, in case that leads back to it.
        self.guesses.values.insert(reference, (mention, Value::Unknown));

        let symbol = self.symbols.look_up(reference);
        let now = symbol.and_then(|symbol| self.guess_value(context, symbol.value).ok());
        let before = self.hindsight.values.get(&reference).cloned();

        // What is found in an outer scope may yet be hidden by a definition further down.
        let is_sure = self.symbols.has(NewName::of(reference, Span::NOWHERE));
        let candidates = if is_sure { [now, before] } else { [before, now] };
        let value = candidates.into_iter().flatten().find(|value| *value != Value::Unknown).unwrap_or(Value::Unknown);
        self.guesses.values.insert(reference, (mention, value.clone()));
        value
    }

    /// The list or range that a term is likely to be. A string is an address, so it does not count.
    pub(super) fn guess_list(&mut self, term: Term) -> Option<Value> {
        let Kind::Name(reference) = self.terms[term].kind else { return self.list(term) };
        let list = self.hindsight.lists.get(&reference).cloned().unwrap_or_else(|| self.list(term));
        self.guesses.lists.push((term, list.clone()));
        list
    }

    /// Whether a procedure is likely to have this name and this many parameters.
    pub(super) fn guess_procedure(&mut self, name: Name, arguments: usize, at: Span) -> bool {
        let exists = self.hindsight.procedures.as_ref().is_none_or(|known| known.contains(&(name, arguments)));
        self.guesses.calls.push(((name, arguments), at, exists));
        exists
    }

    /// What a name stands for in the end, going through constants that only name another.
    fn follow(&self, mut term: Term) -> Kind {
        for _ in 0..MOST_DEPTH {
            let Kind::Name(reference) = self.terms[term].kind else { break };
            let Some(symbol) = self.symbols.look_up(reference) else { break };
            term = symbol.value;
        }
        self.terms[term].kind
    }

    /// The list or range that a term is, going by what is defined so far.
    pub(super) fn list(&self, term: Term) -> Option<Value> {
        let Kind::List(list) = self.terms.has_lists().then(|| self.follow(term))? else { return None };
        Some(self.terms.list(list).clone())
    }

    fn list_or_text(&self, term: Term) -> Option<Value> {
        match self.follow(term) {
            Kind::Allocation(allocation) => self.storage.text(allocation),
            _ => self.list(term),
        }
    }

    /// Asks for another pass if any guess was wrong, and gives what that should know.
    pub(super) fn check_guesses(&self, evaluator: &mut Evaluator) -> Hindsight {
        let procedures: BTreeSet<Signature> = self.procedures.signatures().collect();
        let mut hindsight = Hindsight::default();
        let (mut wrong, mut compared) = (Vec::new(), Comparisons::default());

        for (&reference, (mention, guess)) in &self.guesses.values {
            let number = || evaluator.address_or_value(*mention).map_or(Value::Unknown, |it| Value::Number(it.into()));
            let truth = self.list_or_text(*mention).unwrap_or_else(number);
            wrong.extend(compared.differ(Some(&truth), Some(guess)).then_some(self.terms[*mention].at));
            hindsight.values.insert(reference, truth);
        }
        for (mention, guess) in &self.guesses.lists {
            let truth = self.list(*mention);
            wrong.extend(compared.differ(truth.as_ref(), guess.as_ref()).then_some(self.terms[*mention].at));
            if let (Kind::Name(reference), true) = (self.terms[*mention].kind, truth.is_some() || guess.is_some()) {
                hindsight.lists.insert(reference, truth);
            }
        }
        for (signature, at, guess) in &self.guesses.calls {
            wrong.extend((procedures.contains(signature) != *guess).then_some(*at));
        }

        if let Some(&at) = wrong.first() {
            evaluator.context.unsettle_at(at);
        }
        Hindsight { procedures: Some(procedures), ..hindsight }
    }
}

/// Whether two lists differ, by where their items lie. A loop may mention a long list in each of many rounds.
#[derive(Default)]
struct Comparisons(BTreeMap<[*const Value; 2], bool>);

impl Comparisons {
    fn differ(&mut self, a: Option<&Value>, b: Option<&Value>) -> bool {
        match (a, b) {
            (Some(Value::List(a)), Some(Value::List(b))) => {
                *self.0.entry([a.as_ptr(), b.as_ptr()]).or_insert_with(|| a != b)
            }
            _ => a != b,
        }
    }
}
