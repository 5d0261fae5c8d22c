//! The system's gamepads, by way of gilrs.

use std::collections::BTreeMap;

use bevy::prelude::*;
use cartwheel_player::pads::{PadId, RawEvent};
use gilrs_core::{AxisInfo, EvCode, EventType};

use super::built_in::Kept;
use super::numbering::Numbering;
use super::{Model, PadChange, PadEvent};

/// Sends a [`PadEvent`] for whatever a real pad does. Where the system has no way to pads, it does nothing.
pub struct PadDriverPlugin;

impl Plugin for PadDriverPlugin {
    fn build(&self, app: &mut App) {
        if let Some(driver) = Driver::open() {
            app.insert_non_send(driver).add_systems(PreUpdate, poll.before(super::translate));
        }
    }
}

struct Driver {
    /// gilrs's lower half, which alone lists a pad's controls and gives their values untouched.
    raw: gilrs_core::Gilrs,
    /// Its upper half, which is asked only what its database says.
    database: gilrs::Gilrs,
    announced: BTreeMap<usize, Numbering>,
}

impl Driver {
    fn open() -> Option<Self> {
        let builder = gilrs::GilrsBuilder::new().with_default_filters(false).with_force_feedback(false);
        let database = builder.add_env_mappings(false).set_update_state(false).build().ok()?;
        Some(Self { raw: gilrs_core::Gilrs::new().ok()?, database, announced: BTreeMap::new() })
    }

    /// Describes a new pad, once both halves have seen it.
    fn announce(&mut self, number: usize) -> Option<Model> {
        let pad = self.raw.gamepad(number).filter(|pad| pad.is_connected() && !self.announced.contains_key(&number))?;
        let (_, listed) = self.database.gamepads().find(|(_, listed)| listed.uuid() == pad.uuid())?;

        let codes = |list: &[EvCode]| list.iter().map(|code| code.into_u32()).collect();
        let numbering = Numbering::new(codes(pad.buttons()), codes(pad.axes()));
        let kept = Kept::of(&listed);

        // Windows gives no id to the pads that it maps by itself.
        let is_known = kept.is_listed || (cfg!(windows) && pad.uuid() == [0; 16]);
        let name = cartwheel_source::printable(listed.name());
        let model = Model { id: PadId(pad.uuid()), name, mapping: kept.mapping(&numbering), is_known };

        self.announced.insert(number, numbering);
        Some(model)
    }

    fn change(&mut self, number: usize, event: EventType) -> Option<PadChange> {
        let numbering = self.announced.get_mut(&number)?;
        let raw = match event {
            EventType::ButtonPressed(code) => RawEvent::Button(numbering.button(code.into_u32())?, true),
            EventType::ButtonReleased(code) => RawEvent::Button(numbering.button(code.into_u32())?, false),
            EventType::AxisValueChanged(value, code) => {
                let range = self.raw.gamepad(number)?.axis_info(code)?;
                numbering.axis_event(code.into_u32(), normalised(value, range))?
            }
            EventType::Disconnected => return self.announced.remove(&number).map(|_| PadChange::Disconnected),
            _ => return None,
        };
        Some(PadChange::Raw(raw))
    }
}

fn poll(mut driver: NonSendMut<Driver>, mut events: MessageWriter<PadEvent>) {
    // This is how the upper half learns of new pads.
    while driver.database.next_event().is_some() {}

    for number in 0..driver.raw.last_gamepad_hint() {
        events.write_batch(driver.announce(number).map(|model| PadEvent(number, PadChange::Connected(model))));
    }

    while let Some(event) = driver.raw.next_event() {
        events.write_batch(driver.change(event.id, event.event).map(|change| PadEvent(event.id, change)));
    }
}

/// From -1 to 1.
fn normalised(value: i32, range: &AxisInfo) -> f32 {
    let (low, high) = (f64::from(range.min), f64::from(range.max));
    if high <= low {
        return 0.0;
    }
    (2.0 * (f64::from(value) - low) / (high - low) - 1.0).clamp(-1.0, 1.0) as f32
}
