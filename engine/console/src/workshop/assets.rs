//! A project's assets: adding them, setting their options, and seeing them as the machine will.

use bevy::prelude::*;
use bevy_egui::egui::{self, DragValue, RichText, Sense, TextureHandle, Ui, vec2};
use cartwheel_machine::Picture;
use cartwheel_pack::{AssetEntry, AssetOption, ManifestEditor, OptionShape, OptionValue, Preview, asset_types};
use cartwheel_source::Diagnostics;
use egui_phosphor::regular as icon;

use super::Workshop;
use super::bench::Tab;
use super::form::{choice, section, text_field, tool};
use super::layout::Bench;
use crate::action::Action;
use crate::game::Project;
use crate::holder::Holder;
use crate::job::Job;
use crate::menus::{Menu, Menus, Wanted};
use crate::ui::{Toasts, theme, widgets};

const PREVIEW_HEIGHT: f32 = 220.0;
const WAVE_COLUMNS: usize = 600;
/// Every graphics driver takes a texture of this size.
const MAX_TEXTURE_SIDE: u32 = 2048;

enum Shown {
    Picture(TextureHandle),
    /// The lowest and highest sample of each column.
    Sound(Vec<(i16, i16)>),
    Problem,
}

/// The selected asset and its preview, with a caption.
#[derive(Default)]
pub(super) struct AssetView {
    selected: Option<String>,
    shown: Option<(Shown, String)>,
    converting: Job<Result<Preview, Diagnostics>>,
    is_current: bool,
}

impl AssetView {
    pub fn refresh(&mut self) {
        self.is_current = false;
    }

    fn select(&mut self, name: &str) {
        *self = Self { selected: Some(name.to_owned()), ..default() };
    }

    fn update(&mut self, context: &egui::Context, project: &Project) {
        if let Some(converted) = self.converting.poll() {
            self.shown = Some(show(context, converted));
        }
        if let (false, false, Some(origin), Some(name)) =
            (self.is_current, self.converting.is_pending(), &project.origin, &self.selected)
        {
            let (origin, options, name) = (origin.clone(), project.options.clone(), name.clone());
            self.converting = Job::start(move || cartwheel_pack::preview_asset(&origin, &options, &name));
            self.is_current = true;
        }
    }
}

fn show(context: &egui::Context, converted: Result<Preview, Diagnostics>) -> (Shown, String) {
    match converted {
        Ok(Preview::Picture(image)) => {
            let (width, height) = image.dimensions();
            let is_huge = width.max(height) > MAX_TEXTURE_SIDE;
            let image = if is_huge {
                cartwheel_player::library::thumbnail_of(Picture { width, height, rgba: &image })
            } else {
                image
            };
            (Shown::Picture(widgets::texture(context, &image)), format!("{width} × {height} pixels"))
        }
        Ok(Preview::Sound { rate, samples }) => {
            let extremes = |column: &[i16]| {
                column.iter().fold((i16::MAX, i16::MIN), |(low, high), &sample| (low.min(sample), high.max(sample)))
            };
            let columns = samples.chunks(samples.len().div_ceil(WAVE_COLUMNS).max(1)).map(extremes).collect();
            (Shown::Sound(columns), format!("{:.2} s at {rate} Hz", samples.len() as f32 / rate as f32))
        }
        Err(problems) => (Shown::Problem, problems.to_string()),
    }
}

pub(super) fn add(
    mut actions: MessageReader<Action>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    mut project: NonSendMut<Holder<Project>>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
) {
    for action in actions.read() {
        let (Some(workshop), Some(project)) = (workshop.get_mut(), project.get_mut()) else { continue };
        match (action, workshop.folder.clone()) {
            (Action::ChooseAsset, Some(folder)) => menus.open(Menu::Browse(Wanted::Asset, folder)),
            // For a bare file that tab says what to do.
            (Action::AddAsset(_), None) => workshop.tab = Tab::Assets,
            (Action::AddAsset(file), Some(folder)) if workshop.save_all(project, &mut toasts) => {
                match cartwheel_pack::import_asset(&folder, file) {
                    Ok(name) => {
                        toasts.tell(format!("Added as `{name}`"));
                        workshop.follow_disk();
                        workshop.assets.select(&name);
                        workshop.tab = Tab::Assets;
                    }
                    Err(problems) => menus.open(Menu::notice("It was not added", problems.to_string())),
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
        bench.actions.extend(
            tool(ui, icon::PLUS, "Add", true, "or drop a file on the window").clicked().then_some(Action::ChooseAsset),
        );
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
        ui.weak("No assets yet. Add an image or a sound, or drop one on the window.");
        return;
    };
    view.update(ui.ctx(), bench.project);
    preview(ui, view.shown.as_ref());

    section(ui, &asset.file);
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

fn preview(ui: &mut Ui, shown: Option<&(Shown, String)>) {
    let (frame, _) = ui.allocate_exact_size(vec2(ui.available_width(), PREVIEW_HEIGHT), Sense::hover());
    let (painter, inner) = (ui.painter_at(frame), frame.shrink(10.0));
    painter.rect_filled(frame, 6, theme::INK);
    let Some((shown, caption)) = shown else {
        ui.weak("Converting");
        return;
    };
    match shown {
        Shown::Picture(texture) => _ = widgets::picture(&painter, inner, texture),
        Shown::Sound(columns) => {
            let y = |sample: i16| inner.center().y - f32::from(sample) / 65_536.0 * inner.height();
            let width = inner.width() / columns.len() as f32;
            for (index, &(low, high)) in columns.iter().enumerate() {
                painter.vline(inner.left() + index as f32 * width, y(high)..=y(low) + 1.0, (width + 0.5, theme::CYAN));
            }
        }
        Shown::Problem => {
            let text = widgets::fitted(&painter, caption, theme::code(12.0), theme::ERROR, inner.width(), 13);
            widgets::put(&painter, inner.min, egui::Align2::LEFT_TOP, text);
            return;
        }
    }
    ui.weak(format!("As the machine gets it: {caption}"));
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
