//! Terms: expressions whose names have been given their scopes, ready to be lowered or linked.

use std::ops::Index;

use cartwheel_assembler::{Limit, Operator, Outcome, Span, Value};

use super::symbols::Reference;
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Term(u32);

impl Term {
    /// The number by which the front end holds it.
    pub fn kept(self) -> usize {
        self.0 as usize
    }

    pub fn from_kept(kept: usize) -> Self {
        Self(kept as u32)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Number(i32),
    Name(Reference),
    /// The index of an instruction that lowering marked.
    Mark(u32),
    /// The address of an allocation.
    Allocation(u32),
    /// A list or a range, by its number among [`Terms::list`]. It can be named and passed on, but is no operand.
    List(u32),
    /// What only a later pass can know.
    Unknown,
    /// What a shift by this count multiplies or divides by.
    ShiftFactor(Term),
    /// The divisor whose remainder is what this mask keeps.
    MaskModulus(Term),
    /// The value in memory at an address.
    Load(Term),
    Not(Term),
    Binary(Operator, Term, Term),
    /// `condition ? yes : no`, where the condition is known only at run time.
    Choice([Term; 3]),
    /// One of the calls that [`Procedures`](super::procedures::Procedures) lists.
    Call(u32),
}

/// A term with what is known of its parts.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    pub kind: Kind,
    pub at: Span,
    /// The terms in it, counting a shared one each time.
    size: u16,
    /// Whether the assembler can work it out, so that it needs no instructions.
    pub is_constant: bool,
    pub has_call: bool,
    /// Whether it stands where an address is meant, so that a variable's name is no mistake.
    pub is_address: bool,
}

#[derive(Default)]
pub(super) struct Terms {
    all: Vec<Facts>,
    lists: Vec<Value>,
}

impl Terms {
    pub fn iter(&self) -> impl Iterator<Item = &Facts> {
        self.all.iter()
    }

    /// Adds a term that the assembler makes up.
    pub fn add(&mut self, kind: Kind, at: Span) -> Term {
        match kind {
            Kind::ShiftFactor(part) | Kind::MaskModulus(part) | Kind::Load(part) | Kind::Not(part) => {
                self.add_with_parts(kind, at, &[part])
            }
            Kind::Binary(_, left, right) => self.add_with_parts(kind, at, &[left, right]),
            Kind::Choice(parts) => self.add_with_parts(kind, at, &parts),
            _ => self.add_with_parts(kind, at, &[]),
        }
    }

    /// Adds a term that the source asks for.
    pub fn add_checked(&mut self, kind: Kind, at: Span) -> Outcome<Term> {
        let term = self.add(kind, at);
        self.check(term).map(|()| term)
    }

    pub fn add_with_parts(&mut self, kind: Kind, at: Span, parts: &[Term]) -> Term {
        let has_call = matches!(kind, Kind::Call(_));
        let is_constant = !has_call && !matches!(kind, Kind::Load(_));
        let mut facts = Facts { kind, at, size: 1, is_constant, has_call, is_address: false };
        for part in parts.iter().map(|&part| &self[part]) {
            facts.size = facts.size.saturating_add(part.size);
            facts.is_constant &= part.is_constant;
            facts.has_call |= part.has_call;
        }
        self.all.push(facts);
        Term(self.all.len() as u32 - 1)
    }

    pub fn add_list(&mut self, list: Value, at: Span) -> Outcome<Term> {
        self.lists.push(list);
        self.add_checked(Kind::List(self.lists.len() as u32 - 1), at)
    }

    pub fn list(&self, number: u32) -> &Value {
        &self.lists[number as usize]
    }

    pub fn has_lists(&self) -> bool {
        !self.lists.is_empty()
    }

    pub fn number(&mut self, value: i32) -> Term {
        self.add(Kind::Number(value), Span::NOWHERE)
    }

    /// Checks a new term against the limits, which also bound every walk through it.
    pub fn check(&self, term: Term) -> Outcome {
        let Facts { at, size, .. } = self[term];
        at.check(self.all.len(), Limit(limits::PROGRAM_TERMS, "numbers, names and operators"))?;
        if usize::from(size) > limits::EXPRESSION_TERMS { Err(too_long(at)) } else { Ok(()) }
    }

    /// Notes that `term` is meant as an address.
    pub fn mean_address(&mut self, term: Term) -> Term {
        self.all[term.0 as usize].is_address = true;
        term
    }
}

pub(super) fn too_long(at: Span) -> cartwheel_assembler::Problem {
    at.error(format!("this expression is past the limit of {} terms", limits::EXPRESSION_TERMS))
}

impl Index<Term> for Terms {
    type Output = Facts;

    fn index(&self, term: Term) -> &Facts {
        &self.all[term.0 as usize]
    }
}
