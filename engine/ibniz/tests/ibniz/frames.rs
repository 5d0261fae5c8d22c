//! Pages, video modes, sound and colour.

use cartwheel_ibniz::{MAX_FRAME_WORK, VideoMode};
use cartwheel_machine::{Engine, Input, Machine, Progress};

use crate::{PAGE_0, after, run_frames, start, word};

#[test]
fn the_result_for_a_position_lands_on_the_next_pixel() {
    let machine = after("^^", 3);
    assert_eq!(machine.status().video_mode, VideoMode::Tyx);
    assert_eq!(word(&machine, PAGE_0 + 0x1235), 0x2_0000 ^ 0xFFFF_2468 ^ 0xFFFF_6800);
    let machine = after("", 3);
    assert_eq!(machine.status().video_mode, VideoMode::T);
    assert_eq!(word(&machine, PAGE_0 + 0x1235), 0x2_1234);
}

#[test]
fn each_whereami_counts_towards_the_video_mode() {
    assert_eq!(after("w+", 1).status().video_mode, VideoMode::T);
    assert_eq!(after("^^w^^^", 1).status().video_mode, VideoMode::Tyx);
}

#[test]
fn in_t_mode_each_whereami_at_the_start_of_a_page_takes_a_frame() {
    let time_drawn = |frames| after("wp", frames).page()[0x8000] >> 16;
    assert_eq!([1, 2, 3, 4, 5].map(time_drawn), [0, 0, 2, 2, 4]);
}

#[test]
fn the_video_mode_follows_a_change_of_scene() {
    let mut machine = start("0@?pp;Md2->0!", Engine::Fast);
    run_frames(&mut machine, 2);
    assert_eq!(machine.status().video_mode, VideoMode::T);
    run_frames(&mut machine, 2);
    assert_eq!((machine.status().video_mode, machine.status().stack_balance), (VideoMode::Tyx, 1));
}

#[test]
fn sample_k_is_computed_with_t_of_64_k() {
    let mut machine = start("ppMAr", Engine::Fast);
    for frame in 0..66 {
        run_frames(&mut machine, 1);
        let expected = |index: u32| ((frame * 1024 + index) * 64).rotate_right(10) as i16 ^ i16::MIN;
        assert!((2..1024).all(|index| machine.sound()[index as usize] == expected(index)), "frame {frame}");
    }
}

#[test]
fn sound_has_no_gap_when_one_pass_flips_twice() {
    let mut machine = start("wpppppMAr", Engine::Fast);
    for frame in 0..12 {
        run_frames(&mut machine, 1);
        assert_eq!(machine.sound()[512], (frame * 64 + 32) ^ i16::MIN, "frame {frame}");
    }
}

#[test]
fn sound_can_call_what_the_first_video_pass_defines() {
    assert_eq!(after("1{p.9}ppM1V", 1).sound()[2], 0x1000);
}

#[test]
fn finding_that_sound_is_off_leaves_no_trace() {
    let machine = after("ppM0@1+0!p", 2);
    assert!(!machine.status().sound_on && machine.sound() == [0; 1024]);
    assert_eq!((word(&machine, 0), word(&machine, 0xD0002)), (0, 0));
}

#[test]
fn sound_that_stops_growing_goes_off_and_the_picture_goes_on() {
    assert!(after("ppMd2->?p;", 2).status().sound_on);
    let machine = after("ppMd2->?p;", 4);
    assert!(!machine.status().sound_on);
    assert_eq!(word(&machine, PAGE_0 + 0x1_0100), 0x3_0000);
}

#[test]
fn a_pair_of_pixels_shares_its_colour() {
    assert_eq!(after("ppp.8M", 1).picture().rgba[8..12], [128, 128, 128, 255]);
    let machine = after("2010.4,2.000F!F0E0.C,3.000F!T", 1);
    assert_eq!(machine.picture().rgba[8..16], [42, 70, 92, 255, 170, 198, 220, 255]);
}

#[test]
fn an_ended_program_keeps_its_picture_and_is_silent() {
    let (ended, later) = (after("d2->?T;M", 4), after("d2->?T;M", 9));
    assert!(ended.has_ended() && later.frame() == 9 && later.sound() == [0; 1024]);
    assert!(ended.picture() == later.picture());
}

#[test]
fn a_program_that_never_flips_gets_frames() {
    let mut machine = start("[.8,0.000F!1]", Engine::Fast);
    let input = Input::default();
    assert_eq!(machine.run(&input, 100_000_000), Ok(Progress::Interrupted));
    assert_eq!(machine.run(&input, MAX_FRAME_WORK), Ok(Progress::FrameDone));
    assert_eq!(machine.run(&input, MAX_FRAME_WORK / 32), Ok(Progress::FrameDone));
    assert!(machine.picture().rgba[..4] == [128, 128, 128, 255] && machine.sound() == [0; 1024]);
}
