//! A keyboard on screen, for searching with a gamepad or a mouse.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Painter, Rect, Sense, Ui, vec2};
use egui_phosphor::regular as icon;

use super::Launcher;
use crate::input::{Devices, Nav};
use crate::menus::{Menu, Page, Pages};
use crate::ui::{theme, widgets};

const ERASE: char = '\u{8}';
const DONE: char = '\n';
const KEYS: &str = "abcdefghijklmnopqrstuvwxyz0123456789- \u{8}\n";
const COLUMNS: usize = 10;
const PITCH: f32 = 46.0;
const FIELD_HEIGHT: f32 = 52.0;

#[derive(Clone)]
pub(super) struct SearchKeyboard;

impl Menu for SearchKeyboard {}

pub(super) fn keyboard(
    mut pages: Pages,
    devices: Res<Devices>,
    mut launcher: NonSendMut<Launcher>,
    mut cursor: Local<usize>,
) {
    let pressed = pages.nav.take().and_then(|nav| steer(nav, &mut cursor, devices.pad_in_use.is_some()));

    let size = vec2(COLUMNS as f32 * PITCH, FIELD_HEIGHT + (KEYS.len() / COLUMNS) as f32 * PITCH);
    let (clicked, is_dismissed) = Pages::panel(&pages.egui, &Page::titled("Search"), size, |ui, inner| {
        let (field, keys) = inner.split_top_bottom_at_y(inner.top() + FIELD_HEIGHT);
        paint_field(ui.painter(), field.with_max_y(field.bottom() - 10.0).shrink2(vec2(3.0, 0.0)), &launcher);
        show_keys(ui, keys, *cursor)
    });

    match pressed.or(clicked).or(is_dismissed.then_some(DONE)) {
        Some(DONE) => pages.menus.close(),
        Some(ERASE) => _ = launcher.query.text.pop(),
        Some(letter) => launcher.type_into_search(letter),
        None => {}
    }
}

/// Moves the cursor, or gives the key that a step presses.
fn steer(nav: Nav, cursor: &mut usize, uses_pad: bool) -> Option<char> {
    let along_row = |step| *cursor / COLUMNS * COLUMNS + widgets::wrapped(*cursor % COLUMNS, step, COLUMNS);
    *cursor = match nav {
        Nav::Left => along_row(-1),
        Nav::Right => along_row(1),
        Nav::Up => widgets::wrapped(*cursor, -(COLUMNS as isize), KEYS.len()),
        Nav::Down => widgets::wrapped(*cursor, COLUMNS as isize, KEYS.len()),
        _ => *cursor,
    };
    match nav {
        Nav::Accept if uses_pad => KEYS.chars().nth(*cursor),
        Nav::Erase | Nav::Favourite => Some(ERASE),
        Nav::Character(letter) => Some(letter),
        Nav::Accept | Nav::Back | Nav::Escape | Nav::Options | Nav::Search => Some(DONE),
        _ => None,
    }
}

fn paint_field(painter: &Painter, field: Rect, launcher: &Launcher) {
    painter.rect_filled(field, 8, theme::INK);
    let inner = field.shrink2(vec2(12.0, 0.0));

    let typed = format!("{}_", launcher.query.text);
    let typed = widgets::fitted(painter, &typed, theme::text(18.0), theme::TEXT, field.width() - 110.0, 1);
    widgets::put(painter, inner.left_center(), Align2::LEFT_CENTER, typed);

    let found = format!("{} found", launcher.shown.len());
    painter.text(inner.right_center(), Align2::RIGHT_CENTER, found, theme::text(13.5), theme::FAINT);
}

/// Paints the keys, and gives the one that was clicked.
fn show_keys(ui: &Ui, area: Rect, cursor: usize) -> Option<char> {
    let mut clicked = None;
    for (index, key) in KEYS.chars().enumerate() {
        let offset = vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32) * PITCH;
        let rect = Rect::from_min_size(area.min + offset, vec2(PITCH, PITCH)).shrink(3.0);
        let response = ui.interact(rect, ui.id().with(key), Sense::CLICK);
        clicked = clicked.or(response.clicked().then_some(key));

        let (label, font) = match key {
            ERASE => (icon::BACKSPACE.to_owned(), theme::icons(20.0)),
            DONE => (icon::CHECK.to_owned(), theme::icons(20.0)),
            ' ' => ("space".to_owned(), theme::text(11.0)),
            letter => (letter.to_uppercase().to_string(), theme::bold(17.0)),
        };
        let is_lit = index == cursor || response.hovered();
        let (fill, ink) = if is_lit { (theme::ACCENT, theme::INK) } else { (theme::RAISED, theme::TEXT) };
        ui.painter().rect_filled(rect, 7, fill);
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, label, font, ink);
    }
    clicked
}
