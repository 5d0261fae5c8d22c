//! A small table keyed by address, on the path of every load and store in a batch.

/// Open addressing with no removal: several times quicker here than a `HashMap`.
pub struct AddressMap<T> {
    /// Its length is a power of two, and most of it is [`VACANT`].
    table: Vec<(u32, T)>,
    /// The slots in use.
    used: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

impl<T: Copy + Default> Default for AddressMap<T> {
    fn default() -> Self {
        Self { table: vec![(VACANT, T::default()); 64], used: Vec::new() }
    }
}

impl<T: Copy + Default> AddressMap<T> {
    pub fn clear(&mut self) {
        self.used.drain(..).for_each(|slot| self.table[slot as usize] = (VACANT, T::default()));
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = (u32, T)> {
        self.used.iter().map(|&slot| self.table[slot as usize])
    }

    /// The entry for an address, or the default.
    #[inline(always)]
    pub fn get(&self, address: u32) -> T {
        self.table[self.slot(address)].1
    }

    #[inline(always)]
    pub fn entry(&mut self, address: u32) -> &mut T {
        if self.used.len() * 4 >= self.table.len() {
            self.grow();
        }
        let slot = self.slot(address);
        if std::mem::replace(&mut self.table[slot].0, address) == VACANT {
            self.used.push(slot as u32);
        }
        &mut self.table[slot].1
    }

    /// Where the address is, or would go.
    #[inline(always)]
    fn slot(&self, address: u32) -> usize {
        let mut slot = ((u64::from(address.wrapping_mul(0x9E37_79B1)) * self.table.len() as u64) >> 32) as usize;
        while self.table[slot].0 != address && self.table[slot].0 != VACANT {
            slot = (slot + 1) & (self.table.len() - 1);
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        let mut larger = Self { table: vec![(VACANT, T::default()); self.table.len() * 2], used: Vec::new() };
        self.entries().for_each(|(address, value)| *larger.entry(address) = value);
        *self = larger;
    }
}
