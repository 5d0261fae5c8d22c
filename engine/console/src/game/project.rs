//! Building a game again as its sources change, for `--watch` and the workshop.

use std::collections::BTreeMap;
use std::path::PathBuf;

use bevy::prelude::*;
use cartwheel_cartridge::Cartridge;
use cartwheel_machine::Engine;
use cartwheel_pack::{Failed, MapEntry, OpenOptions, Opened, Origin};
use cartwheel_player::{Adapt, Dirs, FileWatch, Session};
use cartwheel_source::{Diagnostics, SourceFile};

use super::{Deck, Game};
use crate::base::{Holder, Job, Profile};
use crate::ui::Toasts;

/// What has happened to the [`Project`].
#[derive(Message, Clone, Copy, PartialEq, Eq)]
pub enum ProjectNews {
    ChangedOnDisk,
    /// A build has ended, well or not.
    Built,
    /// The game is now that of the last build.
    Running,
}

/// The sources of the game in the deck, and how their last build went.
pub struct Project {
    /// `None` for text that has no file yet.
    pub origin: Option<Origin>,
    pub options: OpenOptions,
    /// The last build's errors and warnings.
    pub diagnostics: Diagnostics,
    /// From the last build that succeeded.
    pub memory_map: Vec<MapEntry>,
    pub sources: Vec<SourceFile>,
    /// Where on disk the files that messages name lie.
    pub paths: BTreeMap<String, PathBuf>,
    /// Whether a game that the first build starts is held.
    pub starts_held: bool,
    /// How the next build may take over from the running game, in place of starting again.
    pub adapt: Option<Adapt>,
    is_stale: bool,
    build: Job<Result<Opened, Failed>>,
    /// A cartridge that needed no build.
    ready: Option<Cartridge>,
    watch: Result<FileWatch, Option<String>>,
}

impl Project {
    pub fn new(origin: Option<Origin>, options: OpenOptions) -> Self {
        Self {
            origin,
            options,
            diagnostics: Diagnostics::default(),
            memory_map: Vec::new(),
            sources: Vec::new(),
            paths: BTreeMap::new(),
            starts_held: false,
            adapt: None,
            is_stale: true,
            build: Job::default(),
            ready: None,
            watch: FileWatch::new().map_err(Some),
        }
    }

    /// Asks for a build, which starts once the one under way has ended.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Runs a cartridge that was made without the pipeline.
    pub fn supply(&mut self, cartridge: Cartridge) {
        self.ready = Some(cartridge);
    }

    fn take_result(&mut self) -> Option<Result<Cartridge, Diagnostics>> {
        if let Some(cartridge) = self.ready.take() {
            self.diagnostics = Diagnostics::default();
            return Some(Ok(cartridge));
        }
        let (result, inputs) = match self.build.poll()? {
            Ok(opened) => {
                (self.diagnostics, self.memory_map, self.sources) =
                    (opened.warnings, opened.memory_map, opened.sources);
                self.paths = opened.paths;
                (Ok(opened.cartridge), opened.inputs)
            }
            Err(failed) => (Err(failed.diagnostics), failed.inputs),
        };
        if let Ok(watch) = &mut self.watch {
            watch.add(&inputs);
        }
        Some(result)
    }
}

pub(super) fn rebuild(
    mut project: NonSendMut<Holder<Project>>,
    mut deck: NonSendMut<Deck>,
    mut news: MessageWriter<ProjectNews>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
) {
    let Some(project) = project.get_mut() else { return };
    match &mut project.watch {
        Ok(watch) => {
            if watch.has_changed() {
                (project.is_stale, project.adapt) = (true, None);
                news.write(ProjectNews::ChangedOnDisk);
            }
        }
        Err(problem) => problem.take().into_iter().for_each(|problem| toasts.warn(problem)),
    }
    if let Some(result) = project.take_result() {
        match result.and_then(|cartridge| run(cartridge, project, &mut deck, &profile.dirs)) {
            Ok(()) => _ = news.write(ProjectNews::Running),
            Err(problems) => project.diagnostics = problems,
        }
        news.write(ProjectNews::Built);
    }
    if let Some(origin) = project.origin.clone().filter(|_| project.is_stale && !project.build.is_pending()) {
        let options = project.options.clone();
        project.is_stale = false;
        project.build = Job::start(move || cartwheel_pack::open(&origin, &options));
    }
}

fn run(cartridge: Cartridge, project: &Project, deck: &mut Deck, dirs: &Dirs) -> Result<(), Diagnostics> {
    match deck.get_mut() {
        Some(game) if game.session.cartridge().id() == cartridge.id() => game.session.reload(cartridge)?,
        Some(game) => {
            match project.adapt {
                Some(adapt) => game.session.reload_in_place(cartridge, adapt)?,
                None => game.session.reload(cartridge)?,
            }
            game.jumped();
        }
        None => {
            let session = Session::new(cartridge, Engine::Fast)?;
            let mut game = Game { is_held: project.starts_held, ..Game::new(session, project.origin.clone()) };
            game.restore_progress(dirs);
            deck.0 = Some(game);
        }
    }
    Ok(())
}
