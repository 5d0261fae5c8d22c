//! The files that one editor can open, those that it has open, and choosing between them.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Key, RichText, Ui};
use egui_phosphor::regular as icon;

use super::commands::{self, Keys};
use super::file::{Keeping, OpenFile, Work, name_of};
use crate::ui::theme;
use crate::workshop::layout::Bench;

const PREVIOUS: Keys = Keys::ctrl(Key::PageUp);
const NEXT: Keys = Keys::ctrl(Key::PageDown);

/// A file that can be chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    /// What the project calls it.
    pub name: String,
    /// Its real path.
    pub path: PathBuf,
}

/// An editor's files. One that has been opened stays open, with its undo, until the workshop closes.
pub(super) struct Shelf<W> {
    choices: Vec<Choice>,
    open: Vec<OpenFile<W>>,
    /// The files whose drafts have been looked for.
    seen: HashSet<PathBuf>,
    chosen: Option<PathBuf>,
    /// Why the chosen file is not open.
    problem: Option<String>,
}

impl<W> Default for Shelf<W> {
    fn default() -> Self {
        Self { choices: Vec::new(), open: Vec::new(), seen: HashSet::new(), chosen: None, problem: None }
    }
}

impl<W: Work> Shelf<W> {
    /// Says which files the project has now, and opens those that have a draft, so that the game shows it.
    pub fn stock(&mut self, mut choices: Vec<Choice>, bench: &mut Bench) {
        let mut listed = HashSet::new();
        choices.retain(|choice| listed.insert(choice.path.clone()));
        for Choice { path, .. } in choices.iter().filter(|choice| self.seen.insert(choice.path.clone())) {
            match OpenFile::open(path, true, bench) {
                Ok(None) => {}
                Ok(Some(file)) => {
                    self.chosen.get_or_insert_with(|| path.clone());
                    self.open.push(file);
                }
                Err(problem) => bench.toasts.warn(format!("The draft of {} cannot be read: {problem}", name_of(path))),
            }
        }

        // What has left the project stays within reach while it is unsaved.
        let strays = self.open.iter().filter(|file| file.is_modified() && listed.insert(file.path.clone()));
        choices.extend(strays.map(|file| Choice { name: name_of(&file.path), path: file.path.clone() }));
        self.chosen.take_if(|chosen| !listed.contains(chosen));
        (self.choices, self.problem) = (choices, None);
    }

    /// Makes a file the current one. It need not be among the choices yet.
    pub fn choose(&mut self, path: &Path) {
        (self.chosen, self.problem) = (Some(path.to_owned()), None);
    }

    /// The chosen file, or else the first, opened if need be.
    pub fn current(&mut self, bench: &mut Bench) -> Option<&mut OpenFile<W>> {
        let path = self.chosen.clone().or_else(|| Some(self.choices.first()?.path.clone()))?;
        if self.problem.is_none() && !self.open.iter().any(|file| file.path == path) {
            self.seen.insert(path.clone());
            match OpenFile::open(&path, false, bench) {
                Ok(file) => self.open.extend(file),
                Err(problem) => self.problem = Some(format!("{} cannot be opened: {problem}", name_of(&path))),
            }
        }
        if !self.choices.iter().any(|choice| choice.path == path) {
            self.choices.push(Choice { name: name_of(&path), path: path.clone() });
        }
        self.chosen = Some(path);
        self.open.iter_mut().find(|file| Some(&file.path) == self.chosen.as_ref())
    }

    /// What is being worked on, if the chosen file is open.
    pub fn current_work(&self) -> Option<&W> {
        self.open.iter().find(|file| Some(&file.path) == self.chosen.as_ref()).map(|file| &file.work)
    }

    /// Why there is a chosen file and no current one.
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }

    pub fn open_files(&mut self) -> impl Iterator<Item = &mut OpenFile<W>> {
        self.open.iter_mut()
    }

    /// For [`Editor::files`](super::Editor::files).
    pub fn files(&mut self) -> Vec<&mut dyn Keeping> {
        self.open.iter_mut().map(|file| file as &mut dyn Keeping).collect()
    }

    /// A drop-down list of the choices, with a dot on those that are unsaved.
    pub fn picker(&mut self, ui: &mut Ui) {
        let Some(last) = self.choices.len().checked_sub(1) else { return };
        let title = |choice: &Choice| {
            let is_modified = self.open.iter().any(|file| file.path == choice.path && file.is_modified());
            format!("{}{}", choice.name, if is_modified { " •" } else { "" })
        };
        let before = self.choices.iter().position(|choice| Some(&choice.path) == self.chosen.as_ref()).unwrap_or(0);

        let mut index = (before + NEXT.presses(ui) + last * PREVIOUS.presses(ui)) % (last + 1);
        let list = egui::ComboBox::from_id_salt("file").width(128.0).height(480.0).truncate();
        let shown = ui.allocate_ui(egui::vec2(128.0, commands::SIDE), |ui| {
            list.selected_text(title(&self.choices[index])).show_ui(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                for (row, choice) in self.choices.iter().enumerate() {
                    ui.selectable_value(&mut index, row, title(choice));
                }
            })
        });
        let file = name_of(&self.choices[before].path);
        shown.inner.response.on_hover_text(format!("{file}. Another file ({}, {})", PREVIOUS.text(ui), NEXT.text(ui)));

        if index != before {
            self.choose(&self.choices[index].path.clone());
        }
    }
}

/// Says so if another program has changed a file under its unsaved edits, and offers that version.
pub(super) fn disk_banner<W: Work>(ui: &mut Ui, file: &mut OpenFile<W>, bench: &mut Bench) {
    let text = "Another program has changed this file. Saving keeps that version beside it.";
    if file.is_behind_disk()
        && banner(ui, icon::WARNING, text, "Load that version")
        && let Err(problem) = file.take_disk()
    {
        bench.toasts.warn(format!("{} cannot be read: {problem}", name_of(&file.path)));
    }
}

/// A note across the pane, with one button. True when that is clicked.
pub(super) fn banner(ui: &mut Ui, symbol: &str, text: &str, button: &str) -> bool {
    let frame = egui::Frame::new().fill(theme::ACCENT.gamma_multiply(0.13)).corner_radius(6).inner_margin(6);
    let contents = |ui: &mut Ui| {
        let note = |ui: &mut Ui| {
            ui.label(RichText::new(symbol).font(theme::icons(17.0)).color(theme::ACCENT));
            ui.add(egui::Label::new(RichText::new(text).small()).wrap());
        };
        egui::Sides::new().shrink_left().height(26.0).show(ui, note, |ui| ui.button(button).clicked()).1
    };
    frame.show(ui, contents).inner
}
