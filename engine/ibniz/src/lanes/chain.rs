//! The part of a batch that must run lane by lane: from the carried words that a lane gets to those
//! that it hands on. All that it needs besides has been computed in lanes, and comes as columns.

use super::carries::Carry;
use super::cost::{Cost, Slowness};
use super::kernels::{self, Operand};
use super::mask::{LANES, Mask, Vector, set_bits};
use super::pool::{Pool, Value};
use super::tape::Formula;
use crate::recurrence::{Link, Recurrence, Source, Table};

/// Where a column's words come from.
enum Column {
    Words(Value),
    /// 1 in the lanes of the mask, and 0 in the others.
    Choice(Mask),
}

#[derive(Default)]
pub struct Chain {
    recurrence: Recurrence,
    /// A bit for each carry in it.
    circle: u64,
    constants: Vec<i32>,
    columns: Vec<Column>,
    /// By entry of the tape, the link that computes it.
    links: Vec<Option<u16>>,
}

impl Chain {
    /// The chain of the carries in `circle`, which need no others but those that are solved.
    pub fn extract(pool: &Pool, carries: &[Carry], circle: u64) -> Self {
        let mut chain = Self { circle, links: vec![None; pool.tape.entries.len()], ..Self::default() };
        for index in set_bits(circle) {
            let output = chain.source(pool, carries[index].output);
            chain.recurrence.outputs.push(output);
        }
        (chain.recurrence.constants, chain.recurrence.columns) = (chain.constants.len(), chain.columns.len());
        chain
    }

    /// What it takes to run for so many lanes.
    pub fn cost(&self, lanes: u64) -> Cost {
        let Recurrence { links, outputs, .. } = &self.recurrence;
        let slowness: u64 = links.iter().map(|link| link.slowness()).sum();
        Cost { links: (links.len() + outputs.len()) as u64 * lanes, slow_links: slowness * lanes, ..Cost::default() }
    }

    /// Adds whatever a value needs, and says where it then is.
    fn source(&mut self, pool: &Pool, value: Value) -> Source {
        if let Some(word) = value.shared() {
            self.constants.push(word);
            return Source::Constant(self.constants.len() as u16 - 1);
        }
        let Some(at) = value.pending().filter(|_| pool.tape.carries_of(value) & self.circle != 0) else {
            return self.column(Column::Words(value));
        };
        if let Some(link) = self.links[at] {
            return Source::Link(link);
        }

        let entry = &pool.tape.entries[at];
        let link = match entry.formula {
            Formula::Carry { index, .. } => {
                return Source::Carried((self.circle & ((1 << index) - 1)).count_ones() as u16);
            }
            Formula::Unary(operation, a) => Link::Unary(operation, self.source(pool, a)),
            Formula::Binary(operation, a, b) => Link::Binary(operation, self.source(pool, a), self.source(pool, b)),
            Formula::Blend { kept, taken } => Link::Select {
                condition: self.column(Column::Choice(entry.mask)),
                unless_zero: self.source(pool, taken),
                if_zero: self.source(pool, kept),
            },
        };
        let number = self.recurrence.links.len() as u16;
        self.recurrence.links.push(link);
        self.links[at] = Some(number);
        Source::Link(number)
    }

    fn column(&mut self, column: Column) -> Source {
        self.columns.push(column);
        Source::Column(self.columns.len() as u16 - 1)
    }
}

/// The working space for chains, and their native code.
#[derive(Default)]
pub struct ChainRunner {
    table: Table,
    #[cfg(feature = "native")]
    compiled: crate::native::Recurrences,
}

impl ChainRunner {
    /// Fills the vectors of the chain's carries.
    pub fn run(&mut self, chain: &Chain, pool: &Pool, carries: &[Carry], lanes: usize) {
        const { assert!(LANES <= Table::MAX_ROWS) };
        let (recurrence, table) = (&chain.recurrence, &mut self.table);
        table.prepare(recurrence, lanes);

        for (index, carry) in set_bits(chain.circle).enumerate() {
            table.carried(index)[0] = carries[carry].first;
        }
        for (index, column) in chain.columns.iter().enumerate() {
            fill(table.column(recurrence, index), column, pool);
        }

        #[cfg(feature = "native")]
        let is_done = self.compiled.run(recurrence, &chain.constants, table);
        #[cfg(not(feature = "native"))]
        let is_done = false;
        if !is_done {
            recurrence.interpret(&chain.constants, table);
        }

        for (index, carry) in set_bits(chain.circle).enumerate() {
            kernels::copy_in(table.carried(index), pool.vector(carries[carry].input).words());
        }
    }
}

fn fill(words: &mut [i32], column: &Column, pool: &Pool) {
    match column {
        Column::Words(value) => pool.operand(*value).read(words),
        Column::Choice(mask) => {
            let choice = Vector::default();
            kernels::blend(Operand::Same(1), &choice, mask);
            Operand::Each(&choice).read(words);
        }
    }
}
