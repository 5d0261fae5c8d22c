//! Stepping the held game by source lines.

use std::time::Duration;

use bevy::prelude::*;
use cartwheel_player::Advance;
use cartwheel_player::code::{LineStep, Stride};

use super::Workshop;
use crate::base::Holder;
use crate::game::{Controls, Deck, GameAction, ProjectNews};

/// Half a tick, so that the window stays alive while a long call is stepped over.
const SLICE: Duration = Duration::from_millis(8);

/// Holds the game and runs it to another line.
#[derive(Message, Clone, Copy)]
pub struct StepLine(pub Stride);

pub(super) fn step(
    mut requests: MessageReader<StepLine>,
    mut other_actions: MessageReader<GameAction>,
    mut builds: MessageReader<ProjectNews>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut deck: NonSendMut<Deck>,
    mut controls: ResMut<Controls>,
) {
    let is_overtaken = other_actions.read().count() + builds.read().count() > 0;
    let requests: Vec<_> = requests.read().collect();
    let (Some(workshop), Some(game)) = (workshop.get_mut(), deck.get_mut()) else { return };
    if is_overtaken {
        workshop.step = None;
    }

    let mut requests = requests.into_iter();
    while game.session.fault().is_none() {
        let requested = || requests.next().map(|request| LineStep::new(request.0, game.session.machine()));
        let Some(step) = workshop.step.take().or_else(requested) else { break };

        let input = controls.input_for(game);
        let advance = step.advance(&mut game.session, &input, SLICE);
        game.is_held = true;
        game.picture_version += 1;
        game.stop_reason = match advance {
            Advance::Stopped(reason) => Some(reason),
            Advance::Frame => Some(format!("Frame {} begins", game.session.machine().frame())),
            Advance::Faulted => None,
            Advance::Unfinished => {
                game.stop_reason = Some("Still running. F1 runs on, F2 resets".to_owned());
                workshop.step = Some(step);
                break;
            }
        };
    }
}
