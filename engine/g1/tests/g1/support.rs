//! Short ways to assemble and run.

use std::path::Path;

use cartwheel_g1::{Assembly, G1, Options, Program, assemble};
use cartwheel_machine::{Engine, Fault, Input, Machine, Progress};
use cartwheel_source::{Diagnostics, MemoryFiles, SourceFile};

pub fn file(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(name)).unwrap()
}

pub fn data_files() -> MemoryFiles {
    MemoryFiles::default().with("five.bin", file("five.bin")).with("sprite.png", file("sprite.png"))
}

pub fn build_with(text: &str, files: &MemoryFiles, options: &Options) -> Result<(Assembly, Diagnostics), Diagnostics> {
    assemble(&SourceFile::new("test.g1", text), files, options)
}

pub fn build(text: &str) -> Result<(Assembly, Diagnostics), Diagnostics> {
    build_with(text, &MemoryFiles::default(), &Options::default())
}

#[track_caller]
pub fn program(text: &str) -> Program {
    build(text).unwrap_or_else(|problems| panic!("{problems}")).0.program
}

/// One of the programs in `tests/files`.
pub fn stored_program(name: &str) -> Program {
    let data = (name == "data-file.g1").then(|| SourceFile::decode("data-file.g1d", &file("data-file.g1d")));
    let options = Options { data, ..Options::default() };
    assemble(&SourceFile::decode(name, &file(name)), &data_files(), &options).unwrap().0.program
}

pub fn run_frames(machine: &mut G1, frames: u64) -> Result<(), Fault> {
    for _ in 0..frames {
        assert_eq!(machine.run(&Input::default(), 1 << 30)?, Progress::FrameDone);
    }
    Ok(())
}

pub fn after(program: Program, frames: u64) -> G1 {
    let mut machine = G1::new(program, Engine::Fast);
    run_frames(&mut machine, frames).unwrap();
    machine
}

pub fn logged(machine: &mut G1) -> Vec<i32> {
    String::from_utf8(machine.take_text()).unwrap().lines().map(|line| line.parse().unwrap()).collect()
}

/// What `text`, which must assemble without a warning, logs when it is the whole of `start`.
#[track_caller]
pub fn logs(text: &str) -> Vec<i32> {
    let (assembly, warnings) = build(&format!("start:\n{text}")).unwrap_or_else(|problems| panic!("{problems}"));
    assert!(warnings.is_empty(), "{warnings}");
    logged(&mut after(assembly.program, 1))
}

pub fn state(machine: &G1) -> Vec<u8> {
    let mut state = Vec::new();
    machine.save_state(&mut state);
    state
}

#[track_caller]
pub fn assert_mentions(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text:.3000}");
    }
}
