//! What lies where in an assembled program's memory.

use std::fmt;

use cartwheel_source::printable;

use crate::program::RESERVED_CELLS;

/// What a stretch of memory is for. Those that the assembler places come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum RegionKind {
    /// The cells that the machine writes before each tick.
    Reserved,
    /// A `#var`, or a procedure's parameter.
    Variable,
    /// The assembler's own cells, for expressions and calls.
    Scratch,
    /// An `#array`.
    Array,
    /// A string in an operand.
    Text,
    /// A data entry, a table or an asset.
    Data,
}

/// A stretch of memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    /// Its name in the source, or else the file and line that declare it.
    pub name: String,
    /// What it is for.
    pub kind: RegionKind,
    /// Its first word.
    pub address: u32,
    /// How many words it has.
    pub length: u32,
}

impl Region {
    /// The address after its last word.
    pub fn end(&self) -> u32 {
        self.address + self.length
    }
}

/// A program's memory. It displays as a table, with each run of variables or strings on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryMap {
    /// The words of memory, after growing to fit.
    pub size: u32,
    /// In the order of their addresses.
    pub regions: Vec<Region>,
}

impl MemoryMap {
    pub(super) fn new(size: u32, mut regions: Vec<Region>) -> Self {
        let (name, length) = ("buttons and settings".to_owned(), RESERVED_CELLS as u32);
        regions.insert(0, Region { name, kind: RegionKind::Reserved, address: 0, length });
        regions.sort_by_key(|region| region.address);
        regions.dedup_by(|next, run| {
            let joins = (run.kind, next.kind) == (RegionKind::Scratch, RegionKind::Scratch);
            run.length += if joins { next.length } else { 0 };
            joins
        });
        regions.iter_mut().filter(|it| it.kind == RegionKind::Scratch).for_each(|it| it.name = "scratch cells".into());
        Self { size, regions }
    }
}

impl fmt::Display for MemoryMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>9} {:>9}  contents", "address", "words")?;
        let is_run =
            |a: &Region, b: &Region| a.kind == b.kind && matches!(a.kind, RegionKind::Variable | RegionKind::Text);
        for run in self.regions.chunk_by(is_run) {
            let contents = match (run.len(), run[0].kind) {
                (1, _) => printable(&run[0].name),
                (count, RegionKind::Variable) => format!("{count} variables"),
                (count, _) => format!("{count} strings"),
            };
            let words: u32 = run.iter().map(|region| region.length).sum();
            writeln!(f, "{:>9} {words:>9}  {contents}", run[0].address)?;
        }
        write!(f, "{:>9} {:>9}  in all", "", self.size)
    }
}
