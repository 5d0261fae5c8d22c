//! What the studio's dialogs share.

use bevy_egui::egui::{self, Align, Key, Layout, RichText, Ui};
use cartwheel_studio::sound::is_name;

use super::commands;
use crate::ui::theme;

pub(super) const ADDS_AND_SAVES: &str = "It is added to the manifest, and everything is saved.";
pub(super) const BROKEN_MANIFEST: &str = "The manifest has a mistake. Mend it in the Code tab first.";

/// Where a dialog stands after a frame.
pub(super) enum Outcome<T> {
    Open,
    Cancelled,
    Done(T),
}

/// Shows a dialog, which Esc or a click beside it cancels.
pub(super) fn modal<T>(ui: &Ui, title: &str, contents: impl FnOnce(&mut Ui) -> Outcome<T>) -> Outcome<T> {
    let frame = egui::Frame::popup(ui.style()).inner_margin(18).corner_radius(12);
    let shown = egui::Modal::new(egui::Id::new(title)).frame(frame).show(ui.ctx(), |ui| {
        ui.set_width(400.0);
        ui.heading(title);
        ui.add_space(4.0);
        contents(ui)
    });
    if shown.should_close() { Outcome::Cancelled } else { shown.inner }
}

/// A grid's row for the name of what is being made. At first it has the keys, and typing replaces it.
pub(super) fn name_row(ui: &mut Ui, name: &mut String, has_been_shown: &mut bool) {
    ui.label("Name");
    let mut field = egui::TextEdit::singleline(name).desired_width(f32::INFINITY).margin(egui::vec2(7.0, 4.0)).show(ui);
    if !ui.is_sizing_pass() && !std::mem::replace(has_been_shown, true) {
        field.state.cursor.set_char_range(Some(egui::text::CCursorRange::select_all(&field.galley)));
        field.state.store(ui.ctx(), field.response.id);
        field.response.request_focus();
    }
    ui.end_row();
}

/// Why the code cannot have this name, if it cannot.
pub(super) fn objection_to(name: &str, is_taken: bool) -> Option<&'static str> {
    if !is_name(name) {
        return Some("A name has letters, digits and _, and begins with a letter.");
    }
    is_taken.then_some("The project already uses that name.")
}

/// What stands under a dialog's fields.
pub(super) struct Footer<'a> {
    /// What keeps the main button from working.
    pub objection: Option<&'a str>,
    /// Why the last try failed.
    pub problem: Option<&'a str>,
    pub note: &'a str,
    /// The main button's label.
    pub action: &'a str,
}

impl Footer<'_> {
    /// `others` adds any further buttons, at the left.
    pub fn show(self, ui: &mut Ui, others: impl FnOnce(&mut Ui)) -> Outcome<()> {
        match self.objection.or(self.problem) {
            Some(problem) => ui.label(RichText::new(problem).small().color(theme::ERROR)),
            None => ui.label(RichText::new(self.note).small().weak()),
        };
        ui.add_space(4.0);

        let row = |ui: &mut Ui| {
            others(ui);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.buttons(ui)).inner
        };
        ui.horizontal(row).inner
    }

    fn buttons(&self, ui: &mut Ui) -> Outcome<()> {
        let is_possible = self.objection.is_none();
        let main = ui.add_enabled_ui(is_possible, |ui| commands::main_button(ui, self.action)).inner;
        let is_confirmed = main.on_hover_text("Enter").clicked() || ui.input(|input| input.key_pressed(Key::Enter));

        if ui.button("Cancel").on_hover_text("Esc").clicked() {
            Outcome::Cancelled
        } else if is_possible && is_confirmed {
            Outcome::Done(())
        } else {
            Outcome::Open
        }
    }
}
