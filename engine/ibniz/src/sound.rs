//! Takes a frame's samples from the audio stack.

use crate::cpu::{Context, Cpu, Stop};
use crate::engine::Executor;
use crate::program::Program;
use crate::schedule::{FRAME_SAMPLES, Phase, Schedule};
use crate::trial::Trial;

/// The most samples, and instructions, that are computed ahead for one frame.
const MAX_SAMPLES_AHEAD: i32 = 8 * FRAME_SAMPLES as i32;
const MAX_WORK_AHEAD: u64 = 1 << 22;

/// Fills in the sound of the frame that is ending, for a program that has sound.
pub fn take_samples(
    cpu: &mut Cpu,
    program: &Program,
    schedule: &Schedule,
    executor: &mut Executor,
    samples: &mut [i16],
) {
    if let Some(ahead) = look_ahead(cpu, program, schedule, executor) {
        return read_samples(ahead.cpu(), schedule, samples);
    }
    read_samples(cpu, schedule, samples);
}

fn read_samples(cpu: &Cpu, schedule: &Schedule, samples: &mut [i16]) {
    let words = &cpu.memory[Context::Audio.stack().address(schedule.first_sample())..][..samples.len()];

    // Memory that nothing has written would play as the lowest level, not as silence.
    if schedule.samples_missing(&cpu.registers) > 0 && words.iter().all(|&word| word == 0) {
        samples.fill(0);
    } else {
        samples.iter_mut().zip(words).for_each(|(sample, &word)| *sample = word as i16 ^ i16::MIN);
    }
}

/// A trial that has computed the frame's sound, if the sound has missed its turn.
///
/// A `w` near the end of a page can flip twice in one pass. The machine catches up after that pass,
/// but the frame between the flips would be a gap.
fn look_ahead<'a>(
    cpu: &'a mut Cpu,
    program: &Program,
    schedule: &Schedule,
    executor: &mut Executor,
) -> Option<Trial<'a>> {
    let has_missed_turn = schedule.phase == Phase::Opening && schedule.sound_on == Some(true);
    if !has_missed_turn || !(1..=MAX_SAMPLES_AHEAD).contains(&schedule.samples_missing(&cpu.registers)) {
        return None;
    }

    let (mut ahead, mut fuel) = (Trial::of(cpu), MAX_WORK_AHEAD);
    while let missing @ 1.. = schedule.samples_missing(ahead.registers()) {
        let is_between_samples = ahead.registers().context == Context::Audio && ahead.registers().next.is_none();
        if is_between_samples && executor.run_on_trial(&mut ahead, program, missing as u32, &mut fuel) {
            continue;
        }
        match ahead.run_pass(program, &mut fuel) {
            Stop::PassEnded => ahead.registers().context = Context::Audio,
            Stop::PageFlipped => {}
            Stop::Terminated | Stop::OutOfFuel => return None,
        }
    }
    Some(ahead)
}
