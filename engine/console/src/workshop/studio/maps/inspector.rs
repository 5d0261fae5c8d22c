//! The fields of the selected objects, and the map's own properties.

use std::collections::BTreeSet;

use bevy_egui::egui::{Align, DragValue, Layout, RichText, Ui};
use cartwheel_studio::map::Desk;
use cartwheel_tiled::{Object, Property, Shape};
use egui_phosphor::regular as icon;

use super::properties;
use crate::ui::theme;
use crate::workshop::form::text_field;
use crate::workshop::studio::commands::{self, Command};

const REMOVE: Command = Command::without_keys(icon::TRASH, "Remove").hint("Or press Delete.");
const FARTHEST: f64 = 1e7;
const LABEL_WIDTH: f32 = 42.0;
const MOST_CLASSES: usize = 40;

pub(super) fn objects(ui: &mut Ui, desk: &mut Desk) {
    let Some(first) = desk.selected().first().and_then(|&index| desk.objects().get(index)).cloned() else { return };
    let count = desk.selected().len();

    commands::bar(ui, |ui| {
        commands::caption(ui, &if count == 1 { format!("Object {}", first.id) } else { format!("{count} objects") });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| REMOVE.button(ui).then(|| desk.delete()));
    });

    // A field's own text must not be carried over to another object.
    ui.push_id(desk.selected().first().copied(), |ui| {
        if desk.obstacle().is_some() {
            ui.disable();
        }
        if count == 1 {
            name(ui, desk, &first);
        }
        class(ui, desk, &first);
        if count == 1 {
            bounds(ui, desk, &first);
            own_properties(ui, desk, &first);
        }
    });
    ui.separator();
}

/// A field with its label. A grid would be blank for a frame each time that another object is selected.
fn row<T>(ui: &mut Ui, label: &str, help: &str, field: impl FnOnce(&mut Ui) -> T) -> T {
    let contents = |ui: &mut Ui| {
        let width = ui.label(label).on_hover_text(help).rect.width();
        ui.add_space(LABEL_WIDTH - width);
        field(ui)
    };
    ui.horizontal(contents).inner
}

fn name(ui: &mut Ui, desk: &mut Desk, object: &Object) {
    let field = |ui: &mut Ui| text_field(ui, "object name", desk.place(object).name, 1);
    if let Some(name) = row(ui, "Name", "The code has LEVEL.NAME.x and LEVEL.NAME.y", field) {
        // An empty name must be written only to hide a template's.
        desk.change_objects(|object| {
            object.name = Some(name.clone()).filter(|name| !name.is_empty() || object.template().is_some());
        });
    }
}

fn class(ui: &mut Ui, desk: &mut Desk, object: &Object) {
    let fields = |ui: &mut Ui| {
        let symbol = RichText::new(icon::CARET_DOWN).font(theme::icons(14.0));
        let chosen = ui.menu_button(symbol, |ui| class_menu(ui, desk)).inner.flatten();
        text_field(ui, "object class", desk.place(object).class, 1).or(chosen)
    };
    let from_the_right = |ui: &mut Ui| ui.with_layout(Layout::right_to_left(Align::Center), fields).inner;

    if let Some(class) = row(ui, "Class", "The code has LEVEL.class.CLASS", from_the_right) {
        desk.change_objects(|object| object.class.clone_from(&class));
    }
}

fn class_menu(ui: &mut Ui, desk: &Desk) -> Option<String> {
    let classes = desk.level().objects().map(|object| desk.place(object).class).filter(|class| !class.is_empty());
    let classes: BTreeSet<&str> = classes.collect();
    if classes.is_empty() {
        ui.weak("No object has a class yet.");
    }
    let clicked: Vec<&str> =
        classes.into_iter().take(MOST_CLASSES).filter(|&class| ui.button(class).clicked()).collect();
    clicked.first().map(|&class| class.to_owned())
}

/// The place is that of the top left corner, as the program gets it.
fn bounds(ui: &mut Ui, desk: &mut Desk, object: &Object) {
    let placed = desk.place(object);
    let (old_corner, old_size) = (placed.corner, placed.size);
    let has_size = matches!(placed.shape, Shape::Rectangle | Shape::Ellipse | Shape::Text(_));
    let (mut corner, mut size) = (old_corner, old_size);

    let pair = |ui: &mut Ui, values: &mut [f64; 2], least: f64| {
        for value in values {
            ui.add(DragValue::new(value).range(least..=FARTHEST).clamp_existing_to_range(false).max_decimals(2));
        }
    };
    row(ui, "Place", "Its top left corner, in pixels", |ui| pair(ui, &mut corner, -FARTHEST));
    if has_size {
        row(ui, "Size", "In pixels", |ui| pair(ui, &mut size, 0.0));
    }

    if (corner, size) != (old_corner, old_size) {
        desk.set_bounds(corner, size);
    }
}

fn own_properties(ui: &mut Ui, desk: &mut Desk, object: &Object) {
    let [of_tile, of_template, _] = desk.place(object).properties;
    let inherited: Vec<Property> = of_template.iter().chain(of_tile).cloned().collect();

    if let Some(changed) = properties::edit(ui, &object.properties, &inherited) {
        desk.change_objects(|object| object.properties.clone_from(&changed));
    }
}

pub(super) fn map_properties(ui: &mut Ui, desk: &mut Desk) {
    ui.add_space(4.0);
    commands::caption(ui, "The map's properties");
    let changed = ui.push_id("map", |ui| properties::edit(ui, &desk.level().map.properties, &[])).inner;
    if let Some(changed) = changed {
        desk.history.extend(|level| level.map.properties = changed);
    }
}
