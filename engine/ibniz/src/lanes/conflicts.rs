//! Finds reads that should have seen an earlier lane's store.

use super::extent::Extent;
use super::group::Group;
use super::kernels::{self, Operand};
use super::mask::Mask;
use super::overlay::{Access, Overlay};
use super::plan::{Plan, Refusal};
use super::pool::{Pool, Value};
use crate::cpu::MEMORY_WORDS;

impl Overlay {
    /// Refuses the batch if a lane has read from real memory what an earlier lane changes.
    pub fn check(&mut self, pool: &mut Pool, plan: &Plan, ended: &[Box<Group>]) -> Result<(), Refusal> {
        self.writers.clear();
        self.note_changed_cells(pool, ended);
        self.note_scatters(pool, plan);
        if self.writers.hull.is_none() {
            return Ok(());
        }
        if self.writers.are_near_gathers && !plan.habits.keeps_addresses {
            return Err(Refusal::NeedsAddresses);
        }

        // Each conflict is a reader and a writer, and the first reader's counts.
        let mut first: Option<(usize, usize)> = None;
        let mut note = |conflict: (usize, usize)| first = Some(first.map_or(conflict, |first| first.min(conflict)));

        self.cells_in_conflict.clear();
        for (address, tag) in self.tags.entries() {
            if let Some(writer) = tag.last_reader.and_then(|reader| self.writers.before(address, reader.into())) {
                self.cells_in_conflict.push(address);
                note((writer + 1, writer));
            }
        }
        for gather in self.gathers.iter().filter(|gather| self.writers.may_have_changed(gather.extent)) {
            let addresses = pool.operand(gather.addresses);
            let conflict = |lane| Some((lane, self.writers.before(addresses.lane(lane) as u32, lane)?));
            gather.mask.lanes().find_map(conflict).into_iter().for_each(&mut note);
            self.effort += 32;
        }

        first.map_or(Ok(()), |(reader, writer)| Err(Refusal::Conflict { writer: writer as u16, reader: reader as u16 }))
    }

    fn note_changed_cells(&mut self, pool: &mut Pool, ended: &[Box<Group>]) {
        for (index, cell) in self.cells.iter().enumerate() {
            let extent = Extent::of(cell.address);
            let is_near_gathers = self.gathered.overlaps(extent);
            if self.tags.get(cell.address).last_reader.is_none() && !is_near_gathers {
                continue;
            }

            for group in ended {
                // Storing what is there already, as `{` does in every pass, changes nothing.
                let changers = pool.differing(group.cells[index], Value::same(cell.original), &group.mask);
                if !changers.is_empty() {
                    self.writers.note(Operand::Same(cell.address as i32), extent, &changers);
                    self.writers.are_near_gathers |= is_near_gathers;
                }
            }
        }
    }

    fn note_scatters(&mut self, pool: &mut Pool, plan: &Plan) {
        for (scatter, _) in &self.scatters {
            let is_near_gathers = self.gathered.overlaps(scatter.extent)
                && !(plan.habits.keeps_addresses && self.is_read_by_its_own_lanes_only(pool, plan, scatter));
            let is_near_tags = self.tags.entries().any(|(address, _)| scatter.extent.overlaps(Extent::of(address)));
            if is_near_gathers || is_near_tags {
                self.writers.note(pool.operand(scatter.addresses), scatter.extent, &scatter.mask);
                self.writers.are_near_gathers |= is_near_gathers;
            }
        }
    }

    /// The usual way with a buffer: each lane has a cell of its own, which it reads and then writes.
    fn is_read_by_its_own_lanes_only(&self, pool: &mut Pool, plan: &Plan, scatter: &Access) -> bool {
        let mut near = self.gathers.iter().filter(|gather| gather.extent.overlaps(scatter.extent));
        scatter.addresses.shared().is_none()
            && scatter.mask == Mask::first_lanes(plan.lanes)
            && near.all(|gather| pool.differing(gather.addresses, scatter.addresses, &gather.mask).is_empty())
            && kernels::is_strictly_ordered(&pool.vector(scatter.addresses).words()[..plan.lanes])
    }
}

/// The first lane of a batch that changes each address.
#[derive(Default)]
pub struct Writers {
    /// The lane's complement by [`slot`], so that 0 is no lane and untouched pages cost nothing.
    first: Vec<u16>,
    noted: Vec<u32>,
    hull: Option<Extent>,
    /// Whether a computed load may have met one of the stores.
    are_near_gathers: bool,
}

/// Spreads a column of a 256-word-wide picture over the cache.
#[inline]
fn slot(address: u32) -> usize {
    (address ^ (address >> 8 & 255)) as usize
}

impl Writers {
    fn clear(&mut self) {
        self.noted.drain(..).for_each(|address| self.first[slot(address)] = 0);
        (self.hull, self.are_near_gathers) = (None, false);
    }

    /// Notes the stores of some lanes, whose addresses lie within `extent`.
    fn note(&mut self, addresses: Operand, extent: Extent, lanes: &Mask) {
        if self.first.is_empty() {
            self.first = vec![0; MEMORY_WORDS];
        }
        self.hull = Some(self.hull.unwrap_or(extent).join(extent));

        let needed = if matches!(addresses, Operand::Same(_)) { 1 } else { usize::MAX };
        lanes.lanes().take(needed).for_each(|lane| {
            let address = addresses.lane(lane) as u32;
            let first = &mut self.first[slot(address)];
            *first = (*first).max(!(lane as u16));
            self.noted.push(address);
        });
    }

    fn may_have_changed(&self, extent: Extent) -> bool {
        self.hull.is_some_and(|hull| hull.overlaps(extent))
    }

    /// The first lane that changes an address, if it comes before `reader`.
    #[inline]
    fn before(&self, address: u32, reader: usize) -> Option<usize> {
        Some(usize::from(!*self.first.get(slot(address))?)).filter(|&writer| writer < reader)
    }
}
