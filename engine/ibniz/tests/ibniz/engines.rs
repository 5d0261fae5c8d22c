//! The fast engine against the interpreter.

use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use fastrand::Rng;

use crate::generator::Generator;
use crate::{ENGINES, finish_frame, start, state};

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
    (0..80).for_each(|seed| compare(&Generator::program(seed), seed, 4, 100_000));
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
fn passes_that_depend_on_each_other_run_alike() {
    const SERIAL: &str = "0@1+0!";
    #[rustfmt::skip]
    let programs = [
        // A cell that is stored into by address and by computed address.
        "z1&?5,2!;dz1&2+!", "z1&?:5,2!;dz1&2+!", "z1&?d0!:;0@+",
        // Stores ahead on the stack, the row above, and the return stack by address.
        "dz90+!", "102)+", "dPRp C001.000C@+",
        // Each row is set up by its first pixel.
        "zFF&?:d0!;0@+",
        // A whereami that flips the pages, a store into the top of the stack, and rare input.
        "wpp+", &format!("{SERIAL}wpp+"), &format!("{SERIAL}5,7z2-!1r+"), &format!("{SERIAL}0@3FFF&?:U1@+1!;"),
    ];
    for code in programs {
        let input = Input { typed: "abcdefgh".into(), ..Input::default() };
        compare_frames(&format!("{code}^^M"), &input, 2, 1);
    }
}

#[test]
fn threads_see_what_earlier_batches_have_changed() {
    // Each changes something that only a later batch reads.
    for dependence in ["", "500)+", "0@+z3FF&2-?:z0!;", "z7FF&200-?:zPzP;z7FF&600-?:i+;"] {
        compare_frames(&format!("^^8Xsqsqsqsqz+L {dependence}M"), &Input::default(), 1, 3);
    }
}

fn compare_frames(code: &str, input: &Input, frames: u32, threads: usize) {
    let [mut plain, mut fast] = ENGINES.map(|engine| start(code, engine));
    fast.set_threads(threads);
    for frame in 0..frames {
        [&mut plain, &mut fast].into_iter().for_each(|machine| finish_frame(machine, input));
        assert!(state(&fast) == state(&plain), "frame {frame}: {code}");
    }
}
