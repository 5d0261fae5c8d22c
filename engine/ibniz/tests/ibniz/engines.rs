//! The fast engine against the interpreter.

use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use fastrand::Rng;

use crate::generator::Generator;
use crate::{ENGINES, finish_frame, run_frames, start, state};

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
fn words_that_passes_hand_on_run_alike() {
    #[rustfmt::skip]
    let programs = [
        // A cell that is only handed on, one that feeds on itself, and two that feed on each other.
        "0@x0!", "s0@.C*+d0!", "0@1@-d0!+1@2/+d1!",
        // A counter, a sum, and a word that is added to itself.
        "0@.0003+d0!+", "d0@x+d0!^", "0@d+1+d0!^", "0@d+0!",
        // A carry that needs another, a constant that changes with T, and every kind of link.
        "0@+d0!s1@^d1!", "0@3)1+/+d0!", "0@aq~1@%3l0@r>d0!",
        // A branch that only some lanes carry through, one on the carried word, and an address from it.
        "d.1&?0@+d0!:0@-;", "0@+d0!d.8&?~;", "0@+d0!d.8&?~0!0;", "0@+d0!FF&100+@", "0@+d0!dFF&100+!0",
        // A carried word that is popped, put on the return stack, stored by address, or used by a long loop.
        "0@+d0!ddpp", "0@+P0@R^d0!", "0@+dz1&!", "0@+d0!80Xd5r+L",
        // Words that stay on the return stack, and one that is taken from it for good.
        "R+dP", "RR+1)PP", "d.1&?R+dP;i^j^", "R+",
        // The pixel before, an older one, and a store into the pixel before.
        "3)+", "3)7@x7!^", "z4-@+", "z1-@z9-@^+", "z4-z1&-@+", "20)^", "d3(",
    ];
    for code in programs {
        compare(&format!("{code}^^M"), 1, 3, 60_000);
    }
}

#[test]
fn passes_that_read_data_run_alike() {
    #[rustfmt::skip]
    let programs = [
        // Once, twice, nothing, and in a loop.
        "8G+", "3G+1FG^", "0G+", "3X5G+L",
        // Branches that read as much as each other or not, a count that varies, and a rare block that reads much.
        "d.1&?3G+2G:5G;+", "d.1&?3G+;", "z3&G+", "z3FF&?:100X8Gi10+!L;4G+",
    ];
    for (code, data) in programs.into_iter().flat_map(|code| ["", "$b101", "$1234ABCD5o7"].map(|data| (code, data))) {
        compare(&format!("{code}^^M2G+{data}"), 1, 3, 60_000);
    }
}

#[test]
fn words_left_on_the_return_stack_pile_up_alike() {
    // Every pass leaves some, only early or only rare ones do, and deeper words are popped again.
    for code in ["dP", "z3&?dPdP:dP;", "z3FF&10-<?dP;dPR+", "z3FF&?:dPdPdPdPRR++;", "z7&1+Xi2-?L:3Xd1r+L;"] {
        compare(&format!("{code}^^M"), 1, 3, 60_000);
    }
}

#[test]
fn the_rounds_of_long_loops_run_alike() {
    #[rustfmt::skip]
    let loops = [
        // A sum, a table, a word for each round, and words from under the loop's own.
        "900Xis+L", "900Xisi10+!L", "900XiL900X+L", "900X1)i*+L", "900Xxi+x1r^L",
        // The count of an outer loop, an inner loop, calls, and loop variables.
        "3X200Xij*+LL", "200X3Xij*+LL", "1{s+}200Xi1VL", "200Xw^^+L", "200XwppL200XpL",
        // Rounds that leave early, change their count, or need the round before through memory.
        "900Xi+i77-?L:RpRp;", "900XRR1-PPi+i2-?L:RpRp;", "900Xi11+@1+i10+!L",
    ];
    for code in loops {
        compare(&format!("z7F&?:{};^^M", code.replace("?L:RpRp;", "?L:RpRp")), 1, 4, 100_000);
    }
}

/// The budget stands for time, and a batch takes little of it for the instructions that it runs.
#[test]
fn each_slow_kind_of_program_finds_its_way_into_lanes() {
    for name in ["running", "series", "table", "spectrum", "scope", "smear", "literals", "one-pass", "stream"] {
        let path = format!("{}/benches/programs/{name}.ib", env!("CARGO_MANIFEST_DIR"));
        let mut machine = start(&std::fs::read_to_string(path).unwrap(), Engine::Fast);
        machine.set_threads(1);
        let fits_budget = |_| {
            run_frames(&mut machine, 1);
            machine.run(&Input::default(), 500_000) == Ok(Progress::FrameDone)
        };
        // Learning and compiling take budget too, but not in every frame.
        assert!((0..3).any(fits_budget), "{name}");
    }
}

#[test]
fn sound_that_is_computed_ahead_of_several_flips_is_alike() {
    for code in ["w+w^", "0@+d0!w^wFF&100+!w+"] {
        compare_frames(code, &Input::default(), 5, 1);
    }
}

#[test]
fn costly_results_that_are_kept_between_frames_are_alike() {
    // Steady, changing from the fourth frame on, changing in one pixel of each batch, and another operation.
    for code in ["sxsa1x/x9r+", "2)3->+sa^", "z3FF&5-?:2)+;as^", "2)3-<?a:/;^"] {
        for threads in [1, 2] {
            compare_frames(&format!("{code}M"), &Input::default(), 6, threads);
        }
    }
}

#[test]
fn threads_see_what_earlier_batches_have_changed() {
    // Each changes something that only a later batch reads.
    for dependence in
        ["", "500)+", "0@+z3FF&2-?:z0!;", "z800-FFFF&.0001|@+dzFFFF&.0001|!", "z7FF&200-?:zPzP;z7FF&600-?:i+;"]
    {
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
