//! A project's assets: adding them and setting their options.

use bevy::prelude::*;
use bevy::window::FileDragAndDrop;
use bevy_egui::egui::{self, DragValue, RichText, Ui};
use cartwheel_pack::{AssetEntry, AssetOption, ManifestEditor, Medium, OptionShape, OptionValue, asset_types};
use egui_phosphor::regular as icon;

use super::asset_preview::preview;
use super::bench::Tab;
use super::form::{choice, section, text_field, tool};
use super::layout::Bench;
use super::{Workshop, WorkshopAction};
use crate::base::{Actions, Holder};
use crate::game::Project;
use crate::menus::{Browse, Menus, Wanted};
use crate::ui::{Notice, Toasts};

const ASSET: Wanted = Wanted {
    title: "Add an asset",
    offers: |file| Medium::of(file) != Medium::Bytes,
    whole_folder: None,
    pick: |file| WorkshopAction::AddAsset(file).into(),
};

pub(super) fn take_drops(
    mut drops: MessageReader<FileDragAndDrop>,
    workshop: NonSend<Holder<Workshop>>,
    mut actions: ResMut<Actions>,
) {
    for drop in drops.read().filter(|_| workshop.is_some()) {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            actions.send(WorkshopAction::OfferFile(path_buf.clone()));
        }
    }
}

pub(super) fn add(
    mut actions: MessageReader<WorkshopAction>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut project: NonSendMut<Holder<Project>>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.read() {
        let (Some(workshop), Some(project)) = (workshop.get_mut(), project.get_mut()) else { continue };
        match (action, workshop.folder.clone()) {
            (WorkshopAction::ChooseAsset, Some(folder)) => {
                menus.open(Browse { wanted: ASSET, folder: workshop.asset_folder.clone().unwrap_or(folder) })
            }
            (WorkshopAction::OfferFile(file), _) => workshop.studio.arrivals.push(file.clone()),
            // For a bare file that tab says what to do.
            (WorkshopAction::AddAsset(_), None) => workshop.tab = Tab::Assets,
            (WorkshopAction::AddAsset(file), Some(folder)) if workshop.save_all(project, &mut toasts) => {
                workshop.asset_folder = file.parent().map(Into::into);
                match cartwheel_pack::import_asset(&folder, file) {
                    Ok(name) => {
                        toasts.tell(format!("Added as `{name}`"));
                        workshop.follow_disk();
                        workshop.assets.select(&name);
                        workshop.tab = Tab::Assets;
                    }
                    Err(problems) => menus.open(Notice::new("It was not added", problems.to_string())),
                }
            }
            _ => {}
        }
    }
}

pub(super) fn tab(ui: &mut Ui, bench: &mut Bench, manifest: &mut ManifestEditor) {
    let (assets, view) = (manifest.assets(), &mut bench.workshop.assets);
    let selected = assets.iter().find(|asset| Some(&asset.name) == view.selected.as_ref()).or(assets.first());
    ui.horizontal_wrapped(|ui| {
        if tool(ui, icon::PLUS, "Add", true, "").clicked() {
            bench.actions.send(WorkshopAction::ChooseAsset);
        }
        for asset in &assets {
            let is_selected = Some(asset) == selected;
            if ui.selectable_label(is_selected, &asset.name).clicked()
                || (is_selected && view.selected.as_ref() != Some(&asset.name))
            {
                view.select(&asset.name);
            }
        }
    });
    let Some(asset) = selected else {
        ui.weak("No assets yet. Add an image, a map or a sound.");
        return;
    };
    view.update(ui.ctx(), bench.project);
    preview(ui, view, bench.actions);

    section(ui, &asset.file);
    ui.horizontal(|ui| {
        ui.label("name in the source");
        let typed = text_field(ui, "asset name", &asset.name, 1);
        if let Some(name) = typed.filter(|name| manifest.rename_asset(&asset.name, name)) {
            view.selected = Some(name);
        }
    });
    let types = asset_types(bench.workshop.machine);
    egui::Grid::new("asset options").num_columns(3).min_col_width(70.0).show(ui, |ui| {
        ui.label("type");
        let names: Vec<_> = types.iter().map(|kind| kind.name).collect();
        if let Some(index) = choice(ui, "type", asset.kind.map_or("", |kind| kind.name), &names) {
            manifest.set_asset_type(&asset.name, &types[index]);
        }
        help(ui, asset.kind.map_or("", |kind| kind.help));
        for option in asset.kind.iter().flat_map(|kind| kind.options) {
            option_row(ui, asset, option, manifest);
        }
    });
    if tool(ui, icon::TRASH, "Remove from the manifest", true, "the file stays").clicked() {
        manifest.remove_asset(&asset.name);
    }
}

fn help(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(RichText::new(text).small().weak()).wrap());
    ui.end_row();
}

/// A tick box that sets the option at all, and the value once it is set.
fn option_row(ui: &mut Ui, asset: &AssetEntry, option: &AssetOption, manifest: &mut ManifestEditor) {
    let before = asset.options.get(option.name);
    let mut is_set = before.is_some();
    ui.checkbox(&mut is_set, option.name);
    let mut value = is_set.then(|| before.cloned().unwrap_or_else(|| first_value(option.shape)));
    ui.horizontal(|ui| match (&mut value, option.shape) {
        (Some(OptionValue::Flag(flag)), _) => _ = ui.toggle_value(flag, if *flag { "true" } else { "false" }),
        (Some(OptionValue::Number(number)), OptionShape::OneOf(numbers)) => {
            let names: Vec<_> = numbers.iter().map(u32::to_string).collect();
            *number = choice(ui, option.name, &number.to_string(), &names).map_or(*number, |index| numbers[index]);
        }
        (Some(OptionValue::Number(number)), OptionShape::Number(least, most)) => {
            ui.add(DragValue::new(number).range(least..=most));
        }
        (Some(OptionValue::Pair(x, y)), OptionShape::Pair(least, most)) => {
            ui.add(DragValue::new(x).range(least..=most));
            ui.add(DragValue::new(y).range(least..=most));
        }
        (Some(OptionValue::Colour(colour)), _) => _ = ui.color_edit_button_srgb(colour),
        (Some(OptionValue::Text(text)), OptionShape::Choice(names)) => {
            *text = choice(ui, option.name, text, names).map_or(text.as_str(), |index| names[index]).to_owned();
        }
        (Some(OptionValue::Text(text)), _) => {
            *text = text_field(ui, option.name, text, 1).unwrap_or_else(|| text.clone())
        }
        _ => _ = ui.weak("default"),
    });
    help(ui, option.help);
    if value.as_ref() != before {
        manifest.set_asset_option(&asset.name, option.name, value.as_ref());
    }
}

fn first_value(shape: OptionShape) -> OptionValue {
    match shape {
        OptionShape::Flag => OptionValue::Flag(true),
        OptionShape::Number(least, _) => OptionValue::Number(least),
        OptionShape::OneOf(numbers) => OptionValue::Number(numbers[0]),
        OptionShape::Pair(least, most) => OptionValue::Pair(16.clamp(least, most), 16.clamp(least, most)),
        OptionShape::Colour => OptionValue::Colour([255, 0, 255]),
        OptionShape::Choice(names) => OptionValue::Text(names[0].to_owned()),
        OptionShape::Text => OptionValue::Text(String::new()),
    }
}
