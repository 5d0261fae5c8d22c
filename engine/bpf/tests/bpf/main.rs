//! BPF through its public interface.

mod drawing;
mod instructions;
mod states;
mod timing;

use cartwheel_bpf::{Bpf, CODE_START, Program};
use cartwheel_machine::{Input, Machine, Progress};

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
