//! Keeping the ticks regular: one a frame on a 60 Hz display.
//!
//! At 60 Hz, jitter in the frame times would give now no tick and now two whenever frames fall near a
//! tick's boundary. Lending or holding back a little time keeps the beat, and is always paid back.

use std::time::Duration;

use bevy::prelude::*;

/// The most time that is lent or held back, in ticks.
const SLACK: f64 = 0.2;
/// Keeps a lent or held amount clear of rounding.
const MARGIN: f64 = 0.001;

pub(super) fn steady(mut fixed: ResMut<Time<Fixed>>, time: Res<Time<Virtual>>, mut owed: Local<f64>) {
    // Everything here is counted in ticks.
    let step = fixed.timestep().as_secs_f64();
    let frame = time.delta_secs_f64() / step;
    let left_over = fixed.overstep().as_secs_f64() / step + *owed;
    let due = left_over + frame;

    // Near the beat, exactly one tick is made to fall due.
    let is_near_beat = (frame - 1.0).abs() < SLACK && (1.0 - SLACK..2.0 + SLACK).contains(&due);
    let steadied = if is_near_beat { due.clamp(1.0 + MARGIN, 2.0 - MARGIN) } else { due };

    // Bevy adds the frame's own time afterwards.
    let given = (steadied - frame).max(0.0);
    *owed = left_over - given;
    let overstep = fixed.overstep();
    fixed.discard_overstep(overstep);
    fixed.accumulate_overstep(Duration::from_secs_f64(given * step));
}
