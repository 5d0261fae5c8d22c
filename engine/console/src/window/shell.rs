//! The window as the desktop sees it: title, full screen, closing and the cursor.

use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy::window::{CursorOptions, MonitorSelection, WindowCloseRequested, WindowMode};
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiPostUpdateSet, EguiPrimaryContextPass, EguiStartupSet, PrimaryEguiContext,
};

use crate::base::{Actions, AskToLeave, Covered, Exit, Profile, Screen};
use crate::ui::{Desktop, Egui, POINTER_SECONDS, Paint};

/// Keeps the window in step with the console.
pub(super) struct ShellPlugin;

impl Plugin for ShellPlugin {
    fn build(&self, app: &mut App) {
        app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
        // Otherwise a new glyph or label reaches the renderer a frame late, and blinks.
        app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
        app.add_systems(PreStartup, add_camera.before(EguiStartupSet::InitContexts))
            .add_systems(Startup, adopt_context)
            .add_systems(Update, (close, dress))
            .add_systems(EguiPrimaryContextPass, hide_idle_cursor.in_set(Paint::Overlay));
    }
}

fn add_camera(mut commands: Commands) {
    // No tone mapping, dithering or multisampling, so that the machine's colours arrive exactly.
    use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
    commands.spawn((Camera2d, Msaa::Off, Tonemapping::None, DebandDither::Disabled, PrimaryEguiContext));
}

fn adopt_context(mut contexts: EguiContexts, mut egui: ResMut<Egui>) -> Result {
    *egui = Egui::new(contexts.ctx_mut()?.clone());
    Ok(())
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
