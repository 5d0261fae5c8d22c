//! The launcher's header, with the search and the shelves, and its footer of hints.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Painter, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, pos2, vec2};
use cartwheel_cartridge::MachineKind;
use cartwheel_player::library::Shelf;
use egui_phosphor::regular as icon;

use super::options::LibraryOptions;
use super::search_keyboard::SearchKeyboard;
use super::shelf::shelves;
use super::{Launcher, Layout, MARGIN, folders};
use crate::base::{Action, Actions, Offer, Offers, Place, Profile, Subject};
use crate::input::{Devices, Nav, NavQueue};
use crate::menus::{Menu, Menus};
use crate::ui::{Egui, theme, widgets};

const BUTTON_HEIGHT: f32 = 34.0;

pub(super) fn header(
    egui: Res<Egui>,
    offers: Res<Offers>,
    profile: Res<Profile>,
    mut launcher: NonSendMut<Launcher>,
    mut actions: ResMut<Actions>,
) {
    let bar = Layout::of(&egui).header.shrink2(vec2(MARGIN, 0.0));
    let ui = egui.background("header");
    let top = bar.top() + 38.0;

    paint_wheel(ui.painter(), pos2(bar.left() + 16.0, top));
    let at = pos2(bar.left() + 46.0, top);
    let name = widgets::pixel_text(ui.painter(), at, Align2::LEFT_CENTER, "CARTWHEEL", 3.0, theme::TEXT);

    // From the right: the buttons, then the search in the room that is left.
    let mut right = bar.right();
    for offer in buttons(&offers, &profile) {
        let label = offer.label.split(' ').next().unwrap_or_default();
        let size = vec2(44.0 + 9.5 * label.len() as f32, BUTTON_HEIGHT);
        let rect = Align2::RIGHT_CENTER.anchor_size(pos2(right, top), size);
        if field(&ui, rect, offer.icon, label, theme::DIM).clicked() {
            actions.send(offer.action);
        }
        right = rect.left() - 8.0;
    }

    let size = vec2((right - name.right() - 24.0).min(300.0), BUTTON_HEIGHT);
    let search = Align2::RIGHT_CENTER.anchor_size(pos2(right, top), size);
    let (text, colour) = match launcher.query.text.as_str() {
        "" => ("Type to search", theme::FAINT),
        typed => (typed, theme::ACCENT),
    };
    if field(&ui, search, icon::MAGNIFYING_GLASS, text, colour).clicked() {
        actions.send(SearchKeyboard.opening());
    }

    shelf_row(&ui, bar, &mut launcher);
}

fn buttons(offers: &Offers, profile: &Profile) -> Vec<Offer> {
    let add = Action::new(|world| world.resource_mut::<Menus>().open(folders::dialog()));
    let mut buttons = vec![Offer::new(icon::LIST, "Menu", LibraryOptions.opening())];
    buttons.extend(offers.at(Place::Library, &Subject::general(profile)));
    buttons.push(Offer::new(icon::PLUS, "Add", add));
    buttons
}

/// The shelves, and how many cartridges the current one shows.
fn shelf_row(ui: &Ui, bar: Rect, launcher: &mut Launcher) {
    let bottom = bar.bottom() - 22.0;
    let mut left = bar.left();
    for shelf in shelves() {
        let (name, colour) = match shelf {
            Shelf::All => ("All", theme::ACCENT),
            Shelf::Favourites => ("Favourites", theme::ACCENT),
            Shelf::Recent => ("Recent", theme::ACCENT),
            Shelf::Machine(machine) => (machine.spec().title, theme::machine_colour(machine)),
        };
        let is_current = shelf == launcher.query.shelf;
        let label = ui.painter().layout_no_wrap(
            name.to_owned(),
            theme::bold(14.5),
            if is_current { theme::INK } else { theme::DIM },
        );
        let rect = Align2::LEFT_CENTER.anchor_size(pos2(left, bottom), vec2(label.size().x + 26.0, 30.0));
        let response = ui.interact(rect, ui.id().with(name), Sense::CLICK);
        if is_current || response.hovered() {
            ui.painter().rect_filled(rect, 15, if is_current { colour } else { theme::RAISED });
        }
        widgets::put(ui.painter(), rect.center(), Align2::CENTER_CENTER, label);
        if response.clicked() {
            launcher.query.shelf = shelf;
        }
        left = rect.right() + 4.0;
    }

    let count = launcher.shown.len();
    let tag = launcher.query.tag.as_ref().map(|tag| format!(" tagged {tag}")).unwrap_or_default();
    let summary = format!(
        "{count} cartridge{}{tag}{}",
        if count == 1 { "" } else { "s" },
        if launcher.is_scanning() { "…" } else { "" }
    );
    let summary = widgets::fitted(ui.painter(), &summary, theme::text(13.5), theme::FAINT, bar.right() - left, 1);
    widgets::put(ui.painter(), pos2(bar.right(), bottom), Align2::RIGHT_CENTER, summary);
}

/// The logo: a wheel with a spoke for each machine.
fn paint_wheel(painter: &Painter, centre: Pos2) {
    for (index, machine) in MachineKind::ALL.into_iter().enumerate() {
        let spoke = egui::Vec2::angled(TAU * index as f32 / MachineKind::ALL.len() as f32 + 0.5) * 14.0;
        painter.line_segment([centre, centre + spoke], Stroke::new(4.5, theme::machine_colour(machine)));
    }
    painter.circle_stroke(centre, 13.5, Stroke::new(3.5, theme::ACCENT));
    painter.circle_filled(centre, 4.0, theme::TEXT);
}

fn field(ui: &Ui, rect: Rect, symbol: &str, text: &str, colour: egui::Color32) -> egui::Response {
    let response = ui.interact(rect, ui.id().with(symbol), Sense::CLICK);
    let fill = if response.hovered() { theme::RAISED } else { theme::PANEL };
    ui.painter().rect(rect, 8, fill, Stroke::new(1.0, theme::RAISED), StrokeKind::Inside);
    ui.painter().text(rect.left_center() + vec2(10.0, 0.0), Align2::LEFT_CENTER, symbol, theme::icons(17.0), colour);
    let text = widgets::fitted(ui.painter(), text, theme::text(14.5), colour, rect.width() - 38.0, 1);
    widgets::put(ui.painter(), rect.left_center() + vec2(34.0, 0.0), Align2::LEFT_CENTER, text);
    response
}

pub(super) fn footer(egui: Res<Egui>, devices: Res<Devices>, mut nav: ResMut<NavQueue>) {
    let bar = Layout::of(&egui).footer;
    let ui = egui.background("footer");
    ui.painter().rect_filled(bar, 0, theme::INK);
    let is_pad = devices.pad_in_use.is_some();
    let mut left = bar.left() + MARGIN;
    for (key, pad, meaning, step) in [
        ("Enter", "A", "Play", Nav::Accept),
        ("F2", "X", "Favourite", Nav::Favourite),
        ("A–Z", "Y", "Search", Nav::Search),
        ("Tab", "LB RB", "Shelf", Nav::NextShelf),
        ("Esc", "Start", "Menu", Nav::Options),
    ] {
        let cap = widgets::cap(ui.painter(), pos2(left, bar.center().y), if is_pad { pad } else { key }, is_pad);
        let text = ui.painter().text(
            cap.right_center() + vec2(8.0, 0.0),
            Align2::LEFT_CENTER,
            meaning,
            theme::text(14.0),
            theme::DIM,
        );
        if ui.interact(cap.union(text).expand(6.0), ui.id().with(meaning), Sense::CLICK).clicked() {
            nav.push(step);
        }
        left = text.right() + 26.0;
    }
}
