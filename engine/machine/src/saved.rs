//! Saved progress: the variables that outlive a run.
//!
//! Saved data is an input. It is put into the machine's memory before the program starts, so a machine stays a pure
//! function of its program, that data and its buttons. Whoever holds the machine reads and writes the store.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Machine;

/// The most memory cells that one game may save.
pub const MAX_SAVED_CELLS: usize = 1 << 16;

/// Each saved variable's values, by its name.
pub type SavedData = BTreeMap<String, Vec<i32>>;

/// Where a saved variable, array or table lies in one build of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SavedVariable {
    /// Its name, by which a later build finds its values.
    pub name: String,
    /// Its cells, as [`Machine::peek`] counts them. Most variables are one stretch.
    pub cells: Vec<Range<u32>>,
}

impl SavedVariable {
    /// A variable of `length` cells from `start` on.
    pub fn new(name: impl Into<String>, start: u32, length: u32) -> Self {
        let stretch = start..start.saturating_add(length);
        Self { name: name.into(), cells: vec![stretch] }
    }

    /// How many cells it has.
    pub fn length(&self) -> usize {
        self.cells.iter().fold(0, |total, stretch| total.saturating_add(stretch.len()))
    }

    fn addresses(&self) -> impl Iterator<Item = usize> {
        self.cells.iter().cloned().flatten().map(|address| address as usize)
    }

    fn values(&self, machine: &dyn Machine) -> impl Iterator<Item = i32> {
        self.addresses().map(|address| machine.peek(address).unwrap_or(0))
    }

    /// Writes as many of `values` as fit, and tells whether that changed the machine.
    fn put_back(&self, values: &[i32], machine: &mut dyn Machine) -> bool {
        let mut has_changed = false;
        for (address, value) in self.addresses().zip(values.iter().copied()) {
            let before = machine.peek(address);
            machine.poke(address, value);
            has_changed |= machine.peek(address) != before;
        }
        has_changed
    }
}

/// Keeps a game's [`SavedData`] and its running machine in step.
///
/// Progress stands outside the game's time: after rewinding or loading a state, [`Self::restore`] carries the newest
/// values into the older moment. Values that this build has no place for are kept for the builds that do.
#[derive(Clone, Debug, Default)]
pub struct SavedKeeper {
    variables: Vec<SavedVariable>,
    data: SavedData,
    /// Each variable's values at the last look.
    seen: Vec<Vec<i32>>,
}

impl SavedKeeper {
    /// Puts `data` into a machine that has just been powered on.
    pub fn start(variables: &[SavedVariable], data: SavedData, machine: &mut dyn Machine) -> Self {
        put_back_saved(variables, &data, machine);
        let seen = variables.iter().map(|variable| variable.values(machine).collect()).collect();
        Self { variables: variables.to_vec(), data, seen }
    }

    /// The newest values. A variable is not among them until the program first changes it.
    pub fn data(&self) -> &SavedData {
        &self.data
    }

    /// Puts the newest values into a machine that has jumped in time, and tells whether that changed it.
    ///
    /// A variable that has never been saved keeps that moment's value, which the next look then finds.
    pub fn restore(&self, machine: &mut dyn Machine) -> bool {
        put_back_saved(&self.variables, &self.data, machine)
    }

    /// Looks at the machine after a frame, and tells whether [`Self::data`] has changed.
    pub fn observe(&mut self, machine: &dyn Machine) -> bool {
        let mut has_changed = false;
        for (variable, seen) in self.variables.iter().zip(&mut self.seen) {
            if variable.values(machine).eq(seen.iter().copied()) {
                continue;
            }
            *seen = variable.values(machine).collect();
            has_changed = true;

            // An array that another build had longer keeps its tail.
            let values = self.data.entry(variable.name.clone()).or_default();
            values.splice(..values.len().min(seen.len()), seen.iter().copied());
        }
        has_changed
    }
}

/// Writes the values that `data` has for `variables` into a machine, and tells whether that changed it.
pub fn put_back_saved(variables: &[SavedVariable], data: &SavedData, machine: &mut dyn Machine) -> bool {
    let mut has_changed = false;
    for variable in variables {
        if let Some(values) = data.get(&variable.name) {
            has_changed |= variable.put_back(values, machine);
        }
    }
    has_changed
}
