//! The window as the desktop sees it: title, size, visibility, closing and the cursor.

use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{
    CursorOptions, MonitorSelection, RawHandleWrapper, WindowCloseRequested, WindowMode, WindowOccluded,
};
use bevy::winit::WINIT_WINDOWS;
use bevy_egui::EguiPrimaryContextPass;
use winit::raw_window_handle::RawWindowHandle;

use crate::base::{Actions, AskToLeave, Covered, Exit, Profile, Screen};
use crate::ui::{Desktop, Egui, POINTER_SECONDS, Paint, WindowState};

/// Wayland tells a window its display's scale only once it is shown.
const SETTLING_TIME: Duration = Duration::from_secs(3);

/// The size that was asked for, in physical pixels.
#[derive(Resource)]
pub(super) struct ExactSize(pub UVec2);

/// Keeps the window in step with the console.
pub(super) struct ShellPlugin;

impl Plugin for ShellPlugin {
    fn build(&self, app: &mut App) {
        app.add_systems(First, observe)
            .add_systems(Update, (close, dress, keep_exact_size.run_if(resource_exists::<ExactSize>)))
            .add_systems(EguiPrimaryContextPass, hide_idle_cursor.in_set(Paint::Overlay));
    }
}

fn observe(
    window: Single<(Entity, &Window, &RawHandleWrapper)>,
    mut occlusions: MessageReader<WindowOccluded>,
    mut is_occluded: Local<bool>,
    mut state: ResMut<WindowState>,
    _main_thread: NonSendMarker,
) {
    let (entity, window, handle) = *window;
    if let Some(occlusion) = occlusions.read().last() {
        *is_occluded = occlusion.occluded;
    }
    // Asking may be a round trip to the display, and a window with the focus is not minimised.
    let is_minimised = !window.focused
        && WINIT_WINDOWS.with_borrow(|windows| windows.get_window(entity)?.is_minimized()).unwrap_or(false);

    state.set_if_neq(WindowState {
        is_focused: window.focused,
        is_hidden: *is_occluded || is_minimised || window.physical_size().min_element() == 0,
        takes_drops: takes_drops(handle.get_window_handle()),
    });
}

/// winit sends no dropped files on Wayland.
fn takes_drops(window: RawWindowHandle) -> bool {
    !matches!(window, RawWindowHandle::Wayland(_))
}

/// A window opens with a size in logical pixels, so each scale that it learns of at first is undone.
fn keep_exact_size(
    size: Res<ExactSize>,
    time: Res<Time<Real>>,
    mut window: Single<&mut Window>,
    mut undone: Local<f32>,
) {
    if time.elapsed() < SETTLING_TIME && std::mem::replace(&mut *undone, window.scale_factor()) != *undone {
        window.resolution.set_physical_resolution(size.0.x, size.0.y);
    }
}

fn close(mut requests: MessageReader<WindowCloseRequested>, mut actions: ResMut<Actions>) {
    if requests.read().count() > 0 {
        actions.send(AskToLeave(Exit::Desktop));
    }
}

fn dress(mut window: Single<&mut Window>, desktop: Res<Desktop>, profile: Res<Profile>) {
    let title = desktop.title.clone().unwrap_or_else(|| super::NAME.to_owned());
    let mode = if profile.is_fullscreen() {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    if window.title != title || window.mode != mode {
        (window.title, window.mode) = (title, mode);
    }
}

fn hide_idle_cursor(
    egui: Res<Egui>,
    screen: Res<State<Screen>>,
    covered: Res<Covered>,
    mut cursor: Single<&mut CursorOptions>,
) {
    let is_idle = egui.input(|input| input.pointer.time_since_last_movement()) > POINTER_SECONDS;
    let visible = !is_idle || *screen.get() != Screen::GAME || covered.0;
    if cursor.visible != visible {
        cursor.visible = visible;
    }
}

#[cfg(test)]
mod tests {
    use std::ptr::NonNull;

    use winit::raw_window_handle::{WaylandWindowHandle, XlibWindowHandle};

    use super::*;

    #[test]
    fn files_can_be_dropped_on_x11_and_not_on_wayland() {
        assert!(takes_drops(XlibWindowHandle::new(1).into()));
        assert!(!takes_drops(WaylandWindowHandle::new(NonNull::dangling()).into()));
    }
}
