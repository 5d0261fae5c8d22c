//! The pane that describes the selected cartridge.

use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Rect, Sense, Ui, pos2, vec2};
use cartwheel_cartridge::Info;
use cartwheel_player::Record;
use egui_phosphor::regular as icon;

use super::preview::Preview;
use super::{Labels, Launcher, Layout};
use crate::action::Action;
use crate::input::Devices;
use crate::machines::Machines;
use crate::profile::Profile;
use crate::ui::{Egui, legend, theme, widgets};

const PADDING: f32 = 16.0;
const BUTTON: f32 = 38.0;
const TEXT_ROW: f32 = 17.5;

pub(super) fn detail(
    egui: Res<Egui>,
    (labels, preview): (NonSend<Labels>, NonSend<Preview>),
    (machines, devices): (Res<Machines>, Res<Devices>),
    mut launcher: NonSendMut<Launcher>,
    mut profile: ResMut<Profile>,
    mut actions: MessageWriter<Action>,
) {
    let pane = Layout::of(&egui).detail;
    let ui = egui.background("detail");
    let painter = &ui.painter_at(pane);
    painter.rect_filled(pane, 12, theme::PANEL);
    let Some(entry) = launcher.selection().cloned() else { return };
    let (mut room, buttons) = pane.shrink(PADDING).split_top_bottom_at_y(pane.bottom() - PADDING - BUTTON);
    room.max.y -= 8.0;
    let record = profile.history().record(&entry.key);
    match (&entry.info, labels.problem(&entry).or(preview.problem.as_ref())) {
        (Ok(info), None) => {
            let screen = room.with_max_y(room.top() + (room.height() * 0.44).min(room.width()).round());
            painter.rect_filled(screen, 4, theme::INK);
            if let Some(texture) = preview.texture.as_ref().or(labels.texture(&entry)) {
                widgets::picture(painter, screen, texture);
            }
            room.min.y = screen.bottom() + 10.0;
            let for_pad = devices.pad_in_use.is_some();
            let controls = legend::lines(info, &machines.bindings(info, profile.settings(), &entry.key), for_pad);
            describe(painter, &mut room, info, record, controls.len());
            legend::paint(painter, room, &controls, for_pad);
        }
        (_, problem) => {
            paragraph(painter, &mut room, entry.title(), theme::bold(21.0), theme::TEXT, 2);
            paragraph(painter, &mut room, "This file is broken.", theme::text(14.0), theme::ERROR, 1);
            let rows = (room.height() / 15.0) as usize;
            paragraph(
                painter,
                &mut room,
                &problem.map(ToString::to_string).unwrap_or_default(),
                theme::code(12.0),
                theme::DIM,
                rows,
            );
        }
    }

    let (play, small) = buttons.split_left_right_at_x(buttons.right() - 2.0 * (BUTTON + 8.0));
    let small =
        |index: f32| Rect::from_min_size(small.min + vec2(8.0 + index * (BUTTON + 8.0), 0.0), vec2(BUTTON, BUTTON));
    if button(&ui, play, if preview.can_resume { "Continue" } else { "Play" }, theme::bold(15.0), true) {
        actions.write(Action::Play(entry.origin.clone()));
    }
    if button(&ui, small(0.0), if record.favourite { "★" } else { "☆" }, theme::text(18.0), false) {
        launcher.toggle_favourite(&mut profile);
    }
    if button(&ui, small(1.0), icon::PENCIL_SIMPLE, theme::icons(18.0), false) {
        actions.write(Action::Edit(entry.origin.clone()));
    }
}

fn describe(painter: &Painter, room: &mut Rect, info: &Info, record: Record, control_lines: usize) {
    paragraph(painter, room, &info.title, theme::bold(21.0), theme::TEXT, 1);
    let joined =
        |parts: &[&str]| parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join("  ·  ");
    let played = match record.last_played {
        0 => "not played yet".to_owned(),
        _ => format!("played {}", widgets::duration_text(Duration::from_secs(record.seconds))),
    };
    let byline = joined(&[info.machine.spec().title, &info.author, &played]);
    paragraph(painter, room, &byline, theme::text(13.0), theme::machine_colour(info.machine), 1);
    let small_print = joined(&[&info.tags.join(", "), &info.version, &info.licence]);
    let rows = (room.height() - control_lines as f32 * legend::LINE_HEIGHT - 30.0) / TEXT_ROW;
    paragraph(painter, room, &info.description, theme::text(14.0), theme::DIM, (rows as usize).max(3));
    paragraph(painter, room, &small_print, theme::text(12.0), theme::FAINT, 1);
}

/// Paints text at the top of `room` and takes the space that it used.
fn paragraph(painter: &Painter, room: &mut Rect, text: &str, font: FontId, colour: Color32, rows: usize) {
    if !text.is_empty() && room.height() >= font.size {
        let galley = widgets::fitted(painter, text, font, colour, room.width(), rows);
        room.min.y = widgets::put(painter, pos2(room.left(), room.top()), Align2::LEFT_TOP, galley).bottom() + 5.0;
    }
}

fn button(ui: &Ui, rect: Rect, label: &str, font: FontId, is_main: bool) -> bool {
    let response = ui.interact(rect, ui.id().with(label), Sense::CLICK);
    let (fill, ink) = if is_main { (theme::ACCENT, theme::INK) } else { (theme::RAISED, theme::TEXT) };
    ui.painter().rect_filled(rect, 8, if response.hovered() { fill.lerp_to_gamma(Color32::WHITE, 0.15) } else { fill });
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, font, ink);
    response.clicked()
}
