//! Interrupting, saving and restoring.

use std::io::Read;

use cartwheel_machine::{Engine, Input, Machine, Progress};

use crate::{ENGINES, after, run_frames, start, state};

const BUSY: &str = "1{3G+}0@1+0!3X1VL^^0@+M1V0@^$1234567";

#[test]
fn a_run_that_is_cut_and_restored_equals_one_that_is_not() {
    let (whole, mut random) = (after(BUSY, 2), fastrand::Rng::with_seed(1));
    let mut machine = start(BUSY, Engine::Fast);
    while machine.frame() < 2 {
        let scale = random.u32(1..20);
        if machine.run(&Input::default(), random.u64(0..1 << scale)).unwrap() == Progress::Interrupted {
            let mut restored = start(BUSY, ENGINES[random.usize(..2)]);
            restored.load_state(&state(&machine)).unwrap();
            assert!(restored.is_mid_frame() && restored.picture() == machine.picture());
            machine = restored;
        }
    }
    assert!(state(&machine) == state(&whole) && machine.sound() == whole.sound());
}

#[test]
fn a_damaged_state_is_refused_or_runs_safely() {
    let mut machine = after(BUSY, 1);
    let good = state(&machine);
    assert!(machine.load_state(&good[..good.len() - 1]).is_err() && state(&machine) == good);
    let mut random = fastrand::Rng::with_seed(2);
    let mut refused = 0;
    for _ in 0..60 {
        let mut bad = good.clone();
        bad[good.len() - random.usize(1..32)] = random.u8(..);
        refused += usize::from(machine.load_state(&bad).is_err());
        machine.run(&Input::default(), 20_000).unwrap();
    }
    assert!(refused > 0);
}

/// The file holds what follows memory and samples; those 4 MiB are made here, as zeros.
#[test]
fn a_state_of_version_1_still_loads() {
    let array = |words: usize| [&(words as u64 * 4).to_le_bytes()[..], &vec![0; words * 4]].concat();
    let saved = [&[1][..], &array(1 << 20), &array(1024), include_bytes!("state-v1.tail")].concat();
    let mut machine = start("^xp", Engine::Fast);
    machine.load_state(&saved).unwrap();
    assert!(machine.frame() == 5 && machine.is_mid_frame());
    run_frames(&mut machine, 3);
    assert!(machine.picture() == after("^xp", 8).picture());
}

/// Release 0.1.0 saved this after 10,000 instructions, in T mode from the start, and went on to these words.
#[test]
fn a_state_from_the_first_frame_of_version_1_goes_on_as_it_did() {
    let mut saved = Vec::new();
    flate2::read::GzDecoder::new(&include_bytes!("state-v1-first-frame.gz")[..]).read_to_end(&mut saved).unwrap();

    for engine in ENGINES {
        let mut machine = start("1@.0001+1!p1@", engine);
        machine.load_state(&saved).unwrap();
        run_frames(&mut machine, 2);
        assert_eq!((&machine.page()[..3], machine.peek(1)), (&[0x1_03FE, 0x1_03FF, 0x1_0800][..], Some(0x2_07FE)));
        assert_eq!(machine.sound()[..3], [-31_744, -31_743, -31_742]);
    }
}
