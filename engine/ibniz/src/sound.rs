//! Takes a frame's samples from the audio stack.

use crate::cpu::{Context, Cpu, Stop};
use crate::interpreter::run_pass;
use crate::program::Program;
use crate::schedule::{FRAME_SAMPLES, Phase, Schedule};

/// The most samples, and instructions, that are computed ahead for one frame.
const MAX_SAMPLES_AHEAD: i32 = 8 * FRAME_SAMPLES as i32;
const MAX_WORK_AHEAD: u64 = 1 << 22;

/// Fills in the sound of the frame that is ending, for a program that has sound.
pub fn take_samples(cpu: &Cpu, program: &Program, schedule: &Schedule, samples: &mut [i16]) {
    let ahead = look_ahead(cpu, program, schedule);
    let cpu = ahead.as_ref().unwrap_or(cpu);
    let words = &cpu.memory[Context::Audio.stack().address(schedule.first_sample())..][..samples.len()];
    // Memory that nothing has written would play as the lowest level, not as silence.
    if schedule.samples_missing(cpu) > 0 && words.iter().all(|&word| word == 0) {
        samples.fill(0);
    } else {
        samples.iter_mut().zip(words).for_each(|(sample, &word)| *sample = word as i16 ^ i16::MIN);
    }
}

/// A copy of the machine that has computed the frame's sound, if the sound has missed its turn.
///
/// A `w` near the end of a page can flip twice in one pass. The machine catches up after that pass,
/// but the frame between the flips would be a gap.
fn look_ahead(cpu: &Cpu, program: &Program, schedule: &Schedule) -> Option<Cpu> {
    let has_missed_turn = schedule.phase == Phase::Opening && schedule.sound_on == Some(true);
    if !has_missed_turn || !(1..=MAX_SAMPLES_AHEAD).contains(&schedule.samples_missing(cpu)) {
        return None;
    }
    let (mut ahead, mut fuel) = (cpu.clone(), MAX_WORK_AHEAD);
    while schedule.samples_missing(&ahead) > 0 {
        match run_pass(&mut ahead, program, &mut fuel) {
            Stop::PassEnded => ahead.registers.context = Context::Audio,
            Stop::PageFlipped => {}
            Stop::Terminated | Stop::OutOfFuel => return None,
        }
    }
    Some(ahead)
}
