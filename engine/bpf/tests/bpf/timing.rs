//! The clock, and what ends a frame.

use cartwheel_machine::{Input, Machine, Progress};

use crate::{frame, start};

#[test]
fn wait_never_drifts() {
    for (numerator, denominator) in [(1, 25), (1, 60), (1, 255), (7, 13), (3, 1)] {
        let mut machine = start(&[&[12, 9, 10, 1, 20, 1, 1, 15, numerator, denominator, 13, 9]]);
        for frames in 1..=1000u32 {
            frame(&mut machine);
            let laps = (frames * u32::from(denominator)).div_ceil(60 * u32::from(numerator));
            assert_eq!(machine.peek(1), Some(laps as i32));
        }
    }
}

#[test]
fn a_second_output_draw_moves_the_clock_to_the_next_frames_start() {
    let mut machine = start(&[&[15, 1, 100, 30, 11, 1, 30, 15, 1, 100, 11, 1]]);
    assert_eq!([frame(&mut machine), frame(&mut machine)], [[0], [0]]);
    assert!(machine.has_ended());
}

#[test]
fn a_frame_has_at_most_a_million_instructions() {
    let mut machine = start(&[&[12, 9, 10, 1, 20, 1, 1, 13, 9]]);
    frame(&mut machine);
    assert_eq!(machine.peek(1), Some(500_000));
}

#[test]
fn drawing_counts_against_the_budget() {
    for (width, height, most) in [(255, 255, 20), (255, 0, 400), (0, 255, 400)] {
        let mut machine = start(&[&[12, 9, 20, 0, 0, width, height, 0, 0, 1, 1, 10, 1, 20, 1, 1, 13, 9]]);
        assert_eq!(machine.run(&Input::default(), 100_000), Ok(Progress::Interrupted));
        assert!(machine.peek(1).unwrap() < most);
    }
}
