//! Editing a list of custom properties.

use bevy_egui::egui::{self, Color32, DragValue, RichText, Ui, vec2};
use cartwheel_tiled::{Property, PropertyValue};
use egui_phosphor::regular as icon;

use crate::ui::theme;
use crate::workshop::form::text_field;
use crate::workshop::studio::commands::{self, Command};

const REMOVE: Command = Command::without_keys(icon::X, "Remove the property");
const MOST_ROWS: usize = 256;
/// The share of a row that its name takes.
const NAME_SHARE: f32 = 0.42;

/// Shows `own` properties to edit, and `inherited` ones to override. Gives the new list if it has changed.
pub(super) fn edit(ui: &mut Ui, own: &[Property], inherited: &[Property]) -> Option<Vec<Property>> {
    let mut properties = own.to_vec();
    let mut removed = None;
    for (index, property) in properties.iter_mut().enumerate().take(MOST_ROWS) {
        if ui.push_id(index, |ui| commands::bar(ui, |ui| row(ui, property))).inner {
            removed = Some(index);
        }
    }
    if let Some(index) = removed {
        properties.remove(index);
    }

    ui.horizontal_wrapped(|ui| {
        let is_taken = |name: &str, properties: &[Property]| properties.iter().any(|property| property.name == name);
        if let Some(value) = ui.menu_button("Add property", kind_menu).inner.flatten() {
            let mut names = std::iter::once("value".to_owned()).chain((2..).map(|number| format!("value_{number}")));
            let name = names.find(|name| !is_taken(name, &properties)).unwrap_or_default();
            properties.push(Property::new(name, value));
        }

        for property in inherited.iter().take(MOST_ROWS) {
            let Some(value) = text_of(&property.value).filter(|_| !is_taken(&property.name, &properties)) else {
                continue;
            };
            let label = RichText::new(format!("{:.24} = {value:.24}", property.name)).small().color(theme::DIM);
            if ui.button(label).on_hover_text("From its tile or its template. Click to give it its own.").clicked() {
                properties.push(Property::new(&property.name, property.value.clone()));
            }
        }
    });
    (properties != own).then_some(properties)
}

fn kind_menu(ui: &mut Ui) -> Option<PropertyValue> {
    let kinds = [
        ("Whole number", PropertyValue::Int(0)),
        ("Yes or no", PropertyValue::Flag(false)),
        ("Colour", PropertyValue::Colour("#ffffffff".to_owned())),
        ("Text", PropertyValue::Text(String::new())),
    ];
    let clicked: Vec<PropertyValue> =
        kinds.into_iter().filter(|(name, _)| ui.button(*name).clicked()).map(|(_, value)| value).collect();
    clicked.into_iter().next()
}

/// Tells whether the property is to be removed.
fn row(ui: &mut Ui, property: &mut Property) -> bool {
    let width = ui.available_width() - commands::SIDE - 2.0 * ui.spacing().item_spacing.x;
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let cell = |ui: &mut Ui, share: f32, contents: &mut dyn FnMut(&mut Ui)| {
        ui.allocate_ui_with_layout(vec2(width * share, commands::SIDE), layout, |ui| {
            ui.set_min_width(width * share);
            contents(ui);
        });
    };

    cell(ui, NAME_SHARE, &mut |ui| {
        if let Some(name) = text_field(ui, "property name", &property.name, 1) {
            property.name = name;
        }
    });
    cell(ui, 1.0 - NAME_SHARE, &mut |ui| value_field(ui, &mut property.value));
    REMOVE.button(ui)
}

fn value_field(ui: &mut Ui, value: &mut PropertyValue) {
    match value {
        PropertyValue::Int(number) => drop(ui.add(DragValue::new(number).speed(0.2))),
        PropertyValue::Float(number) => {
            let mut typed = *number;
            ui.add(DragValue::new(&mut typed).speed(0.05));
            *number = if typed.is_finite() { typed } else { *number };
        }
        PropertyValue::Object(id) => drop(ui.add(DragValue::new(id).speed(0.2).prefix("object "))),
        PropertyValue::Flag(flag) => drop(ui.checkbox(flag, "")),
        PropertyValue::Text(text) | PropertyValue::File(text) => {
            let rows = if text.contains('\n') { 2 } else { 1 };
            if let Some(typed) = text_field(ui, "property value", text, rows) {
                *text = typed;
            }
        }
        PropertyValue::Colour(text) => colour_field(ui, text),
        PropertyValue::Members(_) | PropertyValue::Other => drop(ui.weak("Tiled edits this")),
    }
}

/// Tiled writes `#aarrggbb`, or leaves the alpha out.
fn colour_field(ui: &mut Ui, text: &mut String) {
    let digits = text.trim_start_matches('#');
    let [alpha, mut colour @ ..] = u32::from_str_radix(digits, 16).unwrap_or(0).to_be_bytes();
    let alpha = if digits.len() == 8 { alpha } else { Color32::WHITE.a() };

    if ui.color_edit_button_srgb(&mut colour).changed() {
        let [red, green, blue] = colour;
        *text = format!("#{alpha:02x}{red:02x}{green:02x}{blue:02x}");
    }
}

/// `None` for a value that cannot be edited here.
fn text_of(value: &PropertyValue) -> Option<String> {
    match value {
        PropertyValue::Text(text) | PropertyValue::File(text) | PropertyValue::Colour(text) => Some(text.clone()),
        PropertyValue::Int(number) => Some(number.to_string()),
        PropertyValue::Float(number) => Some(number.to_string()),
        PropertyValue::Flag(flag) => Some(flag.to_string()),
        PropertyValue::Object(id) => Some(id.to_string()),
        PropertyValue::Members(_) | PropertyValue::Other => None,
    }
}
