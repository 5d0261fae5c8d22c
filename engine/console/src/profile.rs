//! The user's folders, settings and history.

use bevy::prelude::*;
use cartwheel_pack::Bundled;
use cartwheel_player::{Dirs, History, Settings, Store};

use crate::PlayOptions;
use crate::input::is_key_name;
use crate::menus::{Menu, Menus};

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
    pub write_problem: Option<String>,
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

    pub fn settings(&self) -> &Settings {
        self.settings.get()
    }

    pub fn history(&self) -> &History {
        self.history.get()
    }

    pub fn change_settings(&mut self, change: impl Fn(&mut Settings)) {
        self.write_problem = self.settings.update(change).err();
    }

    pub fn change_history(&mut self, change: impl Fn(&mut History)) {
        self.write_problem = self.history.update(change).err();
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

pub fn report_file_problems(profile: Res<Profile>, mut menus: ResMut<Menus>) {
    let mut report = |title: &str, text: String| {
        eprintln!("{text}");
        menus.open(Menu::notice(title, text));
    };
    for (title, problem) in
        [("Settings not read", profile.settings.problem()), ("History not read", profile.history.problem())]
    {
        if let Some(problem) = problem {
            report(title, format!("{problem}\n\nThe file is kept as it is. Until it is mended, the defaults apply."));
        }
    }
    let remaps = profile.settings().machine_controls.values().chain(profile.settings().cartridge_controls.values());
    if let Some(key) = remaps.flat_map(|remap| remap.keys.values()).find(|key| !is_key_name(key)) {
        let file = profile.settings.path().display();
        report(
            "Unknown key",
            format!("{file}: there is no key called `{key}`; keys are named like KeyZ, Digit1 or ArrowUp"),
        );
    }
}
