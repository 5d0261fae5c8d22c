//! The pixel editor's tools and commands.

use bevy_egui::egui::{self, Align, Key, Layout, Sense, Ui, Vec2};
use cartwheel_studio::Point;
use cartwheel_studio::picture::{Easel, Pixels, Tool, Transform};
use egui_phosphor::regular as icon;

use super::sheet::Sheet;
use crate::ui::theme;
use crate::workshop::studio::commands::{self, Command, Keys};

const fn command(symbol: &'static str, name: &'static str, key: Key, hint: &'static str) -> Command {
    Command::new(symbol, name, Keys::plain(key)).hint(hint)
}

const PENCIL_HINT: &str = "Shift+click draws a line.\nWith any tool, the right button erases and Ctrl+click picks.";
const TOOLS: [(Tool, Command); 9] = [
    (Tool::Pencil, command(icon::PENCIL_SIMPLE, "Pencil", Key::B, PENCIL_HINT)),
    (Tool::Eraser, command(icon::ERASER, "Eraser", Key::E, "Or use the right button with any tool.")),
    (Tool::Fill, command(icon::PAINT_BUCKET, "Fill", Key::G, "Shift+click replaces that colour everywhere.")),
    (Tool::Line, command(icon::LINE_SEGMENT, "Line", Key::L, "Shift keeps to even slopes.")),
    (Tool::Rectangle, command(icon::SQUARE, "Rectangle", Key::U, "Shift makes a square.")),
    (Tool::Ellipse, command(icon::CIRCLE, "Ellipse", Key::O, "Shift makes a circle.")),
    (Tool::Picker, command(icon::EYEDROPPER, "Picker", Key::I, "Or Ctrl+click with any tool.")),
    (Tool::Select, command(icon::SELECTION, "Select", Key::M, "Drag it or use the arrows to move it. Esc drops it.")),
    (Tool::Move, command(icon::ARROWS_OUT_CARDINAL, "Move", Key::V, "Moves the selection, or the whole frame.")),
];
const FILLED: Command = command(icon::PAINT_ROLLER, "Filled shapes", Key::F, "");
const MIRROR_ACROSS: Command = command(icon::SQUARE_SPLIT_HORIZONTAL, "Mirror drawing, left and right", Key::X, "");
const MIRROR_DOWN: Command = command(icon::SQUARE_SPLIT_VERTICAL, "Mirror drawing, top and bottom", Key::Y, "");
const SMALLER: Keys = Keys::plain(Key::OpenBracket);
const LARGER: Keys = Keys::plain(Key::CloseBracket);
const BRUSH_SIZES: [u32; 5] = [1, 2, 3, 5, 8];

const TRANSFORMS: [(Transform, Command); 3] = [
    (
        Transform::FlipAcross,
        Command::new(icon::FLIP_HORIZONTAL, "Flip left and right", Keys::plain(Key::H).with_shift()),
    ),
    (Transform::FlipDown, Command::new(icon::FLIP_VERTICAL, "Flip top and bottom", Keys::plain(Key::V).with_shift())),
    (Transform::Turn, Command::new(icon::ARROW_CLOCKWISE, "Turn clockwise", Keys::plain(Key::R).with_shift())),
];
const GRID: Command = Command::new(icon::GRID_NINE, "Grid", Keys::plain(Key::G).with_shift());
const ONION: Command = command(icon::GHOST, "Onion skin", Key::N, "The frames before and after show through.");
const SHEET: Command = command(icon::SQUARES_FOUR, "The whole sheet", Key::Tab, "Draw across all frames at once.");
const NUDGES: [(Key, Point); 4] = [
    (Key::ArrowLeft, Point::new(-1, 0)),
    (Key::ArrowRight, Point::new(1, 0)),
    (Key::ArrowUp, Point::new(0, -1)),
    (Key::ArrowDown, Point::new(0, 1)),
];

/// What is shown beside the pixels, for every picture.
pub(super) struct Aids {
    pub shows_grid: bool,
    pub shows_onion_skin: bool,
}

impl Default for Aids {
    fn default() -> Self {
        Self { shows_grid: true, shows_onion_skin: false }
    }
}

/// What acts on the picture or the selection, and how it is shown.
pub(super) fn top_bar(ui: &mut Ui, sheet: &mut Sheet, aids: &mut Aids, clipboard: &mut Option<Pixels>) {
    let easel = &mut sheet.easel;
    ui.separator();
    commands::undo_and_redo(ui, &mut easel.history);

    ui.separator();
    let is_cut = commands::CUT.button(ui);
    if commands::COPY.button(ui) || is_cut {
        *clipboard = Some(easel.copy());
    }
    if is_cut || (commands::DELETE.is_pressed(ui) | Keys::plain(Key::Backspace).is_pressed(ui)) {
        easel.delete();
    }
    if let (true, Some(pixels)) = (commands::PASTE.button_if(ui, clipboard.is_some()), clipboard) {
        easel.paste(pixels.clone());
        easel.tool = Tool::Select;
    }

    ui.separator();
    for (transform, command) in TRANSFORMS {
        if command.button(ui) {
            easel.transform(transform);
        }
    }
    selection_keys(ui, easel);

    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        if SHEET.lit_button(ui, easel.shows_sheet) {
            easel.go_to_frame(easel.frame());
            easel.shows_sheet ^= true;
            sheet.viewport.fit();
        }
        ONION.toggle(ui, &mut aids.shows_onion_skin);
        GRID.toggle(ui, &mut aids.shows_grid);
    });
}

fn selection_keys(ui: &Ui, easel: &mut Easel) {
    if commands::SELECT_ALL.is_pressed(ui) {
        easel.select(easel.field());
    }
    if commands::ESCAPE.is_pressed(ui) {
        if easel.is_in_gesture() { easel.cancel() } else { easel.deselect() }
    }

    // Otherwise the arrows go from frame to frame.
    if easel.selection().is_some() || easel.tool == Tool::Move {
        for (key, way) in NUDGES {
            (0..Keys::plain(key).presses(ui)).for_each(|_| easel.nudge(way));
        }
    }
}

/// The tools and their options, beside the canvas.
pub(super) fn column(ui: &mut Ui, easel: &mut Easel) {
    ui.set_width(commands::SIDE);
    ui.spacing_mut().item_spacing.y = 2.0;
    for (tool, command) in TOOLS {
        if command.lit_button(ui, easel.tool == tool) {
            easel.release();
            easel.tool = tool;
        }
    }

    ui.separator();
    brush_size(ui, easel);
    FILLED.toggle(ui, &mut easel.fills_shapes);
    MIRROR_ACROSS.toggle(ui, &mut easel.mirrors_across);
    MIRROR_DOWN.toggle(ui, &mut easel.mirrors_down);
}

/// A button that shows the tip, and goes round the sizes.
fn brush_size(ui: &mut Ui, easel: &mut Easel) {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(commands::SIDE), Sense::CLICK);
    let index = BRUSH_SIZES.iter().position(|&size| size == easel.brush_size).unwrap_or(0);
    let index = if response.clicked() { (index + 1) % BRUSH_SIZES.len() } else { index };
    let index = (index + LARGER.presses(ui)).saturating_sub(SMALLER.presses(ui)).min(BRUSH_SIZES.len() - 1);
    easel.brush_size = BRUSH_SIZES[index];

    if response.hovered() {
        ui.painter().rect_filled(rect, 6, theme::LINE);
    }
    let tip = egui::Rect::from_center_size(rect.center(), Vec2::splat(4.0 + 3.0 * index as f32));
    ui.painter().rect_filled(tip, 1, theme::TEXT);
    response.on_hover_text(format!("Brush size: {} ({} and {})", easel.brush_size, SMALLER.text(ui), LARGER.text(ui)));
}
