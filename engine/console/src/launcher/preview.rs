//! The selected cartridge, running silently.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy_egui::egui::TextureHandle;
use cartwheel_machine::{Engine, Input, Machine, Progress};
use cartwheel_pack::OpenOptions;
use cartwheel_player::library::{Entry, thumbnail_of};
use cartwheel_player::{Slot, Slots};
use cartwheel_source::Diagnostics;

use super::Launcher;
use crate::base::{Job, Profile};
use crate::ui::{Egui, widgets};

/// Passing over a cartridge does not start it.
const DWELL: Duration = Duration::from_millis(250);
/// A third of a tick, so that the launcher stays smooth whatever the program.
const SLICE: Duration = Duration::from_millis(5);
const WORK_BETWEEN_CHECKS: u64 = 1 << 18;

type Booted = Result<(Box<dyn Machine>, bool), Diagnostics>;

#[derive(Default)]
pub(super) struct Preview {
    entry: Option<Arc<Entry>>,
    start_at: Option<Duration>,
    booting: Job<Booted>,
    machine: Option<Box<dyn Machine>>,
    has_new_picture: bool,
    pub texture: Option<TextureHandle>,
    pub problem: Option<Diagnostics>,
    /// Whether the cartridge has a state to go on from.
    pub can_resume: bool,
}

pub(super) fn follow(
    launcher: NonSend<Launcher>,
    profile: Res<Profile>,
    time: Res<Time<Real>>,
    egui: Res<Egui>,
    mut preview: NonSendMut<Preview>,
) {
    let preview = &mut *preview;
    let version = |entry: &Arc<Entry>| (entry.key.clone(), entry.modified);
    if launcher.selection().map(version) != preview.entry.as_ref().map(version) {
        *preview =
            Preview { entry: launcher.selection().cloned(), start_at: Some(time.elapsed() + DWELL), ..default() };
    }
    if let (Some(_), Some(entry)) = (preview.start_at.take_if(|at| time.elapsed() >= *at), &preview.entry) {
        let (origin, dirs) = (entry.origin.clone(), profile.dirs.clone());
        preview.booting = Job::start(move || {
            let cartridge =
                cartwheel_pack::open(&origin, &OpenOptions::default()).map_err(|failed| failed.diagnostics)?.cartridge;
            Ok((cartridge.boot(Engine::Fast)?, Slots::new(&dirs, &cartridge).path(Slot::Resume).exists()))
        });
    }
    match preview.booting.poll() {
        Some(Ok((machine, has_state))) => {
            (preview.machine, preview.can_resume) = (Some(machine), has_state && profile.settings().resume)
        }
        Some(Err(problem)) => preview.problem = Some(problem),
        None => {}
    }
    if let Some(machine) = preview.machine.as_ref().filter(|_| std::mem::take(&mut preview.has_new_picture)) {
        let picture = thumbnail_of(machine.picture());
        match &mut preview.texture {
            // In place, since `set` would make a new texture for every frame.
            Some(texture) => texture.set_partial([0, 0], widgets::colour_image(&picture), widgets::PIXEL_ART),
            None => preview.texture = Some(widgets::texture(&egui, &picture)),
        }
    }
}

pub(super) fn run(mut preview: NonSendMut<Preview>) {
    let Some(machine) = &mut preview.machine else { return };
    let started = Instant::now();
    let outcome = loop {
        let outcome = machine.run(&Input::default(), WORK_BETWEEN_CHECKS);
        machine.take_text();
        if outcome != Ok(Progress::Interrupted) || started.elapsed() >= SLICE {
            break outcome;
        }
    };
    preview.has_new_picture |= outcome == Ok(Progress::FrameDone);
    preview.machine.take_if(|_| outcome.is_err());
}

pub(super) fn stop(mut preview: NonSendMut<Preview>) {
    *preview = Preview::default();
}
