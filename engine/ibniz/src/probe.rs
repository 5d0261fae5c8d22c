//! Finds a program's video mode, and whether it makes sound, by running it on trial.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

use crate::VideoMode;
use crate::cpu::{Context, Cpu, Stop};
use crate::program::Program;
use crate::trial::Trial;

/// The instructions that one trial may take. A fuzzer, whose programs often never end, gets fewer.
const TRIAL_FUEL: u64 = if cfg!(fuzzing) { 1 << 12 } else { 1 << 19 };
const VIDEO_PASSES: usize = 15;
const AUDIO_PASSES: usize = 128;

/// T mode if most passes leave one word in it. `None` if no whole pass comes to its end in time.
///
/// The video context is the present one.
pub fn video_mode(cpu: &mut Cpu, program: &Program) -> Option<VideoMode> {
    let mut trial = Trial::of(cpu);
    trial.registers().video_mode = VideoMode::T;

    // A pass that is under way began in the other mode, and says nothing about this one.
    let begun = usize::from(trial.registers().next.is_some());
    let balances = balances(&mut trial, program, begun + VIDEO_PASSES);
    let whole = balances.get(begun..).filter(|whole| !whole.is_empty())?;

    let fitting = whole.iter().filter(|&&balance| balance == 1).count();
    Some(if 2 * fitting > whole.len() { VideoMode::T } else { VideoMode::Tyx })
}

/// Whether the audio stack grows once the program has settled. The machine is between two passes.
pub fn makes_sound(cpu: &mut Cpu, program: &Program) -> bool {
    let mut trial = Trial::of(cpu);
    trial.registers().context = Context::Audio;

    let balances = balances(&mut trial, program, AUDIO_PASSES);
    if balances.is_empty() {
        return is_written_for_sound(trial.cpu(), program);
    }
    balances[balances.len() / 2..].iter().sum::<i32>() > 0
}

/// The best guess before any sound code has run.
pub fn is_written_for_sound(cpu: &Cpu, program: &Program) -> bool {
    program.sound_section.is_some() || cpu.registers.video_mode == VideoMode::T
}

/// How many words each of up to `passes` passes of the present context leaves.
fn balances(trial: &mut Trial, program: &Program, passes: usize) -> Vec<i32> {
    let context = trial.registers().context;
    let mut fuel = TRIAL_FUEL;
    let pass = || {
        let start = trial.registers().stack_pointer(context);
        loop {
            match trial.run_pass(program, &mut fuel) {
                Stop::PassEnded => return Some(trial.registers().stack_pointer(context).wrapping_sub(start) as i32),
                Stop::PageFlipped => {}
                Stop::Terminated | Stop::OutOfFuel => return None,
            }
        }
    };
    std::iter::from_fn(pass).take(passes).collect()
}
