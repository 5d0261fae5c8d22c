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
        if ui
            .add(egui::TextEdit::singleline(&mut view.typed).hint_text("address or name").desired_width(130.0))
            .changed()
        {
            let typed = view.typed.trim().trim_start_matches('$');
            let named = map.iter().find(|entry| entry.name == typed).map(|entry| entry.start);
            view.address = named
                .or(usize::from_str_radix(typed, if layout.hexadecimal { 16 } else { 10 }).ok())
                .unwrap_or(view.address);
        }
        ui.weak("Click a cell to watch it");
    });
    let area = ui.available_rect_before_wrap();
    let cell = vec2(if layout.cell_bits == 8 { 23.0 } else { 88.0 }, ROW_HEIGHT);
    let columns = 1 << (((area.width() - ADDRESS_WIDTH - 14.0) / cell.x) as usize).max(1).ilog2();
    let (rows, all_rows) = ((area.height() / ROW_HEIGHT) as usize, layout.cells.div_ceil(columns));
    let mut first = (view.address / columns).saturating_add_signed(if ui.rect_contains_pointer(area) {
        3 * widgets::wheel_notches(ui)
    } else {
        0
    });
    first = first.min(all_rows.saturating_sub(rows));
    let dragged = widgets::scroll_bar(
        ui,
        area.right() - 4.0,
        area.y_range(),
        first as f32..(first + rows) as f32,
        all_rows as f32,
    );
    view.address = dragged.map_or(first, |row| row as usize) * columns;
    let painter = ui.painter_at(area);
    for index in 0..rows * columns {
        let address = view.address + index;
        let Some(value) = session.machine().peek(address) else { break };
        let rect = Rect::from_min_size(
            area.min + vec2(ADDRESS_WIDTH, 0.0) + vec2((index % columns) as f32, (index / columns) as f32) * cell,
            cell,
        );
        if index % columns == 0 {
            painter.text(
                rect.left_center() - vec2(8.0, 0.0),
                Align2::RIGHT_CENTER,
                address_text(address, layout),
                theme::code(12.5),
                theme::ACCENT,
            );
        }
        let (response, cells) = (ui.interact(rect, ui.id().with(index), Sense::CLICK), &mut session.breakpoints.cells);
        let watched = cells.iter().position(|cell| cell.address == address);
        if watched.is_some() || response.hovered() {
            painter.rect_filled(rect, 3, theme::LINE);
        }
        let colour = if value == 0 { theme::FAINT } else { theme::TEXT };
        painter.text(
            rect.right_center() - vec2(4.0, 0.0),
            Align2::RIGHT_CENTER,
            value_text(value, layout),
            theme::code(12.5),
            colour,
        );
        match watched {
            Some(index) if response.clicked() => _ = cells.remove(index),
            None if response.clicked() => cells.push(WatchedCell { address, stops: false }),
            _ => {}
        }
    }
}
