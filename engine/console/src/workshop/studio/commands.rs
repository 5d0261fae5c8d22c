//! Buttons that have keys. Each is defined once, so its tooltip always names the key that works.
//!
//! The keys come through egui from `input::Keystroke`, and so follow its rule for layouts and modifiers.

use bevy_egui::egui::{self, Event, Key, KeyboardShortcut, Modifiers, Response, RichText, Sense, Ui, vec2};
use cartwheel_studio::Document;
use egui_phosphor::regular as icon;

use crate::ui::theme;

/// The side of a button with only an icon.
pub(super) const SIDE: f32 = 28.0;

pub(super) const ESCAPE: Keys = Keys::plain(Key::Escape);
pub(super) const DELETE: Keys = Keys::plain(Key::Delete);
pub(super) const SELECT_ALL: Keys = Keys::ctrl(Key::A);
pub(super) const COPY: Command = Command::new(icon::COPY, "Copy", Keys::ctrl(Key::C));
pub(super) const CUT: Command = Command::new(icon::SCISSORS, "Cut", Keys::ctrl(Key::X));
pub(super) const PASTE: Command = Command::new(icon::CLIPBOARD, "Paste", Keys::ctrl(Key::V));
const UNDO: Command = Command::new(icon::ARROW_U_UP_LEFT, "Undo", Keys::ctrl(Key::Z));
const REDO: Command = Command::new(icon::ARROW_U_UP_RIGHT, "Redo", Keys::ctrl(Key::Y));
const REDO_TOO: Keys = Keys::ctrl(Key::Z).with_shift();

/// A key with its modifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Keys(KeyboardShortcut);

impl Keys {
    pub const fn plain(key: Key) -> Self {
        Self(KeyboardShortcut::new(Modifiers::NONE, key))
    }

    /// With Ctrl, or the Mac's Command.
    pub const fn ctrl(key: Key) -> Self {
        Self(KeyboardShortcut::new(Modifiers::COMMAND, key))
    }

    pub const fn alt(key: Key) -> Self {
        Self(KeyboardShortcut::new(Modifiers::ALT, key))
    }

    pub const fn with_shift(self) -> Self {
        Self(KeyboardShortcut::new(self.0.modifiers.plus(Modifiers::SHIFT), self.0.logical_key))
    }

    /// How often it was pressed in this frame. The presses are used up.
    pub fn presses(self, ui: &Ui) -> usize {
        if !has_keys(ui) {
            return 0;
        }
        ui.input_mut(|input| {
            let before = input.events.len();
            input.events.retain(|event| !self.is_pressed_in(event));
            before - input.events.len()
        })
    }

    pub fn is_pressed(self, ui: &Ui) -> bool {
        self.presses(ui) > 0
    }

    /// As a tooltip shows it.
    pub fn text(self, ui: &Ui) -> String {
        let text = ui.ctx().format_shortcut(&self.0);
        match self.0.logical_key {
            key if self.is_sign() => text.replace(key.name(), key.symbol_or_name()),
            _ => text,
        }
    }

    /// Whether some layouts need Shift to type it.
    fn is_sign(self) -> bool {
        use Key::{CloseBracket, Comma, Equals, Minus, OpenBracket, Period, Plus};
        matches!(self.0.logical_key, Plus | Equals | Minus | Comma | Period | OpenBracket | CloseBracket)
    }

    fn is_pressed_in(self, event: &Event) -> bool {
        let Event::Key { key, pressed: true, modifiers, .. } = *event else { return false };
        let modifiers = Modifiers { shift: modifiers.shift && !self.is_sign(), ..modifiers };
        key == self.0.logical_key && modifiers.matches_exact(self.0.modifiers)
    }
}

/// Whether keys are for the editor, and not for a field, a list that has dropped down, a dialog or a menu.
pub(super) fn has_keys(ui: &Ui) -> bool {
    let context = ui.ctx();
    let has_dialog = context.memory(|memory| memory.top_modal_layer().is_some());
    ui.is_enabled() && !has_dialog && !context.text_edit_focused() && !egui::Popup::is_any_open(context)
}

pub(super) fn is_from_keyboard(event: &Event) -> bool {
    matches!(event, Event::Key { .. } | Event::Text(_) | Event::Copy | Event::Cut | Event::Paste(_))
}

/// Something to do or to switch, with its icon and its keys.
#[derive(Clone, Copy, Debug)]
pub(super) struct Command {
    symbol: &'static str,
    name: &'static str,
    keys: Option<Keys>,
    /// A second line for the tooltip.
    hint: &'static str,
}

impl Command {
    pub const fn new(symbol: &'static str, name: &'static str, keys: Keys) -> Self {
        Self { symbol, name, keys: Some(keys), hint: "" }
    }

    pub const fn without_keys(symbol: &'static str, name: &'static str) -> Self {
        Self { symbol, name, keys: None, hint: "" }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    /// Shows its icon. True when that is clicked or its keys are pressed.
    pub fn button(self, ui: &mut Ui) -> bool {
        self.lit_button(ui, false)
    }

    /// Like [`Self::button`], but dimmed and dead unless `is_possible`.
    pub fn button_if(self, ui: &mut Ui, is_possible: bool) -> bool {
        self.times(ui, is_possible) > 0
    }

    /// Like [`Self::button`], and lit while `is_on`: one of several tools.
    pub fn lit_button(self, ui: &mut Ui, is_on: bool) -> bool {
        let response = icon_button(ui, self.symbol, is_on);
        self.uses(ui, response) > 0
    }

    /// Whether its keys are pressed, where it has no button of this kind.
    pub fn is_pressed(self, ui: &Ui) -> bool {
        self.keys.is_some_and(|keys| keys.is_pressed(ui))
    }

    /// Switches something on and off.
    pub fn toggle(self, ui: &mut Ui, is_on: &mut bool) {
        *is_on ^= self.lit_button(ui, *is_on);
    }

    /// Like [`Self::lit_button`], with a label beside the icon.
    pub fn labelled(self, ui: &mut Ui, label: &str, is_on: bool) -> bool {
        let symbol = RichText::new(self.symbol).font(theme::icons(16.0));
        let response = ui.add(egui::Button::new((symbol, label)).selected(is_on).min_size(vec2(0.0, SIDE)));
        self.uses(ui, response) > 0
    }

    /// How often it was asked for. Keys that repeat can come several times in a slow frame.
    fn times(self, ui: &mut Ui, is_possible: bool) -> usize {
        let button = |ui: &mut Ui| {
            let response = icon_button(ui, self.symbol, false);
            self.uses(ui, response)
        };
        ui.add_enabled_ui(is_possible, button).inner
    }

    fn uses(self, ui: &Ui, response: Response) -> usize {
        let tooltip = |ui: &mut Ui| {
            ui.horizontal(|ui| {
                ui.label(self.name);
                if let Some(keys) = self.keys {
                    ui.label(RichText::new(keys.text(ui)).font(theme::bold(12.0)).color(theme::ACCENT));
                }
            });
            if !self.hint.is_empty() {
                ui.label(RichText::new(self.hint).small().color(theme::DIM));
            }
        };
        let is_clicked = response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip).clicked();
        usize::from(is_clicked) + self.keys.map_or(0, |keys| keys.presses(ui))
    }
}

/// A square button that shows only its icon until it is pointed at or lit.
fn icon_button(ui: &mut Ui, symbol: &str, is_lit: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(SIDE, SIDE), Sense::CLICK);
    let (fill, ink) = match (is_lit, response.hovered()) {
        (true, _) => (ui.visuals().selection.bg_fill, theme::TEXT),
        (false, true) => (theme::LINE, theme::TEXT),
        (false, false) => (egui::Color32::TRANSPARENT, theme::DIM),
    };
    ui.painter().rect_filled(rect, 6, fill);
    ui.painter().text(rect.center(), egui::Align2::CENTER_CENTER, symbol, theme::icons(18.0), ink);
    response
}

/// A row of buttons that stand close together.
pub(super) fn bar<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let row = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().interact_size.y = SIDE;
        ui.set_min_height(SIDE);
        contents(ui)
    };
    ui.horizontal(row).inner
}

/// A strip of this height along the bottom of what is left of a pane.
pub(super) fn footer(ui: &mut Ui, name: &'static str, height: f32, contents: impl FnOnce(&mut Ui)) {
    const GAP: i8 = 6;
    let frame = egui::Frame::new().inner_margin(egui::Margin { top: GAP, ..egui::Margin::ZERO });
    let panel = egui::Panel::bottom(name).frame(frame).show_separator_line(false).resizable(false);
    panel.exact_size(height + f32::from(GAP)).show(ui, contents);
}

/// The buttons for undo and redo.
pub(super) fn undo_and_redo(ui: &mut Ui, document: &mut dyn Document) {
    for _ in 0..UNDO.times(ui, document.can_undo()) {
        document.undo();
    }
    for _ in 0..REDO.times(ui, document.can_redo()) + REDO_TOO.presses(ui) {
        document.redo();
    }
}

/// The title of a part of a pane.
pub(super) fn caption(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title.to_uppercase()).font(theme::bold(11.0)).color(theme::FAINT).extra_letter_spacing(0.6));
}

/// Fills a pane that has nothing to show with an invitation, and whatever `buttons` adds under it.
pub(super) fn invitation(ui: &mut Ui, symbol: &str, title: &str, text: &str, buttons: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.add_space(ui.available_height() * 0.24);
        ui.label(RichText::new(symbol).font(theme::icons(52.0)).color(theme::VIOLET));
        ui.heading(title);
        ui.label(RichText::new(text).color(theme::DIM));
        ui.add_space(8.0);
        buttons(ui);
    });
}

/// The one button that a pane or a dialog is for.
pub(super) fn main_button(ui: &mut Ui, label: &str) -> Response {
    let label = RichText::new(label).font(theme::bold(14.0)).color(theme::INK);
    ui.add(egui::Button::new(label).fill(theme::ACCENT).min_size(vec2(0.0, SIDE)))
}
