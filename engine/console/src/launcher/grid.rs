//! The grid of cartridges.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, CornerRadius, Painter, Rect, Sense, Ui, pos2, vec2};
use cartwheel_player::library::{Entry, Shelf};
use egui_phosphor::regular as icon;

use super::{Labels, Launcher, Layout, MARGIN};
use crate::base::{Actions, Profile};
use crate::game::Play;
use crate::ui::{Egui, WindowState, theme, widgets};

const NARROWEST_CARD: f32 = 142.0;
const GAP: f32 = 16.0;
/// Room above the first row and below the last for the focus ring.
const EDGE: f32 = 10.0;
const RIM: f32 = 8.0;
const CAPTION: f32 = 46.0;

pub(super) fn grid(
    egui: Res<Egui>,
    profile: Res<Profile>,
    window: Res<WindowState>,
    mut launcher: NonSendMut<Launcher>,
    mut labels: NonSendMut<Labels>,
    mut actions: ResMut<Actions>,
) {
    let area = Layout::of(&egui).grid;
    let mut ui = egui.background("grid");
    ui.set_clip_rect(area);
    let width = area.width() - 2.0 * MARGIN;
    let columns = (((width + GAP) / (NARROWEST_CARD + GAP)) as usize).max(1);
    let side = ((width + GAP) / columns as f32 - GAP).max(4.0 * RIM);
    let card = vec2(side, side - RIM + CAPTION);
    let pitch = card + vec2(GAP, GAP);
    launcher.columns = columns;
    let scroll = scroll(&ui, area, pitch.y, &mut launcher);

    let first = ((scroll - EDGE) / pitch.y).max(0.0) as usize * columns;
    let end = (((scroll + area.height()) / pitch.y) as usize + 1) * columns;
    let visible: Vec<_> = launcher.shown.iter().take(end).skip(first).collect();
    labels.keep(&[launcher.selection().as_slice(), &visible].concat(), &egui, &profile.dirs);
    let mut clicked = None;
    for (index, entry) in (first..).zip(visible) {
        let offset = vec2((index % columns) as f32, (index / columns) as f32) * pitch;
        let rect = Rect::from_min_size(area.min + vec2(MARGIN, EDGE - scroll) + offset, card);
        let response = ui.interact(rect, ui.id().with(index), Sense::CLICK);
        let is_lit = index == launcher.selected || response.hovered();
        paint_card(ui.painter(), rect, entry, &labels, is_lit, profile.history().record(&entry.key).favourite);
        if index == launcher.selected {
            widgets::focus_ring(ui.painter(), rect, 10);
        }
        clicked = clicked.or(response.clicked().then_some(index));
    }
    match clicked {
        Some(index) if index == launcher.selected => {
            actions.send(Play::resuming(launcher.shown[index].origin.clone()));
        }
        Some(index) => launcher.selected = index,
        None if launcher.shown.is_empty() => paint_empty(ui.painter(), area, &launcher, &window),
        None => {}
    }
}

/// Follows the selection, the wheel and the scroll bar, and gives how far the grid has got.
fn scroll(ui: &Ui, area: Rect, row_height: f32, launcher: &mut Launcher) -> f32 {
    let total = launcher.shown.len().div_ceil(launcher.columns) as f32 * row_height - GAP + 2.0 * EDGE;
    if std::mem::take(&mut launcher.follows_selection) {
        let top = (launcher.selected / launcher.columns) as f32 * row_height;
        launcher.scroll = launcher.scroll.max(top + row_height + EDGE - area.height()).min(top);
    }
    if ui.rect_contains_pointer(area) {
        launcher.scroll -= 2.0 * ui.input(|input| input.smooth_scroll_delta().y);
    }
    let view = launcher.scroll..launcher.scroll + area.height();
    let dragged = widgets::scroll_bar(ui, area.right() - MARGIN / 2.0, area.y_range().shrink(EDGE), view, total);
    launcher.scroll = dragged.unwrap_or(launcher.scroll).min(total - area.height()).max(0.0);
    let gliding = ui.ctx().animate_value_with_time(egui::Id::new("grid scroll"), launcher.scroll, 0.1);
    // A long jump is not animated, as each screenful on the way would start loading labels.
    if (gliding - launcher.scroll).abs() > area.height() { launcher.scroll } else { gliding }
}

fn paint_card(painter: &Painter, rect: Rect, entry: &Entry, labels: &Labels, is_lit: bool, is_favourite: bool) {
    painter.rect_filled(rect, 10, if is_lit { theme::RAISED } else { theme::PANEL });
    let window = Rect::from_min_size(rect.min + vec2(RIM, RIM), egui::Vec2::splat(rect.width() - 2.0 * RIM));
    painter.rect_filled(window, 2, theme::INK);
    let (machine, colour) = match (&entry.info, labels.problem(entry)) {
        (Ok(info), None) => (info.machine.spec().title, theme::machine_colour(info.machine)),
        _ => {
            painter.text(window.center(), Align2::CENTER_CENTER, icon::WARNING, theme::icons(44.0), theme::ERROR);
            ("Broken", theme::ERROR)
        }
    };
    if let Some(texture) = labels.texture(entry) {
        widgets::picture(painter, window, texture);
    }
    let ink = if is_lit { Color32::WHITE } else { theme::TEXT };
    let title = widgets::fitted(painter, entry.title(), theme::bold(14.0), ink, window.width(), 1);
    widgets::put(painter, window.left_bottom() + vec2(0.0, 6.0), Align2::LEFT_TOP, title);
    let baseline = rect.bottom() - 13.0;
    widgets::pixel_text(painter, pos2(window.left(), baseline), Align2::LEFT_CENTER, machine, 1.0, colour);
    // The contacts of a cartridge.
    for contact in 0..5 {
        let top = pos2(window.right() - 4.0 - contact as f32 * 7.0, rect.bottom() - 11.0);
        let corners = CornerRadius { nw: 2, ne: 2, sw: 0, se: 0 };
        painter.rect_filled(
            Rect::from_min_size(top, vec2(4.0, 11.0)),
            corners,
            colour.gamma_multiply(if is_lit { 1.0 } else { 0.4 }),
        );
    }
    if is_favourite {
        let centre = window.right_top() + vec2(-14.0, 14.0);
        painter.circle_filled(centre, 11.0, theme::INK.gamma_multiply(0.85));
        painter.text(centre, Align2::CENTER_CENTER, "★", theme::text(14.0), theme::ACCENT);
    }
}

fn paint_empty(painter: &Painter, area: Rect, launcher: &Launcher, window: &WindowState) {
    let query = &launcher.query;
    let (title, advice) = match query.shelf {
        _ if launcher.is_scanning() => ("Looking", "Your folders are being read."),
        _ if !query.text.is_empty() || query.tag.is_some() => {
            ("Nothing matches", "Press Esc, or B on the pad, to clear the search and the tag.")
        }
        Shelf::Favourites => ("No favourites yet", "Select a cartridge under All and press F2, or X on the pad."),
        Shelf::Recent => ("Nothing played yet", "Cartridges appear here once you have played them."),
        _ if !window.takes_drops => ("No cartridges", "Choose Add or New in the menu."),
        Shelf::All | Shelf::Machine(_) => {
            ("No cartridges", "Drop a file or folder on this window, or choose Add or New in the menu.")
        }
    };
    widgets::pixel_text(
        painter,
        area.center() - vec2(0.0, 34.0),
        Align2::CENTER_CENTER,
        &title.to_uppercase(),
        3.0,
        theme::FAINT,
    );
    let advice = widgets::fitted(painter, advice, theme::text(16.0), theme::DIM, area.width() - 2.0 * MARGIN, 3);
    widgets::put(painter, area.center(), Align2::CENTER_TOP, advice);
}
