//! The time of one frame.

use cartwheel_bpf::{Bpf, CODE_START, Program};
use cartwheel_machine::{Input, Machine};
use divan::Bencher;

/// Runs `body` in a loop, with random graphics.
fn frames(bencher: Bencher, body: &[u8]) {
    let mut file = vec![0; CODE_START];
    fastrand::Rng::with_seed(1).fill(&mut file);
    file.extend([&[12, 9], body, &[13, 9]].concat());
    let mut machine = Bpf::new(Program::from_bytes(&file).unwrap());
    bencher.bench_local(|| machine.run(&Input::default(), u64::MAX).unwrap());
}

const SHOW_AND_WAIT: &[u8] = &[30, 15, 1, 60];

/// The most that a frame can hold.
#[divan::bench]
fn a_million_instructions(bencher: Bencher) {
    frames(bencher, &[10, 1, 20, 1, 7, 10, 2, 10, 2, 1, 10, 2, 40, 1, 3, 35, 3, 0, 3]);
}

#[divan::bench]
fn a_scaled_background(bencher: Bencher) {
    frames(bencher, &[&[20, 0, 0, 255, 255, 0, 0, 100, 100], SHOW_AND_WAIT].concat());
}

#[divan::bench]
fn a_thousand_sprites(bencher: Bencher) {
    frames(bencher, &[&[20, 50, 50, 16, 16, 0, 0, 16, 16].repeat(1000), SHOW_AND_WAIT].concat());
}

fn main() {
    divan::main();
}
