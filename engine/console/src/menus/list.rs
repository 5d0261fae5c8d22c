//! The widget that every page is made of: a titled panel with a list of rows.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Rect, Sense, Stroke, StrokeKind, Ui, pos2, vec2};
use egui_phosphor::regular as icon;

use super::row::{ARROW, Row, left_arrow, paint_row};
use super::stack::Open;
use super::{Menu, Menus};
use crate::base::{Action, Actions};
use crate::input::{Nav, NavQueue};
use crate::ui::{Egui, theme, widgets};

const PADDING: f32 = 18.0;
const HEADER: f32 = 58.0;
const ROW: f32 = 40.0;
const PICTURE_ROW: f32 = 74.0;

/// What stands above a page's rows.
pub struct Page<'a> {
    pub title: &'a str,
    pub text: &'a str,
    /// Whether the text is a message that needs fixed-width type.
    pub is_code: bool,
    pub width: f32,
    /// Whether Esc and the east button close the page.
    pub can_close: bool,
}

impl<'a> Page<'a> {
    pub fn titled(title: &'a str) -> Self {
        Self { title, text: "", is_code: false, width: 440.0, can_close: true }
    }

    pub fn wide(title: &'a str, text: &'a str) -> Self {
        Self { text, width: 620.0, ..Self::titled(title) }
    }
}

/// What a page's system works with.
#[derive(SystemParam)]
pub struct Pages<'w> {
    pub egui: Res<'w, Egui>,
    pub menus: ResMut<'w, Menus>,
    pub nav: ResMut<'w, NavQueue>,
    actions: ResMut<'w, Actions>,
}

impl Pages<'_> {
    pub fn open(&mut self, menu: impl Menu) {
        self.menus.open(menu);
    }

    /// Does something, and closes every page unless that is to open another.
    pub fn finish(&mut self, action: impl Into<Action>) {
        let action = action.into();
        if !action.keeps_menus {
            self.menus.close_all();
        }
        self.send(action);
    }

    /// Does something, and leaves the pages open.
    pub fn send(&mut self, action: impl Into<Action>) {
        self.actions.send(action);
    }

    /// Shows a page of actions, and does the one that is picked.
    pub fn choose(&mut self, page: Page, rows: &[Row<Action>]) {
        if let Some((action, _)) = self.list(page, rows) {
            self.finish(action);
        }
    }

    /// Dims the window and gives `contents` a panel of `size` in its middle, with a title.
    /// Also tells whether the user clicked to close it.
    pub fn panel<R>(egui: &Egui, page: &Page, size: egui::Vec2, contents: impl FnOnce(&Ui, Rect) -> R) -> (R, bool) {
        let screen = egui.viewport_rect();
        let area = egui::Area::new("menu".into()).order(egui::Order::Foreground).fixed_pos(screen.min).fade_in(false);
        let shown = area.constrain(false).show(egui, |ui| {
            let outside = ui.allocate_rect(screen, Sense::CLICK);
            ui.painter().rect_filled(screen, 0, theme::INK.gamma_multiply(0.62));

            // The panel takes its own clicks, so that they do not count as outside it.
            let panel = Rect::from_center_size(screen.center(), size + vec2(2.0 * PADDING, HEADER + PADDING));
            ui.interact(panel, ui.id().with("panel"), Sense::CLICK);
            ui.painter().rect(panel, 14, theme::PANEL, Stroke::new(1.0, theme::LINE), StrokeKind::Inside);
            let is_closed = header(ui, panel, page);

            let inner = Rect::from_min_size(panel.min + vec2(PADDING, HEADER), size);
            (contents(ui, inner), outside.clicked() || is_closed)
        });
        shown.inner
    }

    /// Shows the page on top. Gives the row that was picked, with -1 or 1 for left or right, else 1.
    pub fn list<T: Clone>(&mut self, page: Page, rows: &[Row<T>]) -> Option<(T, isize)> {
        let room = self.egui.viewport_rect().size() - vec2(2.0 * PADDING + 16.0, HEADER + PADDING + 16.0);
        let width = page.width.min(room.x);
        let row_height = if rows.iter().any(|row| row.picture.is_some()) { PICTURE_ROW } else { ROW };

        // The text gets what four rows leave of the window, and the rows get the rest.
        let font = if page.is_code { theme::code(13.0) } else { theme::text(14.5) };
        let text_rows = (room.y - row_height * rows.len().min(4) as f32) / 19.0;
        let text = widgets::fitted(&self.egui.overlay(), page.text, font, theme::DIM, width - 24.0, text_rows as usize);
        let text_height = if page.text.is_empty() { 0.0 } else { text.size().y + 14.0 };
        let shown = rows.len().min(((room.y - text_height) / row_height) as usize).max(1);

        let nav = self.nav.take();
        let open = self.menus.stack.last_mut()?;
        let pressed = steer(open, nav, rows, shown);

        let size = vec2(width, text_height + shown as f32 * row_height);
        let (clicked, is_dismissed) = Self::panel(&self.egui, &page, size, |ui, inner| {
            widgets::put(ui.painter(), inner.min + vec2(12.0, 0.0), Align2::LEFT_TOP, text);
            let list = inner.with_min_y(inner.top() + text_height);
            scroll(ui, open, list, rows.len(), shown);
            show_rows(ui, open, list, rows, shown)
        });

        let picked = rows.get(open.selected).zip(clicked.or(pressed)).map(|(row, step)| (row.choice.clone(), step));
        if page.can_close && (is_dismissed || matches!(nav, Some(Nav::Back | Nav::Escape))) {
            self.menus.close();
        }
        picked
    }
}

/// Paints the title and the cross, and tells whether that was clicked.
fn header(ui: &Ui, panel: Rect, page: &Page) -> bool {
    let cross = Rect::from_center_size(panel.right_top() + vec2(-32.0, HEADER / 2.0 + 2.0), vec2(34.0, 34.0));
    let response = ui.interact(cross, ui.id().with("close"), Sense::CLICK);
    if page.can_close {
        let ink = if response.hovered() { theme::TEXT } else { theme::FAINT };
        ui.painter().text(cross.center(), Align2::CENTER_CENTER, icon::X, theme::icons(18.0), ink);
    }

    let fitting_letters = (panel.width() - 2.0 * PADDING - 50.0) / 12.5;
    let title: String = page.title.to_uppercase().chars().take(fitting_letters as usize).collect();
    let at = pos2(panel.left() + PADDING + 12.0, cross.center().y);
    widgets::pixel_text(ui.painter(), at, Align2::LEFT_CENTER, &title, 2.0, theme::ACCENT);
    response.clicked()
}

/// Paints the rows in view and lets the mouse select one. Gives the step if that was clicked.
fn show_rows<T>(ui: &Ui, open: &mut Open, list: Rect, rows: &[Row<T>], shown: usize) -> Option<isize> {
    let size = vec2(list.width(), list.height() / shown as f32);
    // A mouse that only lies over the menu leaves the selection to the keys.
    let has_moved = ui.input(|input| input.pointer.delta() != egui::Vec2::ZERO);

    let mut step = None;
    for (index, row) in rows.iter().enumerate().skip(open.first_shown).take(shown) {
        let rect = Rect::from_min_size(list.min + vec2(0.0, (index - open.first_shown) as f32 * size.y), size);
        let response = ui.interact(rect, ui.id().with(index), Sense::CLICK);
        if response.clicked() || (response.hovered() && has_moved) {
            open.selected = index;
        }
        if let Some(at) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            let is_on_left_arrow = row.is_adjustable && (at.x - left_arrow(rect).x).abs() < ARROW;
            step = Some(if is_on_left_arrow { -1 } else { 1 });
        }
        paint_row(ui.painter(), rect.shrink2(vec2(0.0, 1.5)), row, index == open.selected);
    }
    step
}

/// Moves the selection, keeping it in view, and gives the step if the row was picked.
fn steer<T>(open: &mut Open, nav: Option<Nav>, rows: &[Row<T>], shown: usize) -> Option<isize> {
    let last = rows.len().saturating_sub(1);
    let starts_with =
        |index: &usize, letter: char| rows[*index].label.to_lowercase().starts_with(letter.to_ascii_lowercase());
    open.selected = match nav {
        Some(Nav::Up) => widgets::wrapped(open.selected, -1, rows.len()),
        Some(Nav::Down) => widgets::wrapped(open.selected, 1, rows.len()),
        Some(Nav::PageUp) => open.selected.saturating_sub(shown),
        Some(Nav::PageDown) => open.selected + shown,
        Some(Nav::First) => 0,
        Some(Nav::Last) => last,
        Some(Nav::Character(letter)) => (1..=rows.len())
            .map(|step| (open.selected + step) % rows.len())
            .find(|index| starts_with(index, letter))
            .unwrap_or(open.selected),
        _ => open.selected,
    }
    .min(last);
    if nav.is_some() {
        open.first_shown = open.first_shown.clamp((open.selected + 1).saturating_sub(shown), open.selected);
    }
    let is_adjustable = rows.get(open.selected)?.is_adjustable;
    match nav? {
        Nav::Accept | Nav::Character(' ') => Some(1),
        Nav::Right if is_adjustable => Some(1),
        Nav::Left if is_adjustable => Some(-1),
        _ => None,
    }
}

/// Follows the wheel and the scroll bar, which it paints if there are more rows than fit.
fn scroll(ui: &Ui, open: &mut Open, list: Rect, count: usize, shown: usize) {
    open.first_shown =
        open.first_shown.saturating_add_signed(widgets::wheel_notches(ui)).min(count.saturating_sub(shown));
    let (first, view) = (open.first_shown as f32, shown as f32);
    if let Some(first) =
        widgets::scroll_bar(ui, list.right() + PADDING / 2.0, list.y_range(), first..first + view, count as f32)
    {
        open.first_shown = first.round() as usize;
    }
}
