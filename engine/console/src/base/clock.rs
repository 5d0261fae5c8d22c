//! The time from one frame to the next.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

/// For systems that run in every frame. It keeps counting when they are skipped.
#[derive(SystemParam)]
pub struct Stopwatch<'w, 's> {
    time: Res<'w, Time<Virtual>>,
    last: Local<'s, Duration>,
}

impl Stopwatch<'_, '_> {
    /// The seconds since this system last asked.
    pub fn lap(&mut self) -> f32 {
        let now = self.time.elapsed();
        (now - std::mem::replace(&mut *self.last, now)).as_secs_f32()
    }
}
