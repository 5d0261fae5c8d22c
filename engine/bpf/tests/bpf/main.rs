//! BPF through its public interface.

mod assembler;
mod drawing;
mod instructions;
mod language;
mod reference;
mod states;
mod timing;

use cartwheel_bpf::{Bpf, CODE_START, Options, Program, assemble};
use cartwheel_machine::{Input, Machine, Progress};
use cartwheel_source::{MemoryFiles, SourceFile};

/// The program, or the errors as a user sees them.
fn build_with(source: &str, files: &MemoryFiles) -> Result<Program, String> {
    let assembled = assemble(&SourceFile::new("main.asm", source), files, &Options::default());
    assembled.map(|(assembly, _)| assembly.program).map_err(|errors| errors.to_string())
}

fn build(source: &str) -> Program {
    build_with(source, &MemoryFiles::default()).unwrap_or_else(|errors| panic!("{errors}"))
}

/// The numbers that a source prints in its first frame.
fn output(source: &str) -> Vec<i32> {
    frame(&mut Bpf::new(build(source)))
}

/// Checks that a source is refused with a message that has all of `parts`.
#[track_caller]
fn assert_refused(source: &str, parts: &[&str]) {
    let errors = build_with(source, &MemoryFiles::default()).map(drop).unwrap_err();
    assert!(parts.iter().all(|part| errors.contains(part)), "{errors}");
}

/// A machine with black graphics and this code.
fn start(code: &[&[u8]]) -> Bpf {
    Bpf::new(Program::from_bytes(&[vec![0; CODE_START], code.concat()].concat()).unwrap())
}

/// Runs a frame and gives the numbers that it printed.
fn frame_with(machine: &mut Bpf, input: &Input) -> Vec<i32> {
    assert_eq!(machine.run(input, u64::MAX), Ok(Progress::FrameDone));
    String::from_utf8(machine.take_text()).unwrap().lines().map(|line| line.parse().unwrap()).collect()
}

fn frame(machine: &mut Bpf) -> Vec<i32> {
    frame_with(machine, &Input::default())
}
