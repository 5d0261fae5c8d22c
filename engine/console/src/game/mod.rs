//! The cartridge that is being played: its tick, its input and what surrounds it.

mod actions;
mod adapters;
mod cadence;
mod captures;
mod controls;
mod hot_keys;
mod loader;
mod overlay;
mod printer;
mod progress;
mod project;
mod showing;
mod states;
mod tick;

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use cartwheel_cartridge::Info;
use cartwheel_machine::{FRAME_RATE, InputScript};
use cartwheel_pack::Origin;
use cartwheel_player::{Bindings, Session};

pub use self::actions::GameAction;
pub use self::adapters::{Adapter, Machines};
pub use self::captures::Capture;
pub use self::controls::{Controls, gate_input};
pub use self::hot_keys::{HOT_KEYS, is_reserved};
pub use self::loader::{HandOver, Play};
pub use self::printer::Printer;
pub use self::progress::EraseProgress;
pub use self::project::{Project, ProjectNews};
pub use self::tick::Speaker;
use crate::audio::Sound;
use crate::base::{Act, Holder, Screen, Sense};
use crate::input::Source;
use crate::ui::Paint;

/// A frame that takes this long is taken for an endless loop.
const STUCK_AFTER: Duration = Duration::from_secs(3);

/// The slot that a game goes into.
pub type Deck = Holder<Game>;

/// Which way time goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transport {
    #[default]
    Play,
    Rewind,
    FastForward,
}

/// A session with what the window knows about it.
pub struct Game {
    pub session: Session,
    pub origin: Option<Origin>,
    /// What history and settings call it.
    pub key: String,
    pub bindings: Bindings,
    /// Whether it is stopped with no menu over it, for stepping.
    pub is_held: bool,
    /// Why the debugger last stopped it.
    pub stop_reason: Option<String>,
    /// Changes whenever the picture may have.
    pub picture_version: u64,
    /// How long the current frame has been going.
    pub time_in_frame: Duration,
    /// Whether the player has been told that the current frame does not end.
    was_called_stuck: bool,
    /// Whether the current frame is to be completed even though the game is held.
    finishes_frame: bool,
    replay: Option<InputScript>,
    /// Whether leaving saves where it was left.
    saves_resume: bool,
    transport: Transport,
    /// Time played since the start, and the part of it that is not yet in the history.
    played: Duration,
    unrecorded: Duration,
    /// Smoothed time that the machine takes for a frame.
    frame_cost: Duration,
    /// The value of `played` when the program last printed.
    printed_at: Option<Duration>,
    /// The user's choice about printed text. Without one it shows for a while after each print.
    shows_text: Option<bool>,
}

impl Game {
    fn new(session: Session, origin: Option<Origin>) -> Self {
        let title = &session.cartridge().info().title;
        Self {
            key: origin.as_ref().map_or_else(|| format!("bundle:{title}"), cartwheel_player::library::key_of),
            session,
            origin,
            bindings: Bindings::default(),
            is_held: false,
            stop_reason: None,
            picture_version: 0,
            time_in_frame: Duration::ZERO,
            was_called_stuck: false,
            finishes_frame: false,
            replay: None,
            saves_resume: false,
            transport: Transport::Play,
            played: Duration::ZERO,
            unrecorded: Duration::ZERO,
            frame_cost: Duration::ZERO,
            printed_at: None,
            shows_text: None,
        }
    }

    pub fn info(&self) -> &Info {
        self.session.cartridge().info()
    }

    /// The bit of the machine's button that `source` presses, or 0.
    pub fn mask_of(&self, source: Source) -> u32 {
        source.control().map_or(0, |control| self.bindings.mask(&control))
    }

    pub fn is_replaying(&self) -> bool {
        self.replay.is_some()
    }

    /// True once for each frame that seems never to end.
    pub fn has_just_stuck(&mut self) -> bool {
        self.time_in_frame >= STUCK_AFTER && !std::mem::replace(&mut self.was_called_stuck, true)
    }

    /// Notes that the machine has jumped to another moment.
    fn jumped(&mut self) {
        self.picture_version += 1;
        self.time_in_frame = Duration::ZERO;
        self.stop_reason = None;
        self.was_called_stuck = false;
    }
}

/// Runs the game in the [`Deck`] at 60 frames a second.
pub struct GamePlugin;

impl Plugin for GamePlugin {
    fn build(&self, app: &mut App) {
        let tick = Time::<Fixed>::from_hz(FRAME_RATE.into());
        // Time lost to a stall stays lost: at most three ticks make up for it.
        app.insert_resource(Time::<Virtual>::from_max_delta(tick.timestep() * 3))
            .insert_resource(tick)
            .init_non_send::<Deck>()
            .init_non_send::<Holder<Project>>()
            .init_non_send::<loader::Loader>()
            .init_resource::<Controls>()
            .init_resource::<Machines>()
            .init_resource::<Printer>()
            .init_resource::<captures::Captures>()
            .init_resource::<states::StateKeeper>()
            .add_message::<Sound>()
            .add_message::<GameAction>()
            .add_message::<Capture>()
            .add_message::<EraseProgress>()
            .add_message::<HandOver>()
            .add_message::<ProjectNews>();

        add_input(app);
        add_running(app);
        add_drawing(app);
    }
}

/// Opens games from their files, and builds them again as those change.
pub struct SourcesPlugin;

impl Plugin for SourcesPlugin {
    fn build(&self, app: &mut App) {
        let rebuild = project::rebuild.after(loader::insert).before(loader::keep_current);
        app.add_message::<Play>()
            .add_systems(Update, (loader::request.in_set(Act::Actions), rebuild.in_set(Act::Results)));
    }
}

fn add_input(app: &mut App) {
    let routing = (hot_keys::press, gate_input).chain();
    let pressing = (controls::move_pointer, controls::press_buttons, controls::type_text).chain();
    app.add_systems(PreUpdate, (routing.in_set(Sense::Route), pressing.in_set(Sense::Machine)));
}

fn add_running(app: &mut App) {
    let acting = (actions::carry_out, captures::start, progress::erase);
    let leaving = (loader::hand_over, loader::eject).chain();
    let results = (
        loader::insert,
        loader::keep_current,
        states::keep_place,
        progress::report,
        printer::print,
        captures::report,
        tick::report_end.run_if(in_state(Screen::GAME)),
    );
    app.add_systems(Startup, loader::begin)
        .add_systems(RunFixedMainLoop, cadence::steady.in_set(RunFixedMainLoopSystems::BeforeFixedMainLoop))
        .add_systems(FixedUpdate, tick::tick.run_if(showing::may_run))
        .add_systems(Update, acting.in_set(Act::Actions))
        .add_systems(Update, leaving.in_set(Act::Leave))
        .add_systems(Update, results.chain().in_set(Act::Results));
}

fn add_drawing(app: &mut App) {
    let when_alone = (overlay::controls_card, overlay::build_errors, overlay::printed_text);
    let overlays = (when_alone.run_if(in_state(Screen::GAME)), overlay::transport, overlay::frame_time);
    app.add_systems(EguiPrimaryContextPass, (showing::place, showing::publish).in_set(Paint::Place))
        .add_systems(EguiPrimaryContextPass, overlays.in_set(Paint::Overlay));
}
