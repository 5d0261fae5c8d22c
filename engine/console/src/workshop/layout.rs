//! How the workshop's parts share the window.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Frame, Layout, Panel, RichText, Sense, Ui};
use cartwheel_player::Dirs;
use egui_phosphor::regular as icon;

use super::bench::Tab;
use super::form::tool;
use super::{Workshop, WorkshopAction, assets, code, debugger, live_view, manifest, memory_map, studio, tabs, trace};
use crate::base::{Actions, AskToLeave, Exit, Holder, Profile};
use crate::game::{Deck, Game, GameAction, Project};
use crate::menus::Menus;
use crate::ui::{Egui, Stage, Toasts, theme};

const ROOMY_WIDTH: f32 = 1120.0;
/// What the bars of the studio's editors need.
const STUDIO_WIDTH: f32 = 650.0;
const PLAY_HINT: &str = "Click the picture, or press Ctrl+G, to play.";
const OUTPUT_LINES: usize = 200;

/// What the workshop's panes work on in one frame.
pub(super) struct Bench<'a> {
    pub workshop: &'a mut Workshop,
    pub project: &'a Project,
    pub game: Option<&'a mut Game>,
    pub actions: &'a mut Actions,
    pub toasts: &'a mut Toasts,
    pub dirs: &'a Dirs,
}

/// The rest of the console, as far as the panes need it.
#[derive(SystemParam)]
pub(super) struct Surroundings<'w> {
    menus: Res<'w, Menus>,
    profile: Res<'w, Profile>,
    actions: ResMut<'w, Actions>,
    toasts: ResMut<'w, Toasts>,
}

fn pane() -> Frame {
    Frame::new().fill(theme::PANEL).inner_margin(10)
}

pub(super) fn draw(
    egui: Res<Egui>,
    mut workshop: NonSendMut<Holder<Workshop>>,
    project: NonSend<Holder<Project>>,
    mut deck: NonSendMut<Deck>,
    mut stage: ResMut<Stage>,
    surroundings: Surroundings,
) {
    let Surroundings { menus, profile, mut actions, mut toasts } = surroundings;
    let (Some(workshop), Some(project)) = (workshop.get_mut(), project.get()) else { return };
    workshop.holds_escape = false;
    if !menus.is_open() {
        tabs::switch_by_keys(&egui, workshop);
    }
    let is_live = workshop.is_live();
    if is_live || workshop.is_playing || menus.is_open() {
        // Tab and the arrows are not egui's to move its focus with.
        egui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    }
    if workshop.live.as_ref().is_some_and(|live| is_live && !live.editor.is_visible) {
        return;
    }
    let mut ui = egui.background("workshop");
    if menus.is_open() {
        ui.disable();
        ui.set_opacity(1.0);
    }
    let mut bench = Bench {
        workshop,
        project,
        game: deck.get_mut(),
        actions: &mut actions,
        toasts: &mut toasts,
        dirs: &profile.dirs,
    };
    studio::begin(&ui, &mut bench);
    if !is_live && ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, egui::Key::S)) {
        bench.actions.send(WorkshopAction::Save);
    }
    Panel::top("toolbar").frame(pane()).show(&mut ui, |ui| toolbar(ui, &mut bench));
    if is_live {
        live_layout(&mut ui, &mut bench, &mut stage);
    } else {
        split_layout(&mut ui, &mut bench, &mut stage);
    }
    studio::end(bench.workshop);
}

fn toolbar(ui: &mut Ui, bench: &mut Bench) {
    let is_roomy = ui.available_width() >= ROOMY_WIDTH;
    let Bench { workshop, project, game, actions, .. } = bench;
    ui.horizontal(|ui| {
        let back = if workshop.exit == Exit::Library { "Library" } else { "Quit" };
        if tool(ui, icon::ARROW_LEFT, back, is_roomy, "Esc").clicked() {
            actions.send(AskToLeave(workshop.exit));
        }
        ui.label(
            RichText::new(workshop.machine.spec().title)
                .font(theme::bold(14.0))
                .color(theme::machine_colour(workshop.machine)),
        );
        ui.separator();
        tabs::show(ui, workshop, is_roomy);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let pack = RichText::new(if workshop.packing.is_pending() { "Packing" } else { "Pack" })
                .font(theme::bold(14.0))
                .color(theme::INK);
            let pack = ui
                .add(egui::Button::new(pack).fill(theme::ACCENT))
                .on_hover_text("Save, and put the cartridge in the library");
            if pack.clicked() {
                actions.send(WorkshopAction::SaveThen(WorkshopAction::Pack.into()));
            }
            super::export::button(ui, project, actions);
            let save = if workshop.is_modified() { "Save •" } else { "Save" };
            if tool(ui, icon::FLOPPY_DISK, save, true, "Ctrl+S").clicked() {
                actions.send(WorkshopAction::Save);
            }
            workshop.shows_debugger ^= tool(ui, icon::BUG, "Debugger", false, "").clicked();
            if tool(ui, icon::ARROW_COUNTER_CLOCKWISE, "Reset", false, "F2").clicked() {
                actions.send(GameAction::Reset);
            }
            let is_held = game.as_ref().is_some_and(|game| game.is_held);
            let (symbol, name) = if is_held { (icon::PLAY, "Run") } else { (icon::PAUSE, "Pause") };
            if tool(ui, symbol, name, false, "F1").clicked() {
                actions.send(GameAction::Hold(!is_held));
            }
        });
    });
}

/// IBNIZ: the text lies over the picture.
fn live_layout(ui: &mut Ui, bench: &mut Bench, stage: &mut Stage) {
    Panel::bottom("status").frame(pane()).show(ui, |ui| {
        problems(ui, bench);
        if let Some(live) = &mut bench.workshop.live {
            live_view::status(ui, live, bench.game.as_deref());
        }
    });
    if bench.workshop.shows_debugger {
        Panel::right("live debugger")
            .frame(pane())
            .exact_size((ui.available_width() * 0.42).min(470.0))
            .show(ui, |ui| debugger::debugger(ui, bench));
    }
    let area = ui.available_rect_before_wrap();
    stage.area = Some(area);
    let picture = stage.picture_in(area);
    let picks_pixel = bench.workshop.shows_debugger;
    if picks_pixel {
        trace::pick(ui, picture, &mut bench.workshop.trace);
    }
    match &mut bench.workshop.live {
        Some(live) if live.editor.shows_help => {
            egui::CentralPanel::default()
                .frame(pane().fill(theme::INK.gamma_multiply(0.99)).inner_margin(18))
                .show(ui, |ui| live_view::help(ui, bench.game.as_deref()));
        }
        Some(live) => live_view::text(ui, area, picture, live, !picks_pixel),
        None => {}
    }
}

/// Everything else: the editor at the left, the picture above the output or the debugger at the right.
fn split_layout(ui: &mut Ui, bench: &mut Bench, stage: &mut Stage) {
    let width = ui.available_width();
    let is_studio = bench.workshop.studio.has(bench.workshop.tab);
    let (least, usual) = if is_studio { (STUDIO_WIDTH.min(width * 0.7), 0.7) } else { (width * 0.3, 0.57) };
    // Named by the width, so that a resized window is shared out afresh.
    Panel::left(egui::Id::new(("editor", is_studio, width as u32)))
        .frame(pane())
        .default_size(width * usual)
        .size_range(least..=width * 0.8)
        .resizable(true)
        .show(ui, |ui| {
            if !bench.project.diagnostics.is_empty() {
                Panel::bottom("problems")
                    .frame(Frame::new().inner_margin(egui::Margin::symmetric(0, 6)))
                    .show(ui, |ui| problems(ui, bench));
            }
            egui::CentralPanel::default().frame(Frame::new()).show(ui, |ui| match bench.workshop.tab {
                Tab::Code => code::editor(ui, bench),
                Tab::Sprites | Tab::Maps | Tab::Sound => studio::main(ui, bench),
                Tab::Cartridge => manifest::with_manifest(ui, bench, manifest::form),
                Tab::Assets => manifest::with_manifest(ui, bench, assets::tab),
                Tab::MemoryMap => memory_map::tab(ui, bench),
            });
        });
    if is_studio && !bench.workshop.shows_debugger {
        let shape = stage.picture_size().max(Vec2::ONE);
        let picture_height =
            ((ui.available_width() - 12.0) * shape.y / shape.x + 12.0).min(ui.available_height() * 0.36);
        Panel::bottom("studio side").frame(pane()).exact_size(ui.available_height() - picture_height).show(ui, |ui| {
            if bench.game.as_ref().is_none_or(|game| game.session.fault().is_some()) || bench.workshop.is_playing {
                game_status(ui, bench);
            }
            studio::side(ui, bench);
        });
    } else if bench.workshop.shows_debugger {
        Panel::bottom("debugger")
            .frame(pane())
            .exact_size(ui.available_height() * 0.56)
            .show(ui, |ui| debugger::debugger(ui, bench));
    } else {
        Panel::bottom("output").frame(pane()).exact_size(108.0).show(ui, |ui| output(ui, bench));
    }
    let area = ui.available_rect_before_wrap();
    (stage.area, stage.fills_area) = (Some(area.shrink(6.0)), true);
    let mut response = ui.interact(area, ui.id().with("stage"), Sense::CLICK);
    if is_studio && !bench.workshop.is_playing {
        response = response.on_hover_text(PLAY_HINT);
    }
    if ui.input(|input| input.pointer.primary_pressed()) {
        bench.workshop.is_playing = response.hovered();
    }
    if bench.workshop.is_playing {
        ui.painter().rect_stroke(
            stage.picture_in(area.shrink(6.0)).expand(2.0),
            2,
            (2.0, theme::ACCENT),
            egui::StrokeKind::Outside,
        );
    }
}

fn game_status(ui: &mut Ui, bench: &Bench) {
    let Some(game) = &bench.game else {
        ui.weak("Nothing runs until a build succeeds.");
        return;
    };
    match game.session.fault() {
        Some(fault) => ui.colored_label(theme::ERROR, fault),
        None if game.time_in_frame.as_secs() > 0 => {
            ui.colored_label(theme::ERROR, "This frame does not end. F1 pauses at its line, F2 resets.")
        }
        None if bench.workshop.is_playing => {
            ui.colored_label(theme::ACCENT, "Keys go to the program. Esc returns to the editor.")
        }
        None => ui.weak(PLAY_HINT),
    };
}

fn output(ui: &mut Ui, bench: &Bench) {
    game_status(ui, bench);
    let Some(game) = &bench.game else { return };
    egui::ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).stick_to_bottom(true).show(ui, |ui| {
        ui.monospace(game.session.log().last_lines(OUTPUT_LINES).join("\n"));
    });
}

/// The last build's errors and warnings. A click goes to the line.
fn problems(ui: &mut Ui, bench: &mut Bench) {
    if bench.project.diagnostics.is_empty() {
        return;
    }
    let height = bench.project.diagnostics.iter().count().min(4) as f32 * 24.0;
    egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false).show(ui, |ui| {
        for diagnostic in bench.project.diagnostics.iter() {
            let file = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned();
            let place = diagnostic
                .place
                .as_ref()
                .map(|place| format!("{}:{}  ", file(place.file.name()), place.line()))
                .unwrap_or_default();
            let help = diagnostic.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
            let text =
                RichText::new(format!("{place}{}{help}", diagnostic.message)).color(code::severity_colour(diagnostic));
            if let (true, Some(place)) =
                (ui.add(egui::Label::new(text).truncate().sense(Sense::CLICK)).clicked(), &diagnostic.place)
            {
                bench.workshop.go_to(place, bench.project);
            }
        }
    });
}
