//! The debugger's pane: stepping, registers and watched cells.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use cartwheel_pack::MapEntry;
use cartwheel_player::Session;
use cartwheel_player::code::Stride;
use cartwheel_player::live::modifier;
use egui_phosphor::regular as icon;

use super::form::tool;
use super::layout::Bench;
use super::memory_view::{address_text, memory, value_text};
use super::stepping::StepLine;
use super::{Workshop, calls, trace};
use crate::base::{Act, Action, Actions, Covered, Holder, Sense};
use crate::game::{Game, GameAction};
use crate::input::{Devices, Keystroke, Source};
use crate::ui::theme;

/// Below this width the buttons have no room for their names.
const ROOMY_WIDTH: f32 = 500.0;

pub(super) fn add(app: &mut App) {
    app.add_message::<StepLine>()
        .add_systems(PreUpdate, take_keys.in_set(Sense::Screen))
        .add_systems(Update, super::stepping::step.after(Act::Actions).before(Act::Results));
}

/// While the debugger is open, F9 to F11 are its keys and not the console's.
fn take_keys(
    mut strokes: MessageReader<Keystroke>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    covered: Res<Covered>,
    mut devices: ResMut<Devices>,
    mut actions: ResMut<Actions>,
) {
    let mut workshop = workshop.get_mut().filter(|workshop| workshop.shows_debugger && workshop.live.is_none());
    for stroke in strokes.read().filter(|stroke| stroke.key.state.is_pressed() && !covered.0) {
        let Some(workshop) = &mut workshop else { continue };
        match stroke.key.key_code {
            KeyCode::F9 => workshop.code.toggles_breakpoint = true,
            KeyCode::F10 => actions.send(StepLine(Stride::Over)),
            KeyCode::F11 if stroke.holds(modifier::SHIFT) => actions.send(StepLine(Stride::Out)),
            KeyCode::F11 => actions.send(StepLine(Stride::Into)),
            _ => continue,
        }
        devices.pressed.retain(|&source| source != Source::Key(stroke.key.key_code));
    }
}

pub(super) fn debugger(ui: &mut Ui, bench: &mut Bench) {
    let Some(game) = bench.game.as_deref_mut() else {
        ui.weak("Nothing runs until a build succeeds.");
        return;
    };
    let is_live = bench.workshop.live.is_some();
    let has_names = game.session.machine().symbols().is_some();
    let shows_memory = &mut bench.workshop.memory.is_shown;

    ui.horizontal(|ui| step_buttons(ui, !is_live, bench.actions));
    ui.horizontal(|ui| {
        if has_names {
            ui.selectable_value(shows_memory, false, "Variables");
            ui.selectable_value(shows_memory, true, "Memory");
        }
        ui.add(egui::Label::new(state(game)).truncate());
    });
    if has_names && !*shows_memory {
        watched_cells(ui, &mut game.session, &bench.project.memory_map);
        return calls::show(ui, bench);
    }

    registers(ui, &game.session, if is_live { 86.0 } else { 52.0 });
    watched_cells(ui, &mut game.session, &bench.project.memory_map);
    ui.separator();
    if is_live {
        trace::steps(ui, &mut bench.workshop.trace, &game.session);
        ui.separator();
    }
    memory(ui, &mut bench.workshop.memory, &mut game.session, &bench.project.memory_map);
}

fn step_buttons(ui: &mut Ui, has_lines: bool, actions: &mut Actions) {
    let by_line = [
        (Action::from(StepLine(Stride::Over)), icon::ARROW_ARC_RIGHT, "Over", "F10: to the next line"),
        (StepLine(Stride::Into).into(), icon::ARROW_LINE_DOWN, "Into", "F11: into a call"),
        (StepLine(Stride::Out).into(), icon::ARROW_LINE_UP, "Out", "Shift+F11: to the caller"),
    ];
    let others = [
        (GameAction::StepInstruction.into(), icon::ARROW_RIGHT, "Instruction", "Ctrl+F6"),
        (GameAction::StepFrame.into(), icon::SKIP_FORWARD, "Frame", "F6"),
    ];
    let shows_names = !has_lines || ui.available_width() >= ROOMY_WIDTH;
    ui.spacing_mut().item_spacing.x = 5.0;
    for (action, symbol, name, key) in by_line.into_iter().filter(|_| has_lines).chain(others) {
        if tool(ui, symbol, name, shows_names, key).clicked() {
            actions.send(action);
        }
    }
}

fn state(game: &Game) -> RichText {
    match (game.session.fault(), &game.stop_reason) {
        (Some(fault), _) => RichText::new(fault).color(theme::ERROR),
        (None, Some(reason)) => RichText::new(reason).color(theme::CYAN),
        (None, None) => RichText::new(format!("Frame {}", game.session.machine().frame())).color(theme::DIM),
    }
}

/// Of one height, so that what is below stays put as registers come and go.
fn registers(ui: &mut Ui, session: &Session, height: f32) {
    let area = egui::ScrollArea::vertical().id_salt("registers").max_height(height).min_scrolled_height(height);
    area.auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(14.0, 1.0);
        ui.spacing_mut().interact_size.y = 16.0;
        ui.horizontal_wrapped(|ui| {
            for register in session.machine().registers() {
                let mut text = egui::text::LayoutJob::default();
                text.append(register.name, 0.0, egui::TextFormat::simple(theme::code(12.5), theme::FAINT));
                text.append(&register.value, 6.0, egui::TextFormat::simple(theme::code(12.5), theme::TEXT));
                ui.add(egui::Label::new(text).extend());
            }
        });
    });
}

fn watched_cells(ui: &mut Ui, session: &mut Session, map: &[MapEntry]) {
    let layout = session.machine().memory_layout();
    let mut cells = std::mem::take(&mut session.breakpoints.cells);
    cells.retain_mut(|cell| {
        let address = address_text(cell.address, layout);
        let value = session.machine().peek(cell.address).map(|value| value_text(value, layout)).unwrap_or_default();
        let text = RichText::new(format!("{address} {} = {value}", name_of(cell.address, map))).monospace();

        let row = ui.horizontal(|ui| {
            let is_removed = ui.small_button(RichText::new(icon::X).font(theme::icons(12.0))).clicked();
            ui.checkbox(&mut cell.stops, "stop on change");
            ui.add(egui::Label::new(text).truncate());
            is_removed
        });
        !row.inner
    });
    session.breakpoints.cells = cells;
}

fn name_of(address: usize, map: &[MapEntry]) -> String {
    match map.iter().find(|entry| (entry.start..entry.start + entry.length).contains(&address)) {
        Some(entry) if entry.length == 1 => entry.name.clone(),
        Some(entry) => format!("{}+{}", entry.name, address - entry.start),
        None => String::new(),
    }
}
