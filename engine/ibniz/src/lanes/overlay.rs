//! Memory as the passes of a batch see it.
//!
//! Real memory is only read. Each lane sees its own stores over it, which is right unless a lane
//! reads what an earlier lane has changed; that is checked when the batch is over.

use super::address_map::AddressMap;
use super::conflicts::Writers;
use super::group::Group;
use super::kernels::Operand;
use super::mask::Mask;
use super::plan::{Effects, Plan, Refusal, SERIAL};
use super::pool::{Extent, Pool, Value};
use crate::cpu::{FIRST_STACK_CELL, Memory};

const MAX_CELLS: usize = 512;
const MAX_SCATTERS: usize = 64;
const MAX_READS: usize = 4096;

/// What is known of an address that all lanes of a group have used together.
#[derive(Clone, Copy, Default)]
struct Tag {
    cell: Option<u16>,
    /// The last lane that has read it from real memory.
    last_reader: Option<u16>,
}

/// An address that groups store into. Each group has its own value for it, so that it works like a register.
struct Cell {
    address: u32,
    original: i32,
    written: Mask,
}

/// An access in which each lane has its own address.
struct Access {
    addresses: Value,
    extent: Extent,
    mask: Mask,
}

#[derive(Default)]
pub struct Overlay {
    tags: AddressMap<Tag>,
    cells: Vec<Cell>,
    /// The stores and their words, in order.
    scatters: Vec<(Access, Value)>,
    /// The loads, with the lanes that real memory answered.
    gathers: Vec<Access>,
    /// The first lane to reach the return stack by address.
    pub return_stack_user: Option<usize>,
    writers: Writers,
    /// Kernel calls and the like, as a measure of time.
    pub effort: u64,
}

impl Overlay {
    pub fn clear(&mut self) {
        self.tags.clear();
        self.cells.clear();
        self.scatters.clear();
        self.gathers.clear();
        (self.return_stack_user, self.effort) = (None, 0);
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
    ///
    /// The stacks of the batch are not in memory, so a lane that reaches for them cannot take part.
    #[inline]
    pub fn locate(
        &mut self,
        pool: &Pool,
        plan: &Plan,
        mask: &Mask,
        addresses: Value,
        stores: bool,
    ) -> Result<Extent, Refusal> {
        let extent = pool.extent(addresses, mask);
        if extent.high >= FIRST_STACK_CELL {
            let (stack, returns, addresses) = (plan.context.stack(), plan.context.returns(), pool.operand(addresses));
            let first_to_meet = |ring, pointer, count: &dyn Fn(usize) -> u32| {
                let meets = |&lane: &usize| Extent::of(addresses.lane(lane) as u32).meets(ring, pointer, count(lane));
                extent.meets(ring, pointer, count(plan.passes)).then(|| mask.lanes().find(meets)).flatten()
            };
            let reach = |lane| plan.reach(if stores { plan.passes } else { lane });
            if let Some(lane) = first_to_meet(stack, plan.pointers.stack, &reach) {
                return Err(Refusal::From(lane));
            }
            let user = first_to_meet(returns, 0, &|_| returns.words);
            self.return_stack_user = self.return_stack_user.into_iter().chain(user).min();
        }
        Ok(extent)
    }

    #[inline]
    pub fn load(
        &mut self,
        pool: &mut Pool,
        memory: &Memory,
        group: &mut Group,
        addresses: Value,
        extent: Extent,
    ) -> Result<Value, Refusal> {
        self.update_cells(group);
        if extent.low != extent.high || self.is_scattered(extent) {
            return self.gather(pool, memory, group, Access { addresses, extent, mask: group.mask });
        }
        let tag = self.tags.entry(extent.low);
        let (value, unwritten) = match tag.cell.map(usize::from) {
            Some(cell) => (pool.share(group.cells[cell]), group.mask - self.cells[cell].written),
            None => (Value::same(memory[extent.low as usize]), group.mask),
        };
        if !unwritten.is_empty() {
            tag.last_reader = tag.last_reader.max(Some(unwritten.last() as u16));
        }
        if self.tags.entries().len() > MAX_READS { Err(SERIAL) } else { Ok(value) }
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
        let cell = usize::from(*self.tags.entry(extent.low).cell.get_or_insert_with(|| {
            self.cells.push(Cell {
                address: extent.low,
                original: memory[extent.low as usize],
                written: Mask::default(),
            });
            self.cells.len() as u16 - 1
        }));
        self.update_cells(group);
        self.cells[cell].written |= group.mask;
        group.own_cells |= 1u64.unbounded_shl(cell as u32);
        let value = pool.share(value);
        pool.replace(&mut group.cells[cell], value);
        if cell < MAX_CELLS { Ok(()) } else { Err(SERIAL) }
    }

    /// Whether the truth about an address may be in a scatter. A cell, once made, is kept up to date.
    #[inline]
    fn is_scattered(&self, extent: Extent) -> bool {
        self.scatters.iter().any(|(scatter, _)| scatter.extent.overlaps(extent))
            && self.tags.get(extent.low).cell.is_none()
    }

    fn gather(
        &mut self,
        pool: &mut Pool,
        memory: &Memory,
        group: &Group,
        mut access: Access,
    ) -> Result<Value, Refusal> {
        let (addresses, extent) = (access.addresses, access.extent);
        let mut result = pool.gather(memory, addresses, &group.mask);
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
        self.effort += 16 + self.cells.len() as u64 / 8;
        if !access.mask.is_empty() {
            pool.share(addresses);
            self.gathers.push(access);
        }
        if self.gathers.len() > MAX_READS { Err(SERIAL) } else { Ok(result) }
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
        self.effort += 64;
        pool.share(access.addresses);
        self.scatters.push((access, pool.share(words)));
        if self.scatters.len() > MAX_SCATTERS { Err(SERIAL) } else { Ok(()) }
    }

    /// Refuses the batch if a lane has read from real memory what an earlier lane changes.
    pub fn check(&mut self, pool: &Pool, ended: &[Group]) -> Result<(), Refusal> {
        let is_gathered = |extent| self.gathers.iter().any(|gather| gather.extent.overlaps(extent));
        self.writers.clear();
        for (index, cell) in self.cells.iter().enumerate() {
            let extent = Extent::of(cell.address);
            if self.tags.get(cell.address).last_reader.is_none() && !is_gathered(extent) {
                continue;
            }
            for group in ended {
                // Storing what is there already, as `{` does in every pass, changes nothing.
                let changers = pool.differing(group.cells[index], Value::same(cell.original), &group.mask);
                if !changers.is_empty() {
                    self.writers.note(Operand::Same(cell.address as i32), extent, &changers);
                }
            }
        }
        for (scatter, _) in &self.scatters {
            if is_gathered(scatter.extent) || self.tags.entries().any(|(at, _)| scatter.extent.overlaps(Extent::of(at)))
            {
                self.writers.note(pool.operand(scatter.addresses), scatter.extent, &scatter.mask);
            }
        }
        let writers = &self.writers;
        let read_together =
            self.tags.entries().filter_map(|(at, tag)| Some(writers.before(at, tag.last_reader?.into())? + 1));
        let gathered =
            self.gathers.iter().filter(|gather| writers.may_have_changed(gather.extent)).filter_map(|gather| {
                self.effort += 32;
                let addresses = pool.operand(gather.addresses);
                gather.mask.lanes().find(|&lane| writers.before(addresses.lane(lane) as u32, lane).is_some())
            });
        read_together.chain(gathered).min().map_or(Ok(()), |lane| Err(Refusal::From(lane)))
    }

    /// Lists the stores in the order of the passes, and where real memory was read.
    pub fn report(&self, pool: &Pool, plan: &Plan, ended: &[Group], effects: &mut Effects) {
        effects.stores.clear();
        if !self.scatters.is_empty() {
            // A place for each store of each lane; those that a lane has skipped are taken out again.
            let count = self.scatters.len();
            effects.stores.resize(count * plan.passes, (u32::MAX, 0));
            for (index, (scatter, words)) in self.scatters.iter().enumerate() {
                let (addresses, words) = (pool.operand(scatter.addresses), pool.operand(*words));
                let note =
                    |lane| effects.stores[lane * count + index] = (addresses.lane(lane) as u32, words.lane(lane));
                scatter.mask.lanes().for_each(note);
            }
            effects.stores.retain(|&(address, _)| address != u32::MAX);
        }
        for (index, cell) in self.cells.iter().enumerate() {
            let lane = cell.written.last();
            let group = ended.iter().find(|group| group.mask.contains(lane)).expect("every lane ends in a group");
            effects.stores.push((cell.address, pool.operand(group.cells[index]).lane(lane)));
        }
        let alone = self.tags.entries().filter(|(_, tag)| tag.last_reader.is_some());
        effects.reads.clear();
        effects.reads.extend(alone.map(|(address, _)| Extent::of(address)));
        effects.reads.extend(self.gathers.iter().map(|gather| gather.extent));
    }
}
