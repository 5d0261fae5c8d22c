//! What the user can ask of the game in the deck.

use bevy::prelude::*;
use cartwheel_machine::FRAME_RATE;
use cartwheel_player::{Slot, Slots};

use super::states::StateKeeper;
use super::{Controls, Deck, Game};
use crate::base::Profile;
use crate::ui::Toasts;

const STEP_BACK_SECONDS: u64 = 2;

/// An action on the game in the deck.
#[derive(Message, Clone, Copy)]
pub enum GameAction {
    Reset,
    /// Stop the machine, or let it run, with no menu in the way.
    Hold(bool),
    StepFrame,
    StepInstruction,
    /// Go back two seconds and hold there.
    StepBack,
    SaveState(Slot),
    LoadState(Slot),
    /// Load one of the states that other windows had in a slot, counted from the newest.
    LoadDisplaced(Slot, usize),
    ToggleText,
}

pub(super) fn carry_out(
    mut actions: MessageReader<GameAction>,
    mut deck: NonSendMut<Deck>,
    mut controls: ResMut<Controls>,
    mut keeper: ResMut<StateKeeper>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    for &action in actions.read() {
        let Some(game) = deck.get_mut() else { continue };
        match action {
            GameAction::Reset => reset(game, &mut toasts),
            GameAction::Hold(is_held) => hold(game, is_held),
            GameAction::StepFrame => step_frame(game),
            GameAction::StepInstruction => step_instruction(game, &mut controls),
            GameAction::StepBack => step_back(game),
            GameAction::SaveState(slot) => save_state(game, slot, &mut keeper, &profile, &mut toasts),
            GameAction::LoadState(slot) => load_state(game, slot, None, &profile, &mut toasts),
            GameAction::LoadDisplaced(slot, index) => load_state(game, slot, Some(index), &profile, &mut toasts),
            GameAction::ToggleText => game.shows_text = Some(!super::overlay::is_text_shown(game)),
        }
    }
}

fn reset(game: &mut Game, toasts: &mut Toasts) {
    if let Err(problem) = game.session.restart(game.session.cartridge().clone()) {
        toasts.warn(problem);
    }
    game.jumped();
}

fn hold(game: &mut Game, is_held: bool) {
    game.is_held = is_held;
    game.stop_reason = None;
    game.picture_version += 1;
}

fn step_frame(game: &mut Game) {
    game.is_held = true;
    game.finishes_frame = true;
    game.jumped();
}

fn step_instruction(game: &mut Game, controls: &mut Controls) {
    let input = controls.input_for(game);
    game.session.step(&input);
    game.is_held = true;
    game.finishes_frame = false;
    game.jumped();
}

fn step_back(game: &mut Game) {
    game.session.rewind(STEP_BACK_SECONDS * u64::from(FRAME_RATE));
    game.is_held = true;
    game.jumped();
}

fn save_state(game: &Game, slot: Slot, keeper: &mut StateKeeper, profile: &Profile, toasts: &mut Toasts) {
    toasts.report(keeper.save(game, slot, &profile.dirs).map(|was_anothers| match was_anothers {
        true => format!("{slot} saved. What another window had there is under Load state"),
        false => format!("{slot} saved"),
    }));
}

fn load_state(game: &mut Game, slot: Slot, displaced: Option<usize>, profile: &Profile, toasts: &mut Toasts) {
    let slots = Slots::new(&profile.dirs, game.session.cartridge());
    let path = match displaced {
        Some(index) => slots.displaced(slot).into_iter().nth(index),
        None => Some(slots.path(slot)),
    };

    match path.filter(|path| path.exists()) {
        Some(path) => toasts.report(game.load_state(&path).map(|()| format!("{slot} loaded"))),
        None => toasts.warn(format!("{slot} is empty")),
    }
}
