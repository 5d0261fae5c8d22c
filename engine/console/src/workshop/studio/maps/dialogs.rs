//! The dialogs that make a map and that resize one.

use std::path::PathBuf;

use bevy_egui::egui::{self, DragValue, RichText, Ui, Vec2};
use cartwheel_pack::AssetEntry;
use cartwheel_studio::map::{self, Desk, NewMap, SheetChoice};
use cartwheel_studio::sound::mentions;
use egui_phosphor::regular as icon;

use super::Sheets;
use super::board::Board;
use super::palette::title_of;
use crate::ui::theme;
use crate::workshop::WorkshopAction;
use crate::workshop::form::choice;
use crate::workshop::layout::Bench;
use crate::workshop::studio::dialog::{
    ADDS_AND_SAVES, BROKEN_MANIFEST, Footer, Outcome, modal, name_row, objection_to,
};

const USUAL_TILE_SIDES: [u32; 3] = [8, 16, 32];
const MOST_NEW_SIDE: u32 = 1024;
const MOST_SIDE: u32 = 8192;
const NEW_SHEET: &str = "A new sheet of plain blocks";
/// For a project whose game has not run yet.
const USUAL_SCREEN: [u32; 2] = [320, 180];

fn size_fields(ui: &mut Ui, size: &mut [u32; 2], most: u32, cell: [u32; 2]) {
    ui.label("Size");
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.add(DragValue::new(&mut size[0]).range(1..=most).speed(0.2));
        ui.label("×");
        ui.add(DragValue::new(&mut size[1]).range(1..=most).speed(0.2));
        let [wide, tall] = [0, 1].map(|axis| u64::from(size[axis]) * u64::from(cell[axis]));
        ui.weak(format!(" cells, or {wide} × {tall} pixels"));
    });
    ui.end_row();
}

/// The library's own `level` is a parameter, and no obstacle. The sources are those of the last build that succeeded.
fn is_taken(name: &str, assets: &[AssetEntry], bench: &Bench) -> bool {
    let mut sources = bench.project.sources.iter().filter(|source| !source.name().starts_with('<'));
    let is_in_program = sources.any(|source| mentions(source.text(), name).next().is_some());
    is_in_program || assets.iter().any(|asset| asset.name == name)
}

pub(super) struct NewMapDialog {
    map: NewMap,
    sheets: Vec<SheetChoice>,
    assets: Vec<AssetEntry>,
    screen: [u32; 2],
    has_been_shown: bool,
    problem: Option<String>,
}

impl NewMapDialog {
    pub fn new(sheets: &mut Sheets, bench: &Bench) -> Self {
        let (sheets, assets) = (sheets.get(bench).to_vec(), &sheets.assets);
        let mut names = std::iter::once("level".to_owned()).chain((2..).map(|number| format!("level_{number}")));
        let name = names.find(|name| !is_taken(name, assets, bench)).unwrap_or_default();

        let screen = bench.game.as_ref().map(|game| game.session.machine().picture());
        let screen = screen.map_or(USUAL_SCREEN, |screen| [screen.width, screen.height]);
        let sheet = sheets.first().filter(|sheet| sheet.name.contains("tile")).cloned();
        let map = NewMap { name, size: [1; 2], sheet, tile_side: if screen[0] < 256 { 8 } else { 16 } };

        let mut dialog = Self { map, sheets, assets: assets.clone(), screen, has_been_shown: false, problem: None };
        dialog.fit_to_screen();
        dialog
    }

    fn cell_size(&self) -> [u32; 2] {
        self.map.sheet.as_ref().map_or([self.map.tile_side; 2], |sheet| sheet.tile_size)
    }

    fn fit_to_screen(&mut self) {
        let cell = self.cell_size();
        self.map.size = [0, 1].map(|axis| self.screen[axis].div_ceil(cell[axis].max(1)).min(MOST_NEW_SIDE));
    }

    pub fn show(&mut self, ui: &Ui, bench: &mut Bench) -> Outcome<PathBuf> {
        match modal(ui, "New map", |ui| self.form(ui, bench)) {
            Outcome::Open => return Outcome::Open,
            Outcome::Cancelled => return Outcome::Cancelled,
            Outcome::Done(()) => {}
        }

        let folder = bench.workshop.folder.clone().unwrap_or_default();
        match bench.workshop.edit_manifest(|manifest| map::create_map(&folder, manifest, &self.map)) {
            Some(Ok(path)) => {
                bench.actions.send(WorkshopAction::Save);
                return Outcome::Done(path);
            }
            Some(Err(problem)) => self.problem = Some(problem.to_string()),
            None => self.problem = Some(BROKEN_MANIFEST.to_owned()),
        }
        Outcome::Open
    }

    fn form(&mut self, ui: &mut Ui, bench: &Bench) -> Outcome<()> {
        egui::Grid::new("new map").num_columns(2).min_col_width(60.0).show(ui, |ui| {
            name_row(ui, &mut self.map.name, &mut self.has_been_shown);
            let before = self.cell_size();
            self.tile_fields(ui);
            let cell = self.cell_size();
            if cell != before {
                self.fit_to_screen();
            }
            size_fields(ui, &mut self.map.size, MOST_NEW_SIDE, cell);
        });

        let objection = objection_to(&self.map.name, is_taken(&self.map.name, &self.assets, bench));
        Footer { objection, problem: self.problem.as_deref(), note: ADDS_AND_SAVES, action: "Create" }.show(ui, |_| {})
    }

    fn tile_fields(&mut self, ui: &mut Ui) {
        ui.label("Tiles");
        ui.horizontal(|ui| {
            let names: Vec<String> =
                [NEW_SHEET.to_owned()].into_iter().chain(self.sheets.iter().map(title_of)).collect();
            let current = self.map.sheet.as_ref().map_or(NEW_SHEET.to_owned(), title_of);
            if let Some(index) = choice(ui, "tiles", &current, &names) {
                self.map.sheet = index.checked_sub(1).map(|index| self.sheets[index].clone());
            }

            ui.spacing_mut().item_spacing.x = 2.0;
            for side in USUAL_TILE_SIDES.into_iter().filter(|_| self.map.sheet.is_none()) {
                ui.selectable_value(&mut self.map.tile_side, side, side.to_string()).on_hover_text("Pixels a side");
            }
        });
        ui.end_row();
    }
}

pub(super) struct ResizeDialog {
    size: [u32; 2],
    /// What stays on each axis: 0 the start, 1 the middle, 2 the end.
    anchor: [u32; 2],
    problem: Option<String>,
}

impl ResizeDialog {
    pub fn new(desk: &Desk) -> Self {
        Self { size: [desk.level().map.width, desk.level().map.height], anchor: [0; 2], problem: None }
    }

    /// Tells whether it has closed.
    pub fn show(&mut self, ui: &Ui, board: &mut Board) -> bool {
        let outcome = modal(ui, "Resize the map", |ui| {
            egui::Grid::new("resize").num_columns(2).min_col_width(60.0).show(ui, |ui| {
                size_fields(ui, &mut self.size, MOST_SIDE, board.desk.cell_size());
                ui.label("Keep");
                ui.vertical(|ui| self.anchor_buttons(ui));
            });
            let note = "Tiles past the new edges are dropped. Objects move with the tiles.";
            Footer { objection: None, problem: self.problem.as_deref(), note, action: "Resize" }.show(ui, |_| {})
        });

        match outcome {
            Outcome::Open => false,
            Outcome::Cancelled => true,
            Outcome::Done(()) => {
                self.problem = board.desk.resize(self.size, self.anchor).err().map(|problem| problem.to_string());
                board.viewport.fit();
                self.problem.is_none()
            }
        }
    }

    fn anchor_buttons(&mut self, ui: &mut Ui) {
        const ARROWS: [[&str; 3]; 3] = [
            [icon::ARROW_UP_LEFT, icon::ARROW_UP, icon::ARROW_UP_RIGHT],
            [icon::ARROW_LEFT, icon::DOT_OUTLINE, icon::ARROW_RIGHT],
            [icon::ARROW_DOWN_LEFT, icon::ARROW_DOWN, icon::ARROW_DOWN_RIGHT],
        ];
        ui.spacing_mut().item_spacing = Vec2::splat(2.0);
        for (row, arrows) in (0..).zip(ARROWS) {
            ui.horizontal(|ui| {
                for (column, arrow) in (0..).zip(arrows) {
                    let button = egui::Button::new(RichText::new(arrow).font(theme::icons(16.0)));
                    if ui.add(button.selected(self.anchor == [column, row])).clicked() {
                        self.anchor = [column, row];
                    }
                }
            });
        }
    }
}
