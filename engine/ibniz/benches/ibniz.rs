//! The time for a frame, picture included, and for starting and editing programs.
//!
//! `CARTWHEEL_BENCH_PROGRAMS=FOLDER` takes the `.ib` files there in place of the built-in ones.

use std::path::PathBuf;

use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_source::SourceFile;
use divan::{Bencher, black_box};

fn main() {
    divan::main();
}

fn folder() -> PathBuf {
    let built_in = || concat!(env!("CARGO_MANIFEST_DIR"), "/benches/programs").into();
    std::env::var_os("CARTWHEEL_BENCH_PROGRAMS").map_or_else(built_in, PathBuf::from)
}

fn programs() -> impl Iterator<Item = String> {
    let files = folder().read_dir().unwrap().flatten();
    files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".ib")?.to_owned()))
}

fn frame(machine: &mut Ibniz) {
    while machine.run(&Input::default(), u64::MAX) == Ok(Progress::Interrupted) {}
    black_box(machine.picture());
}

fn frames(bencher: Bencher, name: &str, engine: Engine, threads: usize) {
    let path = folder().join(format!("{name}.ib"));
    let mut machine = Ibniz::new(&SourceFile::decode(name, &std::fs::read(path).unwrap()), engine).unwrap();
    machine.set_threads(threads);
    frame(&mut machine);
    bencher.bench_local(|| frame(&mut machine));
}

/// Frames 1 to 100.
#[divan::bench(args = programs(), sample_count = 100, sample_size = 1)]
fn one_core(bencher: Bencher, name: &str) {
    frames(bencher, name, Engine::Fast, 1);
}

#[divan::bench(args = programs(), sample_count = 100, sample_size = 1)]
fn all_cores(bencher: Bencher, name: &str) {
    frames(bencher, name, Engine::Fast, std::thread::available_parallelism().map_or(1, usize::from));
}

#[divan::bench(args = programs(), sample_count = 5)]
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
