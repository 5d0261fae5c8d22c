//! Where the last build put things in memory.

use bevy_egui::egui::{self, Rect, RichText, Sense, Ui, vec2};

use super::layout::Bench;
use super::memory_view::address_text;
use crate::ui::theme;

const COLOURS: [egui::Color32; 5] = [theme::PINK, theme::CYAN, theme::GREEN, theme::VIOLET, theme::ACCENT];

pub(super) fn tab(ui: &mut Ui, bench: &mut Bench) {
    let map = &bench.project.memory_map;
    let Some(layout) =
        bench.game.as_ref().map(|game| game.session.machine().memory_layout()).filter(|_| !map.is_empty())
    else {
        ui.weak("The build has placed nothing in memory. Assets and named data appear here.");
        return;
    };
    let end = map.iter().map(|entry| entry.start + entry.length).max().unwrap_or(1).max(1);
    ui.weak(format!("Addresses 0 to {}. Click a line to see it in the debugger.", address_text(end - 1, layout)));
    let (bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 34.0), Sense::hover());
    ui.painter().rect_filled(bar, 0, theme::INK);
    let x = |address: usize| bar.left() + bar.width() * address as f32 / end as f32;
    for (entry, colour) in map.iter().zip(COLOURS.iter().cycle()) {
        let span = x(entry.start)..=x(entry.start + entry.length).max(x(entry.start) + 1.0);
        ui.painter().rect_filled(Rect::from_x_y_ranges(span, bar.y_range()), 0, *colour);
    }
    ui.monospace(RichText::new(format!("{:>10} {:>10}  name", "address", "cells")).weak());
    ui.spacing_mut().item_spacing.y = 3.0;
    egui::ScrollArea::vertical().auto_shrink(false).show_rows(
        ui,
        ui.text_style_height(&egui::TextStyle::Monospace),
        map.len(),
        |ui, rows| {
            for (index, entry) in rows.map(|index| (index, &map[index])) {
                let line = format!("{:>10} {:>10}  {}", address_text(entry.start, layout), entry.length, entry.name);
                let line = egui::Label::new(RichText::new(line).monospace().color(COLOURS[index % COLOURS.len()]));
                if ui.add(line.truncate().sense(Sense::CLICK)).clicked() {
                    bench.workshop.memory.show(entry.start);
                    bench.workshop.shows_debugger = true;
                }
            }
        },
    );
}
