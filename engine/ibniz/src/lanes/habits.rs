//! What a batch takes for granted about the code. A wrong habit costs time, and never changes a result.

use crate::cpu::FIRST_STACK_CELL;

/// The most words that a lane may take over from the stack and from the return stack, and the most
/// cells that may be carried. Together they fit the bits of a `u64`.
pub const MAX_REACH: usize = 32;
pub const MAX_RETURN_REACH: usize = 4;
const MAX_CELLS: usize = 28;
const MAX_BARRIERS: usize = 4;
/// The most bits that a lane may read with `G`.
pub const MAX_DATA_BITS: u32 = 512;

/// One of the two ways on from a `?`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Arm(u32);

impl Arm {
    /// `after` is the place after the `?`, and so never 0.
    #[inline]
    pub fn new(after: u32, is_on_zero: bool) -> Self {
        Self(after << 1 | u32::from(is_on_zero))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    /// The words that each unit adds to the stack.
    pub balance: u32,
    /// The words from under its own that a unit uses, and so takes over from the unit before.
    pub reach: usize,
    /// A bit for each of those, from the top down, that is not the same for all units.
    pub varying: u32,
    /// The words that a pass takes over from the return stack, and must leave there again. All are carried.
    pub return_reach: usize,
    /// The bits that each unit reads with `G`.
    pub data_bits: u32,
    /// Whether the addresses of computed loads are kept, and not only their extents.
    pub keeps_addresses: bool,
    /// The cells whose word each unit hands to the next.
    cells: [u32; MAX_CELLS],
    cell_count: usize,
    /// Arms that few units take, to prepare something for the others. Each ends a batch.
    barriers: [Arm; MAX_BARRIERS],
}

impl Habits {
    pub fn with_balance(balance: u32) -> Self {
        Self { balance, ..Self::default() }
    }

    /// Whether a batch can run without the one before it.
    pub fn is_independent(&self) -> bool {
        self.reach == 0 && self.return_reach == 0 && self.cell_count == 0 && self.data_bits == 0
    }

    /// Whether the word that a lane takes over in a slot of its stack varies.
    pub fn varies(&self, slot: usize) -> bool {
        self.varying >> (self.reach - 1 - slot) & 1 == 1
    }

    pub fn cells(&self) -> &[u32] {
        &self.cells[..self.cell_count]
    }

    /// False if the cell cannot be carried. Those among the stacks need checks that a carry does not get.
    pub fn carry_cell(&mut self, address: u32) -> bool {
        let can_be_carried =
            address < FIRST_STACK_CELL && self.cell_count < MAX_CELLS && !self.cells().contains(&address);
        if can_be_carried {
            self.cells[self.cell_count] = address;
            self.cell_count += 1;
        }
        can_be_carried
    }

    #[inline]
    pub fn is_barrier(&self, arm: Arm) -> bool {
        self.barriers.contains(&arm)
    }

    /// Takes the place of the oldest.
    pub fn add_barrier(&mut self, arm: Arm) {
        self.barriers.rotate_right(1);
        self.barriers[0] = arm;
    }

    pub fn forget_barriers(&mut self) {
        self.barriers = Default::default();
    }

    /// Forgets what would go on costing time without a sign, after the program has changed its ways.
    pub fn forget_carries(&mut self) {
        *self = Self { balance: self.balance, barriers: self.barriers, ..Self::default() };
    }
}
