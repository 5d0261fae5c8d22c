//! Showing an edit in a game that is being played, without starting it again.
//!
//! A new build of a g1 game that differs only in its data can take over where the old one is. That shows the edit only
//! if the game reads the data as it goes. One that draws or copies it once at the start has to start again, and a short
//! trial tells which kind this is.

use std::any::Any;

use cartwheel_cartridge::Cartridge;
use cartwheel_g1::{G1, Program};
use cartwheel_machine::{Engine, FRAME_RATE, Input, Machine, Progress};

/// The work allowed for a frame here, since the window waits for it: some hundredths of a second.
const FRAME_BUDGET: u64 = 8_000_000;

/// Makes a running machine that of `cartridge`, keeping its place. False if it has to be started again instead.
pub fn swap_data(running: &mut dyn Machine, cartridge: &Cartridge) -> bool {
    let Some(running) = (running as &mut dyn Any).downcast_mut::<G1>() else { return false };
    let Ok(booted) = cartridge.boot(Engine::Interpreter) else { return false };
    let Ok(mut fresh) = (booted as Box<dyn Any>).downcast::<G1>() else { return false };

    // A routine may be halfway through the very data that is to go.
    let is_between_frames = !running.is_mid_frame() || run_frames(running, 1);
    is_between_frames && shows_swap(running.program(), &mut fresh) && running.replace_data(fresh.program())
}

/// Whether the old program, given the new data after its first frame, looks like the new one a tick later.
fn shows_swap(old: &Program, new: &mut G1) -> bool {
    let tick_frames = FRAME_RATE.div_ceil(old.tick_rate());
    let mut swapped = G1::new(old.clone(), Engine::Interpreter);
    run_frames(&mut swapped, 1)
        && swapped.replace_data(new.program())
        && run_frames(&mut swapped, tick_frames)
        && run_frames(new, 1 + tick_frames)
        && swapped.picture() == new.picture()
}

fn run_frames(machine: &mut G1, frames: u32) -> bool {
    (0..frames).all(|_| matches!(machine.run(&Input::default(), FRAME_BUDGET), Ok(Progress::FrameDone)))
}
