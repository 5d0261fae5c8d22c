//! The time for a frame, picture included, and for starting and editing programs.

use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_source::SourceFile;
use divan::{Bencher, black_box};

#[rustfmt::skip]
const PROGRAMS: [&str; 15] = [
    "xor", "plasma", "swirl", "rings", "calls", "orbit", "escape", "trails", "bitmap", "noise-lanes",
    "setup", "early-exit", "scenes", "feedback", "serial",
];

fn main() {
    divan::main();
}

fn frame(machine: &mut Ibniz) {
    while machine.run(&Input::default(), u64::MAX) == Ok(Progress::Interrupted) {}
    black_box(machine.picture());
}

fn frames(bencher: Bencher, name: &str, engine: Engine, threads: usize) {
    let path = format!("{}/benches/programs/{name}.ib", env!("CARGO_MANIFEST_DIR"));
    let mut machine = Ibniz::new(&SourceFile::decode(name, &std::fs::read(path).unwrap()), engine).unwrap();
    machine.set_threads(threads);
    frame(&mut machine);
    bencher.bench_local(|| frame(&mut machine));
}

#[divan::bench(args = PROGRAMS)]
fn one_core(bencher: Bencher, name: &str) {
    frames(bencher, name, Engine::Fast, 1);
}

#[divan::bench(args = ["orbit", "escape", "early-exit"])]
fn all_cores(bencher: Bencher, name: &str) {
    frames(bencher, name, Engine::Fast, std::thread::available_parallelism().map_or(1, usize::from));
}

#[divan::bench(args = PROGRAMS, sample_count = 5)]
fn interpreter(bencher: Bencher, name: &str) {
    frames(bencher, name, Engine::Interpreter, 1);
}

/// A key press in the editor: 200 instructions, with loops and conditions, that need native code.
#[divan::bench(sample_count = 20)]
fn replace_and_compile_200_instructions(bencher: Bencher) {
    let file = SourceFile::new("edit", "0@1+0!".to_owned() + &"d.3*s0@+d<?~;2Xx1)^L^d5r+x".repeat(8) + "^");
    let mut machine = Ibniz::new(&file, Engine::Fast).unwrap();
    bencher.bench_local(|| {
        machine.replace_code(&file).unwrap();
        // Enough for the code to get hot.
        machine.run(&Input::default(), 200_000)
    });
}

/// From text to the first picture, for a program that fills memory from so many literals in its first pass.
#[divan::bench(args = [5_000, 50_000], sample_count = 10)]
fn start_with_literals(bencher: Bencher, count: u32) {
    let fill: String = (1..=count).map(|cell| format!("{:X}.{cell:04X},{cell:X}!", cell % 251)).collect();
    let file = SourceFile::new("large", format!("0@1-?1,0!{fill};^8lFFF&@xp"));
    bencher.bench_local(|| frame(&mut Ibniz::new(&file, Engine::Fast).unwrap()));
}
