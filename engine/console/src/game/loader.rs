//! Putting a game into the deck and taking it out.

use std::time::{Duration, SystemTime};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use cartwheel_cartridge::Cartridge;
use cartwheel_machine::{Engine, InputScript};
use cartwheel_pack::{OpenOptions, Origin};
use cartwheel_player::{Dirs, Session, Slot, Slots};
use cartwheel_source::Diagnostics;

use super::states::{StateKeeper, keeps_place};
use super::{Deck, Game, Machines, Project};
use crate::base::{Holder, Job, Leave, PendingStart, Profile, Screen, Start};
use crate::ui::{Notice, Toasts};

/// The most time played that a crash can lose.
const HISTORY_INTERVAL: Duration = Duration::from_secs(60);

/// Starts a cartridge.
#[derive(Message, Clone)]
pub struct Play {
    origin: Origin,
    resumes: bool,
}

impl Play {
    /// Where it was left.
    pub fn resuming(origin: Origin) -> Self {
        Self { origin, resumes: true }
    }

    /// From its beginning.
    pub fn afresh(origin: Origin) -> Self {
        Self { origin, resumes: false }
    }
}

/// Another screen takes the game over as it is, so that a fault opens at its line.
#[derive(Message, Clone, Copy)]
pub struct HandOver;

struct Loaded {
    game: Game,
    /// Whether it goes on where it was left.
    resumes: bool,
}

/// The game that is being opened.
#[derive(Default)]
pub(super) struct Loader(Job<Result<Loaded, Diagnostics>>);

impl Loader {
    /// Starts a game from the command line, or a bundle's, which alone goes on where it was left.
    fn boot(&mut self, cartridge: Cartridge, origin: Option<Origin>, replay: Option<InputScript>, engine: Engine) {
        let resumes = origin.is_none() && replay.is_none();
        self.0 = Job::start(move || {
            let session = Session::new(cartridge, engine)?;
            let game = Game { replay, saves_resume: resumes, ..Game::new(session, origin) };
            Ok(Loaded { game, resumes })
        });
    }

    fn open(&mut self, Play { origin, resumes }: Play) {
        self.0 = Job::start(move || {
            let opened = cartwheel_pack::open(&origin, &OpenOptions::default()).map_err(|failed| failed.diagnostics)?;
            let session = Session::new(opened.cartridge, Engine::Fast)?;
            let game = Game { saves_resume: true, ..Game::new(session, Some(origin)) };
            Ok(Loaded { game, resumes })
        });
    }
}

/// Starts the game that the console was opened with, if any.
pub(super) fn begin(
    mut pending: ResMut<PendingStart>,
    mut profile: ResMut<Profile>,
    mut loader: NonSendMut<Loader>,
    mut project: NonSendMut<Holder<Project>>,
) {
    let start = pending.0.take_if(|start| matches!(start, Start::Play(..)));
    let Some(Start::Play(cartridge, origin, options)) = start else { return };

    profile.set_for_this_run(&options, origin.is_none());
    if let (Some(watch), Some(origin)) = (options.watch, &origin) {
        project.0 = Some(Project::new(Some(origin.clone()), watch));
    }
    loader.boot(cartridge, origin, options.input, options.engine);
}

pub(super) fn request(mut requests: MessageReader<Play>, mut loader: NonSendMut<Loader>) {
    if let Some(play) = requests.read().last() {
        loader.open(play.clone());
    }
}

/// What is kept of a game from one time to the next.
#[derive(SystemParam)]
pub(super) struct Records<'w> {
    profile: ResMut<'w, Profile>,
    states: ResMut<'w, StateKeeper>,
    toasts: ResMut<'w, Toasts>,
}

impl Records<'_> {
    fn take_out(&mut self, game: &mut Game, resumes: bool) {
        game.restore_progress(&self.profile.dirs);
        self.states.begin(game, &self.profile.dirs);
        if resumes && self.profile.settings().resume {
            resume(game, &self.profile.dirs, &mut self.toasts);
        }
        record_play(game, &mut self.profile);
    }

    /// Writes where the game was left, if it can go on from there, and the time played.
    fn put_away(&mut self, game: &mut Game) {
        if keeps_place(game, &self.profile)
            && let Err(problem) = self.states.save(game, Slot::Resume, &self.profile.dirs)
        {
            self.toasts.warn(problem);
        }
        record_play(game, &mut self.profile);
    }
}

pub(super) fn insert(
    mut loader: NonSendMut<Loader>,
    mut deck: NonSendMut<Deck>,
    mut records: Records,
    mut notices: MessageWriter<Notice>,
    mut screen: ResMut<NextState<Screen>>,
) {
    match loader.0.poll() {
        Some(Ok(Loaded { mut game, resumes })) => {
            records.take_out(&mut game, resumes);
            deck.0 = Some(game);
            screen.set(Screen::GAME);
        }
        Some(Err(problem)) => {
            notices.write(Notice::new("It does not start", problem));
            screen.set(Screen::HOME);
        }
        None => {}
    }
}

fn resume(game: &mut Game, dirs: &Dirs, toasts: &mut Toasts) {
    let slots = Slots::new(dirs, game.session.cartridge());
    let path = slots.path(Slot::Resume);
    if !path.exists() {
        return;
    }

    match game.load_state(&path) {
        Ok(()) => toasts.tell("Back where you left off. Reset, in the pause menu, starts again"),
        Err(problem) => {
            slots.set_aside(Slot::Resume);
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
    mut leaving: MessageReader<Leave>,
    mut deck: NonSendMut<Deck>,
    mut project: NonSendMut<Holder<Project>>,
    mut records: Records,
) {
    if leaving.read().count() == 0 {
        return;
    }
    project.0 = None;
    if let Some(mut game) = deck.take() {
        records.put_away(&mut game);
    }
}

pub(super) fn hand_over(
    mut requests: MessageReader<HandOver>,
    mut loader: NonSendMut<Loader>,
    mut deck: NonSendMut<Deck>,
    mut records: Records,
) {
    if requests.read().count() == 0 {
        return;
    }
    *loader = Loader::default();
    if let Some(game) = deck.get_mut() {
        records.put_away(game);
        game.saves_resume = false;
        game.replay = None;
    }
}
