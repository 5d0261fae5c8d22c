//! The textures of the labels that are on screen, loaded in the background.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::SystemTime;

use bevy::prelude::*;
use bevy_egui::egui::{Context, TextureHandle};
use cartwheel_player::Dirs;
use cartwheel_player::library::{Entry, label_of};
use cartwheel_source::Diagnostics;
use image::RgbaImage;

use crate::base::Job;
use crate::ui::widgets;

/// Enough that one slow program does not hold up the rest.
const MAX_LOADING: usize = 4;

/// A cartridge as it was at one time, so that a changed one gets a new label.
type Version = (String, Option<SystemTime>);

fn version(entry: &Entry) -> Version {
    (entry.key.clone(), entry.modified)
}

/// The visible labels, or why a cartridge turned out to be broken.
#[derive(Default)]
pub struct Labels {
    loaded: HashMap<Version, Result<TextureHandle, Diagnostics>>,
    loading: HashMap<Version, Job<Result<RgbaImage, Diagnostics>>>,
}

impl Labels {
    /// Loads the labels of these entries, in order, and lets go of all others.
    pub(super) fn keep(&mut self, visible: &[&Arc<Entry>], context: &Context, dirs: &Dirs) {
        for (version, job) in &mut self.loading {
            if let Some(label) = job.poll() {
                self.loaded.insert(version.clone(), label.map(|label| widgets::texture(context, &label)));
            }
        }
        self.loading.retain(|_, job| job.is_pending());
        let wanted: Vec<_> =
            visible.iter().filter(|entry| entry.info.is_ok()).map(|entry| (version(entry), entry)).collect();
        self.loaded.retain(|version, _| wanted.iter().any(|(wanted, _)| wanted == version));
        for (version, entry) in wanted {
            if self.loading.len() < MAX_LOADING && !self.loaded.contains_key(&version) {
                let (origin, dirs) = (entry.origin.clone(), dirs.clone());
                self.loading.entry(version).or_insert_with(|| Job::start(move || label_of(&origin, &dirs)));
            }
        }
    }

    pub fn texture(&self, entry: &Entry) -> Option<&TextureHandle> {
        self.loaded.get(&version(entry))?.as_ref().ok()
    }

    /// Why a cartridge is broken, as far as is known.
    pub fn problem<'a>(&'a self, entry: &'a Entry) -> Option<&'a Diagnostics> {
        entry.info.as_ref().err().or_else(|| self.loaded.get(&version(entry))?.as_ref().err())
    }
}

pub(super) fn release(mut labels: NonSendMut<Labels>) {
    labels.loaded.clear();
}
