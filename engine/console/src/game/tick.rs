//! The fixed tick, which gives the machine a bounded slice of time.

use std::time::{Duration, Instant};

use bevy::prelude::*;
use cartwheel_player::Advance;

use super::{Controls, Deck, Game, Printer, Project, Transport};
use crate::holder::Holder;
use crate::machines::Machines;
use crate::menus::{Menu, Menus};
use crate::profile::Profile;
use crate::ui::Toasts;

/// Most of a tick, so that a heavy program runs slowly while the window stays alive.
const SLICE: Duration = Duration::from_millis(14);
const FAST_FORWARD_FRAMES: u32 = 4;
const REWIND_FRAMES: u64 = 2;
/// A frame that takes this long is taken for an endless loop.
const STUCK_AFTER: Duration = Duration::from_secs(3);

/// One frame's samples, to be played.
#[derive(Message)]
pub struct Sound {
    pub samples: Vec<i16>,
    pub gain: f32,
}

pub(super) fn tick(
    mut deck: NonSendMut<Deck>,
    mut controls: ResMut<Controls>,
    time: Res<Time>,
    printer: Res<Printer>,
    profile: Res<Profile>,
    machines: Res<Machines>,
    mut sounds: MessageWriter<Sound>,
) {
    let Some(game) = deck.get_mut() else { return };
    if game.transport == Transport::Rewind {
        game.session.rewind(REWIND_FRAMES);
        game.jumped();
        return;
    }
    if (game.is_held && !game.finishes_frame) || game.session.fault().is_some() || printer.is_backed_up() {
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
    let gain = machines.gain(game.info().machine, profile.settings());
    sounds.write(Sound { samples: game.session.machine().sound().to_vec(), gain });
    if game.transport == Transport::FastForward {
        for _ in 1..FAST_FORWARD_FRAMES {
            let left = SLICE.saturating_sub(started.elapsed());
            if game.is_held || left <= game.frame_cost || !run_frame(game, &mut controls, left) {
                break;
            }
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

/// Tells the player about a fault, an endless loop or the program's end.
pub(super) fn report_trouble(
    mut deck: NonSendMut<Deck>,
    project: NonSend<Holder<Project>>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
    mut had_ended: Local<bool>,
) {
    let Some(game) = deck.get_mut().filter(|_| !menus.is_open()) else { return };
    if let Some(fault) = game.session.fault() {
        eprintln!("error: {}", cartwheel_source::printable(&fault));
        menus.open(Menu::Fault);
    } else if game.time_in_frame >= STUCK_AFTER && !std::mem::replace(&mut game.was_called_stuck, true) {
        menus.open(Menu::Stuck);
    }
    let has_ended = game.session.machine().has_ended();
    if !std::mem::replace(&mut *had_ended, has_ended) && has_ended && project.is_none() {
        toasts.tell("The program has ended");
    }
}
