//! When frames happen, and on which threads.

use std::time::{Duration, Instant};

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::time::{TimeSystems, TimeUpdateStrategy};
use bevy::window::WindowEvent;
use bevy::winit::{UpdateMode, WinitSettings};

use crate::base::Screen;
use crate::input::Devices;
use crate::ui::Desktop;

const IDLE_INTERVAL: Duration = Duration::from_millis(50);
const IDLE_AFTER: Duration = Duration::from_secs(2);

/// Draws one frame for each tick, or as many as a slower display takes.
pub(super) struct PacePlugin;

impl Plugin for PacePlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(First, read_clock.before(TimeSystems)).add_systems(Update, set_interval);
    }

    fn finish(&self, app: &mut App) {
        run_systems_in_turn(app.world_mut());
        // On Apple's systems the renderer runs a part of each frame on the main thread, which these would prevent.
        if !cfg!(target_vendor = "apple") && app.get_sub_app(RenderApp).is_some() {
            run_systems_in_turn(app.sub_app_mut(RenderApp).world_mut());
            super::slow_frames::add(app);
        }
    }
}

/// The systems are so short that handing them to other threads costs more than running them.
fn run_systems_in_turn(world: &mut World) {
    for (_, schedule) in world.resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

/// Bevy would take the time at which an earlier frame was drawn, so that sound fell further behind in a stall.
fn read_clock(mut strategy: ResMut<TimeUpdateStrategy>) {
    *strategy = TimeUpdateStrategy::ManualInstant(Instant::now());
}

/// Gamepads raise no window event, so even an idle window goes on looking.
fn set_interval(
    desktop: Res<Desktop>,
    screen: Res<State<Screen>>,
    devices: Res<Devices>,
    tick: Res<Time<Fixed>>,
    mut events: MessageReader<WindowEvent>,
    mut last_touched: Local<Duration>,
    mut settings: ResMut<WinitSettings>,
) {
    if events.read().count() > 0 || !devices.held.is_empty() || !devices.pressed.is_empty() {
        *last_touched = tick.elapsed();
    }
    let is_running = desktop.is_running;
    let is_left_paused = *screen.get() == Screen::GAME && !is_running && tick.elapsed() > *last_touched + IDLE_AFTER;
    let every = |wait| UpdateMode::Reactive {
        wait,
        react_to_device_events: false,
        react_to_user_events: false,
        react_to_window_events: false,
    };
    settings.focused_mode = every(if is_left_paused { IDLE_INTERVAL } else { tick.timestep() });
    settings.unfocused_mode = every(if is_running { tick.timestep() } else { IDLE_INTERVAL });
}
