//! Keeping the ticks regular: one a frame on a 60 Hz display, and on time between slow frames.
//!
//! At 60 Hz, jitter in the frame times would give now no tick and now two whenever frames fall near a
//! tick's boundary. Lending or holding back a little time keeps the beat, and is always paid back.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::time::update_virtual_time;

/// The most time that is lent or held back, in ticks.
const SLACK: f64 = 0.2;
/// Keeps a lent or held amount clear of rounding.
const MARGIN: f64 = 0.001;

pub(super) fn steady(mut fixed: ResMut<Time<Fixed>>, time: Res<Time<Virtual>>, mut owed: Local<f64>) {
    let (step, before) = (fixed.timestep().as_secs_f64(), fixed.overstep());
    let (frame, overstep) = (time.delta_secs_f64() / step, before.as_secs_f64() / step + *owed);
    let due = overstep + frame;
    let is_near_beat = (frame - 1.0).abs() < SLACK && (1.0 - SLACK..2.0 + SLACK).contains(&due);
    let given = (if is_near_beat { due.clamp(1.0 + MARGIN, 2.0 - MARGIN) } else { due } - frame).max(0.0);
    *owed = overstep - given;
    fixed.discard_overstep(before);
    fixed.accumulate_overstep(Duration::from_secs_f64(given * step));
}

/// Between two frames, moves the clocks on and runs the ticks that fall due.
pub fn tick_up_to(world: &mut World, now: Instant) {
    world.resource_mut::<Time<Real>>().update_with_instant(now);
    let real = *world.resource::<Time<Real>>();
    world.resource_scope(|world, mut time: Mut<Time>| update_virtual_time(&mut time, &mut world.resource_mut(), &real));
    world.run_schedule(RunFixedMainLoop);
}
