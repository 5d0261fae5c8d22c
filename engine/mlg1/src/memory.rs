//! The program's memory, which is handed out from low addresses to high.

use cartwheel_g1::limits::MEMORY_WORDS;
use cartwheel_g1::parts::Entry;
use cartwheel_g1::{Region, RegionKind};

/// Every function leaves its value here. One that ends without `return` thus passes on that of its last call.
pub(crate) const RESULT_CELL: i32 = 15;
/// Holds the address of the spare memory, which is known only when all else is placed.
pub(crate) const HEAP_CELL: i32 = 16;
/// Programs may use the cells below this by number.
pub(crate) const FIRST_FREE_CELL: u32 = 64;

/// Something does not fit.
#[derive(Debug)]
pub(crate) struct MemoryFull;

#[derive(Default)]
pub(crate) struct Memory {
    /// The first address that is free.
    pub end: u32,
    pub regions: Vec<Region>,
    pub data: Vec<Entry>,
}

impl Memory {
    /// Memory of which so many words are taken already.
    pub fn after(taken: u32) -> Self {
        Self { end: taken.max(FIRST_FREE_CELL), ..Self::default() }
    }

    /// Gives the address of a new stretch of zeros.
    pub fn reserve(&mut self, name: &str, kind: RegionKind, length: usize) -> Result<i32, MemoryFull> {
        let length =
            u32::try_from(length).ok().filter(|&length| length <= MEMORY_WORDS - self.end).ok_or(MemoryFull)?;
        let address = self.end;
        self.end += length;

        match self.regions.last_mut() {
            Some(last) if kind == RegionKind::Scratch && last.kind == kind => last.length += length,
            _ => self.regions.push(Region { name: name.to_owned(), kind, address, length }),
        }
        Ok(address as i32)
    }

    /// Gives the address of a cell of the compiler's own.
    pub fn scratch_cell(&mut self) -> Result<i32, MemoryFull> {
        self.reserve("scratch cells", RegionKind::Scratch, 1)
    }

    /// Makes memory start with these words.
    pub fn fill(&mut self, address: i32, words: Vec<i32>) {
        self.data.push(Entry { address: address as u32, words });
    }
}
