//! The map editor's tools and commands. Their keys are the pixel editor's wherever the two do the same.

use bevy_egui::egui::{Key, Ui};
use cartwheel_studio::Point;
use cartwheel_studio::map::{Clip, Desk, Tool, Turn};
use egui_phosphor::regular as icon;

use crate::workshop::studio::commands::{self, Command, Keys};

const fn command(symbol: &'static str, name: &'static str, key: Key, hint: &'static str) -> Command {
    Command::new(symbol, name, Keys::plain(key)).hint(hint)
}

const fn shifted(symbol: &'static str, name: &'static str, key: Key, hint: &'static str) -> Command {
    Command::new(symbol, name, Keys::plain(key).with_shift()).hint(hint)
}

const BRUSH_HINT: &str = "Drag across the palette for a stamp of several tiles. Shift+click draws a line.";
const TILE_TOOLS: [(Tool, Command); 6] = [
    (Tool::Brush, command(icon::PAINT_BRUSH, "Brush", Key::B, BRUSH_HINT)),
    (Tool::Eraser, command(icon::ERASER, "Eraser", Key::E, "Or use the right button with any tool.")),
    (Tool::Fill, command(icon::PAINT_BUCKET, "Fill", Key::G, "")),
    (Tool::Rectangle, command(icon::SQUARE, "Rectangle", Key::U, "")),
    (Tool::Picker, command(icon::EYEDROPPER, "Picker", Key::I, "Drag for a stamp. Or hold Ctrl with any tool.")),
    (Tool::Select, command(icon::SELECTION, "Select", Key::M, "Drag it or use the arrows to move it. Esc drops it.")),
];
const OBJECT_TOOLS: [(Tool, Command); 3] = [
    (
        Tool::Objects,
        command(icon::CURSOR, "Select and move objects", Key::V, "Shift+click adds one. The arrows move them."),
    ),
    (
        Tool::PlaceShape,
        command(icon::MAP_PIN, "Place an object", Key::P, "Click for a point, or drag for a rectangle."),
    ),
    (Tool::PlaceTile, command(icon::STICKER, "Place a tile as an object", Key::T, "It shows the brush's tile.")),
];
const SNAP: Command = command(icon::MAGNET, "Objects keep to the grid", Key::S, "");

const TURN_HINT: &str = "The selection, or else the brush.";
const TURNS: [(Turn, Command); 3] = [
    (Turn::Across, shifted(icon::FLIP_HORIZONTAL, "Flip left and right", Key::H, TURN_HINT)),
    (Turn::Down, shifted(icon::FLIP_VERTICAL, "Flip top and bottom", Key::V, TURN_HINT)),
    (Turn::Quarter, shifted(icon::ARROW_CLOCKWISE, "Turn clockwise", Key::R, TURN_HINT)),
];
const PASTE: Command = commands::PASTE.hint("Tiles become the brush. Objects go to the pointer.");
const NUDGES: [(Key, [i32; 2]); 4] =
    [(Key::ArrowLeft, [-1, 0]), (Key::ArrowRight, [1, 0]), (Key::ArrowUp, [0, -1]), (Key::ArrowDown, [0, 1])];

const GRID: Command = shifted(icon::GRID_NINE, "Grid", Key::G, "");
const SCREEN: Command = shifted(icon::MONITOR, "The screen's outline", Key::S, "");
const DIM: Command = command(icon::GHOST, "Dim the other layers", Key::N, "");

/// What is shown beside the tiles, for every map.
pub(super) struct Aids {
    pub shows_grid: bool,
    pub shows_screen: bool,
    pub dims_others: bool,
}

impl Default for Aids {
    fn default() -> Self {
        Self { shows_grid: true, shows_screen: true, dims_others: false }
    }
}

/// What acts on the map or the selection. `pointer` is the pixel under the pointer.
pub(super) fn editing(ui: &mut Ui, desk: &mut Desk, clipboard: &mut Option<Clip>, pointer: Option<Point>) {
    ui.separator();
    commands::undo_and_redo(ui, &mut desk.history);
    desk.settle();

    ui.separator();
    let is_cut = commands::CUT.button_if(ui, desk.has_selection());
    if commands::COPY.button_if(ui, desk.has_selection()) || is_cut {
        *clipboard = desk.copy();
    }
    if is_cut || (commands::DELETE.is_pressed(ui) | Keys::plain(Key::Backspace).is_pressed(ui)) {
        desk.delete();
    }
    if let (true, Some(clip)) = (PASTE.button_if(ui, clipboard.is_some()), clipboard) {
        desk.paste(clip, pointer);
    }

    ui.separator();
    for (turn, command) in TURNS {
        if command.button(ui) {
            desk.turn(turn);
        }
    }

    if commands::SELECT_ALL.is_pressed(ui) {
        desk.select_all();
    }
    if commands::ESCAPE.is_pressed(ui) {
        desk.cancel();
    }
    for (key, way) in NUDGES {
        (0..Keys::plain(key).presses(ui)).for_each(|_| desk.nudge(way));
    }
}

/// The switches for what is shown, laid out from the right.
pub(super) fn aids(ui: &mut Ui, aids: &mut Aids) {
    SCREEN.toggle(ui, &mut aids.shows_screen);
    DIM.toggle(ui, &mut aids.dims_others);
    GRID.toggle(ui, &mut aids.shows_grid);
}

/// The tools, beside the canvas.
pub(super) fn column(ui: &mut Ui, desk: &mut Desk) {
    ui.set_width(commands::SIDE);
    ui.spacing_mut().item_spacing.y = 2.0;
    buttons(ui, desk, &TILE_TOOLS);

    if !desk.level().is_csv() {
        ui.separator();
        buttons(ui, desk, &OBJECT_TOOLS);
        SNAP.toggle(ui, &mut desk.snaps);
    }
}

fn buttons(ui: &mut Ui, desk: &mut Desk, tools: &[(Tool, Command)]) {
    for &(tool, command) in tools {
        if command.lit_button(ui, desk.tool() == tool) {
            desk.set_tool(tool);
        }
    }
}
