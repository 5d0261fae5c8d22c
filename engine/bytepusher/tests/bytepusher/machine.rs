//! The instruction, the header, snapshots and states.

use cartwheel_bytepusher::{BytePusher, MEMORY_BYTES, PALETTE};
use cartwheel_machine::{Engine, Input, Machine, Progress};

use crate::{program, run_frame, state};

fn start(program: &[u8]) -> BytePusher {
    BytePusher::new(program, Engine::Fast).unwrap()
}

/// Copies the keys' low byte to the second pixel and the first sample, and to far-off memory.
fn echo_keys() -> Vec<u8> {
    program(&[[1, 0x10001, 0x109], [1, 0x200, 0x112], [1, 0xF0_0000, 0x112]])
}

#[test]
fn keys_go_in_and_pixels_and_signed_samples_come_out() {
    let mut machine = start(&echo_keys());
    run_frame(&mut machine, 0x1200 | (4 * 36 + 2 * 6 + 1));
    assert_eq!(machine.peek(0), Some(0x12));
    assert_eq!(machine.picture().rgba[..8], [0, 0, 0, 255, 0xCC, 0x66, 0x33, 255]);
    assert_eq!((machine.sound().len(), machine.sound()[0]), (256, (157 - 256) * 256));
}

#[test]
fn the_palette_is_a_cube_and_then_black() {
    assert_eq!(
        [PALETTE[5], PALETTE[30], PALETTE[180], PALETTE[215]],
        [[0, 0, 255], [0, 255, 0], [255, 0, 0], [255; 3]]
    );
    assert_eq!(PALETTE[216..], [[0; 3]; 40]);
}

#[test]
fn an_instruction_can_change_its_own_jump() {
    let mut machine = start(&program(&[[1, 0x108, 0x100], [1, 0x300, 0x109]]));
    machine.run(&Input { buttons: 9, ..Input::default() }, 2).unwrap();
    assert_eq!(machine.peek(0x300), Some(9));
}

#[test]
fn a_frame_is_65536_instructions_and_then_starts_afresh() {
    let mut machine = start(&echo_keys());
    for _ in 0..2 {
        assert_eq!(machine.registers()[0].value, "000100");
        let interrupted = (0..).take_while(|_| machine.step(&Input::default()) == Ok(Progress::Interrupted)).count();
        assert_eq!(interrupted, 65_535);
    }
    assert_eq!(machine.frame(), 2);
}

#[test]
fn an_instruction_at_the_last_address_reads_zeros() {
    let mut bytes = program(&[[0x300, 0xFF_FFFF, 0xFF_FFFF]]);
    bytes[0x300] = 1;
    bytes.resize(0x10001, 77);
    let mut machine = start(&bytes);
    machine.run(&Input::default(), 2).unwrap();
    assert_eq!((machine.peek(0), machine.peek(MEMORY_BYTES)), (Some(77), None));
    assert_eq!(machine.registers()[0].value, "000000");
}

#[test]
fn only_a_program_that_fits_is_started() {
    let mut bytes = vec![0; MEMORY_BYTES + 8];
    assert!(BytePusher::new(&bytes, Engine::Fast).is_ok());
    bytes[MEMORY_BYTES] = 1;
    assert!(BytePusher::new(&bytes, Engine::Fast).err().unwrap().contains("16 MiB"));
    run_frame(&mut start(&[]), 0);
}

#[test]
fn a_snapshot_is_the_memory_at_the_frames_end_without_trailing_zeros() {
    let mut machine = start(&echo_keys());
    machine.step(&Input { buttons: 7, ..Input::default() }).unwrap();
    let early = machine.snapshot();
    run_frame(&mut machine, 0);
    assert!(early == machine.snapshot());
    assert_eq!((early.len(), early[0x10001]), (0xF0_0001, 7));
    run_frame(&mut machine, 0);
    assert_eq!(machine.snapshot().len(), 0x11B);
}

#[test]
fn a_state_holds_only_what_was_written_and_undoes_later_writes() {
    let mut bytes = echo_keys();
    bytes.resize(0x80_0000, 3);
    let mut machine = start(&bytes);
    let before = state(&machine);
    run_frame(&mut machine, 9);
    assert!(state(&machine).len() < 16_000);
    machine.load_state(&before).unwrap();
    assert!(machine.snapshot() == bytes);
    assert_eq!(machine.picture(), start(&bytes).picture());
}

#[test]
fn a_damaged_state_changes_nothing() {
    let mut machine = start(&echo_keys());
    machine.step(&Input::default()).unwrap();
    let other = state(&machine);
    run_frame(&mut machine, 0);
    let own = state(&machine);
    for length in (0..other.len()).step_by(997).chain([other.len() - 1]) {
        assert!(machine.load_state(&other[..length]).is_err());
    }
    assert!(state(&machine) == own);
}

#[test]
fn a_state_of_version_1_is_restored() {
    let mut machine = start(&echo_keys());
    machine.load_state(&lz4_flex::decompress_size_prepended(include_bytes!("state-1.lz4")).unwrap()).unwrap();
    assert_eq!((machine.frame(), &machine.picture().rgba[4..7]), (1, &PALETTE[5][..]));
    run_frame(&mut machine, 0);
    assert_eq!(machine.peek(0xF0_0000), Some(30));
}
