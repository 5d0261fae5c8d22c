//! The fast engine against the interpreter.

use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use fastrand::Rng;

use crate::generator::Generator;
use crate::{after, start, state};

/// The instructions of the frame so far, which say how far the interpreter has to go to catch up.
fn work(machine: &Ibniz) -> u64 {
    let register = machine.registers().into_iter().find(|register| register.name == "work in frame");
    register.unwrap().value.parse().unwrap()
}

/// Runs the fast engine in slices of random size, and compares whole states after each.
fn compare(code: &str, seed: u64, slices: u32, most_budget: u64) {
    let mut random = Rng::with_seed(seed);
    let (mut fast, mut plain) = (start(code, Engine::Fast), start(code, Engine::Interpreter));
    fast.set_threads(random.usize(1..4));
    for slice in 0..slices {
        let typed = if random.u8(..4) == 0 { "ab" } else { "" }.to_owned();
        let input = Input { buttons: random.u32(..256), pointer: (random.u16(..256), 7), typed };
        let budget = (most_budget >> random.choice([0, 0, 0, 2, 5, 12]).unwrap()) + random.u64(..100);
        let progress = fast.run(&input, budget).unwrap();
        let behind = if progress == Progress::FrameDone { u64::MAX } else { work(&fast) - work(&plain) };
        assert_eq!(plain.run(&input, behind), Ok(progress), "seed {seed}, slice {slice}: {code}");
        let saved = state(&plain);
        assert!(state(&fast) == saved, "seed {seed}, slice {slice}: {code}");
        if random.u8(..8) == 0 {
            fast = start(code, Engine::Fast);
            fast.load_state(&saved).unwrap();
        }
    }
}

#[test]
fn generated_programs_run_alike() {
    (0..100).for_each(|seed| compare(&Generator::program(seed), seed, 4, 100_000));
}

/// `SEEDS=1000..2000 cargo test --release -p cartwheel-ibniz -- --ignored`
#[test]
#[ignore = "takes minutes"]
fn many_generated_programs_run_alike() {
    let seeds = std::env::var("SEEDS").unwrap_or("1000..3000".into());
    let (first, end) = seeds.split_once("..").unwrap();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        compare(&Generator::program(seed), seed, 6, if seed % 8 == 0 { 1_000_000 } else { 150_000 });
    }
}

#[test]
fn the_benchmarks_run_alike() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs")).unwrap();
    for entry in folder {
        compare(&std::fs::read_to_string(entry.unwrap().path()).unwrap(), 1, 4, 200_000);
    }
}

#[test]
fn threads_see_what_earlier_batches_have_changed() {
    let heavy = "^^18Xd3r^L";
    for reader in ["", "300)+", "0@+z1FFF&1FFF-?:d0!;", "z1FF&1FF-?:dP;i+"] {
        let code = format!("{heavy} {reader}M");
        let (mut fast, plain) = (start(&code, Engine::Fast), after(&code, 1));
        fast.set_threads(3);
        crate::run_frames(&mut fast, 1);
        assert!(state(&fast) == state(&plain), "{code}");
    }
}
