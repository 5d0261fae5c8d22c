//! Actions that move the game through time.

use bevy::prelude::*;
use cartwheel_machine::FRAME_RATE;
use cartwheel_player::{SaveState, Slots};

use super::{Controls, Deck};
use crate::action::Action;
use crate::profile::Profile;
use crate::ui::Toasts;

pub(super) fn transport(
    mut actions: MessageReader<Action>,
    mut deck: NonSendMut<Deck>,
    mut controls: ResMut<Controls>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.read() {
        let Some(game) = deck.get_mut() else { continue };
        match action {
            Action::Reset => {
                if let Err(problem) = game.session.restart(game.session.cartridge().clone()) {
                    toasts.warn(problem.to_string());
                }
            }
            Action::Hold(is_held) => {
                (game.is_held, game.stop_reason) = (*is_held, None);
                game.picture_version += 1;
                continue;
            }
            Action::StepFrame => (game.is_held, game.finishes_frame) = (true, true),
            Action::StepInstruction => {
                let input = controls.input_for(game);
                game.session.step(&input);
                (game.is_held, game.finishes_frame) = (true, false);
            }
            Action::StepBack => {
                game.session.rewind(2 * u64::from(FRAME_RATE));
                game.is_held = true;
            }
            Action::ToggleText => {
                game.shows_text = Some(!super::overlay::is_text_shown(game));
                continue;
            }
            _ => continue,
        }
        game.jumped();
    }
}

pub(super) fn states(
    mut actions: MessageReader<Action>,
    mut deck: NonSendMut<Deck>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.read() {
        let Some(game) = deck.get_mut() else { continue };
        let slots = Slots::new(&profile.dirs, game.session.cartridge());
        let outcome = match *action {
            Action::SaveState(slot) => game.session.save().write(&slots.path(slot)).map(|()| format!("{slot} saved")),
            Action::LoadState(slot) if !slots.path(slot).exists() => Err(format!("{slot} is empty")),
            Action::LoadState(slot) => SaveState::read(&slots.path(slot)).and_then(|state| {
                game.session.load(&state)?;
                game.jumped();
                Ok(format!("{slot} loaded"))
            }),
            _ => continue,
        };
        toasts.report(outcome);
    }
}
