//! Putting a game into the deck and taking it out.

use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Engine, InputScript};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::{Dirs, SaveState, Session, Slot, Slots, unused_path};
use cartwheel_source::Diagnostics;

use super::{Deck, Game};
use crate::action::Action;
use crate::app::Screen;
use crate::job::Job;
use crate::machines::Machines;
use crate::menus::{Menu, Menus};
use crate::profile::Profile;
use crate::ui::Toasts;

/// The most time played that a crash can lose.
const HISTORY_INTERVAL: Duration = Duration::from_secs(60);

/// The game that is being opened, and whether it goes on where it was left.
#[derive(Default)]
pub struct Loader(Job<Result<(Game, bool), Diagnostics>>);

impl Loader {
    /// Starts a game from the command line, or a bundle's, which alone goes on where it was left.
    pub fn boot(&mut self, cartridge: Cartridge, origin: Option<Origin>, replay: Option<InputScript>, engine: Engine) {
        let resumes = origin.is_none() && replay.is_none();
        self.0 = Job::start(move || {
            Ok((Game { replay, saves_resume: resumes, ..Game::new(Session::new(cartridge, engine)?, origin) }, resumes))
        });
    }

    fn open(&mut self, origin: Origin, resumes: bool) {
        self.0 = Job::start(move || {
            let opened = cartwheel_pack::open(&origin, &OpenOptions::default()).map_err(|failed| failed.diagnostics)?;
            Ok((
                Game { saves_resume: true, ..Game::new(Session::new(opened.cartridge, Engine::Fast)?, Some(origin)) },
                resumes,
            ))
        });
    }
}

pub(super) fn request(mut actions: MessageReader<Action>, mut loader: NonSendMut<Loader>) {
    for action in actions.read() {
        match action {
            Action::Play(origin) => loader.open(origin.clone(), true),
            Action::PlayAfresh(origin) => loader.open(origin.clone(), false),
            Action::Edit(_) | Action::EditLive(_) => *loader = Loader::default(),
            _ => {}
        }
    }
}

pub(super) fn insert(
    mut loader: NonSendMut<Loader>,
    mut deck: NonSendMut<Deck>,
    mut profile: ResMut<Profile>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
    mut screen: ResMut<NextState<Screen>>,
) {
    match loader.0.poll() {
        Some(Ok((mut game, resumes))) => {
            if resumes && profile.settings().resume {
                resume(&mut game, &profile.dirs, &mut toasts);
            }
            record_play(&mut game, &mut profile);
            deck.0 = Some(game);
            screen.set(Screen::Game);
        }
        Some(Err(problem)) => {
            menus.open(Menu::notice("It does not start", problem.to_string()));
            screen.set(Screen::Launcher);
        }
        None => {}
    }
}

fn resume(game: &mut Game, dirs: &Dirs, toasts: &mut Toasts) {
    let path = Slots::new(dirs, game.session.cartridge()).path(Slot::Resume);
    if !path.exists() {
        return;
    }
    match SaveState::read(&path).and_then(|state| game.session.load(&state)) {
        Ok(()) => toasts.tell("Back where you left off. Reset, in the pause menu, starts again"),
        Err(problem) => {
            // It may be a newer release's, so it is moved out of the way of the next one.
            let _ = std::fs::rename(&path, unused_path(path.parent().unwrap_or(&path), "unread", ".state"));
            toasts.warn(problem);
        }
    }
}

/// Keeps the bindings in step with the settings, and the history with the clock.
pub(super) fn keep_current(mut deck: NonSendMut<Deck>, machines: Res<Machines>, mut profile: ResMut<Profile>) {
    let Some(game) = deck.get_mut() else { return };
    game.bindings = machines.bindings(game.info(), profile.settings(), &game.key);
    if game.unrecorded >= HISTORY_INTERVAL {
        record_play(game, &mut profile);
    }
}

fn record_play(game: &mut Game, profile: &mut Profile) {
    let played = std::mem::take(&mut game.unrecorded);
    profile.change_history(|history| history.add_play(&game.key, played, SystemTime::now()));
}

pub(super) fn eject(
    mut actions: MessageReader<Action>,
    mut deck: NonSendMut<Deck>,
    mut profile: ResMut<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    let leaving = actions.read().filter(|action| matches!(action, Action::LeaveNow(_) | Action::Edit(_))).last();
    let (Some(leaving), Some(game)) = (leaving, deck.get_mut()) else { return };
    record_play(game, &mut profile);
    let machine = game.session.machine();
    let is_playable =
        game.session.fault().is_none() && !machine.has_ended() && game.time_in_frame < Duration::from_secs(1);
    if game.saves_resume && is_playable && profile.settings().resume {
        let path = Slots::new(&profile.dirs, game.session.cartridge()).path(Slot::Resume);
        if let Err(problem) = game.session.save().write(&path) {
            toasts.warn(problem);
        }
    }
    // The workshop takes the game over as it is, so that a fault opens at its line.
    (game.saves_resume, game.replay) = (false, None);
    deck.take_if(|_| matches!(leaving, Action::LeaveNow(_)));
}
