//! Describing each frame to the renderer, if it differs from the last.

use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use bevy::camera::{Camera, RenderTargetInfo};
use bevy::ecs::system::{NonSendMarker, SystemParam};
use bevy::prelude::*;
use bevy::window::{RawHandleWrapper, WindowOccluded};
use bevy::winit::DisplayHandleWrapper;
use bevy_egui::egui::epaint::{ClippedPrimitive, Primitive};
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiInput, EguiOutput, EguiPostUpdateSet, EguiPreUpdateSet, EguiRenderOutput,
    EguiStartupSet, PrimaryEguiContext,
};

use super::WindowError;
use super::render::{Gpu, PlacedPicture, Renderer, Scene};
use crate::base::Profile;
use crate::ui::{Desktop, Egui, Stage, WindowState};

/// Where the reason goes if no driver is found.
#[derive(Resource)]
pub(super) struct Failures(pub Sender<WindowError>);

/// What the window shows.
#[derive(Resource, Default)]
pub(super) struct LastScene {
    scene: Option<Arc<Scene>>,
    /// When anything last changed, by the real clock.
    pub changed_at: Duration,
}

impl LastScene {
    /// Has the next scene drawn even if it is the same.
    pub fn forget(&mut self) {
        self.scene = None;
    }
}

/// Gives egui the window, and draws its output over the [`Desktop`]'s picture.
pub(super) struct ScreenPlugin;

impl Plugin for ScreenPlugin {
    fn build(&self, app: &mut App) {
        app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context = false;
        let drawing =
            (start_renderer.run_if(not(resource_exists::<Renderer>)), present.run_if(resource_exists::<Renderer>));
        app.init_resource::<LastScene>()
            .add_systems(PreStartup, add_context.before(EguiStartupSet::InitContexts))
            .add_systems(Startup, adopt_context)
            .add_systems(PreUpdate, measure_window.before(EguiPreUpdateSet::InitContexts))
            .add_systems(PostUpdate, drawing.chain().in_set(EguiPostUpdateSet::PostProcessOutput));
    }
}

/// bevy_egui finds its window through a camera, which draws nothing here.
fn add_context(mut commands: Commands) {
    commands.spawn((Camera::default(), PrimaryEguiContext));
}

fn adopt_context(mut contexts: EguiContexts, mut egui: ResMut<Egui>) -> Result {
    *egui = Egui::new(contexts.ctx_mut()?.clone());
    Ok(())
}

fn measure_window(window: Single<&Window>, mut camera: Single<&mut Camera, With<EguiInput>>) {
    let target = RenderTargetInfo { physical_size: window.physical_size(), scale_factor: window.scale_factor() };
    camera.computed.target_info = Some(target);
}

fn start_renderer(
    window: Single<&RawHandleWrapper>,
    display: Res<DisplayHandleWrapper>,
    failures: Res<Failures>,
    main_thread: NonSendMarker,
    mut commands: Commands,
    mut exit: MessageWriter<AppExit>,
) {
    match Gpu::open(&display.0, &window, &main_thread) {
        Ok(gpu) => commands.insert_resource(Renderer::start(gpu)),
        Err(problem) => {
            let _ = failures.0.send(problem);
            exit.write(AppExit::error());
        }
    }
}

/// What a scene is made from.
#[derive(SystemParam)]
struct Contents<'w, 's> {
    window: Single<'w, 's, &'static Window>,
    output: Single<'w, 's, &'static EguiOutput>,
    triangles: Single<'w, 's, &'static mut EguiRenderOutput>,
    desktop: Res<'w, Desktop>,
    stage: Res<'w, Stage>,
    profile: Res<'w, Profile>,
}

impl Contents<'_, '_> {
    fn take_scene(&mut self) -> Scene {
        let mesh_of = |ClippedPrimitive { clip_rect, primitive }| match primitive {
            Primitive::Mesh(mesh) => Some((clip_rect, mesh)),
            Primitive::Callback(_) => None,
        };
        let place = |shown| PlacedPicture { shown, place: self.stage.pixels, is_tube: self.profile.settings().crt };
        Scene {
            size: self.window.physical_size(),
            picture: self.desktop.picture.clone().map(place),
            pixels_per_point: self.output.pixels_per_point,
            meshes: self.triangles.paint_jobs.drain(..).filter_map(mesh_of).collect(),
        }
    }
}

fn present(
    mut contents: Contents,
    renderer: Res<Renderer>,
    state: Res<WindowState>,
    time: Res<Time<Real>>,
    mut exposures: MessageReader<WindowOccluded>,
    mut last: ResMut<LastScene>,
    mut exit: MessageWriter<AppExit>,
) {
    if renderer.has_stopped() {
        exit.write(AppExit::error());
    }
    let textures = std::mem::take(&mut contents.triangles.textures_delta);
    if !textures.is_empty() || exposures.read().count() > 0 || state.is_changed() {
        last.forget();
    }
    renderer.change_textures(textures);
    if state.is_hidden {
        return;
    }

    let scene = Arc::new(contents.take_scene());
    if last.scene.as_ref() != Some(&scene) {
        renderer.show(scene.clone());
        (last.scene, last.changed_at) = (Some(scene), time.elapsed());
    }
}
