//! Memory as the lanes of a batch see it.
//!
//! Real memory is only read. Each lane sees its own stores over it, which is right unless a lane
//! reads what an earlier lane has changed; [`super::conflicts`] looks for that when the batch is over.

use super::address_map::AddressMap;
use super::batch::Scene;
use super::conflicts::Writers;
use super::extent::{Cover, Extent};
use super::group::Group;
use super::kernels::{self, Stretch};
use super::mask::{LANES, Mask};
use super::plan::{Effects, MAX_DEPTH, Plan, Refusal, SERIAL};
use super::pool::{Pool, Value};
use crate::cpu::{FIRST_STACK_CELL, Memory};

const MAX_CELLS: usize = 512;
const MAX_SCATTERS: usize = 64;
const MAX_TAGS: usize = 1 << 15;

/// What is known of an address that all lanes of a group have used together.
#[derive(Clone, Copy, Default)]
pub struct Tag {
    cell: Option<u16>,
    /// The last lane that has read it from real memory.
    pub last_reader: Option<u16>,
}

/// An address that groups store into. Each group has its own value for it, so that it works like a register.
pub struct Cell {
    pub address: u32,
    pub original: i32,
    written: Mask,
}

/// An access in which each lane has its own address.
pub struct Access {
    pub addresses: Value,
    pub extent: Extent,
    pub mask: Mask,
}

#[derive(Default)]
pub struct Overlay {
    pub(super) tags: AddressMap<Tag>,
    pub(super) cells: Vec<Cell>,
    /// The stores and their words, in order.
    pub(super) scatters: Vec<(Access, Value)>,
    /// Where loads have had their words from real memory.
    pub(super) gathered: Cover,
    /// Those loads, with the lanes that real memory answered, if the plan keeps their addresses.
    pub(super) gathers: Vec<Access>,
    /// The first lane to reach the return stack by address.
    pub return_stack_user: Option<usize>,
    pub(super) writers: Writers,
    pub(super) cells_in_conflict: Vec<u32>,
    /// Kernel calls and the like, as a measure of time.
    pub effort: u64,
}

impl Overlay {
    pub fn clear(&mut self) {
        self.tags.clear();
        self.cells.clear();
        self.scatters.clear();
        self.gathered.clear();
        self.gathers.clear();
        (self.return_stack_user, self.effort) = (None, 0);
    }

    /// Begins with a cell as if each lane had stored there what the one before hands on. Uses up `value`.
    pub fn add_carried_cell(&mut self, memory: &Memory, group: &mut Group, address: u32, value: Value) {
        let cell = self.claim_cell(memory, group, address);
        group.cells[cell] = value;
    }

    /// Gives a group a value for every cell so far.
    #[inline]
    pub fn update_cells(&self, group: &mut Group) {
        if group.cells.len() < self.cells.len() {
            group.cells.extend(self.cells[group.cells.len()..].iter().map(|cell| Value::same(cell.original)));
        }
    }

    /// The cell at an address, if every lane of the group has stored there. It then needs no more checks.
    #[inline(always)]
    pub fn own_cell(&self, group: &Group, addresses: Value) -> Option<usize> {
        let cell = self.tags.get(addresses.shared()? as u32).cell?;
        (group.own_cells.unbounded_shr(cell.into()) & 1 == 1).then_some(cell.into())
    }

    /// Checks where a group's addresses lie, and gives their extent.
    #[inline]
    pub fn locate(
        &mut self,
        pool: &mut Pool,
        plan: &Plan,
        mask: &Mask,
        addresses: Value,
        stores: bool,
    ) -> Result<Extent, Refusal> {
        let extent = pool.extent(addresses, mask);
        if extent.high >= FIRST_STACK_CELL {
            self.keep_off_the_stacks(pool, plan, &Access { addresses, extent, mask: *mask }, stores)?;
        }
        Ok(extent)
    }

    /// The stacks of the batch are not in memory, so a lane that reaches for them cannot take part.
    fn keep_off_the_stacks(&mut self, pool: &Pool, plan: &Plan, access: &Access, stores: bool) -> Result<(), Refusal> {
        let first_within = |stretch: Stretch| {
            let most_cells = stretch.cells + stretch.growth * plan.lanes as u32;
            let is_near = access.extent.meets(stretch.ring, stretch.pointer, most_cells);
            let lanes = is_near.then(|| kernels::within(pool.operand(access.addresses), stretch, &access.mask))?;
            (!lanes.is_empty()).then(|| lanes.first())
        };

        // A load misses only what the lanes up to its own write. A store could be lost under any lane's.
        let (ring, balance) = (plan.context.stack(), plan.habits.balance);
        let (cells, growth) = if stores { (balance * plan.lanes as u32, 0) } else { (0, balance) };
        let stack = Stretch { ring, pointer: plan.pointers.stack, cells: cells + MAX_DEPTH as u32, growth };
        if let Some(lane) = first_within(stack) {
            return Err(Refusal::from_lane(lane));
        }

        let ring = plan.context.returns();
        let user = first_within(Stretch { ring, pointer: 0, cells: ring.words, growth: 0 });
        self.return_stack_user = self.return_stack_user.into_iter().chain(user).min();
        Ok(())
    }

    #[inline]
    pub fn load(
        &mut self,
        pool: &mut Pool,
        scene: Scene,
        group: &mut Group,
        addresses: Value,
        extent: Extent,
    ) -> Result<Value, Refusal> {
        self.update_cells(group);
        if extent.low != extent.high || self.is_scattered(extent) {
            return Ok(self.gather(pool, scene, group, Access { addresses, extent, mask: group.mask }));
        }

        let tag = self.tags.entry(extent.low);
        let (value, last_reader) = match tag.cell.map(usize::from) {
            Some(cell) => {
                let unwritten = group.mask - self.cells[cell].written;
                (pool.share(group.cells[cell]), (!unwritten.is_empty()).then(|| unwritten.last() as u16))
            }
            None => (Value::same(scene.memory[extent.low as usize]), Some(group.mask.last() as u16)),
        };
        tag.last_reader = tag.last_reader.max(last_reader);
        if self.tags.entries().len() > MAX_TAGS { Err(SERIAL) } else { Ok(value) }
    }

    #[inline]
    pub fn store(
        &mut self,
        pool: &mut Pool,
        memory: &Memory,
        group: &mut Group,
        (addresses, extent): (Value, Extent),
        value: Value,
    ) -> Result<(), Refusal> {
        if extent.low != extent.high || self.is_scattered(extent) {
            return self.scatter(pool, group, Access { addresses, extent, mask: group.mask }, value);
        }

        let cell = self.claim_cell(memory, group, extent.low);
        let value = pool.share(value);
        pool.replace(&mut group.cells[cell], value);
        if cell < MAX_CELLS { Ok(()) } else { Err(SERIAL) }
    }

    /// Notes that all lanes of a group store at an address, and gives the number of its cell.
    #[inline]
    fn claim_cell(&mut self, memory: &Memory, group: &mut Group, address: u32) -> usize {
        let cell = usize::from(*self.tags.entry(address).cell.get_or_insert_with(|| {
            self.cells.push(Cell { address, original: memory[address as usize], written: Mask::default() });
            self.cells.len() as u16 - 1
        }));

        self.update_cells(group);
        self.cells[cell].written |= group.mask;
        group.own_cells |= 1u64.unbounded_shl(cell as u32);
        cell
    }

    /// Whether the truth about an address may be in a scatter. A cell, once made, is kept up to date.
    #[inline]
    fn is_scattered(&self, extent: Extent) -> bool {
        self.scatters.iter().any(|(scatter, _)| scatter.extent.overlaps(extent))
            && self.tags.get(extent.low).cell.is_none()
    }

    fn gather(&mut self, pool: &mut Pool, scene: Scene, group: &Group, mut access: Access) -> Value {
        let (addresses, extent) = (access.addresses, access.extent);
        let mut result = pool.gather(scene.memory, addresses, &group.mask);
        self.effort += 12 + self.cells.len() as u64 / 8;

        // A lane that has stored at its address gets its own word.
        let scattered =
            self.scatters.iter().map(|(scatter, words)| (scatter.extent, scatter.addresses, &scatter.mask, *words));
        let cells =
            self.cells.iter().zip(&group.cells).map(|(cell, &words)| {
                (Extent::of(cell.address), Value::same(cell.address as i32), &cell.written, words)
            });
        for (_, stored_at, writers, words) in scattered.chain(cells).filter(|store| store.0.overlaps(extent)) {
            let candidates = group.mask & *writers;
            let own = candidates - pool.differing(addresses, stored_at, &candidates);
            pool.blend(&mut result, &group.mask, words, &own);
            access.mask = access.mask - own;
            self.effort += 8;
        }

        if !access.mask.is_empty() {
            self.gathered.add(extent);
            if scene.plan.habits.keeps_addresses {
                pool.share(addresses);
                self.gathers.push(access);
            }
        }
        result
    }

    fn scatter(&mut self, pool: &mut Pool, group: &mut Group, access: Access, words: Value) -> Result<(), Refusal> {
        self.update_cells(group);
        for (cell, place) in self.cells.iter_mut().zip(&mut group.cells) {
            if access.extent.overlaps(Extent::of(cell.address)) {
                let hits = group.mask - pool.differing(access.addresses, Value::same(cell.address as i32), &group.mask);
                pool.blend(place, &group.mask, words, &hits);
                cell.written |= hits;
                self.effort += 8;
            }
        }

        self.effort += 32;
        pool.share(access.addresses);
        self.scatters.push((access, pool.share(words)));
        if self.scatters.len() > MAX_SCATTERS { Err(SERIAL) } else { Ok(()) }
    }

    /// Lists the stores in the order of the lanes, and where real memory was read.
    pub fn report(&self, pool: &Pool, plan: &Plan, ended: &[Box<Group>], effects: &mut Effects) {
        self.report_scatters(pool, plan.lanes, effects);

        effects.cells.clear();
        for (index, cell) in self.cells.iter().enumerate() {
            let lane = cell.written.last();
            let group = ended.iter().find(|group| group.mask.contains(lane)).expect("every lane ends in a group");
            effects.cells.push((cell.address, pool.operand(group.cells[index]).lane(lane)));
        }

        let read_together = self.tags.entries().filter(|(_, tag)| tag.last_reader.is_some());
        effects.reads.clear();
        effects.reads.extend(read_together.map(|(address, _)| Extent::of(address)));
        effects.reads.extend(self.gathered.extents());
    }

    fn report_scatters(&self, pool: &Pool, lanes: usize, effects: &mut Effects) {
        const SKIPPED: u32 = u32::MAX;

        // There is a place for each store of each lane; those that a lane has skipped are taken out again.
        let count = self.scatters.len();
        effects.scattered.resize(count * lanes, (SKIPPED, 0));
        effects.scattered_over.clear();
        let mut has_gaps = false;
        for (index, (scatter, stored)) in self.scatters.iter().enumerate() {
            let (mut addresses, mut words) = ([0; LANES], [0; LANES]);
            pool.operand(scatter.addresses).read(&mut addresses[..lanes]);
            pool.operand(*stored).read(&mut words[..lanes]);
            for lane in (Mask::first_lanes(lanes) - scatter.mask).lanes() {
                (addresses[lane], has_gaps) = (SKIPPED as i32, true);
            }

            let stores = addresses.iter().zip(&words).map(|(&address, &word)| (address as u32, word));
            if count == 1 {
                effects.scattered.iter_mut().zip(stores).for_each(|(place, store)| *place = store);
            } else {
                effects.scattered.chunks_exact_mut(count).zip(stores).for_each(|(row, store)| row[index] = store);
            }
            effects.scattered_over.add(scatter.extent);
        }
        if has_gaps {
            effects.scattered.retain(|&(address, _)| address != SKIPPED);
        }
    }
}
