//! What the live editor and the debugger use.

use cartwheel_ibniz::{Trace, VideoMode};
use cartwheel_machine::{Input, Machine};

use crate::{PAGE_0, after, file, run_frames, state, word};

#[test]
fn new_code_keeps_memory_and_time_and_finds_mode_and_sound_again() {
    let mut machine = after("7,5!^xp", 100);
    assert!(!machine.status().sound_on);
    machine.replace_code(&file("5@+")).unwrap();
    run_frames(&mut machine, 1);
    let status = machine.status();
    assert_eq!((status.time, status.video_mode, status.sound_on, status.stack_balance), (101, VideoMode::T, true, 1));
    assert_eq!(word(&machine, PAGE_0 + 0x8003), 107 << 16 | 0x8002);
    assert_eq!(machine.sound()[1], i16::MIN + 64);
}

#[test]
fn an_edit_in_t_mode_shows_in_the_next_frame() {
    let mut machine = after("", 4);
    machine.replace_code(&file("~")).unwrap();
    run_frames(&mut machine, 1);
    assert_eq!(machine.page()[1..3], [!0x4_0000, !0x4_0001]);
    assert_eq!(machine.trace_pixel(1, 0).start, [0x4_0000]);
}

#[test]
fn new_code_revives_an_ended_program_and_bad_code_changes_nothing() {
    let mut machine = after("T", 2);
    assert!(machine.replace_code(&file("\\#dialect x")).is_err() && machine.has_ended());
    machine.replace_code(&file("^xp")).unwrap();
    run_frames(&mut machine, 1);
    assert!(!machine.has_ended() && machine.picture().rgba[256..] == after("^xp", 3).picture().rgba[256..]);
}

#[test]
fn shorter_code_and_data_can_replace_longer_in_the_middle_of_a_pass() {
    let mut machine = after("ppp7G;;;;;;;;;;;;M$123456789ABCD", 1);
    (0..12).for_each(|_| drop(machine.step(&Input::default())));
    machine.replace_code(&file("p4G$7")).unwrap();
    run_frames(&mut machine, 1);
    assert_eq!(word(&machine, PAGE_0 + 0x1_0009).count_ones(), 3);
}

#[test]
fn a_trace_ends_in_the_pixel_and_leaves_the_machine_alone() {
    let machine = after("^ \n+", 3);
    let before = state(&machine);
    for (x, y) in [(1, 0), (200, 77), (255, 255)] {
        let trace = machine.trace_pixel(x, y);
        assert!(trace.is_complete && trace.start.len() == 3);
        assert_eq!(trace.steps.iter().map(|step| step.span.clone()).collect::<Vec<_>>(), [0..1, 3..4]);
        assert_eq!(trace.steps[1].stack, [word(&machine, PAGE_0 + (y * 256 + x) as usize) as i32]);
    }
    assert_eq!(machine.trace_pixel(0, 0).steps[1].stack, [word(&machine, PAGE_0) as i32]);
    assert!(state(&machine) == before);
}

#[test]
fn a_trace_of_an_endless_loop_is_cut_off() {
    let trace = after("[11]", 0).trace_pixel(9, 999);
    assert!(!trace.is_complete && trace.steps.len() == Trace::MAX_STEPS);
}

#[test]
fn stepping_follows_the_lines() {
    let mut machine = after("^\nx\n\np", 0);
    let mut step = || {
        machine.step(&Input::default()).unwrap();
        machine.location().unwrap().line
    };
    assert_eq!([step(), step(), step(), step()], [2, 4, 4, 1]);
}
