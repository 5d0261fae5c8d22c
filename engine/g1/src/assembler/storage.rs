//! Everything that takes room in memory, before it has an address.

use std::cell::RefCell;
use std::collections::HashMap;

use cartwheel_assembler::{Context, Limit, Outcome, Span, Value};

use super::memory_map::RegionKind;
use super::symbols::{NewName, Role};
use super::syntax::Address;
use super::terms::{Kind, Term};
use super::{Assembler, Asset};
use crate::limits;

/// About as much text can be looked up in the time that an operator takes.
const BYTES_A_STEP: usize = 64;

pub(super) const DATA_WORDS: Limit = Limit(limits::MEMORY_WORDS as usize, "words of data");

#[derive(Default)]
pub(super) struct Words {
    pub known: Vec<i32>,
    /// The words that linking works out, by position.
    pub pending: Vec<(usize, Term)>,
}

impl Words {
    pub fn single(value: Term) -> Self {
        Self { known: vec![0], pending: vec![(0, value)] }
    }
}

impl From<Vec<i32>> for Words {
    fn from(known: Vec<i32>) -> Self {
        Self { known, pending: Vec::new() }
    }
}

pub(super) enum Contents {
    /// One word of 0.
    Cell,
    Zeros(Term),
    Words(Words),
}

#[derive(Clone, Copy)]
pub(super) enum Placement {
    /// The source gives the address.
    Fixed(Term),
    /// The assembler chooses the address and gives it this name.
    Named(NewName),
    Unnamed,
}

pub(super) struct Allocation {
    /// As the memory map shows it.
    pub title: String,
    pub kind: RegionKind,
    pub at: Span,
    pub fixed_address: Option<Term>,
    pub contents: Contents,
}

#[derive(Default)]
pub(super) struct Storage {
    pub allocations: Vec<Allocation>,
    /// The words in all of them.
    words: usize,
    strings: HashMap<String, Term>,
    /// The strings that the front end has asked for as lists, by their allocations.
    texts: RefCell<HashMap<u32, Value>>,
}

impl Storage {
    /// The text of a string, if that is what an allocation is.
    pub fn text(&self, number: u32) -> Option<Value> {
        let allocation = &self.allocations[number as usize];
        let (RegionKind::Text, Contents::Words(words)) = (allocation.kind, &allocation.contents) else { return None };
        let text = || words.known[1..].iter().filter_map(|&code| char::from_u32(code as u32)).collect::<String>();
        Some(self.texts.borrow_mut().entry(number).or_insert_with(|| Value::text(&text())).clone())
    }

    /// Checks that there is room for more data, before memory is taken for it.
    pub fn check_room(&self, words: usize, at: Span) -> Outcome {
        at.check(self.words + words, DATA_WORDS)
    }
}

impl Assembler<'_> {
    pub(super) fn placement(&mut self, context: &mut Context, address: Address) -> Outcome<Placement> {
        match address {
            Address::Named(word) => self.name_to_define(context, word).map(Placement::Named),
            Address::Fixed(address) => self.constant(context, address).map(Placement::Fixed),
        }
    }

    fn push_allocation(&mut self, allocation: Allocation) -> Term {
        let address = self.terms.add(Kind::Allocation(self.storage.allocations.len() as u32), allocation.at);
        self.storage.allocations.push(allocation);
        address
    }

    /// Returns the address.
    pub(super) fn allocate(
        &mut self,
        context: &mut Context,
        placement: Placement,
        kind: RegionKind,
        contents: Contents,
        at: Span,
    ) -> Outcome<Term> {
        if let Contents::Words(words) = &contents {
            self.storage.check_room(words.known.len(), at)?;
            self.storage.words += words.known.len();
        }
        at.check(self.storage.allocations.len() + 1, Limit(limits::ENTRIES, "variables, tables and data entries"))?;

        let title = match (placement, context.file_of(at)) {
            (Placement::Named(name), _) => context.spelling(name.name).to_owned(),
            (_, Some(file)) => format!("{}:{}", file.name(), context.line_of(at).1),
            (_, None) => String::new(),
        };
        let fixed_address = if let Placement::Fixed(address) = placement { Some(address) } else { None };
        let address = self.push_allocation(Allocation { title, kind, at, fixed_address, contents });
        if let Placement::Named(name) = placement {
            let role = if kind == RegionKind::Variable { Role::Variable } else { Role::Constant };
            self.define(context, name, role, address);
        }
        Ok(address)
    }

    /// Adds data, and if it has a name, its length and the other properties.
    pub(super) fn place_words(
        &mut self,
        context: &mut Context,
        placement: Placement,
        words: Words,
        properties: &[(&str, i32)],
        at: Span,
    ) -> Outcome<Term> {
        if let Placement::Named(name) = placement
            && !self.symbols.has(name)
        {
            let has_length = properties.iter().any(|(property, _)| *property == "length");
            let length = (!has_length).then_some(("length", words.known.len() as i32));
            for (property, value) in properties.iter().copied().chain(length) {
                let value = self.terms.number(value);
                self.define_property(context, name, property, value)?;
            }
        }
        self.allocate(context, placement, RegionKind::Data, Contents::Words(words), at)
    }

    /// The address of a cell that lowering uses.
    pub(super) fn hidden_cell(&mut self) -> Term {
        let (title, kind, at) = (String::new(), RegionKind::Scratch, Span::NOWHERE);
        self.push_allocation(Allocation { title, kind, at, fixed_address: None, contents: Contents::Cell })
    }

    /// The allocation that `address` is the address of, if it is just that.
    pub(super) fn allocation_at(&mut self, address: Term) -> Option<&mut Allocation> {
        let Kind::Allocation(index) = self.terms[address].kind else { return None };
        self.storage.allocations.get_mut(index as usize)
    }

    /// Makes a hidden cell show in the memory map as a variable.
    pub(super) fn name_cell(&mut self, cell: Term, name: &str) {
        if let Some(allocation) = self.allocation_at(cell) {
            (allocation.title, allocation.kind) = (name.to_owned(), RegionKind::Variable);
        }
    }

    /// The address of a string's count, which its characters follow.
    pub(super) fn string(&mut self, context: &mut Context, text: &str, at: Span) -> Outcome<Term> {
        context.work(text.len() / BYTES_A_STEP)?;
        if let Some(&address) = self.storage.strings.get(text) {
            return self.terms.add_checked(self.terms[address].kind, at);
        }
        let count = text.chars().count();
        self.storage.check_room(count, at)?;

        let words: Vec<_> = std::iter::once(count as i32).chain(text.chars().map(|c| c as i32)).collect();
        let address =
            self.allocate(context, Placement::Unnamed, RegionKind::Text, Contents::Words(words.into()), at)?;
        self.storage.strings.insert(text.to_owned(), address);
        Ok(address)
    }

    pub(super) fn add_asset(&mut self, context: &mut Context, asset: &Asset, at: Span) -> Outcome {
        self.storage.check_room(asset.words.len(), at)?;
        let name = NewName::global(context.intern(&asset.name)?, at);
        let properties: Vec<_> = asset.constants.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        self.place_words(context, Placement::Named(name), asset.words.clone().into(), &properties, at).map(drop)
    }
}
