//! Takes a frame's samples from the audio stack.

use crate::cpu::{Context, Cpu, Stop};
use crate::program::Program;
use crate::schedule::{FRAME_SAMPLES, Phase, Schedule};
use crate::trial::Trial;

/// The most samples, and instructions, that are computed ahead for one frame.
const MAX_SAMPLES_AHEAD: i32 = 8 * FRAME_SAMPLES as i32;
const MAX_WORK_AHEAD: u64 = 1 << 22;

/// Fills in the sound of the frame that is ending, for a program that has sound.
pub fn take_samples(cpu: &Cpu, program: &Program, schedule: &Schedule, samples: &mut [i16]) {
    let first = Context::Audio.stack().address(schedule.first_sample());
    let ahead = look_ahead(cpu, program, schedule);
    let is_complete = ahead.is_some() || schedule.samples_missing(&cpu.registers) <= 0;
    let computed_ahead: Option<Vec<i32>> =
        ahead.map(|trial| (first..first + samples.len()).map(|address| trial.memory[address]).collect());
    let words = computed_ahead.as_deref().unwrap_or(&cpu.memory[first..][..samples.len()]);

    // Memory that nothing has written would play as the lowest level, not as silence.
    if !is_complete && words.iter().all(|&word| word == 0) {
        samples.fill(0);
    } else {
        samples.iter_mut().zip(words).for_each(|(sample, &word)| *sample = word as i16 ^ i16::MIN);
    }
}

/// A copy of the machine that has computed the frame's sound, if the sound has missed its turn.
///
/// A `w` near the end of a page can flip twice in one pass. The machine catches up after that pass,
/// but the frame between the flips would be a gap.
fn look_ahead<'a>(cpu: &'a Cpu, program: &Program, schedule: &Schedule) -> Option<Trial<'a>> {
    let has_missed_turn = schedule.phase == Phase::Opening && schedule.sound_on == Some(true);
    if !has_missed_turn || !(1..=MAX_SAMPLES_AHEAD).contains(&schedule.samples_missing(&cpu.registers)) {
        return None;
    }

    let (mut ahead, mut fuel) = (Trial::of(cpu), MAX_WORK_AHEAD);
    while schedule.samples_missing(&ahead.registers) > 0 {
        match ahead.run_pass(program, &mut fuel) {
            Stop::PassEnded => ahead.registers.context = Context::Audio,
            Stop::PageFlipped => {}
            Stop::Terminated | Stop::OutOfFuel => return None,
        }
    }
    Some(ahead)
}
