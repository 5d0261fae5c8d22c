//! Frames on each back end, starting up, and assembling.

use std::path::Path;

use cartwheel_g1::{G1, Options, Program, assemble};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_source::{MemoryFiles, SourceFile};
use divan::Bencher;

const PROGRAMS: [&str; 5] =
    ["tests/files/sprites.g1", "tests/files/fractal.g1", "benches/calls.g1", "benches/life.g1", "benches/tiles.g1"];

fn main() {
    divan::main();
}

fn build(text: &str) -> Program {
    let files = MemoryFiles::default().with("sprite.png", include_bytes!("../tests/files/sprite.png").as_slice());
    assemble(&SourceFile::new("bench.g1", text), &files, &Options::default()).unwrap().0.program
}

fn load(name: &str) -> Program {
    let path = PROGRAMS.into_iter().map(Path::new).find(|path| path.file_stem().is_some_and(|stem| stem == name));
    build(&std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path.unwrap())).unwrap())
}

fn names() -> impl Iterator<Item = &'static str> {
    PROGRAMS.into_iter().filter_map(|path| Path::new(path).file_stem()?.to_str())
}

fn frame(machine: &mut G1) -> u8 {
    machine.run(&Input::default(), u64::MAX).unwrap();
    machine.picture().rgba[0]
}

/// Frames 10 to 109.
fn frames(bencher: Bencher, mut machine: G1) {
    for _ in 0..10 {
        frame(&mut machine);
    }
    bencher.bench_local(|| frame(&mut machine));
}

#[divan::bench(args = names(), sample_count = 100, sample_size = 1)]
fn compiled(bencher: Bencher, name: &str) {
    frames(bencher, G1::new(load(name), Engine::Fast));
}

#[divan::bench(args = names(), sample_count = 100, sample_size = 1)]
fn portable(bencher: Bencher, name: &str) {
    frames(bencher, G1::portable(load(name)));
}

#[divan::bench(args = names(), sample_count = 100, sample_size = 1)]
fn interpreted(bencher: Bencher, name: &str) {
    frames(bencher, G1::new(load(name), Engine::Interpreter));
}

/// Making the machine, compiling and drawing.
#[divan::bench(args = names(), sample_count = 20)]
fn first_frame(bencher: Bencher, name: &str) {
    let program = load(name);
    bencher.bench_local(|| frame(&mut G1::new(program.clone(), Engine::Fast)));
}

/// Source of about so many instructions, all of which run at each tick.
fn long_source(instructions: usize) -> String {
    let step = |n| format!("step{n}: add 16 $16 {n}\nmod 17 $16 97\npoint $17 $17\njmp step{} $17\n", n + 1);
    format!("tick:\n{}step{}:", (0..instructions / 4).map(step).collect::<String>(), instructions / 4)
}

#[divan::bench(args = [10_000, 100_000, 1_000_000], sample_count = 3)]
fn assemble_instructions(bencher: Bencher, instructions: usize) {
    let text = long_source(instructions);
    bencher.bench_local(|| build(&text));
}

#[divan::bench(args = [10_000, 100_000, 1_000_000], sample_count = 5)]
fn start_instructions(bencher: Bencher, instructions: usize) {
    let program = build(&long_source(instructions));
    bencher.bench_local(|| frame(&mut G1::new(program.clone(), Engine::Fast)));
}
