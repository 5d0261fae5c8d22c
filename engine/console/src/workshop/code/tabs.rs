//! The row of files, and the editor's menu.

use bevy_egui::egui::{self, Align, Layout, RichText, Ui};
use cartwheel_player::Document;
use egui_phosphor::regular as icon;

use super::Desk;
use super::commands::{Command, MENU};
use crate::ui::theme;

pub(super) fn name_of(document: &Document) -> String {
    document.path().and_then(|path| path.file_name()).unwrap_or_default().display().to_string()
}

pub(super) fn row(ui: &mut Ui, desk: &mut Desk) {
    // A frame after the click, which would take the focus from a field that the command opens.
    if let Some(command) = desk.pane().chosen.take() {
        command.run(ui, desk);
    }

    let mut chosen = None;
    ui.horizontal_top(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
            let symbol = RichText::new(icon::DOTS_THREE).font(theme::icons(16.0));
            let menu = ui.menu_button(symbol, |ui| chosen = commands(ui, desk));
            menu.response.on_hover_text("Find, go to, and files");
            ui.with_layout(Layout::left_to_right(Align::Min).with_main_wrap(true), |ui| files(ui, desk));
        });
    });
    desk.pane().chosen = chosen;
}

fn files(ui: &mut Ui, desk: &mut Desk) {
    ui.spacing_mut().item_spacing = egui::vec2(2.0, 2.0);
    for index in 0..desk.workshop.documents.len() {
        let document = &desk.workshop.documents[index];
        let mark = if document.is_modified() { " •" } else { "" };
        let label = RichText::new(format!("{}{mark}", name_of(document))).size(13.0);
        let is_shown = index == desk.workshop.current && desk.workshop.built_in.is_none();
        if ui.selectable_label(is_shown, label).clicked() {
            desk.show_document(index);
        }
    }
    if let Some(source) = &desk.workshop.built_in {
        _ = ui.selectable_label(true, RichText::new(format!("{} (read-only)", source.name())).size(13.0));
    }
}

fn commands(ui: &mut Ui, desk: &Desk) -> Option<Command> {
    let mut chosen = None;
    ui.spacing_mut().item_spacing.y = 2.0;
    for (index, group) in MENU.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for listed in *group {
            let keys = listed.shortcut.map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
            let button = egui::Button::new(listed.label).shortcut_text(keys.replace("Slash", "/"));
            if ui.add_enabled(listed.command.is_possible(desk), button).clicked() {
                chosen = Some(listed.command);
            }
        }
    }
    chosen
}
