//! The IBNIZ machine, through its public interface.

mod editing;
mod engines;
mod frames;
mod generator;
mod instructions;
mod reference;
mod source;
mod start;
mod states;

use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_source::SourceFile;

const ENGINES: [Engine; 2] = [Engine::Interpreter, Engine::Fast];
const PAGE_0: usize = 0xE0000;

fn file(code: &str) -> SourceFile {
    SourceFile::new("test.ib", code)
}

fn start(code: &str, engine: Engine) -> Ibniz {
    Ibniz::new(&file(code), engine).unwrap()
}

fn finish_frame(machine: &mut Ibniz, input: &Input) {
    while machine.run(input, u64::MAX).unwrap() == Progress::Interrupted {}
}

fn run_frames(machine: &mut Ibniz, frames: u64) {
    (0..frames).for_each(|_| finish_frame(machine, &Input::default()));
}

fn state(machine: &Ibniz) -> Vec<u8> {
    let mut bytes = Vec::new();
    machine.save_state(&mut bytes);
    bytes
}

/// The machine after some frames, on which both engines must agree.
fn after(code: &str, frames: u64) -> Ibniz {
    let [plain, fast] = ENGINES.map(|engine| {
        let mut machine = start(code, engine);
        run_frames(&mut machine, frames);
        machine
    });
    assert!(state(&plain) == state(&fast), "the engines disagree on {code}");
    fast
}

fn word(machine: &Ibniz, address: usize) -> u32 {
    machine.peek(address).unwrap() as u32
}
