//! The tiles to paint with, under the map.

use std::collections::HashSet;

use bevy_egui::egui::{self, Frame, Key, Panel, Pos2, Rect, ScrollArea, Sense, StrokeKind, Ui, Vec2, vec2};
use cartwheel_studio::map::{Desk, SheetChoice};
use cartwheel_tiled::{Area, Cell, Grid};
use egui_phosphor::regular as icon;

use super::Sheets;
use super::board::Board;
use super::tiles::TilePainter;
use crate::ui::theme;
use crate::workshop::form::choice;
use crate::workshop::layout::Bench;
use crate::workshop::studio::commands::{self, Command, Keys};
use crate::workshop::studio::pointer::{self, Touch};
use crate::workshop::studio::texture::checks;

/// About how many points a tile takes.
const SLOT_SIDE: f32 = 32.0;
const GAP: f32 = 1.0;
const HEADER_WIDTH: f32 = 124.0;
/// How many numbers are offered where there are no pictures, and the most that are shown of a tileset.
const PLAIN_COUNT: u32 = 128;
const MOST_TILES: usize = 1 << 16;
const AS_NUMBERS: &str = "numbers";

const PREVIOUS_TILE: Keys = Keys::plain(Key::OpenBracket);
const NEXT_TILE: Keys = Keys::plain(Key::CloseBracket);
const REMOVE: Command = Command::without_keys(icon::TRASH, "Take this tileset out of the map");

/// A tileset's tiles as the palette lays them out.
struct Slots {
    cells: Vec<Cell>,
    columns: u32,
    /// The points from one tile to the next.
    pitch: Vec2,
}

impl Slots {
    /// A sheet of several rows keeps its shape, so that a block of it can be a stamp. Other tiles fill the width.
    fn of(board: &Board, width: f32) -> Self {
        let art = &board.desk.art;
        let first = art.tilesets().get(board.tileset).map_or(1, |entry| entry.first);
        let pictures = art.pictures.get(board.tileset).filter(|pictures| pictures.count() > 0);
        let numbers = pictures.map_or_else(|| Box::new(0..PLAIN_COUNT) as _, |pictures| pictures.numbers());
        let cells: Vec<Cell> = numbers.take(MOST_TILES).map(|number| Cell::new(first + number)).collect();

        let sheet = pictures.and_then(|pictures| pictures.columns().zip(pictures.tile(0)));
        let size = sheet.map_or(Vec2::splat(SLOT_SIDE), |(_, tile)| tile.size.map(|side| side as f32).into());
        let own_columns =
            sheet.map(|(columns, _)| columns).filter(|&columns| (2..cells.len() as u32).contains(&columns));

        // A wide sheet is shown at half the size, so that more of it is in sight.
        let is_wide = own_columns.is_some_and(|columns| columns as f32 * SLOT_SIDE > width);
        let scale = if is_wide { SLOT_SIDE / 2.0 } else { SLOT_SIDE } / size.max_elem();
        let pitch = size * if scale >= 0.75 { scale.round() } else { scale } + Vec2::splat(GAP);

        let columns = own_columns.unwrap_or((width / pitch.x) as u32).clamp(1, cells.len() as u32);
        Self { cells, columns, pitch }
    }

    fn rows(&self) -> u32 {
        (self.cells.len() as u32).div_ceil(self.columns)
    }

    fn size(&self) -> Vec2 {
        vec2(self.columns as f32, self.rows() as f32) * self.pitch
    }

    /// The column and row nearest to a place in the palette.
    fn at(&self, offset: Vec2) -> [u32; 2] {
        let place = offset / self.pitch;
        [(place.x as u32).min(self.columns - 1), (place.y as u32).min(self.rows() - 1)]
    }

    fn cell(&self, [column, row]: [i32; 2]) -> Cell {
        self.cells.get(row as usize * self.columns as usize + column as usize).copied().unwrap_or_default()
    }

    fn rect(&self, corner: Pos2, [column, row]: [i32; 2]) -> Rect {
        Rect::from_min_size(corner + vec2(column as f32, row as f32) * self.pitch, self.pitch - Vec2::splat(GAP))
    }
}

fn between(one: [u32; 2], other: [u32; 2]) -> Area {
    Area::between(one.map(|along| along as i32), other.map(|along| along as i32))
}

pub(super) fn show(ui: &mut Ui, board: &mut Board, sheets: &mut Sheets, bench: &mut Bench) {
    const MARGIN: f32 = 8.0;
    let least = 2.0 * commands::SIDE + MARGIN + 8.0;
    let width = ui.available_width() - HEADER_WIDTH - 24.0;
    let needed = Slots::of(board, width).size().y + 2.0 * MARGIN;

    // Its height is remembered for each size of tileset, so that it starts out fitting.
    let id = egui::Id::new(("map palette", needed as u32));
    let panel = Panel::bottom(id).frame(Frame::new().inner_margin(vec2(0.0, MARGIN / 2.0))).resizable(true);
    let usual = needed.min(ui.available_height() * 0.3).max(least);
    panel.default_size(usual).size_range(least..=(ui.available_height() * 0.6).max(least)).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| header(ui, board, sheets, bench));
            let slots = Slots::of(board, width);
            step_through(ui, &mut board.desk, &slots);

            ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
            let scrolling = ScrollArea::both().id_salt(board.tileset).auto_shrink(false).min_scrolled_height(0.0);
            let by_wheel_and_bar =
                egui::scroll_area::ScrollSource::SCROLL_BAR | egui::scroll_area::ScrollSource::MOUSE_WHEEL;
            scrolling.scroll_source(by_wheel_and_bar).show(ui, |ui| tiles(ui, board, &slots));
        });
    });
}

/// Which tileset is shown, and adding or removing one.
fn header(ui: &mut Ui, board: &mut Board, sheets: &mut Sheets, bench: &mut Bench) {
    ui.set_width(HEADER_WIDTH);
    ui.spacing_mut().combo_width = HEADER_WIDTH;
    ui.spacing_mut().item_spacing.y = 4.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    if board.desk.level().is_csv() {
        commands::caption(ui, "Shown with");
        return lend_sheet(ui, board, sheets.get(bench));
    }

    let names: Vec<&str> = board.desk.art.links.tilesets.iter().map(|linked| linked.tileset.name.as_str()).collect();
    let current = names.get(board.tileset).copied().unwrap_or("no tileset");
    board.tileset = choice(ui, "tileset", current, &names).unwrap_or(board.tileset);

    let outcome = commands::bar(ui, |ui| {
        let added = ui.menu_button("Add tileset", |ui| sheet_menu(ui, sheets.get(bench))).inner.flatten();
        if let Some(sheet) = added {
            board.tileset = board.desk.level().map.tilesets.len();
            return board.desk.add_tileset(&sheet);
        }
        let is_removed = REMOVE.button_if(ui, !board.desk.level().map.tilesets.is_empty());
        if is_removed { board.desk.remove_tileset(board.tileset) } else { Ok(()) }
    });
    if let Err(problem) = outcome {
        bench.toasts.warn(problem);
    }
}

fn sheet_menu(ui: &mut Ui, sheets: &[SheetChoice]) -> Option<SheetChoice> {
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    if sheets.is_empty() {
        ui.weak("Make a sheet in the Sprites tab first.");
    }
    let clicks: Vec<bool> = sheets.iter().map(|sheet| ui.button(title_of(sheet)).clicked()).collect();
    clicks.iter().position(|&is_clicked| is_clicked).map(|index| sheets[index].clone())
}

pub(super) fn title_of(sheet: &SheetChoice) -> String {
    format!("{} ({} × {})", sheet.name, sheet.tile_size[0], sheet.tile_size[1])
}

fn lend_sheet(ui: &mut Ui, board: &mut Board, sheets: &[SheetChoice]) {
    let names: Vec<&str> = [AS_NUMBERS].into_iter().chain(sheets.iter().map(|sheet| sheet.name.as_str())).collect();
    let current = board.lent_sheet.as_ref().map_or(AS_NUMBERS, |sheet| &sheet.name);
    if let Some(index) = choice(ui, "sheet", current, &names) {
        board.lent_sheet = index.checked_sub(1).map(|index| sheets[index].clone());
    }
}

/// The keys for the tile before and the tile after.
fn step_through(ui: &Ui, desk: &mut Desk, slots: &Slots) {
    let (back, on, count) = (PREVIOUS_TILE.presses(ui), NEXT_TILE.presses(ui), slots.cells.len());
    if back + on > 0 {
        let in_hand = desk.brush().tiles().next().map(|(_, cell)| Cell::new(cell.number()));
        let index = slots.cells.iter().position(|&cell| Some(cell) == in_hand).unwrap_or(0);
        let cell = slots.cells[(index + on + back * (count - 1)) % count];
        desk.set_brush(Grid::from_cells(Area::sized(1, 1), vec![cell]));
    }
}

fn tiles(ui: &mut Ui, board: &mut Board, slots: &Slots) {
    let (rect, response) = ui.allocate_exact_size(slots.size(), Sense::CLICK | Sense::DRAG);
    let corner = rect.min.round();
    for touch in pointer::touches(ui, response.id, rect) {
        take_touch(touch.map(|at| slots.at(at - corner)), board, slots);
    }

    let painter = ui.painter_at(rect.expand(2.0));
    let seen = between(slots.at(painter.clip_rect().min - corner), slots.at(painter.clip_rect().max - corner));
    let filled = || seen.places().filter(|&place| !slots.cell(place).is_empty());
    filled().for_each(|place| checks(&painter, slots.rect(corner, place), 8.0));

    let mut tiles = TilePainter::new(&painter, &board.desk, &mut board.textures);
    filled().for_each(|place| tiles.fitted(slots.cell(place), slots.rect(corner, place)));
    drop(tiles);

    let in_hand: HashSet<u32> = board.desk.brush().tiles().take(MOST_TILES).map(|(_, cell)| cell.number()).collect();
    for place in filled().filter(|&place| in_hand.contains(&slots.cell(place).number())) {
        painter.rect_stroke(slots.rect(corner, place), 0, (3.0, theme::INK), StrokeKind::Inside);
        painter.rect_stroke(slots.rect(corner, place), 0, (2.0, theme::ACCENT), StrokeKind::Inside);
    }

    let hovered = pointer::hover(ui, rect).map(|at| slots.cell(slots.at(at - corner).map(|along| along as i32)));
    if let Some(cell) = hovered.filter(|cell| !cell.is_empty()) {
        let keys = format!("{} and {}", PREVIOUS_TILE.text(ui), NEXT_TILE.text(ui));
        let number = board.desk.level().number_of(cell);
        response.on_hover_text_at_pointer(format!("Tile {number}. Drag for a stamp; {keys} step through them."));
    }
}

fn take_touch(touch: Touch<[u32; 2]>, board: &mut Board, slots: &Slots) {
    let (Touch::Press { at, .. } | Touch::Drag { at, .. }) = touch else {
        board.palette_anchor = None;
        return;
    };
    let block = between(*board.palette_anchor.get_or_insert(at), at);
    let brush = Grid::from_cells(block, block.places().map(|place| slots.cell(place)).collect());
    if brush.tiles().next().is_some() {
        board.desk.set_brush(brush);
    }
}
