//! The list of a map's layers.

use bevy_egui::egui::{self, Align, Key, Layout, RichText, Ui, vec2};
use cartwheel_studio::map::{Desk, LayerKind, MapError};
use cartwheel_tiled::{Content, Layer};
use egui_phosphor::regular as icon;

use crate::ui::{Toasts, theme};
use crate::workshop::form::text_field;
use crate::workshop::studio::commands::{self, Command, Keys};

const ADD_TILES: Command = Command::new(icon::STACK_PLUS, "Add a layer of tiles", Keys::ctrl(Key::L));
const ADD_OBJECTS: Command =
    Command::new(icon::MAP_PIN_PLUS, "Add a layer of objects", Keys::ctrl(Key::L).with_shift());
const DUPLICATE: Command = Command::new(icon::COPY_SIMPLE, "Duplicate the layer", Keys::ctrl(Key::D));
const RAISE: Command = Command::new(icon::ARROW_UP, "Raise the layer", Keys::plain(Key::PageUp).with_shift());
const LOWER: Command = Command::new(icon::ARROW_DOWN, "Lower the layer", Keys::plain(Key::PageDown).with_shift());
const REMOVE: Command = Command::without_keys(icon::TRASH, "Remove the layer");
const SHOWN: Command = Command::without_keys(icon::EYE, "Hide").hint("The game's draw_level leaves it out too.");
const HIDDEN: Command = Command::without_keys(icon::EYE_SLASH, "Show");
const LOCKED: Command = Command::without_keys(icon::LOCK_SIMPLE, "Unlock");
const UNLOCKED: Command = Command::without_keys(icon::LOCK_SIMPLE_OPEN, "Lock");
const ABOVE: Keys = Keys::plain(Key::PageUp);
const BELOW: Keys = Keys::plain(Key::PageDown);

const INDENT: f32 = 14.0;
/// A map with more is no map to edit here.
const MOST_ROWS: usize = 1024;

/// One line of the list.
struct Row {
    indices: Vec<usize>,
    name: String,
    symbol: &'static str,
    is_visible: bool,
    is_locked: bool,
}

/// Appends layers from the top down, each group before its members.
fn list(layers: &[Layer], group: &[usize], rows: &mut Vec<Row>) {
    for (index, layer) in layers.iter().enumerate().rev() {
        if rows.len() == MOST_ROWS {
            return;
        }
        let symbol = match layer.content {
            Content::Tiles(_) => icon::GRID_FOUR,
            Content::Objects(_) => icon::MAP_PIN,
            Content::Group(_) => icon::FOLDER_SIMPLE,
            Content::Damaged(_) => icon::WARNING,
            Content::Other => icon::IMAGE,
        };
        let (indices, is_visible, is_locked) = ([group, &[index]].concat(), layer.is_visible, layer.is_locked);
        rows.push(Row { indices: indices.clone(), name: format!("{:.80}", layer.name), symbol, is_visible, is_locked });

        if let Content::Group(members) = &layer.content {
            list(members, &indices, rows);
        }
    }
}

pub(super) fn show(ui: &mut Ui, desk: &mut Desk, toasts: &mut Toasts) {
    let outcome = commands::bar(ui, |ui| {
        commands::caption(ui, "Layers");
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| buttons(ui, desk)).inner
    });
    if let Err(problem) = outcome {
        toasts.warn(problem);
    }

    let mut rows = Vec::new();
    list(&desk.level().map.layers, &[], &mut rows);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for row in &rows {
            ui.push_id(&row.indices, |ui| commands::bar(ui, |ui| show_row(ui, desk, row)));
        }
    });

    let chosen = rows.iter().position(|row| row.indices == desk.layer_indices()).unwrap_or(0);
    let next = (chosen + BELOW.presses(ui)).saturating_sub(ABOVE.presses(ui));
    if let Some(row) = rows.get(next).filter(|_| next != chosen) {
        desk.choose_layer(row.indices.clone());
    }
    settings(ui, desk);
}

/// Laid out from the right.
fn buttons(ui: &mut Ui, desk: &mut Desk) -> Result<(), MapError> {
    let has_layer = desk.chosen_layer().is_some();
    let mut outcome = Ok(());
    if REMOVE.button_if(ui, has_layer) {
        outcome = desk.remove_layer();
    }
    for (command, goes_up) in [(LOWER, false), (RAISE, true)] {
        if command.button_if(ui, desk.layer_beside(goes_up).is_some()) {
            desk.move_layer(goes_up);
        }
    }
    if DUPLICATE.button_if(ui, has_layer) {
        outcome = desk.duplicate_layer();
    }
    for (command, kind) in [(ADD_OBJECTS, LayerKind::Objects), (ADD_TILES, LayerKind::Tiles)] {
        if command.button(ui) {
            outcome = desk.add_layer(kind);
        }
    }
    outcome
}

fn show_row(ui: &mut Ui, desk: &mut Desk, row: &Row) {
    ui.add_space(INDENT * (row.indices.len() - 1) as f32);
    let size = vec2(ui.available_width() - 2.0 * (commands::SIDE + ui.spacing().item_spacing.x), commands::SIDE - 2.0);
    let colour = if row.is_visible { theme::TEXT } else { theme::FAINT };
    let label =
        (RichText::new(row.symbol).font(theme::icons(15.0)).color(theme::DIM), RichText::new(&row.name).color(colour));

    let button = egui::Button::selectable(row.indices == desk.layer_indices(), label).right_text("").min_size(size);
    let response = ui.allocate_ui(size, |ui| ui.add(button.truncate())).inner;
    if response.on_hover_text(format!("Choose the layer ({}, {})", ABOVE.text(ui), BELOW.text(ui))).clicked() {
        desk.choose_layer(row.indices.clone());
    }

    let toggles_lock = if row.is_locked { LOCKED } else { UNLOCKED }.lit_button(ui, row.is_locked);
    let toggles_sight = if row.is_visible { SHOWN } else { HIDDEN }.button(ui);
    if toggles_lock || toggles_sight {
        desk.release();
        desk.change_layer(&row.indices, |layer| {
            layer.is_locked ^= toggles_lock;
            layer.is_visible ^= toggles_sight;
        });
    }
}

/// The chosen layer's name.
fn settings(ui: &mut Ui, desk: &mut Desk) {
    let Some(name) = desk.chosen_layer().map(|layer| layer.name.clone()) else { return };
    let indices = desk.layer_indices().to_vec();
    ui.horizontal(|ui| {
        ui.label("Layer's name");
        if let Some(name) = text_field(ui, &format!("layer name {indices:?}"), &name, 1) {
            desk.change_layer(&indices, |layer| layer.name = name);
        }
    });
}
