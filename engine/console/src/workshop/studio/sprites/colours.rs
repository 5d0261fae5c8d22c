//! Choosing a colour: from a palette, from the picture, or by its number.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Align, Key, Layout, Rect, Sense, StrokeKind, Ui, Vec2, vec2};
use cartwheel_source::read_file;
use cartwheel_studio::picture::{Colour, Easel, Palette, Tool, hex_colour};
use cartwheel_studio::project::create_file;

use super::sheet::Sheet;
use crate::menus::{Browse, Menu, Wanted};
use crate::ui::theme;
use crate::workshop::WorkshopAction;
use crate::workshop::form::text_field;
use crate::workshop::layout::Bench;
use crate::workshop::studio::commands::{self, Keys};
use crate::workshop::studio::file::name_of;
use crate::workshop::studio::texture::{checks, colour32};

/// Where a palette from elsewhere is kept in a project.
const PALETTE_FOLDER: &str = "palettes";
const PALETTE_FILE: Wanted = Wanted {
    title: "Open a .gpl or .hex palette",
    offers: is_palette,
    whole_folder: None,
    pick: |file| WorkshopAction::OfferFile(file).into(),
};
const PREVIOUS: Keys = Keys::plain(Key::Q);
const NEXT: Keys = Keys::plain(Key::W);

/// The palettes on offer.
#[derive(Default)]
pub(super) struct Colours {
    palettes: Vec<Palette>,
    /// The name of the one that is shown.
    chosen: Option<String>,
    /// Whether the project's folder has been searched since the tab came to the front.
    has_looked: bool,
}

pub(super) fn is_palette(file: &Path) -> bool {
    Palette::EXTENSIONS.iter().any(|known| file.extension().is_some_and(|found| found.eq_ignore_ascii_case(known)))
}

impl Colours {
    pub fn look_again(&mut self) {
        self.has_looked = false;
    }

    /// Shows a palette file, and keeps a copy in the project unless it is there.
    pub fn import(&mut self, file: &Path, bench: &mut Bench) {
        self.look(bench);
        let Some((palette, bytes)) = read_palette(file, bench) else { return };
        self.chosen = Some(palette.name.clone());
        if self.palettes.contains(&palette) {
            return;
        }

        self.palettes.push(palette);
        let Some(folder) = &bench.workshop.folder else { return };
        let stem = format!("{PALETTE_FOLDER}/{}", file.file_stem().unwrap_or_default().display());
        let copied = create_file(folder, &stem, &file.extension().unwrap_or_default().to_string_lossy(), &bytes);
        bench.toasts.report(copied.map(|name| format!("The palette is now {name} in the project")));
    }

    pub fn show(&mut self, ui: &mut Ui, sheet: &mut Sheet, bench: &mut Bench) {
        self.look(bench);
        let index = self.palettes.iter().rposition(|palette| Some(&palette.name) == self.chosen.as_ref()).unwrap_or(0);
        commands::bar(ui, |ui| {
            current_colour(ui, &mut sheet.easel);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.picker(ui, index, bench));
        });

        let palette = &self.palettes[index];
        let before = sheet.easel.colour;
        step_by_keys(ui, &palette.colours, &mut sheet.easel.colour);
        swatches(ui, &palette.colours, palette.columns.unwrap_or(1), 132.0, &mut sheet.easel.colour);

        let own = sheet.own_colours().to_vec();
        if !own.is_empty() {
            commands::caption(ui, "In this picture");
            swatches(ui, &own, 1, 48.0, &mut sheet.easel.colour);
        }
        if sheet.easel.colour != before && matches!(sheet.easel.tool, Tool::Eraser | Tool::Picker) {
            sheet.easel.tool = Tool::Pencil;
        }
    }

    /// The machine's palette, ours, and those in the project's folder and the folders directly in it.
    fn look(&mut self, bench: &mut Bench) {
        if std::mem::replace(&mut self.has_looked, true) {
            return;
        }
        let Some(folder) = bench.workshop.folder.clone() else {
            if self.palettes.is_empty() {
                self.palettes = built_in(bench);
            }
            return;
        };
        let inside = |folder: &Path| -> Vec<PathBuf> {
            folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect()
        };
        let nearby =
            inside(&folder).into_iter().flat_map(|path| if path.is_dir() { inside(&path) } else { vec![path] });
        let mut files: Vec<PathBuf> = nearby.filter(|path| is_palette(path)).collect();
        files.sort();

        self.palettes = built_in(bench);
        self.palettes.extend(files.iter().filter_map(|file| Some(read_palette(file, bench)?.0)));
    }

    fn picker(&mut self, ui: &mut Ui, index: usize, bench: &mut Bench) {
        let list = egui::ComboBox::from_id_salt("palette").width(ui.available_width().min(150.0)).truncate();
        let shown = list.selected_text(&self.palettes[index].name).show_ui(ui, |ui| {
            for (row, palette) in self.palettes.iter().enumerate() {
                if ui.selectable_label(row == index, &palette.name).clicked() {
                    self.chosen = Some(palette.name.clone());
                }
            }
            ui.separator();
            if ui.selectable_label(false, "Open a palette file…").on_hover_text("Or drop one on the window").clicked()
            {
                bench.actions.send(Browse::nearby(PALETTE_FILE).opening());
            }
        });
        shown.response.on_hover_text(format!(
            "The palette. {} and {} step through it",
            PREVIOUS.text(ui),
            NEXT.text(ui)
        ));
    }
}

fn built_in(bench: &Bench) -> Vec<Palette> {
    Palette::of_machine(bench.workshop.machine).into_iter().chain([Palette::standard()]).collect()
}

fn read_palette(file: &Path, bench: &mut Bench) -> Option<(Palette, Vec<u8>)> {
    let name = name_of(file);
    let bytes = read_file(file).inspect_err(|error| bench.toasts.warn(format!("cannot read {name}: {error}"))).ok()?;
    let palette = Palette::read(&name, &bytes).inspect_err(|problem| bench.toasts.warn(problem)).ok()?;
    Some((palette, bytes))
}

/// The colour in use, which opens a mixer, and its number.
fn current_colour(ui: &mut Ui, easel: &mut Easel) {
    ui.spacing_mut().interact_size.x = 44.0;
    let mut mixed = easel.colour;
    if ui.color_edit_button_srgba_unmultiplied(&mut mixed).on_hover_text("Mix any colour").changed() {
        easel.colour = mixed;
    }

    let [red, green, blue, _] = easel.colour;
    ui.allocate_ui(vec2(78.0, commands::SIDE), |ui| {
        ui.style_mut().override_font_id = Some(theme::code(13.0));
        let typed = text_field(ui, "colour", &format!("#{red:02x}{green:02x}{blue:02x}"), 1);
        easel.colour = typed.and_then(|text| hex_colour(text.trim())).unwrap_or(easel.colour);
    });
}

fn step_by_keys(ui: &Ui, colours: &[Colour], current: &mut Colour) {
    let step = NEXT.presses(ui) as isize - PREVIOUS.presses(ui) as isize;
    if step != 0 {
        let index = colours.iter().position(|colour| colour == current);
        *current = colours[index.map_or(0, |index| crate::ui::widgets::wrapped(index, step, colours.len()))];
    }
}

/// Colours as large as fit in about `height`, in rows that are a multiple of `group` long.
fn swatches(ui: &mut Ui, colours: &[Colour], group: usize, height: f32, current: &mut Colour) {
    const SIDES: (f32, f32) = (11.0, 40.0);

    let width = ui.available_width();
    let group = if width / group as f32 >= SIDES.0 { group } else { 1 };
    let is_small_enough = |columns: &usize| {
        let side = width / *columns as f32;
        let fits = side <= SIDES.1 && colours.len().div_ceil(*columns) as f32 * side * 0.85 <= height;
        fits || width / ((columns + group) as f32) < SIDES.0
    };
    let columns = (group..).step_by(group).find(is_small_enough).unwrap_or(group);
    let rows = colours.len().div_ceil(columns);
    let cell = vec2(width / columns as f32, (width / columns as f32).min(height / rows as f32).clamp(SIDES.0, 26.0));

    let (rect, response) = ui.allocate_exact_size(vec2(width, rows as f32 * cell.y), Sense::CLICK | Sense::DRAG);
    let place = |index: usize| {
        Rect::from_min_size(rect.min + vec2((index % columns) as f32, (index / columns) as f32) * cell, cell)
    };
    let under = |at: egui::Pos2| (0..colours.len()).find(|&index| place(index).contains(at));
    if let Some(index) = response.interact_pointer_pos().and_then(under) {
        *current = colours[index];
    }

    for (index, &colour) in colours.iter().enumerate() {
        let swatch = place(index).shrink2(Vec2::splat(if cell.x > 16.0 { 1.0 } else { 0.5 }));
        if colour[3] < u8::MAX {
            checks(ui.painter(), swatch, 4.0);
        }
        ui.painter().rect(swatch, 2, colour32(colour), (1.0, egui::Color32::from_white_alpha(14)), StrokeKind::Inside);
    }
    if let Some(index) = colours.iter().position(|colour| colour == current) {
        ui.painter().rect_stroke(place(index), 3, (3.5, theme::INK), StrokeKind::Inside);
        ui.painter().rect_stroke(place(index), 3, (2.0, theme::TEXT), StrokeKind::Inside);
    }
}
