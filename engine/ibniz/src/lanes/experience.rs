//! Learns from refused batches what to try next, and when to leave a piece of code alone.

use super::batch::Batch;
use super::cost::Cost;
use super::habits::{Habits, MAX_REACH, MAX_RETURN_REACH};
use super::mask::LANES;
use super::plan::{Refusal, Unit};

/// A batch with fewer lanes is not worth running.
pub const MIN_LANES: usize = 32;
const MAX_BALANCE: i16 = 64;
/// The most units that run one by one before lanes are tried again, unless the try is costly.
const MAX_PAUSE: u32 = 1 << 15;
/// Barriers are forgotten when the penalty has grown to this.
const PENALTY_OF_BAD_BARRIERS: u32 = 64;
/// A batch that is cut to this width or more is likely to meet the same limit again.
const MIN_LASTING_WIDTH: usize = 64;
/// For how many batches such a width is kept.
const NARROW_BATCHES: u32 = 32;

/// What has been learnt about one context's passes, or about one loop's rounds.
pub struct Experience {
    pub habits: Habits,
    /// The units to run one by one before the next try.
    pub pause: u32,
    /// The pause after the next failure.
    penalty: u32,
    /// The width that has worked lately, and for how many batches to keep to it.
    narrow: (usize, u32),
    /// Whether the last batch failed on a conflict among its first lanes.
    was_in_conflict: bool,
}

impl Experience {
    pub fn new(balance: u32) -> Self {
        Self { habits: Habits::with_balance(balance), pause: 0, penalty: 1, narrow: (LANES, 0), was_in_conflict: false }
    }

    /// The passes that it takes to leave so many words.
    pub fn units_for(&self, words: u32) -> usize {
        words.div_ceil(self.habits.balance) as usize
    }

    pub fn is_narrow(&self) -> bool {
        self.narrow.1 > 0
    }

    /// The most lanes that the next batch should have.
    pub fn take_width(&mut self) -> usize {
        let width = if self.is_narrow() { self.narrow.0 } else { LANES };
        self.narrow.1 = self.narrow.1.saturating_sub(1);
        width
    }

    /// Changes the habits to suit a refused batch, and gives the most lanes with which to try again.
    pub fn learn(&mut self, refusal: Refusal, unit: Unit, batch: &Batch) -> Option<usize> {
        let habits = &mut self.habits;
        match refusal {
            Refusal::From(lane) => return self.cut(lane.into(), batch),
            Refusal::Alone(lane) => return self.cut_at_barrier(lane.into()),
            Refusal::Conflict { writer, reader } => return self.resolve(writer.into(), reader.into(), batch),
            Refusal::Balance(balance) => {
                let least = i16::from(unit == Unit::Pass);
                habits.balance = (least..=MAX_BALANCE).contains(&balance).then_some(balance as u32)?;
            }
            Refusal::DataBits(bits) => habits.data_bits = bits.into(),
            Refusal::Reach(more) => {
                habits.reach = Some(habits.reach + usize::from(more)).filter(|&reach| reach <= MAX_REACH)?;
            }
            Refusal::ReturnReach(more) => {
                let most = if unit == Unit::Pass { MAX_RETURN_REACH } else { 0 };
                habits.return_reach = Some(habits.return_reach + usize::from(more)).filter(|&reach| reach <= most)?;
            }
            Refusal::Varying(slots) => habits.varying |= slots,
            Refusal::NeedsAddresses => habits.keeps_addresses = true,
        }
        Some(LANES)
    }

    /// A writer that has left the others at a branch runs alone. Cells that all lanes change are carried.
    fn resolve(&mut self, writer: usize, reader: usize, batch: &Batch) -> Option<usize> {
        if batch.arm_first_taken_by(writer).is_some() {
            return self.cut(writer, batch);
        }

        // One of the first lanes may be setting something up, so only a second such conflict counts.
        if writer >= MIN_LANES || std::mem::replace(&mut self.was_in_conflict, true) {
            let carried = batch.cells_in_conflict().iter().filter(|&&address| self.habits.carry_cell(address));
            if carried.count() > 0 {
                return Some(LANES);
            }
        }
        self.cut(reader, batch)
    }

    /// Ends the batch before a lane.
    fn cut(&mut self, lane: usize, batch: &Batch) -> Option<usize> {
        if let Some(arm) = batch.arm_first_taken_by(lane) {
            self.habits.add_barrier(arm);
            return self.cut_at_barrier(lane);
        }

        // Programs that need the row above meet the same limit again.
        if lane >= MIN_LASTING_WIDTH && batch.lanes() == LANES {
            self.narrow = (lane, NARROW_BATCHES);
        }
        if lane < MIN_LANES {
            self.pause = lane as u32;
        }
        (lane >= MIN_LANES).then_some(lane)
    }

    /// Ends the batch before a lane that then runs alone.
    fn cut_at_barrier(&mut self, lane: usize) -> Option<usize> {
        if lane < MIN_LANES {
            self.pause = lane as u32 + 1;
            return None;
        }
        // The next batch should just reach the next such lane.
        (self.narrow, self.pause) = ((LANES.min(lane + 16), 1), 1);
        Some(lane)
    }

    /// Takes note of what batches have achieved. If that is too little, there is a pause afterwards.
    pub fn judge(&mut self, work: u64, cost: Cost) {
        if work > 0 {
            self.was_in_conflict = false;
        }
        if cost.is_worth(work) {
            self.penalty = 1;
            return;
        }

        self.pause = self.pause.max(self.penalty);
        if self.penalty >= PENALTY_OF_BAD_BARRIERS {
            self.habits.forget_barriers();
        }
        // A costly failure is repeated less often.
        let effort = cost.effort().min(1 << 20) as u32;
        self.penalty = (self.penalty * 4).max(effort / 256).min(MAX_PAUSE.max(effort));
    }
}
