//! The frame round the editors of pictures, maps and sound, and what they share.
//!
//! An editor implements [`Editor`] and has a line in [`Studio::new`]. It keeps its files on a [`Shelf`], and the frame
//! does the rest: it shows unsaved edits in the running game, keeps drafts, saves, follows the disk, and asks before
//! leaving. The editing itself is `cartwheel_studio`'s.

mod commands;
mod dialog;
mod file;
mod maps;
mod offer;
mod pointer;
mod shelf;
mod sound;
mod sprites;
mod texture;
mod viewport;

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use cartwheel_cartridge::MachineKind;

use self::file::Keeping;
use super::Workshop;
use super::bench::Tab;
use super::layout::Bench;
use crate::base::{Holder, Leave};
use crate::game::{Controls, Speaker};
use crate::ui::Toasts;

/// The most drawing that a killed process can lose.
const DRAFT_INTERVAL: Duration = Duration::from_millis(400);

/// One of the studio's tabs.
trait Editor {
    /// Called in every frame before anything is drawn, whichever tab is shown.
    fn tend(&mut self, bench: &mut Bench, is_shown: bool);

    /// The large pane.
    fn main(&mut self, ui: &mut Ui, bench: &mut Bench);

    /// The pane under the game.
    fn side(&mut self, ui: &mut Ui, bench: &mut Bench);

    /// Its open files, other than the code editor's documents.
    fn files(&mut self) -> Vec<&mut dyn Keeping> {
        Vec::new()
    }

    /// Whether Esc has something to cancel here, and so is not to leave the workshop.
    fn holds_escape(&self) -> bool {
        false
    }

    /// Offers it a file that was dropped on the window or chosen, and tells whether it was of a kind for this editor.
    fn take_file(&mut self, _file: &std::path::Path, _bench: &mut Bench) -> bool {
        false
    }

    /// Whether the game is to be silent while it is shown, because it plays sound of its own.
    fn takes_speaker(&self) -> bool {
        false
    }

    /// The next sixtieth of a second of that sound, if any.
    fn samples(&mut self) -> Option<Vec<i16>> {
        None
    }
}

/// The editors of one project.
#[derive(Default)]
pub(super) struct Studio {
    editors: Vec<(Tab, Box<dyn Editor>)>,
    /// Files to offer to the editors in the next frame.
    pub arrivals: Vec<PathBuf>,
    /// As of the last frame, or of the last saving.
    is_modified: bool,
}

impl Studio {
    pub fn new(machine: MachineKind) -> Self {
        let mut editors: Vec<(Tab, Box<dyn Editor>)> = vec![(Tab::Sprites, Box::<sprites::SpriteEditor>::default())];
        if machine == MachineKind::G1 {
            editors.push((Tab::Maps, Box::<maps::MapEditor>::default()));
            editors.push((Tab::Sound, Box::<sound::SoundEditor>::default()));
        }
        Self { editors, ..default() }
    }

    /// Whether a tab is one of its editors.
    pub fn has(&self, tab: Tab) -> bool {
        self.editors.iter().any(|(own, _)| *own == tab)
    }

    pub fn is_modified(&self) -> bool {
        self.is_modified
    }

    /// The bytes of each unsaved file, for the build.
    pub fn unsaved(&mut self) -> Vec<(PathBuf, Vec<u8>)> {
        self.files().filter_map(|file| file.unsaved()).collect()
    }

    /// Saves every file that needs it, and tells whether all went well.
    pub fn save_all(&mut self, toasts: &mut Toasts) -> bool {
        let failures = self.files().map(|file| file.save(toasts)).filter(|is_saved| !is_saved).count();
        self.is_modified = failures > 0;
        failures == 0
    }

    /// Throws all edits and their drafts away.
    pub fn discard(&mut self) {
        self.files().for_each(|file| file.discard());
        self.is_modified = false;
    }

    fn files(&mut self) -> impl Iterator<Item = &mut dyn Keeping> {
        self.editors.iter_mut().flat_map(|(_, editor)| editor.files())
    }

    fn editor(&mut self, tab: Tab) -> Option<&mut dyn Editor> {
        Some(self.editors.iter_mut().find(|(own, _)| *own == tab)?.1.as_mut())
    }
}

/// Lets `work` have the studio and the rest of the bench at once.
fn with_studio(bench: &mut Bench, work: impl FnOnce(&mut Studio, &mut Bench)) {
    let mut studio = std::mem::take(&mut bench.workshop.studio);
    work(&mut studio, bench);
    bench.workshop.studio = studio;
}

/// The first step of a frame's drawing.
pub(super) fn begin(ui: &Ui, bench: &mut Bench) {
    with_studio(bench, |studio, bench| {
        for file in std::mem::take(&mut studio.arrivals) {
            match studio.editors.iter_mut().position(|(_, editor)| editor.take_file(&file, bench)) {
                Some(taker) => bench.workshop.tab = studio.editors[taker].0,
                None => bench.actions.send(super::WorkshopAction::AddAsset(file)),
            }
        }
        for (tab, editor) in &mut studio.editors {
            editor.tend(bench, bench.workshop.tab == *tab);
        }
    });

    if bench.workshop.studio.has(bench.workshop.tab) {
        if bench.workshop.is_playing {
            ui.input_mut(|input| input.events.retain(|event| !commands::is_from_keyboard(event)));
        }
        if commands::has_keys(ui) {
            // Tab and the arrows are the editor's.
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
    }
}

/// The large pane of the tab that is shown.
pub(super) fn main(ui: &mut Ui, bench: &mut Bench) {
    with_studio(bench, |studio, bench| {
        let Some(editor) = studio.editor(bench.workshop.tab) else { return };
        editor.main(ui, bench);
        bench.workshop.holds_escape |= editor.holds_escape() || !commands::has_keys(ui);
    });
}

/// The pane under the game.
pub(super) fn side(ui: &mut Ui, bench: &mut Bench) {
    with_studio(bench, |studio, bench| {
        if let Some(editor) = studio.editor(bench.workshop.tab) {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| editor.side(ui, bench));
        }
    });
}

/// The last step of a frame's drawing: what has been edited goes on its way to the game.
pub(super) fn end(workshop: &mut Workshop) {
    let (mut has_news, mut is_modified) = (false, false);
    for file in workshop.studio.files() {
        has_news |= file.encode();
        is_modified |= file.is_modified();
    }
    workshop.studio.is_modified = is_modified;
    workshop.wants_swap |= has_news;
}

/// Keeps the drafts, and looks for changes that other programs have made.
pub(super) fn keep_files(
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut leaving: MessageReader<Leave>,
    time: Res<Time<Real>>,
    mut toasts: ResMut<Toasts>,
    mut due: Local<Duration>,
) {
    let is_last_frame = leaving.read().count() > 0;
    let Some(workshop) = workshop.get_mut().filter(|_| is_last_frame || time.elapsed() >= *due) else { return };
    *due = time.elapsed() + DRAFT_INTERVAL;

    for file in workshop.studio.files() {
        if is_last_frame {
            file.finish_encoding();
        }
        file.follow_disk(&mut toasts);
        file.keep_draft(&mut toasts);
    }
}

/// Gives the speaker to the editor that is shown, if it wants it and the game is not being played.
pub(super) fn play(mut workshop: NonSendMut<Holder<Workshop>>, mut controls: ResMut<Controls>, mut speaker: Speaker) {
    let Some(workshop) = workshop.get_mut() else { return };
    let editor = workshop.studio.editor(workshop.tab).filter(|editor| editor.takes_speaker() && !workshop.is_playing);

    // The game may have had this tick's turn already, so the editor waits until it has been silenced.
    let was_silenced = std::mem::replace(&mut controls.is_silenced, editor.is_some());
    if let Some(samples) = editor.filter(|_| was_silenced).and_then(Editor::samples) {
        speaker.play(workshop.machine, &samples);
    }
}
