//! A pad's present state, seen through its mapping.

use std::collections::BTreeMap;

use super::{Control, Half, Mapping, Role, StickAxis};

/// An axis presses a button past the first of these and lets go below the second. That is clear of both 0 and -1,
/// so it does not matter at which of them a trigger rests, and one that has not yet reported counts as 0.
pub(super) const PRESS: f32 = 0.5;
pub(super) const RELEASE: f32 = 0.3;
/// A stick this near its centre is at rest.
const DEAD_ZONE: f32 = 0.1;

/// A change of one of a pad's controls, numbered as SDL numbers them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RawEvent {
    /// A button, and whether it is down.
    Button(u16, bool),
    /// An axis, and its value from -1 to 1.
    Axis(u16, f32),
    /// A hat, and its position as bits from [`hat`](super::hat).
    Hat(u16, u8),
}

/// One gamepad.
#[derive(Clone, Debug, Default)]
pub struct PadState {
    mapping: Mapping,
    buttons: BTreeMap<u16, bool>,
    axes: BTreeMap<u16, f32>,
    hats: BTreeMap<u16, u8>,
    down: Vec<Role>,
}

impl PadState {
    /// A pad at rest.
    pub fn new(mapping: Mapping) -> Self {
        Self { mapping, ..Self::default() }
    }

    /// Its mapping.
    pub fn mapping(&self) -> &Mapping {
        &self.mapping
    }

    /// Changes its mapping. No button is down until the next event.
    pub fn remap(&mut self, mapping: Mapping) {
        self.mapping = mapping;
        self.down.clear();
    }

    /// Takes in a change.
    pub fn apply(&mut self, event: RawEvent) {
        match event {
            RawEvent::Button(index, is_down) => _ = self.buttons.insert(index, is_down),
            RawEvent::Axis(index, value) => _ = self.axes.insert(index, value),
            RawEvent::Hat(index, position) => _ = self.hats.insert(index, position),
        }

        let is_pressed = |&&(role, control): &&(Role, Control)| {
            self.value(control) > if self.is_down(role) { RELEASE } else { PRESS }
        };
        self.down = self.mapping.0.iter().filter(is_pressed).map(|&(role, _)| role).collect();
    }

    /// Whether a button is down.
    pub fn is_down(&self, role: Role) -> bool {
        self.down.contains(&role)
    }

    /// A stick's tilt from -1, which is left or up, to 1.
    pub fn tilt(&self, axis: StickAxis) -> f32 {
        let part = |&(role, control): &(Role, Control)| match role {
            Role::Stick(of, None) if of == axis => self.value(control),
            Role::Stick(of, Some(half)) if of == axis => self.value(control).max(0.0) * half.sign(),
            _ => 0.0,
        };
        let tilt: f32 = self.mapping.0.iter().map(part).sum();
        if tilt.abs() < DEAD_ZONE { 0.0 } else { tilt.clamp(-1.0, 1.0) }
    }

    /// The last value of each axis that has reported one.
    pub(super) fn axes(&self) -> &BTreeMap<u16, f32> {
        &self.axes
    }

    /// From -1 to 1 for an axis, with the control's own side positive, and otherwise 0 or 1.
    fn value(&self, control: Control) -> f32 {
        match control {
            Control::Button(index) => f32::from(self.buttons.get(&index) == Some(&true)),
            Control::Hat(index, bit) => f32::from(self.hats.get(&index).is_some_and(|position| position & bit != 0)),
            Control::Axis { index, half, is_inverted } => {
                let Some(value) = self.axes.get(&index) else { return 0.0 };
                match (half.map(|half| (value * Half::sign(half)).max(0.0)), is_inverted) {
                    (None, false) => *value,
                    (None, true) => -value,
                    (Some(side), false) => side,
                    (Some(side), true) => 1.0 - side,
                }
            }
        }
    }
}
