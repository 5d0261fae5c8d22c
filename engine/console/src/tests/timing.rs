//! With a simulated clock, so that nothing here depends on the machine's speed.

use std::time::Duration;

use bevy::prelude::*;

use super::rig::{COUNTER, Rig};

#[test]
fn ten_seconds_are_600_frames_on_any_display() {
    for rate in [50, 60, 144] {
        let mut rig = Rig::playing("count.g1", COUNTER);
        rig.set_frame_time(Duration::from_secs(1) / rate);
        let before = rig.cell(20);
        rig.frames(10 * rate as usize);
        assert!((599..=601).contains(&(rig.cell(20) - before)), "{rate} Hz: {}", rig.cell(20) - before);
    }
}

#[test]
fn jitter_on_a_60_hz_display_does_not_break_the_beat() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    let mut uneven_frames = 0;
    // The slight drift carries the frames across a tick's boundary once or twice.
    for frame in 0..900 {
        let before = rig.cell(20);
        rig.set_frame_time(Duration::from_micros(if frame % 2 == 0 { 15_690 } else { 17_690 }));
        rig.frames(1);
        uneven_frames += u32::from(rig.cell(20) - before != 1);
    }
    assert!(uneven_frames <= 2, "{uneven_frames}");
}

#[test]
fn a_stall_is_not_made_up_for() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    let before = rig.cell(20);
    rig.set_frame_time(Duration::from_secs(5));
    rig.frames(1);
    assert!(rig.cell(20) - before <= 4);
}

#[test]
fn a_press_shorter_than_a_frame_reaches_the_very_next_tick_once() {
    let mut rig = Rig::playing("count.g1", COUNTER);
    rig.set_frame_time(Duration::from_secs(1) / 240);
    for round in 1..=8 {
        // On AZERTY this key says W; its position is what counts.
        rig.flick(KeyCode::KeyZ, "w");
        let ticks = rig.cell(20);
        rig.until("the next tick", |rig| rig.cell(20) > ticks);
        assert_eq!(rig.cell(21), 2 * round - 1);
        rig.set(GamepadButton::South, true);
        rig.set(GamepadButton::South, false);
        rig.frames(8 + round as usize);
        assert_eq!(rig.cell(21), 2 * round);
    }
}
