//! The fixed tick, which gives the machine a bounded slice of time.
//!
//! Sixty times a second the machine runs until its frame is complete or [`SLICE`] is used up. A frame
//! that is cut short goes on in the next tick with the same result, so a heavy or endless program only
//! slows itself down.
//!
//! - Input is taken only by a frame that begins, so a short press is neither lost nor seen twice.
//! - A tick queues the sound of one frame at most, even when fast-forwarding, so the queue never floods.
//! - A held game runs only to finish a frame that was asked for; a faulted one can only be rewound.

use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use cartwheel_cartridge::MachineKind;
use cartwheel_player::Advance;

use super::{Controls, Deck, Game, Machines, Printer, Project, Transport};
use crate::audio::Sound;
use crate::base::{Holder, Profile};
use crate::ui::Toasts;

/// Most of a tick, so that a heavy program runs slowly while the window stays alive.
const SLICE: Duration = Duration::from_millis(14);
const FAST_FORWARD_FRAMES: u32 = 4;
const REWIND_FRAMES: u64 = 2;

/// Plays a machine's samples as loud as the settings say.
#[derive(SystemParam)]
pub struct Speaker<'w> {
    profile: Res<'w, Profile>,
    machines: Res<'w, Machines>,
    sounds: MessageWriter<'w, Sound>,
}

impl Speaker<'_> {
    /// Queues one frame's samples.
    pub fn play(&mut self, machine: MachineKind, samples: &[i16]) {
        let gain = self.machines.gain(machine, self.profile.settings());
        self.sounds.write(Sound { samples: samples.to_vec(), gain });
    }
}

pub(super) fn tick(
    mut deck: NonSendMut<Deck>,
    mut controls: ResMut<Controls>,
    time: Res<Time>,
    printer: Res<Printer>,
    mut speaker: Speaker,
) {
    let Some(game) = deck.get_mut() else { return };
    if game.transport == Transport::Rewind {
        game.session.rewind(REWIND_FRAMES);
        game.jumped();
        return;
    }
    let is_waiting = game.is_held && !game.finishes_frame;
    if is_waiting || game.session.fault().is_some() || printer.is_backed_up() {
        return;
    }

    game.played += time.delta();
    game.unrecorded += time.delta();
    game.time_in_frame += time.delta();

    let started = Instant::now();
    if !run_frame(game, &mut controls, SLICE) {
        return;
    }
    game.frame_cost = (game.frame_cost * 15 + started.elapsed()) / 16;
    if !controls.is_silenced {
        speaker.play(game.info().machine, game.session.machine().sound());
    }

    if game.transport == Transport::FastForward {
        run_ahead(game, &mut controls, started + SLICE);
    }
}

/// Runs further frames, silently, for as long as each is likely to end before `deadline`.
fn run_ahead(game: &mut Game, controls: &mut Controls, deadline: Instant) {
    for _ in 1..FAST_FORWARD_FRAMES {
        let left = deadline.saturating_duration_since(Instant::now());
        if game.is_held || left <= game.frame_cost || !run_frame(game, controls, left) {
            break;
        }
    }
}

/// True if a frame was completed.
fn run_frame(game: &mut Game, controls: &mut Controls, slice: Duration) -> bool {
    let input = controls.input_for(game);
    let advance = game.session.advance(&input, slice);
    if advance == Advance::Unfinished {
        return false;
    }
    game.finishes_frame = false;
    game.jumped();
    if let Advance::Stopped(reason) = &advance {
        game.is_held = true;
        game.stop_reason = Some(reason.clone());
    }
    advance == Advance::Frame
}

/// Tells the player that the program has ended.
pub(super) fn report_end(
    deck: NonSend<Deck>,
    project: NonSend<Holder<Project>>,
    mut toasts: ResMut<Toasts>,
    mut had_ended: Local<bool>,
) {
    let Some(game) = deck.get() else { return };
    let has_ended = game.session.machine().has_ended();
    if !std::mem::replace(&mut *had_ended, has_ended) && has_ended && project.is_none() {
        toasts.tell("The program has ended");
    }
}
