//! Finds a program's video mode, and whether it makes sound, by trying it on a copy of the machine.

use crate::cpu::{Context, Cpu, Stop};
use crate::program::Program;
use crate::{VideoMode, interpreter};

/// The instructions that one trial may take.
const TRIAL_FUEL: u64 = 1 << 19;
const VIDEO_PASSES: usize = 15;
const AUDIO_PASSES: usize = 128;

/// T mode if most passes leave one word in it. `None` if no pass comes to its end in time.
pub fn video_mode(cpu: &Cpu, program: &Program) -> Option<VideoMode> {
    let mut trial = cpu.clone();
    trial.registers.video_mode = VideoMode::T;
    let balances = balances(&mut trial, program, Context::Video, VIDEO_PASSES);
    let fitting = balances.iter().filter(|&&balance| balance == 1).count();
    (!balances.is_empty()).then_some(if 2 * fitting > balances.len() { VideoMode::T } else { VideoMode::Tyx })
}

/// Whether the audio stack grows once the program has settled.
pub fn makes_sound(cpu: &Cpu, program: &Program) -> bool {
    let balances = balances(&mut cpu.clone(), program, Context::Audio, AUDIO_PASSES);
    if balances.is_empty() {
        return is_written_for_sound(cpu, program);
    }
    balances[balances.len() / 2..].iter().sum::<i32>() > 0
}

/// The best guess before any sound code has run.
pub fn is_written_for_sound(cpu: &Cpu, program: &Program) -> bool {
    program.sound_section.is_some() || cpu.registers.video_mode == VideoMode::T
}

/// How many words each of up to `passes` passes leaves. The machine is between two passes.
fn balances(cpu: &mut Cpu, program: &Program, context: Context, passes: usize) -> Vec<i32> {
    cpu.registers.context = context;
    let mut fuel = TRIAL_FUEL;
    let pass = || {
        let start = cpu.registers.stack_pointer(context);
        loop {
            match interpreter::run_pass(cpu, program, &mut fuel) {
                Stop::PassEnded => return Some(cpu.registers.stack_pointer(context).wrapping_sub(start) as i32),
                Stop::PageFlipped => {}
                Stop::Terminated | Stop::OutOfFuel => return None,
            }
        }
    };
    std::iter::from_fn(pass).take(passes).collect()
}
