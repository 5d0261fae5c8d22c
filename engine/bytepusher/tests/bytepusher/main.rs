//! BytePusher through its public interface.

mod assembler;
mod engines;
mod machine;

use cartwheel_machine::{Input, Machine, Progress};

/// A program that starts at 0x100 with these instructions, shows bank 1 and plays page 2.
fn program(instructions: &[[usize; 3]]) -> Vec<u8> {
    let mut bytes = vec![0, 0, 0, 1, 0, 1, 0, 2];
    bytes.resize(0x100, 0);
    bytes.extend(instructions.as_flattened().iter().flat_map(|&address| address_bytes(address)));
    bytes.resize(bytes.len().max(0x400), 0);
    bytes
}

fn address_bytes(address: usize) -> [u8; 3] {
    [(address >> 16) as u8, (address >> 8) as u8, address as u8]
}

fn run_frame(machine: &mut dyn Machine, buttons: u32) {
    assert_eq!(machine.run(&Input { buttons, ..Input::default() }, u64::MAX), Ok(Progress::FrameDone));
}

fn state(machine: &dyn Machine) -> Vec<u8> {
    let mut state = Vec::new();
    machine.save_state(&mut state);
    state
}
