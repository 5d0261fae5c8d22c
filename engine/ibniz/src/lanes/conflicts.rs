//! Finds reads that should have seen an earlier lane's store.

use super::kernels::Operand;
use super::mask::Mask;
use super::pool::Extent;
use crate::cpu::MEMORY_WORDS;

/// The first lane of a batch that changes each address.
#[derive(Default)]
pub struct Writers {
    /// The lane's complement by [`slot`], so that 0 is no lane and untouched pages cost nothing.
    first: Vec<u16>,
    noted: Vec<u32>,
    hull: Option<Extent>,
}

/// Spreads a column of a 256-word-wide picture over the cache.
#[inline]
fn slot(address: u32) -> usize {
    (address ^ (address >> 8 & 255)) as usize
}

impl Writers {
    pub fn clear(&mut self) {
        self.noted.drain(..).for_each(|address| self.first[slot(address)] = 0);
        self.hull = None;
    }

    /// Notes the stores of some lanes, whose addresses lie within `extent`.
    pub fn note(&mut self, addresses: Operand, extent: Extent, lanes: &Mask) {
        if self.first.is_empty() {
            self.first = vec![0; MEMORY_WORDS];
        }
        let Extent { low, high } = self.hull.unwrap_or(extent);
        self.hull = Some(Extent { low: low.min(extent.low), high: high.max(extent.high) });
        let needed = if matches!(addresses, Operand::Same(_)) { 1 } else { usize::MAX };
        lanes.lanes().take(needed).for_each(|lane| {
            let address = addresses.lane(lane) as u32;
            let first = &mut self.first[slot(address)];
            *first = (*first).max(!(lane as u16));
            self.noted.push(address);
        });
    }

    pub fn may_have_changed(&self, extent: Extent) -> bool {
        self.hull.is_some_and(|hull| hull.overlaps(extent))
    }

    /// The first lane that changes an address, if it comes before `reader`.
    #[inline]
    pub fn before(&self, address: u32, reader: usize) -> Option<usize> {
        Some(usize::from(!*self.first.get(slot(address))?)).filter(|&writer| writer < reader)
    }
}
