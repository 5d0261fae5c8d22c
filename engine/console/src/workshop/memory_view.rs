//! The debugger's view of memory.

use bevy_egui::egui::{self, Align2, Rect, Sense, Ui, vec2};
use cartwheel_machine::MemoryLayout;
use cartwheel_pack::MapEntry;
use cartwheel_player::{Session, WatchedCell};

use crate::ui::{theme, widgets};

const ROW_HEIGHT: f32 = 17.0;
const ADDRESS_WIDTH: f32 = 66.0;

#[derive(Default)]
pub(super) struct MemoryView {
    /// The first cell shown.
    pub address: usize,
    /// Whether it is shown in place of the variables, for a program that has names for those.
    pub is_shown: bool,
    typed: String,
}

impl MemoryView {
    pub fn show(&mut self, address: usize) {
        self.address = address;
        self.is_shown = true;
    }
}

pub(super) fn address_text(address: usize, layout: MemoryLayout) -> String {
    if layout.hexadecimal { format!("{address:06X}") } else { address.to_string() }
}

pub(super) fn value_text(value: i32, layout: MemoryLayout) -> String {
    match (layout.hexadecimal, layout.cell_bits) {
        (true, 32) => cartwheel_ibniz::Fixed(value).to_string(),
        (true, _) => format!("{value:02X}"),
        (false, _) => value.to_string(),
    }
}

/// Fills the rest of `ui` with cells. A click on one watches it.
pub(super) fn memory(ui: &mut Ui, view: &mut MemoryView, session: &mut Session, map: &[MapEntry]) {
    let layout = session.machine().memory_layout();
    ui.horizontal(|ui| {
        address_field(ui, view, layout, map);
        ui.weak("Click a cell to watch it");
    });

    // A power of two, so that addresses line up in the columns.
    let area = ui.available_rect_before_wrap();
    let size = vec2(if layout.cell_bits == 8 { 23.0 } else { 88.0 }, ROW_HEIGHT);
    let columns = 1 << (((area.width() - ADDRESS_WIDTH - 14.0) / size.x) as usize).max(1).ilog2();
    let rows = (area.height() / ROW_HEIGHT) as usize;
    view.address = scroll(ui, area, view.address / columns, rows, layout.cells.div_ceil(columns)) * columns;

    let painter = ui.painter_at(area);
    for index in 0..rows * columns {
        let address = view.address + index;
        let Some(value) = session.machine().peek(address) else { break };
        let place = vec2((index % columns) as f32, (index / columns) as f32);
        let rect = Rect::from_min_size(area.min + vec2(ADDRESS_WIDTH, 0.0) + place * size, size);
        let write = |right: f32, text: String, colour| {
            painter.text(egui::pos2(right, rect.center().y), Align2::RIGHT_CENTER, text, theme::code(12.5), colour);
        };

        let response = ui.interact(rect, ui.id().with(index), Sense::CLICK);
        if response.clicked() {
            toggle_watch(&mut session.breakpoints.cells, address);
        }
        if response.hovered() || session.breakpoints.cells.iter().any(|cell| cell.address == address) {
            painter.rect_filled(rect, 3, theme::LINE);
        }
        if index % columns == 0 {
            write(rect.left() - 8.0, address_text(address, layout), theme::ACCENT);
        }
        write(rect.right() - 4.0, value_text(value, layout), if value == 0 { theme::FAINT } else { theme::TEXT });
    }
}

fn address_field(ui: &mut Ui, view: &mut MemoryView, layout: MemoryLayout, map: &[MapEntry]) {
    let field = egui::TextEdit::singleline(&mut view.typed).hint_text("address or name").desired_width(130.0);
    if ui.add(field).changed() {
        let typed = view.typed.trim().trim_start_matches('$');
        let named = map.iter().find(|entry| entry.name == typed).map(|entry| entry.start);
        let number = usize::from_str_radix(typed, if layout.hexadecimal { 16 } else { 10 }).ok();
        view.address = named.or(number).unwrap_or(view.address);
    }
}

/// Follows the wheel and the scroll bar, and gives the first row to show.
fn scroll(ui: &Ui, area: Rect, first: usize, shown: usize, total: usize) -> usize {
    let turned = if ui.rect_contains_pointer(area) { 3 * widgets::wheel_notches(ui) } else { 0 };
    let first = first.saturating_add_signed(turned).min(total.saturating_sub(shown));

    let view = first as f32..(first + shown) as f32;
    let dragged = widgets::scroll_bar(ui, area.right() - 4.0, area.y_range(), view, total as f32);
    dragged.map_or(first, |row| row as usize)
}

fn toggle_watch(cells: &mut Vec<WatchedCell>, address: usize) {
    match cells.iter().position(|cell| cell.address == address) {
        Some(index) => _ = cells.remove(index),
        None => cells.push(WatchedCell { address, stops: false }),
    }
}
