//! A short computation that is repeated down the rows of a table, each row's results feeding the next.
//!
//! The lanes describe with it the little that they cannot do side by side. It is interpreted here, and
//! the native back end compiles it.

use crate::angle;
use crate::arithmetic::{Binary, Unary};

/// Where a word comes from. Each kind is numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// An output of the row before.
    Carried(u16),
    /// A word that all rows share.
    Constant(u16),
    /// The row's own word in a column of the table.
    Column(u16),
    /// An earlier link's result.
    Link(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Unary(Unary, Source),
    Binary(Binary, Source, Source),
    Select { condition: Source, unless_zero: Source, if_zero: Source },
}

impl Link {
    /// Its operands in order, the last one repeated.
    pub fn sources(self) -> [Source; 3] {
        match self {
            Self::Unary(_, a) => [a; 3],
            Self::Binary(_, a, b) => [a, b, b],
            Self::Select { condition, unless_zero, if_zero } => [condition, unless_zero, if_zero],
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recurrence {
    pub links: Vec<Link>,
    /// What a row hands to the next.
    pub outputs: Vec<Source>,
    pub constants: usize,
    pub columns: usize,
}

impl Recurrence {
    /// Fills in the table's carried words after the first row.
    pub fn interpret(&self, constants: &[i32], table: &mut Table) {
        match self.addend() {
            Some(Source::Column(_)) => table.add_up(),
            Some(Source::Constant(index)) => table.count_by(constants[usize::from(index)]),
            _ => self.interpret_links(constants, table),
        }
    }

    /// What each row adds, if that is all there is to do. Sums and counters are the most common recurrences.
    fn addend(&self) -> Option<Source> {
        let ([Link::Binary(Binary::Add, a, b)], [Source::Link(0)]) = (&self.links[..], &self.outputs[..]) else {
            return None;
        };
        match (*a, *b) {
            (Source::Carried(0), addend) | (addend, Source::Carried(0)) => Some(addend),
            _ => None,
        }
    }

    fn interpret_links(&self, constants: &[i32], table: &mut Table) {
        // Every word lives in the table, at a place that moves on with the row or stays where it is.
        let (first_constant, rows) = (table.words.len(), table.rows);
        let first_link = first_constant + constants.len();
        table.words.extend_from_slice(constants);
        table.words.resize(first_link + self.links.len(), 0);
        let place = |source| match source {
            Source::Carried(index) => (Table::start_of(index.into()), usize::MAX),
            Source::Column(index) => (Table::start_of(self.outputs.len() + usize::from(index)), usize::MAX),
            Source::Constant(index) => (first_constant + usize::from(index), 0),
            Source::Link(index) => (first_link + usize::from(index), 0),
        };
        let steps: Vec<_> = self.links.iter().map(|link| (*link, link.sources().map(place))).collect();
        let outputs: Vec<_> = self.outputs.iter().copied().map(place).collect();

        let words = &mut table.words[..];
        for row in 0..rows {
            for (index, &(link, [a, b, c])) in steps.iter().enumerate() {
                let word = |(start, moves): (usize, usize)| words[start + (row & moves)];
                words[first_link + index] = match link {
                    Link::Unary(operation, _) => operation.apply(word(a)),
                    Link::Binary(Binary::AngleXy, ..) => angle::quickly(word(a), word(b)),
                    Link::Binary(Binary::AngleYx, ..) => angle::quickly(word(b), word(a)),
                    Link::Binary(operation, ..) => operation.apply(word(a), word(b)),
                    Link::Select { .. } => word(if word(a) != 0 { b } else { c }),
                };
            }
            for (index, &(start, moves)) in outputs.iter().enumerate() {
                words[Table::start_of(index) + row + 1] = words[start + (row & moves)];
            }
        }
    }
}

/// A column for each carried word, with one row more than the others; then the recurrence's own columns.
#[derive(Default)]
pub struct Table {
    words: Vec<i32>,
    rows: usize,
}

impl Table {
    pub const MAX_ROWS: usize = 1024;

    /// The index at which a column begins. The gaps keep the columns from sharing sets of the cache.
    pub const fn start_of(column: usize) -> usize {
        column * (Self::MAX_ROWS + 16)
    }

    /// Makes room for a recurrence, with any words.
    pub fn prepare(&mut self, recurrence: &Recurrence, rows: usize) {
        self.words.resize(Self::start_of(recurrence.outputs.len() + recurrence.columns), 0);
        self.rows = rows;
    }

    /// What each row gets for a carried word, and then what the last one hands on.
    pub fn carried(&mut self, index: usize) -> &mut [i32] {
        &mut self.words[Self::start_of(index)..][..=self.rows]
    }

    pub fn column(&mut self, recurrence: &Recurrence, index: usize) -> &mut [i32] {
        &mut self.words[Self::start_of(recurrence.outputs.len() + index)..][..self.rows]
    }

    /// Makes the only carried word a running sum of the only column.
    fn add_up(&mut self) {
        let (sums, addends) = self.words.split_at_mut(Self::start_of(1));
        let mut sum = sums[0];
        for (place, addend) in sums[1..=self.rows].iter_mut().zip(addends) {
            sum = sum.wrapping_add(*addend);
            *place = sum;
        }
    }

    /// Makes the only carried word a counter.
    fn count_by(&mut self, step: i32) {
        let mut count = self.words[0];
        for place in &mut self.carried(0)[1..] {
            count = count.wrapping_add(step);
            *place = count;
        }
    }

    /// All words, and the number of rows.
    #[cfg(feature = "native")]
    pub fn parts(&mut self) -> (&mut [i32], usize) {
        (&mut self.words, self.rows)
    }
}
