//! The widgets that the workshop's panes share.

use bevy_egui::egui::{self, Response, RichText, TextEdit, Ui};

use crate::ui::theme;

/// A button with an icon, and its name beside it or else in the tooltip.
pub(super) fn tool(ui: &mut Ui, symbol: &str, name: &str, shows_name: bool, key: &str) -> Response {
    let symbol = RichText::new(symbol).font(theme::icons(16.0));
    let response = if shows_name { ui.button((symbol, name)) } else { ui.button(symbol) };
    response.on_hover_text(if key.is_empty() { name.to_owned() } else { format!("{name} ({key})") })
}

/// A field that shows `value` and gives the text after each change.
///
/// While it has the focus it keeps the text as typed, even where storing it would tidy it.
pub(super) fn text_field(ui: &mut Ui, name: &str, value: &str, rows: usize) -> Option<String> {
    let id = ui.id().with(name);
    let typed = ui.memory(|memory| memory.data.get_temp::<String>(id).filter(|_| memory.has_focus(id)));
    let mut text = typed.unwrap_or_else(|| value.to_owned());
    let edit =
        if rows > 1 { TextEdit::multiline(&mut text).desired_rows(rows) } else { TextEdit::singleline(&mut text) };
    let is_changed = ui.add(edit.id(id).desired_width(f32::INFINITY).margin(egui::vec2(7.0, 4.0))).changed();
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    is_changed.then_some(text)
}

/// A drop-down list that gives the index of a newly chosen name.
pub(super) fn choice(ui: &mut Ui, id: &str, current: &str, names: &[impl AsRef<str>]) -> Option<usize> {
    let list = |ui: &mut Ui| {
        let clicks: Vec<bool> =
            names.iter().map(|name| ui.selectable_label(name.as_ref() == current, name.as_ref()).clicked()).collect();
        clicks.iter().position(|&is_clicked| is_clicked)
    };
    egui::ComboBox::from_id_salt(id).selected_text(current).show_ui(ui, list).inner.flatten()
}

pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    ui.label(RichText::new(title).font(theme::bold(14.0)).color(theme::ACCENT));
}
