//! When frames happen: one for each tick while anything moves, and few while nothing does.

use std::time::Duration;

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::window::WindowEvent;
use bevy::winit::{UpdateMode, WinitSettings};

use super::screen::LastScene;
use crate::input::Devices;
use crate::ui::{Desktop, WindowState};

const IDLE_AFTER: Duration = Duration::from_secs(1);
/// Gamepads raise no window event, so even an idle window goes on looking, though it draws nothing.
const IDLE_INTERVAL: Duration = Duration::from_millis(33);
const BACKGROUND_INTERVAL: Duration = Duration::from_millis(50);
const HIDDEN_INTERVAL: Duration = Duration::from_millis(100);

/// Sets the time between frames.
pub(super) struct PacePlugin;

impl Plugin for PacePlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(Last, (note_touches, set_interval).chain());
    }

    fn finish(&self, app: &mut App) {
        // The systems are so short that handing them to other threads costs more than running them.
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
    }
}

fn note_touches(
    mut events: MessageReader<WindowEvent>,
    devices: Res<Devices>,
    time: Res<Time<Real>>,
    mut last: ResMut<LastScene>,
) {
    // The mouse's raw motion arrives wherever on the desktop it is.
    let events = events.read().filter(|event| !matches!(event, WindowEvent::MouseMotion(_)));
    if events.count() > 0 || !devices.held.is_empty() || !devices.pressed.is_empty() {
        last.changed_at = time.elapsed();
    }
}

fn set_interval(
    desktop: Res<Desktop>,
    state: Res<WindowState>,
    last: Res<LastScene>,
    time: Res<Time<Real>>,
    tick: Res<Time<Fixed>>,
    mut settings: ResMut<WinitSettings>,
) {
    let wait = match *state {
        _ if desktop.is_running => tick.timestep(),
        WindowState { is_hidden: true, .. } => HIDDEN_INTERVAL,
        _ if time.elapsed() < last.changed_at + IDLE_AFTER => tick.timestep(),
        WindowState { is_focused: true, .. } => IDLE_INTERVAL,
        _ => BACKGROUND_INTERVAL,
    };
    let mode = UpdateMode::Reactive {
        wait,
        react_to_device_events: false,
        react_to_user_events: false,
        react_to_window_events: false,
    };
    *settings = WinitSettings { focused_mode: mode, unfocused_mode: mode };
}
