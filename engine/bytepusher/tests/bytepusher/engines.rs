//! Properties of generated programs.

use cartwheel_bytepusher::BytePusher;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use fastrand::Rng;

use crate::{program, run_frame, state};

/// Instructions that shuffle a few cells, pixels and samples, and now and then rewrite each other.
fn generate(random: &mut Rng) -> Vec<u8> {
    let count = random.usize(1..28);
    let cell = |random: &mut Rng| match random.u8(0..40) {
        0 => random.usize(0x100..0x100 + 9 * count),
        1 => random.usize(0..8),
        2..6 => 0x10000 + random.usize(0..4),
        _ => 0x200 + random.usize(0..8),
    };
    let instructions: Vec<[usize; 3]> = (0..count)
        .map(|index| {
            let next = if random.u8(0..8) == 0 { random.usize(0..count) } else { (index + 1) % count };
            [cell(random), cell(random), 0x100 + 9 * next]
        })
        .collect();
    let mut bytes = program(&instructions);
    random.fill(&mut bytes[0x200..0x208]);
    bytes
}

#[test]
fn the_fast_engine_cut_and_restored_anywhere_equals_the_interpreter() {
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let bytes = generate(&mut random);
        let mut plain = BytePusher::new(&bytes, Engine::Interpreter).unwrap();
        let [mut fast, mut restored] = [(); 2].map(|()| BytePusher::new(&bytes, Engine::Fast).unwrap());
        for _ in 0..3 {
            let input = Input { buttons: random.u32(..), ..Input::default() };
            run_frame(&mut plain, input.buttons);
            while fast.run(&input, random.u64(0..100_000)) == Ok(Progress::Interrupted) {
                restored.load_state(&state(&fast)).unwrap();
                assert!(restored.picture() == fast.picture() && restored.sound() == fast.sound(), "seed {seed}");
                std::mem::swap(&mut fast, &mut restored);
            }
            assert!(state(&fast) == state(&plain), "seed {seed}");
            assert!(fast.picture() == plain.picture() && fast.sound() == plain.sound(), "seed {seed}");
        }
    }
}

#[test]
fn a_loop_that_counts_is_not_taken_for_idle() {
    // Looks its own index up in a table of n + 1 modulo 251.
    let mut bytes = program(&[[0x300, 0x102, 0x100]]);
    (0..251).for_each(|index| bytes[0x300 + index] = ((index + 1) % 251) as u8);
    let mut machine = BytePusher::new(&bytes, Engine::Fast).unwrap();
    run_frame(&mut machine, 0);
    assert_eq!(machine.peek(0x102), Some(65_536 % 251));
}
