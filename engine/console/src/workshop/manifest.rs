//! The form that edits `cartridge.toml`, keeping the author's comments and order.

use bevy_egui::egui::{self, Ui};
use cartwheel_cartridge::{Info, PadButton};
use cartwheel_pack::{Field, ManifestEditor};
use egui_phosphor::regular as icon;

use super::form::{choice, section, text_field, tool};
use super::layout::Bench;
use super::{Workshop, WorkshopAction};

impl Workshop {
    /// Changes the manifest's text. `None` if there is no manifest, or it is not valid TOML.
    pub(super) fn edit_manifest<T>(&mut self, change: impl FnOnce(&mut ManifestEditor) -> T) -> Option<T> {
        let document = self.manifest()?;
        let mut manifest = ManifestEditor::parse(document.text.as_bytes()).ok()?;
        let before = manifest.to_string();
        let result = change(&mut manifest);

        let after = manifest.to_string();
        if after != before {
            document.text = after;
            self.is_edited = true;
        }
        Some(result)
    }
}

/// What a bare file shows in place of a pane that needs a project.
pub(super) fn offer_project(ui: &mut Ui, bench: &mut Bench) {
    ui.label("This is a bare file. A title, a label and new assets need a project.");
    match bench.project.origin.clone() {
        Some(origin) if tool(ui, icon::FOLDER_PLUS, "Copy it into a new project", true, "").clicked() => {
            bench.actions.send(WorkshopAction::SaveThen(WorkshopAction::MakeProject(origin).into()));
        }
        Some(_) => {}
        None => _ = ui.weak("Save it first."),
    }
}

/// Shows `pane` on the manifest's text as it is now, and takes its changes back into that text.
pub(super) fn with_manifest(ui: &mut Ui, bench: &mut Bench, pane: fn(&mut Ui, &mut Bench, &mut ManifestEditor)) {
    let Some(document) = bench.workshop.manifest() else {
        return offer_project(ui, bench);
    };
    let mut manifest = match ManifestEditor::parse(document.text.as_bytes()) {
        Ok(manifest) => manifest,
        Err(problem) => {
            ui.monospace(problem.to_string());
            return;
        }
    };
    let before = manifest.to_string();
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| pane(ui, bench, &mut manifest));
    let after = manifest.to_string();
    if let Some(document) = bench.workshop.manifest().filter(|_| after != before) {
        document.text = after;
        bench.workshop.is_edited = true;
    }
}

pub(super) fn form(ui: &mut Ui, bench: &mut Bench, manifest: &mut ManifestEditor) {
    let fields = [
        (Field::Title, "Title", 1),
        (Field::Author, "Author", 1),
        (Field::Version, "Version", 1),
        (Field::Licence, "Licence", 1),
        (Field::Description, "Description", 3),
    ];
    egui::Grid::new("fields").num_columns(2).min_col_width(90.0).show(ui, |ui| {
        for (field, name, rows) in fields {
            ui.label(name);
            if let Some(text) = text_field(ui, name, manifest.get(field), rows) {
                manifest.set(field, &text);
            }
            ui.end_row();
        }
        ui.label("Tags");
        if let Some(text) = text_field(ui, "Tags", &manifest.tags().join(", "), 1) {
            manifest.set_tags(
                &text.split(',').map(str::trim).filter(|tag| !tag.is_empty()).map(String::from).collect::<Vec<_>>(),
            );
        }
        ui.end_row();
        ui.label("Label");
        ui.horizontal(|ui| {
            if tool(ui, icon::CAMERA, "Use the current frame", true, "").clicked() {
                bench.actions.send(WorkshopAction::SaveThen(WorkshopAction::TakeLabel.into()));
            }
            ui.weak(
                Some(manifest.get(Field::Label)).filter(|label| !label.is_empty()).unwrap_or("rendered when packing"),
            );
        });
    });

    let spec = bench.workshop.machine.spec();
    section(ui, "What each button does");
    egui::Grid::new("controls").num_columns(2).min_col_width(90.0).show(ui, |ui| {
        for button in spec.buttons.iter().copied().chain(spec.has_pointer.then_some(Info::POINTER)) {
            ui.label(button);
            if let Some(text) = text_field(ui, button, manifest.control(button), 1) {
                manifest.set_control(button, &text);
            }
            ui.end_row();
        }
    });

    section(ui, "Gamepad");
    let buttons = [&[""], spec.buttons].concat();
    let names: Vec<_> = buttons.iter().map(|button| if button.is_empty() { "default" } else { button }).collect();
    egui::Grid::new("pad").min_col_width(90.0).show(ui, |ui| {
        for pair in PadButton::ALL.chunks(2) {
            for &pad in pair {
                ui.label(pad.name());
                let current = Some(manifest.pad(pad)).filter(|button| !button.is_empty()).unwrap_or(names[0]);
                if let Some(index) = choice(ui, pad.name(), current, &names) {
                    manifest.set_pad(pad, buttons[index]);
                }
            }
            ui.end_row();
        }
    });
}
