//! The console without its window: states, the order of a frame, and the plugins.

use bevy::input::InputSystems;
use bevy::prelude::*;

use crate::action::{Action, Exit};
use crate::game::{GamePlugin, Project};
use crate::holder::Holder;
use crate::input::ConsoleInputPlugin;
use crate::launch::{PendingStart, begin};
use crate::launcher::LauncherPlugin;
use crate::machines::{BpfPlugin, BytePusherPlugin, G1Plugin, IbnizPlugin};
use crate::menus::MenusPlugin;
use crate::profile::{Profile, report_file_problems};
use crate::ui::UiPlugin;
use crate::workshop::WorkshopPlugin;
use crate::{Launch, Start};

/// What fills the window. Menus lie over it.
#[derive(States, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Screen {
    Launcher,
    Game,
    Workshop,
}

/// The steps of `PreUpdate`, which all come before the frame's ticks.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// Keys, pads and the mouse become one set of sources.
    Devices,
    /// Hot keys are taken, and it is settled whether the game gets input.
    Route,
    /// What is left becomes the machine's input.
    Machine,
}

/// The steps of `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Act {
    /// Actions are carried out.
    Actions,
    /// The game or workshop is closed, once nothing objects.
    Leave,
    /// The results of background work are taken in.
    Results,
}

/// Adds everything that works with no display, sound card or renderer.
pub fn add_console(app: &mut App, launch: Launch) {
    let screen = if matches!(launch.start, Start::Play(..)) { Screen::Game } else { Screen::Launcher };
    app.insert_state(screen)
        .insert_resource(Profile::open(launch.dirs, launch.bundled))
        .insert_resource(PendingStart(Some(launch.start)))
        .add_message::<Action>()
        .configure_sets(PreUpdate, (Sense::Devices, Sense::Route, Sense::Machine).chain().after(InputSystems))
        .configure_sets(Update, (Act::Actions, Act::Leave, Act::Results).chain())
        .add_plugins((ConsoleInputPlugin, UiPlugin, GamePlugin, MenusPlugin, LauncherPlugin, WorkshopPlugin))
        .add_plugins((IbnizPlugin, BytePusherPlugin, G1Plugin, BpfPlugin))
        .add_systems(Startup, (begin, report_file_problems))
        .add_systems(Update, leave.in_set(Act::Leave));
}

fn leave(
    mut actions: MessageReader<Action>,
    mut project: NonSendMut<Holder<Project>>,
    mut screen: ResMut<NextState<Screen>>,
    mut exit: MessageWriter<AppExit>,
) {
    for action in actions.read() {
        match action {
            Action::LeaveNow(Exit::Library) => {
                project.0 = None;
                screen.set(Screen::Launcher);
            }
            Action::LeaveNow(Exit::Desktop) => _ = exit.write(AppExit::Success),
            _ => {}
        }
    }
}
