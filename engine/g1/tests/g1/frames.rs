//! Ticks, interruptions and states.

use cartwheel_g1::G1;
use cartwheel_machine::{Engine, Input, Machine, Progress};

use crate::support::*;

#[test]
fn every_tick_rate_keeps_time() {
    for rate in [1u64, 7, 59, 60, 61, 1000, 65535] {
        let mut machine =
            G1::new(program(&format!("#tickrate {rate}\ntick: add 16 $16 1\nadd 17 $17 $12")), Engine::Fast);
        for frames in 1..=60 {
            run_frames(&mut machine, 1).unwrap();
            assert_eq!(machine.peek(16), Some((frames * rate).div_ceil(60) as i32));
        }
        assert_eq!(machine.peek(17), Some(1000));
    }
}

#[test]
fn reserved_cells_are_written_before_start_and_each_tick() {
    let text = "#width 7\n#height 9\nstart:\ntick: log $2\nlog $7\nlog $8\nlog $9\nlog $10\nlog $11\nlog $12\nmov 9 0";
    let mut machine = G1::new(program(text), Engine::Fast);
    machine.run(&Input { buttons: 4, ..Input::default() }, 1).unwrap();
    run_frames(&mut machine, 1).unwrap();
    assert_eq!(logged(&mut machine), [1, 0, 128, 7, 9, 60, 0, 1, 0, 128, 7, 9, 60, 16]);
}

#[test]
fn a_program_without_tick_ends_silent_with_its_picture() {
    let machine = after(program("start: color 1 2 3\npoint 0 0\nsetch 0 0 440 9000"), 3);
    assert!(machine.has_ended() && machine.sound() == [0; 735]);
    assert_eq!(machine.picture().rgba[..8], [1, 2, 3, 255, 0, 0, 0, 255]);
}

#[test]
fn an_endless_tick_is_interrupted() {
    for text in ["tick: jmp tick 1", "tick: mov 16 tick\njmp $16 1", "tick: rect 0 0 99 99\nputc 1\njmp tick 1"] {
        let mut machine = G1::new(program(text), Engine::Fast);
        for budget in [0, 1, 1000, 3_000_000, 3_000_000] {
            assert_eq!(machine.run(&Input::default(), budget), Ok(Progress::Interrupted));
        }
    }
}

#[test]
fn stepping_goes_line_by_line() {
    let mut machine = G1::new(program("tick:\nlog 1\n\nlog 2\nstart:\nlog 3"), Engine::Fast);
    let steps = (0..5).map(|_| {
        let line = machine.location().unwrap().line;
        (line, machine.step(&Input::default()).unwrap() == Progress::FrameDone)
    });
    assert_eq!(steps.collect::<Vec<_>>(), [(6, false), (2, false), (4, false), (6, true), (2, false)]);
}

const BUSY: &str = "#width 4\n#height 4\n#memory 32\n#tickrate 90
tick: add 16 $16 1\nsetch 1 3 900 $16\ncolor $16 2 3\nline 0 $16 3 0\nmul 17 $17 3\nadd 17 $17 $12";

#[test]
fn the_first_version_of_the_state_is_read() {
    let mut machine = G1::new(program(BUSY), Engine::Fast);
    machine.load_state(&file("version-1.state")).unwrap();
    run_frames(&mut machine, 2).unwrap();
    assert!(state(&machine) == state(&after(program(BUSY), 5)));
}

#[test]
fn a_damaged_state_is_refused_or_harmless() {
    let mut machine = after(program(BUSY), 3);
    machine.step(&Input::default()).unwrap();
    let good = state(&machine);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut bad = good.clone();
        let from = if random.bool() { 0 } else { good.len() - 150 };
        bad[random.usize(from..good.len())] = random.u8(..);
        machine.load_state(&good).unwrap();
        match machine.load_state(&bad) {
            Ok(()) => run_frames(&mut machine, 1).unwrap(),
            Err(_) => assert!(state(&machine) == good),
        }
    }
    assert!(after(program("tick:"), 1).load_state(&good).is_err());
}
