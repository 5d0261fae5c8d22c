//! A keyboard on screen, for searching with a gamepad or a mouse.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, Rect, Sense, vec2};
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
    let mut pressed = None;
    let along_row = |step| *cursor / COLUMNS * COLUMNS + widgets::wrapped(*cursor % COLUMNS, step, COLUMNS);
    match pages.nav.take() {
        Some(Nav::Left) => *cursor = along_row(-1),
        Some(Nav::Right) => *cursor = along_row(1),
        Some(Nav::Up) => *cursor = widgets::wrapped(*cursor, -(COLUMNS as isize), KEYS.len()),
        Some(Nav::Down) => *cursor = widgets::wrapped(*cursor, COLUMNS as isize, KEYS.len()),
        Some(Nav::Accept) if devices.pad_in_use.is_some() => pressed = KEYS.chars().nth(*cursor),
        Some(Nav::Erase | Nav::Favourite) => pressed = Some(ERASE),
        Some(Nav::Character(letter)) => pressed = Some(letter),
        Some(Nav::Accept | Nav::Back | Nav::Escape | Nav::Options | Nav::Search) => pressed = Some(DONE),
        _ => {}
    }
    let size = vec2(COLUMNS as f32 * PITCH, FIELD_HEIGHT + (KEYS.len() / COLUMNS) as f32 * PITCH);
    let ((), is_dismissed) = Pages::panel(&pages.egui, &Page::titled("Search"), size, |ui, inner| {
        let (painter, field) =
            (ui.painter(), inner.with_max_y(inner.top() + FIELD_HEIGHT - 10.0).shrink2(vec2(3.0, 0.0)));
        painter.rect_filled(field, 8, theme::INK);
        let text = widgets::fitted(
            painter,
            &format!("{}_", launcher.query.text),
            theme::text(18.0),
            theme::TEXT,
            field.width() - 110.0,
            1,
        );
        widgets::put(painter, field.left_center() + vec2(12.0, 0.0), Align2::LEFT_CENTER, text);
        let found = format!("{} found", launcher.shown.len());
        painter.text(
            field.right_center() - vec2(12.0, 0.0),
            Align2::RIGHT_CENTER,
            found,
            theme::text(13.5),
            theme::FAINT,
        );
        for (index, key) in KEYS.chars().enumerate() {
            let offset = vec2((index % COLUMNS) as f32 * PITCH, FIELD_HEIGHT + (index / COLUMNS) as f32 * PITCH);
            let rect = Rect::from_min_size(inner.min + offset, vec2(PITCH, PITCH)).shrink(3.0);
            let response = ui.interact(rect, ui.id().with(key), Sense::CLICK);
            pressed = pressed.or(response.clicked().then_some(key));
            let is_lit = index == *cursor || response.hovered();
            painter.rect_filled(rect, 7, if is_lit { theme::ACCENT } else { theme::RAISED });
            let (label, font) = match key {
                ERASE => (icon::BACKSPACE.to_owned(), theme::icons(20.0)),
                DONE => (icon::CHECK.to_owned(), theme::icons(20.0)),
                ' ' => ("space".to_owned(), theme::text(11.0)),
                letter => (letter.to_uppercase().to_string(), theme::bold(17.0)),
            };
            painter.text(
                rect.center(),
                Align2::CENTER_CENTER,
                label,
                font,
                if is_lit { theme::INK } else { theme::TEXT },
            );
        }
    });
    match pressed.or(is_dismissed.then_some(DONE)) {
        Some(DONE) => pages.menus.close(),
        Some(ERASE) => _ = launcher.query.text.pop(),
        Some(letter) => launcher.type_into_search(letter),
        None => {}
    }
}
