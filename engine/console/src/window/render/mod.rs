//! Drawing: the machine's picture, and egui's triangles over it.
//!
//! The main thread describes a [`Scene`] and leaves it for the render thread. It never waits, so the
//! ticks, the input and the sound keep their time however slow the driver is.
//!
//! - A scene that the thread has not begun is replaced by the next. Changes to textures are never dropped.
//! - A scene equal to the last is not sent, so a still window costs the driver nothing.
//! - Colours stay as they are stored from the machine to the window, with no conversion on the way.

mod gpu;
mod interface;
mod picture;

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy_egui::egui::{self, TexturesDelta};

pub(super) use self::gpu::Gpu;
use self::interface::InterfacePainter;
use self::picture::PicturePainter;
use crate::ui::{Shown, theme};

/// How long closing waits for a frame to end. A compositor may hold up a hidden window's for good.
const CLOSING_TIME: Duration = Duration::from_secs(3);
/// How soon a scene is tried again when the window had nothing to draw on.
const RETRY_INTERVAL: Duration = Duration::from_millis(100);

/// Everything that one frame shows.
#[derive(PartialEq)]
pub(super) struct Scene {
    /// In physical pixels.
    pub size: UVec2,
    pub picture: Option<PlacedPicture>,
    pub pixels_per_point: f32,
    /// Each with the rectangle that clips it.
    pub meshes: Vec<(egui::Rect, egui::Mesh)>,
}

#[derive(PartialEq)]
pub(super) struct PlacedPicture {
    pub shown: Arc<Shown>,
    /// In physical pixels.
    pub place: Rect,
    pub is_tube: bool,
}

/// What the render thread has not yet taken.
#[derive(Default)]
struct Waiting {
    scene: Option<Arc<Scene>>,
    textures: TexturesDelta,
}

impl Drop for Waiting {
    fn drop(&mut self) {
        // egui insists on being told that changes are dropped on purpose.
        self.textures.clear();
    }
}

/// The main thread's end of the render thread.
#[derive(Resource)]
pub(super) struct Renderer {
    waiting: Arc<Mutex<Waiting>>,
    wake: Option<Sender<()>>,
    thread: JoinHandle<()>,
}

impl Renderer {
    pub fn start(gpu: Gpu) -> Self {
        let waiting = Arc::<Mutex<Waiting>>::default();
        let (wake, wakings) = channel();
        let shared = waiting.clone();
        let thread = std::thread::spawn(move || draw_until_closed(gpu, &shared, &wakings));
        Self { waiting, wake: Some(wake), thread }
    }

    /// Passes on changes to textures, which the next scene will show.
    pub fn change_textures(&self, changes: TexturesDelta) {
        self.waiting.lock().expect("nothing panics with the lock").textures.append(changes);
    }

    pub fn show(&self, scene: Arc<Scene>) {
        self.waiting.lock().expect("nothing panics with the lock").scene = Some(scene);
        if let Some(wake) = &self.wake {
            let _ = wake.send(());
        }
    }

    /// Whether the driver has failed.
    pub fn has_stopped(&self) -> bool {
        self.thread.is_finished()
    }
}

impl Drop for Renderer {
    fn drop(&mut self) {
        // Drivers can crash if the process ends while they are at work.
        self.wake = None;
        let deadline = Instant::now() + CLOSING_TIME;
        while !self.has_stopped() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(2));
        }
    }
}

fn draw_until_closed(mut gpu: Gpu, waiting: &Mutex<Waiting>, wakings: &Receiver<()>) {
    let mut picture = PicturePainter::new(&gpu);
    let mut interface = InterfacePainter::new(&gpu);
    let mut undrawn: Option<Arc<Scene>> = None;
    loop {
        let is_open = match undrawn {
            Some(_) => wakings.recv_timeout(RETRY_INTERVAL) != Err(std::sync::mpsc::RecvTimeoutError::Disconnected),
            None => wakings.recv().is_ok(),
        };
        if !is_open {
            return;
        }

        let mut taken = std::mem::take(&mut *waiting.lock().expect("nothing panics with the lock"));
        interface.set_textures(&gpu, &taken.textures);
        undrawn = taken.scene.take().or(undrawn);
        undrawn.take_if(|scene| draw(&mut gpu, &mut picture, &mut interface, scene));
        interface.free_textures(&taken.textures);
    }
}

/// False if the window has nothing to draw on just now.
fn draw(gpu: &mut Gpu, picture: &mut PicturePainter, interface: &mut InterfacePainter, scene: &Scene) -> bool {
    let Some(frame) = gpu.next_frame(scene.size) else { return false };
    let size = UVec2::new(frame.texture.width(), frame.texture.height());
    let view = frame.texture.create_view(&default());

    let [r, g, b, a] = theme::BACKDROP.to_array().map(|part| f64::from(part) / 255.0);
    let target = wgpu::RenderPassColorAttachment {
        view: &view,
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }), store: wgpu::StoreOp::Store },
    };
    let mut encoder = gpu.device.create_command_encoder(&default());
    let mut pass =
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments: &[Some(target)], ..default() });
    if let Some(placed) = &scene.picture {
        picture.paint(gpu, &mut pass, placed, size);
    }
    interface.paint(gpu, &mut pass, scene, size);
    drop(pass);

    gpu.queue.submit([encoder.finish()]);
    frame.present();
    true
}

/// Limits drawing to `area` of a window of `size`. False if nothing of it is left.
fn clip(pass: &mut wgpu::RenderPass, area: Rect, size: UVec2) -> bool {
    let min = area.min.round().as_uvec2().min(size);
    let extent = area.max.round().as_uvec2().min(size).saturating_sub(min);
    let is_visible = extent.min_element() > 0;
    if is_visible {
        pass.set_scissor_rect(min.x, min.y, extent.x, extent.y);
    }
    is_visible
}
