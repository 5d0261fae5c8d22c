//! The user's folders, settings and history.

use bevy::prelude::*;
use cartwheel_pack::Bundled;
use cartwheel_player::{Dirs, History, Settings, Store, StoreError};
use cartwheel_source::Diagnostic;

use super::PlayOptions;

/// What belongs to the user, and what the command line asked for in its place.
#[derive(Resource)]
pub struct Profile {
    pub dirs: Dirs,
    pub bundled: Vec<Bundled>,
    /// Whether this is a bundled game's own executable, which has no library or workshop.
    pub is_bundle: bool,
    pub window_title: Option<String>,
    settings: Store<Settings>,
    history: Store<History>,
    forces_fullscreen: bool,
    forces_frame_time: bool,
    /// Why the last change could not be written, until it has been shown.
    pub write_problem: Option<StoreError>,
}

impl Profile {
    pub fn open(dirs: Dirs, bundled: Vec<Bundled>) -> Self {
        Self {
            settings: Store::open(dirs.settings()),
            history: Store::open(dirs.history()),
            dirs,
            bundled,
            is_bundle: false,
            window_title: None,
            forces_fullscreen: false,
            forces_frame_time: false,
            write_problem: None,
        }
    }

    pub fn set_for_this_run(&mut self, options: &PlayOptions, is_bundle: bool) {
        self.is_bundle = is_bundle;
        self.window_title.clone_from(&options.title);
        self.forces_fullscreen = options.fullscreen;
        self.forces_frame_time = options.show_fps;
    }

    /// What was wrong with the stored files, each with a title.
    pub fn read_problems(&self) -> impl Iterator<Item = (&'static str, &Diagnostic)> {
        let problems = [("Settings not read", self.settings.problem()), ("History not read", self.history.problem())];
        problems.into_iter().filter_map(|(title, problem)| Some((title, problem?)))
    }

    pub fn settings(&self) -> &Settings {
        self.settings.get()
    }

    pub fn history(&self) -> &History {
        self.history.get()
    }

    pub fn change_settings(&mut self, change: impl Fn(&mut Settings)) {
        self.write_problem = self.settings.change(change).err();
    }

    pub fn change_history(&mut self, change: impl Fn(&mut History)) {
        self.write_problem = self.history.change(change).err();
    }

    pub fn is_fullscreen(&self) -> bool {
        self.forces_fullscreen || self.settings().fullscreen
    }

    pub fn toggle_fullscreen(&mut self) {
        let wanted = !self.is_fullscreen();
        self.forces_fullscreen = false;
        self.change_settings(|settings| settings.fullscreen = wanted);
    }

    pub fn shows_frame_time(&self) -> bool {
        self.forces_frame_time || self.settings().frame_time
    }

    pub fn toggle_frame_time(&mut self) {
        let wanted = !self.shows_frame_time();
        self.forces_frame_time = false;
        self.change_settings(|settings| settings.frame_time = wanted);
    }
}
