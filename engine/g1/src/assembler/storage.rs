//! Everything that takes room in memory, before it has an address.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::memory_map::RegionKind;
use super::report::{Parsed, Span};
use super::symbols::{Name, Role};
use super::tree::{Expr, Kind};
use super::{Assembler, Asset};
use crate::limits;

#[derive(Default)]
pub(super) struct Words {
    pub known: Vec<i32>,
    /// The words that linking works out, by position.
    pub pending: Vec<(usize, Expr)>,
}

impl From<Vec<i32>> for Words {
    fn from(known: Vec<i32>) -> Self {
        Self { known, pending: Vec::new() }
    }
}

pub(super) enum Contents {
    /// One word of 0.
    Cell,
    Zeros(Expr),
    Words(Words),
}

#[derive(Clone, Copy)]
pub(super) enum Placement {
    /// The source gives the address.
    Fixed(Expr),
    /// The assembler chooses the address and gives it this name.
    Named((Name, Span)),
    Unnamed,
}

pub(super) struct Allocation {
    /// As the memory map shows it.
    pub title: String,
    pub kind: RegionKind,
    pub at: Span,
    pub fixed_address: Option<Expr>,
    pub contents: Contents,
}

#[derive(Default)]
pub(super) struct Storage {
    pub allocations: Vec<Allocation>,
    /// The words in all of them.
    words: usize,
    strings: HashMap<String, Expr>,
}

impl Assembler<'_> {
    /// What follows `@`: a name to define, or an address.
    pub(super) fn placement(&mut self, cursor: &mut Cursor) -> Parsed<Placement> {
        if let Some((word, at)) = cursor.word() {
            return self.name_to_define(word, at).map(Placement::Named);
        }
        let address = self.operand(cursor)?;
        self.require_constant(address).map(Placement::Fixed)
    }

    fn push_allocation(&mut self, allocation: Allocation) -> Expr {
        let address = self.tree.add(Kind::Allocation(self.storage.allocations.len() as u32), allocation.at);
        self.storage.allocations.push(allocation);
        address
    }

    /// Returns the address.
    pub(super) fn allocate(
        &mut self,
        placement: Placement,
        kind: RegionKind,
        contents: Contents,
        at: Span,
    ) -> Parsed<Expr> {
        if let Contents::Words(words) = &contents {
            self.reserve_words(words.known.len(), at)?;
            self.storage.words += words.known.len();
        }
        if self.storage.allocations.len() >= limits::ENTRIES {
            return Err(self.report.halt(at, limits::ENTRIES, "variables, tables and data entries"));
        }
        let title = match placement {
            Placement::Named((name, _)) => self.symbols.text(name).to_owned(),
            _ => format!("{}:{}", self.report.files[at.file as usize].name(), self.report.line(at).number),
        };
        let fixed_address = if let Placement::Fixed(address) = placement { Some(address) } else { None };
        let address = self.push_allocation(Allocation { title, kind, at, fixed_address, contents });
        if let Placement::Named(name) = placement {
            self.define(name, if kind == RegionKind::Variable { Role::Variable } else { Role::Constant }, address);
        }
        Ok(address)
    }

    /// Checks that there is room for more data, before memory is taken for it.
    pub(super) fn reserve_words(&mut self, count: usize, at: Span) -> Parsed {
        if self.storage.words + count > limits::MEMORY_WORDS as usize {
            return Err(self.report.halt(at, limits::MEMORY_WORDS as usize, "words of data"));
        }
        Ok(())
    }

    /// Adds data, and if it has a name, its length and the other properties.
    pub(super) fn place_words(
        &mut self,
        placement: Placement,
        words: Words,
        properties: &[(&str, i32)],
        at: Span,
    ) -> Parsed {
        if let Placement::Named(name) = placement
            && self.symbols.get(name.0).is_none()
        {
            let has_length = properties.iter().any(|(property, _)| *property == "length");
            let length = (!has_length).then_some(("length", words.known.len() as i32));
            for (property, value) in properties.iter().copied().chain(length) {
                let value = self.tree.number(value);
                self.define_property(name, property, value);
            }
        }
        self.allocate(placement, RegionKind::Data, Contents::Words(words), at).map(drop)
    }

    /// The address of a cell that lowering uses.
    pub(super) fn hidden_cell(&mut self) -> Expr {
        let (title, kind, at) = (String::new(), RegionKind::Scratch, Span::NOWHERE);
        self.push_allocation(Allocation { title, kind, at, fixed_address: None, contents: Contents::Cell })
    }

    /// Makes a hidden cell show in the memory map as a variable.
    pub(super) fn name_cell(&mut self, cell: Expr, name: Name) {
        if let Kind::Allocation(index) = self.tree[cell].kind {
            let allocation = &mut self.storage.allocations[index as usize];
            allocation.title = self.symbols.text(name).to_owned();
            allocation.kind = RegionKind::Variable;
        }
    }

    /// The address of a string's count, which its characters follow.
    pub(super) fn string(&mut self, text: String, at: Span) -> Parsed<Expr> {
        if let Some(&address) = self.storage.strings.get(&text) {
            return self.term(self.tree[address].kind, at);
        }
        let count = text.chars().count();
        self.reserve_words(count, at)?;
        let words: Vec<_> = std::iter::once(count as i32).chain(text.chars().map(|c| c as i32)).collect();
        let address = self.allocate(Placement::Unnamed, RegionKind::Text, Contents::Words(words.into()), at)?;
        self.storage.strings.insert(text, address);
        Ok(address)
    }

    pub(super) fn add_asset(&mut self, asset: &Asset) {
        if self.report.is_halted {
            return;
        }
        let at = (asset.place.as_ref())
            .map_or(Span::NOWHERE, |place| Span::new(self.report.add_file(&place.file), place.span.clone()));
        let name = (self.symbols.name(&asset.name), at);
        let properties: Vec<_> = asset.constants.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        let placed = (self.reserve_words(asset.words.len(), at))
            .and_then(|()| self.place_words(Placement::Named(name), asset.words.clone().into(), &properties, at));
        if let Err(problem) = placed {
            self.complain(problem);
        }
    }
}
