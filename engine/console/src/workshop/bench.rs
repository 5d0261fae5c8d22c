//! What is open in the workshop, and keeping it in step with the build and the running program.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use cartwheel_cartridge::{Cartridge, Info, MachineKind};
use cartwheel_machine::Location;
use cartwheel_pack::MANIFEST_NAME;
use cartwheel_player::code::LineStep;
use cartwheel_player::{Dirs, Document};
use cartwheel_source::{Diagnostics, SourceFile};

use super::asset_preview::AssetView;
use super::calls::CallView;
use super::code::CodePane;
use super::live_keys::Live;
use super::memory_view::MemoryView;
use super::studio::Studio;
use super::trace::PixelTrace;
use crate::base::{Actions, AskToLeave, Exit, Holder, Job, Profile};
use crate::game::{Controls, Deck, GameAction, Project, ProjectNews};
use crate::input::{Devices, Keystroke, NavQueue};
use crate::menus::Menus;
use crate::ui::Toasts;

/// An assembler's program starts again with each build, so it waits for a pause in the typing.
const TYPING_PAUSE: Duration = Duration::from_millis(350);
const QUIET_AFTER_TYPING: Duration = Duration::from_secs(3);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tab {
    #[default]
    Code,
    Sprites,
    Maps,
    Sound,
    Cartridge,
    Assets,
    MemoryMap,
}

/// The workshop's state while it is open.
pub struct Workshop {
    pub(super) machine: MachineKind,
    /// The project's folder; `None` for a bare file.
    pub(super) folder: Option<PathBuf>,
    /// The entry first. A program without source has none but its manifest.
    pub(super) documents: Vec<Document>,
    pub(super) current: usize,
    /// A part of an assembler's own library, shown read-only in place of the current document.
    pub(super) built_in: Option<SourceFile>,
    pub(super) tab: Tab,
    /// The IBNIZ editor, which edits the first document.
    pub(super) live: Option<Live>,
    /// Where Esc leads.
    pub(super) exit: Exit,
    /// Whether the keyboard and mouse go to the program.
    pub(super) is_playing: bool,
    pub(super) shows_debugger: bool,
    /// A line of the current document to bring into view.
    pub(super) jump: Option<usize>,
    /// The editors of pictures, maps and sound.
    pub(super) studio: Studio,
    /// Set while drawing by whatever has a use for Esc, which then does not leave the workshop.
    pub(super) holds_escape: bool,
    pub(super) assets: AssetView,
    /// Where the last asset came from.
    pub(super) asset_folder: Option<PathBuf>,
    pub(super) memory: MemoryView,
    pub(super) code: CodePane,
    pub(super) calls: CallView,
    /// A step by source line that has not ended.
    pub(super) step: Option<LineStep>,
    pub(super) trace: Option<PixelTrace>,
    pub(super) packing: Job<Result<PathBuf, Diagnostics>>,
    /// Set by whatever changes a document's text.
    pub(super) is_edited: bool,
    /// Set by an edit of a picture, a map or a sound, which is built at once.
    pub(super) wants_swap: bool,
    edited_at: Option<Duration>,
    build_at: Option<Duration>,
    stopped_at: Option<Location>,
}

impl Workshop {
    pub(super) fn new(machine: MachineKind, folder: Option<PathBuf>, documents: Vec<Document>) -> Self {
        Self {
            machine,
            folder,
            documents,
            current: 0,
            built_in: None,
            tab: Tab::Code,
            live: None,
            exit: Exit::Library,
            is_playing: false,
            shows_debugger: false,
            jump: None,
            studio: Studio::new(machine),
            holds_escape: false,
            assets: AssetView::default(),
            asset_folder: None,
            memory: MemoryView::default(),
            code: CodePane::default(),
            calls: CallView::default(),
            step: None,
            trace: None,
            packing: Job::default(),
            is_edited: false,
            wants_swap: false,
            edited_at: None,
            build_at: None,
            stopped_at: None,
        }
    }

    pub fn is_modified(&self) -> bool {
        self.documents.iter().any(Document::is_modified) || self.studio.is_modified()
    }

    pub(super) fn manifest(&mut self) -> Option<&mut Document> {
        self.folder.as_ref()?;
        self.documents.iter_mut().find(|document| document.path().is_some_and(|path| path.ends_with(MANIFEST_NAME)))
    }

    /// Whether the IBNIZ editor is the thing on screen.
    pub(super) fn is_live(&self) -> bool {
        self.live.is_some() && self.tab == Tab::Code
    }

    /// The document of the file that messages and locations call `name`.
    pub(super) fn find(&self, name: &str, project: &Project) -> Option<usize> {
        let is_named =
            |path: &Path| project.paths.get(name).map_or_else(|| path.ends_with(name), |known| known == path);
        let real = Path::new(name).canonicalize().ok();
        self.documents
            .iter()
            .position(|document| document.path().is_some_and(|path| is_named(path) || Some(path) == real.as_deref()))
    }

    /// Brings a line into view, and tells whether its file is known yet.
    pub(super) fn show_line(&mut self, name: &str, line: usize, project: &Project) -> bool {
        match (self.find(name, project), project.sources.iter().find(|source| source.name() == name)) {
            (Some(index), _) => (self.current, self.built_in) = (index, None),
            (None, Some(source)) => self.built_in = Some(source.clone()),
            (None, None) => return false,
        }
        (self.tab, self.jump) = (Tab::Code, Some(line));
        true
    }

    /// Builds from the text as it is in the editors.
    pub(super) fn build(&mut self, project: &mut Project) {
        (self.build_at, project.adapt) = (None, None);
        let modified = self.documents.iter().filter(|document| document.is_modified());
        project.options.overrides =
            modified.filter_map(|document| Some((document.path()?.to_owned(), document.text.clone().into()))).collect();
        project.options.overrides.extend(self.studio.unsaved());
        match (&project.origin, self.documents.first()) {
            (None, Some(scratch)) => {
                project.supply(Cartridge::new(Info::new(self.machine, "Untitled"), scratch.text.clone().into()))
            }
            _ => project.invalidate(),
        }
    }

    /// Opens the sources that a build read or complained about.
    fn open_sources(&mut self, project: &Project, dirs: &Dirs) {
        let blamed = project.diagnostics.iter().filter_map(|diagnostic| Some(&diagnostic.place.as_ref()?.file));
        for name in project.sources.iter().chain(blamed).map(|source| source.name()) {
            let guess = || {
                self.folder
                    .as_ref()
                    .map(|folder| folder.join(name))
                    .filter(|path| path.is_file())
                    .unwrap_or(name.into())
            };
            if self.find(name, project).is_none() && self.live.is_none() {
                let document = Document::open(&project.paths.get(name).cloned().unwrap_or_else(guess), dirs).ok();
                self.is_edited |= document.as_ref().is_some_and(Document::is_modified);
                self.documents.extend(document);
            }
        }
    }

    pub(super) fn follow_disk(&mut self) {
        for (index, document) in self.documents.iter_mut().enumerate() {
            if let (true, 0, Some(live)) = (document.follow_disk(), index, &mut self.live) {
                live.editor.set_program(&document.text);
            }
        }
    }
}

/// What has been pressed in this frame.
#[derive(SystemParam)]
pub(super) struct Presses<'w, 's> {
    strokes: MessageReader<'w, 's, Keystroke>,
    nav: ResMut<'w, NavQueue>,
    devices: Res<'w, Devices>,
}

/// Settles whether keys go to the editors or to the program, and takes the workshop's own.
pub(super) fn route_keys(
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut presses: Presses,
    mut controls: ResMut<Controls>,
    menus: Res<Menus>,
    deck: NonSend<Deck>,
    mut actions: ResMut<Actions>,
) {
    let strokes: Vec<_> = presses.strokes.read().filter(|stroke| stroke.is_press()).collect();
    let Some(workshop) = workshop.get_mut().filter(|_| !menus.is_open()) else { return };
    let is_escape = presses.nav.take_escape();
    presses.nav.clear();

    if let Some(live) = workshop.live.as_ref().filter(|_| workshop.is_live()) {
        // The IBNIZ editor has keys of its own for all of this.
        controls.is_editing = live.editor.is_visible;
        if is_escape && presses.devices.pad_in_use.is_some() {
            actions.send(AskToLeave(workshop.exit));
        }
        return;
    }

    if is_escape && !std::mem::take(&mut workshop.is_playing) && !workshop.holds_escape {
        actions.send(AskToLeave(workshop.exit));
    }
    for stroke in strokes {
        match stroke.key.key_code {
            KeyCode::F1 => actions.send(GameAction::Hold(deck.get().is_some_and(|game| !game.is_held))),
            KeyCode::F2 => actions.send(GameAction::Reset),
            _ if stroke.is_shortcut() && stroke.letter() == Some('g') => workshop.is_playing ^= true,
            _ => {}
        }
    }
    controls.is_editing = !workshop.is_playing;
}

pub(super) fn follow_project(
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut project: NonSendMut<Holder<Project>>,
    mut news: MessageReader<ProjectNews>,
    profile: Res<Profile>,
    mut toasts: ResMut<Toasts>,
    time: Res<Time<Real>>,
) {
    let (Some(workshop), Some(project)) = (workshop.get_mut(), project.get_mut()) else { return };
    for news in news.read() {
        match news {
            ProjectNews::ChangedOnDisk => {
                workshop.follow_disk();
                for path in
                    workshop.documents.iter().filter(|document| document.is_behind_disk()).filter_map(Document::path)
                {
                    toasts.warn(format!(
                        "{} has changed on disk. Saving your text will keep that beside it",
                        path.display()
                    ));
                }
            }
            ProjectNews::Running => {}
            ProjectNews::Built => {
                workshop.open_sources(project, &profile.dirs);
                workshop.assets.refresh();
                workshop.trace.iter_mut().for_each(PixelTrace::refresh);
            }
        }
    }
    if std::mem::take(&mut workshop.is_edited) {
        workshop.edited_at = Some(time.elapsed());
        workshop.build_at = Some(time.elapsed() + if workshop.is_live() { Duration::ZERO } else { TYPING_PAUSE });
    }
    if std::mem::take(&mut workshop.wants_swap) || workshop.build_at.is_some_and(|at| time.elapsed() >= at) {
        // Typing starts the game again. The studio's edits alone let it keep its place.
        let keeps_place = workshop.build_at.is_none();
        workshop.build(project);
        project.adapt = keeps_place.then_some(cartwheel_studio::swap_data);
    }
}

/// Opens the source at the line where the program has faulted, or is held by the debugger.
pub(super) fn follow_game(
    mut workshop: NonSendMut<Holder<Workshop>>,
    project: NonSend<Holder<Project>>,
    deck: NonSend<Deck>,
    time: Res<Time<Real>>,
) {
    let (Some(workshop), Some(project), Some(game)) = (workshop.get_mut(), project.get(), deck.get()) else {
        return;
    };
    let is_debugged = game.stop_reason.is_some() || (game.is_held && game.session.machine().is_mid_frame());
    let location = game.session.machine().location().filter(|_| is_debugged || game.session.fault().is_some());
    if location == workshop.stopped_at {
        return;
    }
    // A half-typed line often faults, and must not take the writer away from it.
    let is_typing = workshop.edited_at.is_some_and(|at| time.elapsed() < at + QUIET_AFTER_TYPING);
    let is_busy = is_typing || (workshop.studio.has(workshop.tab) && !workshop.is_playing);
    if let Some(at) = location.as_ref().filter(|_| is_debugged || !is_busy) {
        if !workshop.show_line(&at.file, at.line as usize, project) {
            return;
        }
        workshop.shows_debugger |= is_debugged;
    }
    workshop.stopped_at = location;
}
