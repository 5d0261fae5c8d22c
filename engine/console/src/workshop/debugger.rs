//! The debugger's pane: stepping, registers and watched cells.

use bevy_egui::egui::{self, RichText, Ui};
use cartwheel_pack::MapEntry;
use cartwheel_player::Session;
use egui_phosphor::regular as icon;

use super::form::tool;
use super::layout::Bench;
use super::memory_view::{address_text, memory, value_text};
use super::trace;
use crate::game::GameAction;
use crate::ui::theme;

pub(super) fn debugger(ui: &mut Ui, bench: &mut Bench) {
    let Some(game) = bench.game.as_deref_mut() else {
        ui.weak("Nothing runs until a build succeeds.");
        return;
    };
    ui.horizontal(|ui| {
        if tool(ui, icon::ARROW_RIGHT, "Instruction", true, "Ctrl+F6").clicked() {
            bench.actions.send(GameAction::StepInstruction);
        }
        if tool(ui, icon::SKIP_FORWARD, "Frame", true, "F6").clicked() {
            bench.actions.send(GameAction::StepFrame);
        }
        let state = match (game.session.fault(), &game.stop_reason) {
            (Some(fault), _) => RichText::new(fault).color(theme::ERROR),
            (None, Some(reason)) => RichText::new(reason).color(theme::CYAN),
            (None, None) => RichText::new(format!("Frame {}", game.session.machine().frame())).color(theme::DIM),
        };
        ui.add(egui::Label::new(state).truncate());
    });
    // Of one height, so that what is below stays put as registers come and go.
    let height = if bench.workshop.live.is_some() { 86.0 } else { 52.0 };
    egui::ScrollArea::vertical()
        .id_salt("registers")
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink(false)
        .show(ui, |ui| {
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (egui::vec2(14.0, 1.0), 16.0);
            ui.horizontal_wrapped(|ui| {
                for register in game.session.machine().registers() {
                    let mut text = egui::text::LayoutJob::default();
                    text.append(register.name, 0.0, egui::TextFormat::simple(theme::code(12.5), theme::FAINT));
                    text.append(&register.value, 6.0, egui::TextFormat::simple(theme::code(12.5), theme::TEXT));
                    ui.add(egui::Label::new(text).extend());
                }
            });
        });
    watched_cells(ui, &mut game.session, &bench.project.memory_map);
    ui.separator();
    if bench.workshop.live.is_some() {
        trace::steps(ui, &mut bench.workshop.trace, &game.session);
        ui.separator();
    }
    memory(ui, &mut bench.workshop.memory, &mut game.session, &bench.project.memory_map);
}

fn watched_cells(ui: &mut Ui, session: &mut Session, map: &[MapEntry]) {
    let layout = session.machine().memory_layout();
    let mut cells = std::mem::take(&mut session.breakpoints.cells);
    cells.retain_mut(|cell| {
        let entry = map.iter().find(|entry| (entry.start..entry.start + entry.length).contains(&cell.address));
        let name = match entry {
            Some(entry) if entry.length == 1 => entry.name.clone(),
            Some(entry) => format!("{}+{}", entry.name, cell.address - entry.start),
            None => String::new(),
        };
        let value = session.machine().peek(cell.address).map(|value| value_text(value, layout)).unwrap_or_default();
        let row = ui.horizontal(|ui| {
            let is_removed = ui.small_button(RichText::new(icon::X).font(theme::icons(12.0))).clicked();
            ui.checkbox(&mut cell.stops, "stop on change");
            ui.add(
                egui::Label::new(
                    RichText::new(format!("{} {name} = {value}", address_text(cell.address, layout))).monospace(),
                )
                .truncate(),
            );
            is_removed
        });
        !row.inner
    });
    session.breakpoints.cells = cells;
}
