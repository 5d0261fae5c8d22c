//! The clocks, which also move on between frames.

use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::time::update_virtual_time;

/// The time from one frame to the next, for systems that run in every frame.
/// The clock's own `delta` leaves out ticks that ran between frames.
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

/// Between two frames, moves the clocks on and runs the ticks that fall due.
pub fn tick_up_to(world: &mut World, now: Instant) {
    world.resource_mut::<Time<Real>>().update_with_instant(now);
    let real = *world.resource::<Time<Real>>();
    world.resource_scope(|world, mut time: Mut<Time>| update_virtual_time(&mut time, &mut world.resource_mut(), &real));
    world.run_schedule(RunFixedMainLoop);
}
