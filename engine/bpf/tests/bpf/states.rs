//! Saving, restoring and interrupting.

use cartwheel_bpf::{Bpf, IMAGE_BYTES, Program};
use cartwheel_machine::{Input, Machine, Progress};
use fastrand::Rng;

use crate::frame;

fn state(machine: &Bpf) -> Vec<u8> {
    let mut state = Vec::new();
    machine.save_state(&mut state);
    state
}

fn with_grey_graphics(code: &[u8]) -> Program {
    Program::from_bytes(&[&vec![200; IMAGE_BYTES], &vec![100; IMAGE_BYTES], code].concat()).unwrap()
}

/// A loop of instructions on the first four registers, which now and then faults or ends.
fn generate(random: &mut Rng) -> Program {
    let mut code = vec![12, 9];
    for _ in 0..random.usize(1..20) {
        let (a, b) = (random.u8(0..4), random.u8(0..4));
        code.extend(match random.u8(0..12) {
            0 => vec![10, 0, 10, 1, 240],
            1 => vec![11, a],
            2 => vec![15, 1, random.u8(20..)],
            3 => vec![21, a, b, random.u8(..), random.u8(..), 0, 0, 9, 9],
            4 => vec![30],
            5 => vec![[25, 26, 50, 51, 14][random.usize(0..5)], a],
            6 => vec![10, 8, 10, 1, 2, 35, a, 100, 8, 11, b],
            _ => vec![10, a, 10 * random.u8(1..6), random.u8(1..3), b],
        });
    }
    code.extend([15, 1, 255, 13, 9]);
    with_grey_graphics(&code)
}

#[test]
fn cutting_and_restoring_anywhere_changes_nothing() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let program = generate(&mut random);
        let [mut whole, mut cut, mut spare] = [(); 3].map(|()| Bpf::new(program.clone()));
        for _ in 0..6 {
            let input = Input { buttons: random.u32(..), pointer: (random.u16(..300), 9), ..Input::default() };
            let expected = whole.run(&input, u64::MAX);
            let mut outcome = cut.run(&input, random.u64(0..9));
            let mut text = cut.take_text();
            while outcome == Ok(Progress::Interrupted) {
                spare.load_state(&state(&cut)).unwrap();
                std::mem::swap(&mut cut, &mut spare);
                outcome = cut.run(&Input::default(), random.u64(0..20_000));
                text.extend(cut.take_text());
            }
            assert_eq!((outcome, text), (expected, whole.take_text()), "seed {seed}");
            assert!(state(&cut) == state(&whole), "seed {seed}");
        }
    }
}

#[test]
fn a_damaged_state_or_one_from_outside_the_code_changes_nothing() {
    let mut longer = Bpf::new(with_grey_graphics(&[11, 1, 11, 1, 11, 1]));
    frame(&mut longer);
    let mut machine = Bpf::new(with_grey_graphics(&[255]));
    let own = state(&machine);
    assert!(machine.load_state(&state(&longer)).is_err());
    assert!((own.len() - 50..own.len()).all(|length| machine.load_state(&own[..length]).is_err()));
    assert!(state(&machine) == own);
}

#[test]
fn a_state_of_version_1_is_restored() {
    let mut machine =
        Bpf::new(with_grey_graphics(&[10, 1, 10, 1, 42, 20, 0, 0, 1, 1, 0, 0, 1, 1, 30, 15, 1, 25, 11, 1]));
    machine.load_state(&lz4_flex::decompress_size_prepended(include_bytes!("state-1.lz4")).unwrap()).unwrap();
    assert_eq!(machine.picture().rgba[..5], [122, 122, 122, 255, 0]);
    assert_eq!([frame(&mut machine), frame(&mut machine)], [vec![], vec![42]]);
}
