//! The start in TYX mode.

use cartwheel_ibniz::{Ibniz, VideoMode};
use cartwheel_machine::{Engine, Input, Machine};

use crate::{ENGINES, PAGE_0, after, file, run_frames, start, state, word};

fn is_black(machine: &Ibniz) -> bool {
    machine.page().iter().all(|&word| word >> 8 == 0)
}

#[test]
fn the_mode_changes_after_instruction_10223_even_within_a_pass() {
    for engine in ENGINES {
        // Five instructions a pass, and no sound to run between them.
        let mut machine = start("~~~~Mp", engine);
        machine.run(&Input::default(), 10_222).unwrap();
        assert_eq!(machine.status().video_mode, VideoMode::Tyx);
        machine.step(&Input::default()).unwrap();
        assert_eq!(machine.status().video_mode, VideoMode::T);
    }
}

#[test]
fn a_pass_that_begins_with_the_change_still_gets_three_words() {
    // Each pass of the empty program is one instruction, so 10,224 of them have begun.
    let (machine, last) = (after("", 1), 3 * 10_224);
    assert_eq!(word(&machine, PAGE_0 + last - 1), 2 * (last as u32 - 3) + 0xFFFF_0000);
    assert_eq!(word(&machine, PAGE_0 + last + 1), last as u32);
    assert_eq!(machine.status().stack_balance, 1);
}

#[test]
fn a_state_from_within_the_start_goes_on_alike() {
    let mut first = start("*d", Engine::Fast);
    first.run(&Input::default(), 5000).unwrap();
    let mut second = start("*d", Engine::Fast);
    second.load_state(&state(&first)).unwrap();
    run_frames(&mut second, 3);
    assert!(state(&second) == state(&after("*d", 3)) && !is_black(&second));
}

#[test]
fn code_that_is_typed_before_the_first_frame_starts_like_a_file() {
    let mut machine = start("", Engine::Fast);
    for code in ["*", "*d"] {
        machine.replace_code(&file(code)).unwrap();
    }
    run_frames(&mut machine, 3);
    assert!(machine.page() == after("*d", 3).page());
}

#[test]
fn code_that_replaces_a_black_tyx_picture_has_something_to_live_on() {
    let mut machine = after("ppp0", 4);
    machine.replace_code(&file("*d")).unwrap();
    run_frames(&mut machine, 1);
    assert!(!is_black(&machine));
}

#[test]
fn a_trace_of_the_first_picture_has_the_mode_that_its_pixel_had() {
    let machine = after("d8r^", 1);
    let (early, late) = (machine.trace_pixel(0, 3), machine.trace_pixel(9, 200));
    assert_eq!((early.start.len(), late.start.len()), (3, 1));
    assert_eq!(early.steps[3].stack.last(), Some(&machine.page()[3 * 256]));
    assert_eq!(late.steps[3].stack, [machine.page()[200 * 256 + 9]]);
    assert_eq!(after("d8r^", 2).trace_pixel(0, 3).start.len(), 1);
}
