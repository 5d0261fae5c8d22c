//! The pane that describes the selected cartridge.

use std::time::Duration;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{Align2, Color32, FontId, Painter, Rect, Response, Sense, Ui, pos2};
use cartwheel_cartridge::Info;
use cartwheel_player::Record;
use cartwheel_player::library::Entry;
use cartwheel_source::Diagnostics;

use super::options::offers_for;
use super::preview::Preview;
use super::{Labels, Launcher, Layout};
use crate::base::{Actions, Offers, Profile};
use crate::game::{Machines, Play};
use crate::input::Devices;
use crate::ui::{Egui, legend, theme, widgets};

const PADDING: f32 = 16.0;
const BUTTON: f32 = 38.0;
const TEXT_ROW: f32 = 17.5;

/// What is known about a cartridge besides its entry.
#[derive(SystemParam)]
pub(super) struct Details<'w> {
    labels: NonSend<'w, Labels>,
    preview: NonSend<'w, Preview>,
    machines: Res<'w, Machines>,
    devices: Res<'w, Devices>,
}

impl Details<'_> {
    /// Paints the preview, the description and the controls.
    fn paint(&self, painter: &Painter, mut room: Rect, entry: &Entry, profile: &Profile) {
        let problem = self.labels.problem(entry).or(self.preview.problem.as_ref());
        let (Ok(info), None) = (&entry.info, problem) else { return paint_broken(painter, room, entry, problem) };

        let screen = room.with_max_y(room.top() + (room.height() * 0.44).min(room.width()).round());
        painter.rect_filled(screen, 4, theme::INK);
        if let Some(texture) = self.preview.texture.as_ref().or(self.labels.texture(entry)) {
            widgets::picture(painter, screen, texture);
        }
        room.min.y = screen.bottom() + 10.0;

        let for_pad = self.devices.pad_in_use.is_some();
        let bindings = self.machines.bindings(info, profile.settings(), &entry.key);
        let controls = self.machines.legend(info, &bindings, for_pad);
        describe(painter, &mut room, info, profile.history().record(&entry.key), controls.len());
        legend::paint(painter, room, &controls, for_pad);
    }
}

pub(super) fn detail(
    egui: Res<Egui>,
    details: Details,
    offers: Res<Offers>,
    mut launcher: NonSendMut<Launcher>,
    mut profile: ResMut<Profile>,
    mut actions: ResMut<Actions>,
) {
    let pane = Layout::of(&egui).detail;
    let ui = egui.background("detail");
    let painter = &ui.painter_at(pane);
    painter.rect_filled(pane, 12, theme::PANEL);
    let Some(entry) = launcher.selection().cloned() else { return };

    let (room, mut buttons) = pane.shrink(PADDING).split_top_bottom_at_y(pane.bottom() - PADDING - BUTTON);
    details.paint(painter, room.with_max_y(room.bottom() - 8.0), &entry, &profile);

    // The small buttons are taken from the right, and Play gets the rest.
    let mut take_square = || {
        let square = buttons.with_min_x(buttons.right() - BUTTON);
        buttons.max.x = square.left() - 8.0;
        square
    };
    for offer in offers_for(&entry, &offers, &profile).into_iter().rev() {
        if button(&ui, take_square(), offer.icon, theme::icons(18.0), false).on_hover_text(offer.label).clicked() {
            actions.send(offer.action);
        }
    }
    let star = if profile.history().record(&entry.key).favourite { "★" } else { "☆" };
    if button(&ui, take_square(), star, theme::text(18.0), false).clicked() {
        launcher.toggle_favourite(&mut profile);
    }
    let play = if details.preview.can_resume { "Continue" } else { "Play" };
    if button(&ui, buttons, play, theme::bold(15.0), true).clicked() {
        actions.send(Play::resuming(entry.origin.clone()));
    }
}

fn paint_broken(painter: &Painter, mut room: Rect, entry: &Entry, problem: Option<&Diagnostics>) {
    paragraph(painter, &mut room, entry.title(), theme::bold(21.0), theme::TEXT, 2);
    paragraph(painter, &mut room, "This file is broken.", theme::text(14.0), theme::ERROR, 1);

    let reason = problem.map(ToString::to_string).unwrap_or_default();
    let rows = (room.height() / 15.0) as usize;
    paragraph(painter, &mut room, &reason, theme::code(12.0), theme::DIM, rows);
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

fn button(ui: &Ui, rect: Rect, label: &str, font: FontId, is_main: bool) -> Response {
    let response = ui.interact(rect, ui.id().with(label), Sense::CLICK);
    let (fill, ink) = if is_main { (theme::ACCENT, theme::INK) } else { (theme::RAISED, theme::TEXT) };
    ui.painter().rect_filled(rect, 8, if response.hovered() { fill.lerp_to_gamma(Color32::WHITE, 0.15) } else { fill });
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, font, ink);
    response
}
