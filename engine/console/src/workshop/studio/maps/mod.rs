//! The map editor.

mod board;
mod canvas;
mod dialogs;
mod inspector;
mod layers;
mod overlay;
mod palette;
mod properties;
mod tiles;
mod tools;

use std::collections::BTreeMap;
use std::path::PathBuf;

use bevy_egui::egui::{self, Align, Frame, Key, Layout, Panel, RichText, Ui};
use cartwheel_pack::{AssetEntry, ManifestEditor};
use cartwheel_studio::Point;
use cartwheel_studio::map::{self, Clip, SheetChoice};
use cartwheel_studio::project;
use egui_phosphor::regular as icon;

use self::board::Board;
pub(super) use self::board::with_files;
use self::dialogs::{NewMapDialog, ResizeDialog};
use self::tools::Aids;
use super::commands::{self, Command, Keys};
use super::dialog::Outcome;
use super::file::Keeping;
use super::shelf::{self, Choice, Shelf};
use super::{Editor, offer};
use crate::ui::theme;
use crate::workshop::layout::Bench;
use crate::workshop::manifest;

const NEW: Command = Command::new(icon::PLUS, "New map", Keys::ctrl(Key::N))
    .hint("Makes the Tiled file and its entry in the manifest, and saves.");
const RESIZE: Command = Command::new(icon::RESIZE, "Resize the map", Keys::ctrl(Key::R));
/// The part of the g1 library that the offered line needs.
const LIBRARY_PART: &str = "<map>";

/// The Maps tab.
#[derive(Default)]
pub(super) struct MapEditor {
    shelf: Shelf<Board>,
    /// The manifest's text, from which the choices were made.
    stocked_from: Option<String>,
    /// The manifest's maps, by their real paths.
    maps: BTreeMap<PathBuf, AssetEntry>,
    sheets: Sheets,
    aids: Aids,
    clipboard: Option<Clip>,
    new_map: Option<NewMapDialog>,
    resize: Option<ResizeDialog>,
    /// The pixel under the pointer.
    hover: Option<Point>,
}

/// The project's assets that can be tilesets. Finding them decodes pictures, so it waits until they are wanted.
#[derive(Default)]
struct Sheets {
    assets: Vec<AssetEntry>,
    found: Option<Vec<SheetChoice>>,
}

impl Sheets {
    /// The asset that a map is shown with.
    fn name_for(&self, board: &Board) -> Option<&str> {
        let is_sheet = |asset: &&AssetEntry| asset.kind.is_some_and(|kind| matches!(kind.name, "sprites" | "tileset"));
        self.assets
            .iter()
            .filter(is_sheet)
            .find(|asset| board.is_shown_with(&asset.file))
            .map(|asset| asset.name.as_str())
    }

    fn get(&mut self, bench: &Bench) -> &[SheetChoice] {
        self.found.get_or_insert_with(|| with_files(bench, |files| map::sheet_choices(&self.assets, files)).0)
    }
}

impl Editor for MapEditor {
    fn tend(&mut self, bench: &mut Bench, is_shown: bool) {
        self.restock(bench);
        if !is_shown {
            self.sheets.found = None;
        }
    }

    fn main(&mut self, ui: &mut Ui, bench: &mut Bench) {
        self.show_new_map(ui, bench);
        if self.shelf.current(bench).is_none() && self.shelf.problem().is_none() {
            return self.invite(ui, bench);
        }
        commands::bar(ui, |ui| self.top_bar(ui, bench));

        let Some(file) = self.shelf.current(bench) else {
            ui.colored_label(theme::ERROR, self.shelf.problem().unwrap_or_default());
            return;
        };
        shelf::disk_banner(ui, file, bench);

        let (asset, board) = (self.maps.get(&file.path), &mut file.work);
        if self.resize.as_mut().is_some_and(|dialog| dialog.show(ui, board)) {
            self.resize = None;
        }
        board.keep_up(ui, bench);

        let plain = |id| Panel::bottom(id).frame(Frame::new()).show_separator_line(false).resizable(false);
        let line = asset.and_then(|asset| map::drawing(asset, self.sheets.name_for(board)));
        plain("map status").show(ui, |ui| status(ui, board, line, self.hover, bench));
        palette::show(ui, board, &mut self.sheets, bench);

        let screen = bench.game.as_ref().map(|game| game.session.machine().picture());
        let screen = screen.map(|screen| [screen.width, screen.height]);
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| tools::column(ui, &mut board.desk));
            self.hover = canvas::show(ui, board, &self.aids, screen);
        });
    }

    fn side(&mut self, ui: &mut Ui, bench: &mut Bench) {
        let Some(file) = self.shelf.current(bench) else { return };
        let desk = &mut file.work.desk;
        desk.settle();
        if desk.level().is_csv() {
            commands::caption(ui, "A CSV map");
            ui.weak("It has one layer of numbers. For more layers and for objects, make a new map.");
            return;
        }

        inspector::objects(ui, desk);
        layers::show(ui, desk, bench.toasts);
        inspector::map_properties(ui, desk);
    }

    fn files(&mut self) -> Vec<&mut dyn Keeping> {
        self.shelf.files()
    }

    fn holds_escape(&self) -> bool {
        let has_dialog = self.new_map.is_some() || self.resize.is_some();
        has_dialog || self.shelf.current_work().is_some_and(|board| board.desk.can_cancel())
    }
}

impl MapEditor {
    /// Lists the manifest's maps.
    fn restock(&mut self, bench: &mut Bench) {
        let text = bench.workshop.manifest().map_or("", |manifest| &manifest.text);
        if self.stocked_from.as_deref() == Some(text) {
            return;
        }
        self.stocked_from = Some(text.to_owned());
        // A manifest that is half typed leaves things as they were.
        let Ok(manifest) = ManifestEditor::parse(text.as_bytes()) else { return };
        self.sheets = Sheets { assets: manifest.assets(), found: None };

        let folder = bench.workshop.folder.clone().unwrap_or_default();
        let is_map = |asset: &&AssetEntry| asset.kind.is_some_and(|kind| matches!(kind.name, "level" | "tilemap"));
        let maps = self.sheets.assets.iter().filter(is_map).map(|asset| (project::locate(&folder, &asset.file), asset));
        let maps: Vec<_> = maps.filter(|(path, _)| path.starts_with(&folder) && !path.ends_with("..")).collect();

        let choices =
            maps.iter().map(|(path, asset)| Choice { name: asset.name.clone(), path: path.clone() }).collect();
        self.maps = maps.into_iter().rev().map(|(path, asset)| (path, asset.clone())).collect();
        self.shelf.stock(choices, bench);
    }

    fn top_bar(&mut self, ui: &mut Ui, bench: &mut Bench) {
        self.shelf.picker(ui);
        if NEW.labelled(ui, "New", false) {
            self.new_map = Some(NewMapDialog::new(&mut self.sheets, bench));
        }
        let Some(file) = self.shelf.current(bench) else { return };
        let desk = &mut file.work.desk;
        tools::editing(ui, desk, &mut self.clipboard, self.hover);

        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            tools::aids(ui, &mut self.aids);
            if RESIZE.button_if(ui, !desk.level().map.is_infinite()) {
                self.resize = Some(ResizeDialog::new(desk));
            }
        });
    }

    fn invite(&mut self, ui: &mut Ui, bench: &mut Bench) {
        if bench.workshop.folder.is_none() {
            return manifest::offer_project(ui, bench);
        }
        let text = "Paint a level with tiles, and place the start and the enemies.\n\
                    It is a Tiled file, and each change shows in the game as you make it.";
        commands::invitation(ui, icon::MAP_TRIFOLD, "No maps yet", text, |ui| {
            if commands::main_button(ui, "New map").on_hover_text("Ctrl+N").clicked() || NEW.is_pressed(ui) {
                self.new_map = Some(NewMapDialog::new(&mut self.sheets, bench));
            }
        });
    }

    fn show_new_map(&mut self, ui: &Ui, bench: &mut Bench) {
        match self.new_map.as_mut().map(|dialog| dialog.show(ui, bench)) {
            None | Some(Outcome::Open) => return,
            Some(Outcome::Cancelled) => {}
            Some(Outcome::Done(path)) => {
                self.restock(bench);
                self.shelf.choose(&path);
            }
        }
        self.new_map = None;
    }
}

/// The line of code that draws the map, where the pointer is, and the zoom.
fn status(ui: &mut Ui, board: &mut Board, line: Option<String>, hover: Option<Point>, bench: &mut Bench) {
    commands::bar(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            board.viewport.buttons(ui);
            let place = RichText::new(whereabouts(board, hover)).small().color(theme::DIM);
            ui.add_sized([110.0, commands::SIDE], egui::Label::new(place).truncate());
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| offer_code(ui, line, bench));
        });
    });
}

fn whereabouts(board: &Board, hover: Option<Point>) -> String {
    let desk = &board.desk;
    let area = desk.marked().filter(|_| desk.is_in_gesture() || hover.is_none());
    match (area, hover, desk.grid()) {
        (None, Some(pixel), Some(grid)) => {
            let [x, y] = desk.cell_at(pixel);
            match grid.get(x, y) {
                cell if cell.is_empty() => format!("{x}, {y}"),
                cell => format!("{x}, {y}: tile {}", desk.level().number_of(cell)),
            }
        }
        (None, Some(pixel), None) => format!("{}, {} px", pixel.x, pixel.y),
        (area, ..) => {
            let area = area.unwrap_or(board.area());
            format!("{} × {}", area.width, area.height)
        }
    }
}

fn offer_code(ui: &mut Ui, line: Option<String>, bench: &mut Bench) {
    let Some(line) = line else { return };
    if offer::code(ui, &line, bench) && !offer::has_name(bench, "draw_map") {
        bench.workshop.edit_entry(|language, text| language.with_include(text, LIBRARY_PART));
        bench.toasts.tell(format!("The program now includes {LIBRARY_PART}, which that line needs"));
    }
}
