//! Ticks while the renderer is slow, so that the sound does not have to wait for the picture.

use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::render::pipelined_rendering::RenderExtractApp;
use bevy::render::{Render, RenderApp, RenderSystems};

use crate::base::tick_up_to;

/// A display of 60 Hz holds up every frame for about a tick. Ticking then would only delay the input.
const SLOW_FRAME: Duration = Duration::from_millis(19);
/// For this long after a slow frame, more are expected.
const WARY_TIME: Duration = Duration::from_secs(1);
/// No input is read meanwhile, so a longer stall stops the game.
const MAX_WAIT: Duration = Duration::from_millis(100);

/// Whether the render thread is at work on a frame.
#[derive(Default)]
struct Renderer {
    is_busy: Mutex<bool>,
    changed: Condvar,
}

impl Renderer {
    fn set_busy(&self, is_busy: bool) {
        *self.is_busy.lock().expect("nothing panics with the lock") = is_busy;
        self.changed.notify_one();
    }

    /// Waits until the frame is drawn, and then says no, or else until `time`.
    fn is_still_busy_at(&self, time: Instant) -> bool {
        let is_busy = self.is_busy.lock().expect("nothing panics with the lock");
        let wait = time.saturating_duration_since(Instant::now());
        self.changed.wait_timeout_while(is_busy, wait, |is_busy| *is_busy).is_ok_and(|(is_busy, _)| *is_busy)
    }
}

/// Bevy waits for the last frame to be drawn before it hands over the next. This ticks during that wait.
pub(super) fn add(app: &mut App) {
    let renderer = Arc::new(Renderer::default());
    let (at_start, at_end) = (renderer.clone(), renderer.clone());
    app.sub_app_mut(RenderApp)
        .add_systems(ExtractSchedule, move || at_start.set_busy(true))
        .add_systems(Render, (move || at_end.set_busy(false)).after(RenderSystems::PostCleanup));

    let Some(courier) = app.get_sub_app_mut(RenderExtractApp) else { return };
    let Some(mut hand_over) = courier.take_extract() else { return };
    let mut wary_until = Instant::now();
    courier.set_extract(move |world, own_world| {
        tick_until_drawn(world, &renderer, &mut wary_until);
        hand_over(world, own_world);
    });
}

fn tick_until_drawn(world: &mut World, renderer: &Renderer, wary_until: &mut Instant) {
    let clock = |world: &World| world.resource::<Time<Real>>().last_update().unwrap_or_else(Instant::now);
    let began = clock(world);
    let earliest = if began < *wary_until { began } else { began + SLOW_FRAME };
    loop {
        let fixed = world.resource::<Time<Fixed>>();
        let due = earliest.max(clock(world) + fixed.timestep().saturating_sub(fixed.overstep()));
        if due > began + MAX_WAIT || !renderer.is_still_busy_at(due) {
            break;
        }
        tick_up_to(world, Instant::now());
    }
    if began.elapsed() >= SLOW_FRAME {
        *wary_until = Instant::now() + WARY_TIME;
    }
}
