//! Offering the line of code that uses what is being edited, and adding what that line needs.

use std::path::Path;

use bevy_egui::egui::{self, RichText, Ui};
use cartwheel_studio::project::Language;
use cartwheel_studio::sound::mentions;
use egui_phosphor::regular as icon;

use crate::ui::theme;
use crate::workshop::Workshop;
use crate::workshop::layout::Bench;

impl Workshop {
    /// What its entry is written in.
    pub(super) fn language(&self) -> Language {
        Language::of(self.machine, self.documents.first().and_then(|entry| entry.path()).unwrap_or(Path::new("")))
    }

    /// Changes the text of the entry file, as if it had been typed.
    pub(super) fn edit_entry(&mut self, change: impl FnOnce(Language, &str) -> String) {
        let language = self.language();
        let is_manifest = |path: &Path| path.ends_with(cartwheel_pack::MANIFEST_NAME);
        if let Some(entry) = self.documents.first_mut().filter(|entry| !entry.path().is_some_and(is_manifest)) {
            entry.text = change(language, &entry.text);
            self.is_edited = true;
        }
    }
}

/// Whether a name is in any source of the project, in the library parts that it includes, or in the manifest.
pub(super) fn has_name(bench: &Bench, name: &str) -> bool {
    has_name_outside(bench, None, name)
}

/// Like [`has_name`], leaving out one file.
pub(super) fn has_name_outside(bench: &Bench, file: Option<&Path>, name: &str) -> bool {
    let documents = bench.workshop.documents.iter().filter(|document| file.is_none() || document.path() != file);
    let library = bench.project.sources.iter().filter(|source| source.name().starts_with('<'));
    let mut texts = documents.map(|document| document.text.as_str()).chain(library.map(|part| part.text()));
    texts.any(|text| mentions(text, name).next().is_some())
}

/// Shows a line of code. A click copies it, and gives true.
pub(super) fn code(ui: &mut Ui, line: &str, bench: &mut Bench) -> bool {
    let symbol = RichText::new(icon::COPY).font(theme::icons(14.0)).color(theme::DIM);
    let text = RichText::new(line).font(theme::code(12.0)).color(theme::GREEN);
    let button = ui.add(egui::Button::new((symbol, text)).fill(theme::INK).truncate());

    let is_clicked = button.on_hover_text(format!("Copy this line for the code:\n{line}")).clicked();
    if is_clicked {
        ui.ctx().copy_text(line.to_owned());
        bench.toasts.tell("Copied. Paste it in the Code tab");
    }
    is_clicked
}
