//! A BytePusher ROM that plays pictures and a sound, each in a loop of its own length.
//!
//! The machine can only copy bytes, so time is written out: every frame of the sound, and of the
//! pictures, has a step of code that selects its block and then points its chain at the next step.
//! The sound's chain hangs on the program counter in the header, and the pictures' on one jump.

use cartwheel_bytepusher::{MEMORY_BYTES, SAMPLES_PER_FRAME, SCREEN_SIDE};

use super::MapEntry;

const PROGRAM_COUNTER: usize = 2;
const SCREEN_BANK: usize = 5;
const SOUND_PAGE: usize = 6;
const INSTRUCTION_BYTES: usize = 9;
/// An instruction whose jump leads to the pictures' next step.
const PICTURE_JUMP: usize = 8;
/// An instruction that jumps to itself until the frame ends.
const IDLE: usize = PICTURE_JUMP + INSTRUCTION_BYTES;
/// A table in which each byte holds its own index: the only way to copy a constant.
const CONSTANTS: usize = 0x100;
const SOUND: usize = 0x200;
const SOUND_STEP_BYTES: usize = 5 * INSTRUCTION_BYTES;
const PICTURE_STEP_BYTES: usize = 4 * INSTRUCTION_BYTES;

pub const SCREEN_BYTES: usize = SCREEN_SIDE * SCREEN_SIDE;

/// `screens` are whole screens, and `showing` has the index of one for each frame of their loop.
/// The sound is whole frames of samples. None may be empty. The error is the number of bytes that it would take.
pub fn build(screens: &[Vec<u8>], showing: &[u8], sound: &[u8]) -> Result<(Vec<u8>, Vec<MapEntry>), usize> {
    let sound_steps = sound.len() / SAMPLES_PER_FRAME;
    let sound_code = SOUND + sound.len();
    let picture_code = sound_code + sound_steps * SOUND_STEP_BYTES;
    let code_end = picture_code + showing.len() * PICTURE_STEP_BYTES;
    let pictures = code_end.next_multiple_of(SCREEN_BYTES);
    let size = pictures + screens.len() * SCREEN_BYTES;
    if size > MEMORY_BYTES {
        return Err(size);
    }
    let bank = |screen: u8| (pictures / SCREEN_BYTES) as u8 + screen;

    let mut rom = vec![0, 0];
    rom.extend(address(sound_code));
    rom.extend([bank(showing[0]), 0, (SOUND / SAMPLES_PER_FRAME) as u8]);
    rom.extend([CONSTANTS, CONSTANTS, picture_code, CONSTANTS, CONSTANTS, IDLE].into_iter().flat_map(address));
    rom.resize(CONSTANTS, 0);
    rom.extend(0..=u8::MAX);
    rom.extend_from_slice(sound);
    for step in 0..sound_steps {
        let [high, low, _] = address(SOUND + step * SAMPLES_PER_FRAME);
        let next = sound_code + (step + 1) % sound_steps * SOUND_STEP_BYTES;
        write_step(&mut rom, (SOUND_PAGE, &[high, low]), (PROGRAM_COUNTER, next), PICTURE_JUMP);
    }
    for (step, &screen) in showing.iter().enumerate() {
        let next = picture_code + (step + 1) % showing.len() * PICTURE_STEP_BYTES;
        write_step(&mut rom, (SCREEN_BANK, &[bank(screen)]), (PICTURE_JUMP + 6, next), IDLE);
    }
    rom.resize(pictures, 0);
    screens.iter().for_each(|screen| rom.extend_from_slice(screen));

    let parts = [
        ("header", 0..SOUND),
        ("sound", SOUND..sound_code),
        ("player", sound_code..code_end),
        ("pictures", pictures..size),
    ];
    let map = parts.map(|(name, range)| MapEntry::new(name, range.start, range.len()));
    Ok((rom, map.into()))
}

/// Appends code that stores `values` at `register` and `next` at `link`, and then jumps to `exit`.
fn write_step(rom: &mut Vec<u8>, (register, values): (usize, &[u8]), (link, next): (usize, usize), exit: usize) {
    let mut stores = (register..).zip(values.iter().copied()).chain((link..).zip(address(next))).peekable();
    while let Some((target, value)) = stores.next() {
        let jump = if stores.peek().is_some() { rom.len() + INSTRUCTION_BYTES } else { exit };
        rom.extend([CONSTANTS + usize::from(value), target, jump].into_iter().flat_map(address));
    }
}

fn address(address: usize) -> [u8; 3] {
    let [_, bytes @ ..] = (address as u32).to_be_bytes();
    bytes
}
