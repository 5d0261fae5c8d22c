//! Compiling and running small programs.

use std::fmt::Display;

use cartwheel_g1::{G1, Program};
use cartwheel_machine::{Engine, Fault, Input, Machine, Progress};
use cartwheel_mlg1::{Options, compile};
use cartwheel_source::{Diagnostics, MemoryFiles, SourceFile};

pub fn build_with(text: &str, files: &MemoryFiles, options: &Options) -> Result<(Program, Diagnostics), Diagnostics> {
    let (assembly, warnings) = compile(&SourceFile::new("main.mlg1", text), files, options)?;
    Ok((assembly.program, warnings))
}

pub fn build(text: &str) -> Result<(Program, Diagnostics), Diagnostics> {
    build_with(text, &MemoryFiles::default(), &Options::default())
}

pub fn machine_with(text: &str, files: &MemoryFiles, options: &Options) -> G1 {
    let (program, _) = build_with(text, files, options).unwrap_or_else(|errors| panic!("{errors}\n{text}"));
    G1::new(program, Engine::Interpreter)
}

pub fn machine(text: &str) -> G1 {
    machine_with(text, &MemoryFiles::default(), &Options::default())
}

/// Runs some frames and gives what they print.
pub fn run(machine: &mut G1, frames: usize) -> Result<String, Fault> {
    for _ in 0..frames {
        assert_eq!(machine.run(&Input::default(), 10_000_000)?, Progress::FrameDone);
    }
    Ok(String::from_utf8(machine.take_text()).unwrap())
}

/// What a program prints in its first frame, with blanks for line ends.
pub fn printed_by(mut machine: G1) -> String {
    run(&mut machine, 1).unwrap().trim_end().replace('\n', " ")
}

pub fn printed(text: &str) -> String {
    printed_by(machine(text))
}

pub fn errors(text: &str) -> String {
    build(text).map(|_| ()).expect_err(text).to_string()
}

#[track_caller]
pub fn assert_mentions(message: impl Display, parts: &[&str]) {
    let message = message.to_string();
    for part in parts {
        assert!(message.contains(part), "`{part}` is not in:\n{message}");
    }
}
