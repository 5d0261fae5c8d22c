//! One line of a page, and how it looks.

use bevy_egui::egui::{self, Align2, Color32, Painter, Rect, Stroke, StrokeKind, TextureHandle, pos2, vec2};
use egui_phosphor::regular as icon;

use crate::base::{Action, Offer};
use crate::ui::{theme, widgets};

pub(super) const ARROW: f32 = 30.0;
const VALUE_WIDTH: f32 = 150.0;

/// One line of a page, which gives back `choice` when it is picked.
pub struct Row<T> {
    pub(super) choice: T,
    icon: &'static str,
    pub(super) label: String,
    value: String,
    /// Labels of key caps, each with whether it is a pad's.
    caps: Vec<(String, bool)>,
    pub(super) picture: Option<Option<TextureHandle>>,
    pub(super) is_adjustable: bool,
}

impl<T> Row<T> {
    pub fn new(choice: T, icon: &'static str, label: impl Into<String>) -> Self {
        Self {
            choice,
            icon,
            label: label.into(),
            value: String::new(),
            caps: Vec::new(),
            picture: None,
            is_adjustable: false,
        }
    }

    /// Shows a value at the right.
    pub fn value(self, value: impl Into<String>) -> Self {
        Self { value: value.into(), ..self }
    }

    /// Shows a value that left and right change.
    pub fn adjustable(self, value: impl Into<String>) -> Self {
        Self { is_adjustable: true, ..self.value(value) }
    }

    pub fn switch(self, is_on: bool) -> Self {
        self.adjustable(if is_on { "On" } else { "Off" })
    }

    pub fn caps(self, caps: Vec<(String, bool)>) -> Self {
        Self { caps, ..self }
    }

    /// Shows the key that does the same.
    pub fn key(self, key: &str) -> Self {
        self.caps(vec![(key.to_owned(), false)])
    }

    /// The same row with another kind of choice.
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Row<U> {
        let Self { choice, icon, label, value, caps, picture, is_adjustable } = self;
        Row { choice: convert(choice), icon, label, value, caps, picture, is_adjustable }
    }

    /// Makes the row tall, with a picture or an empty frame in place of the icon.
    pub fn picture(self, picture: Option<TextureHandle>) -> Self {
        Self { picture: Some(picture), ..self }
    }
}

impl Row<Action> {
    pub fn action(action: impl Into<Action>, icon: &'static str, label: impl Into<String>) -> Self {
        Self::new(action.into(), icon, label)
    }
}

impl From<Offer> for Row<Action> {
    fn from(offer: Offer) -> Self {
        Self::new(offer.action, offer.icon, offer.label).value(offer.value)
    }
}

pub(super) fn left_arrow(row: Rect) -> egui::Pos2 {
    row.right_center() - vec2(ARROW * 0.7 + VALUE_WIDTH, 0.0)
}

pub(super) fn paint_row<T>(painter: &Painter, rect: Rect, row: &Row<T>, is_selected: bool) {
    let (ink, faint) = if is_selected { (theme::TEXT, theme::ACCENT) } else { (theme::DIM, theme::FAINT) };
    if is_selected {
        painter.rect(rect, 8, theme::RAISED, Stroke::new(2.0, theme::ACCENT), StrokeKind::Inside);
    }
    let mut left = rect.left() + 12.0;
    if let Some(picture) = &row.picture {
        let frame = Align2::LEFT_CENTER.anchor_size(pos2(left - 4.0, rect.center().y), vec2(76.0, 57.0));
        painter.rect_filled(frame, 3, if picture.is_some() { Color32::BLACK } else { theme::BACKDROP });
        picture.iter().for_each(|picture| _ = widgets::picture(painter, frame, picture));
        left = frame.right() + 14.0;
    } else if !row.icon.is_empty() {
        left =
            painter.text(pos2(left, rect.center().y), Align2::LEFT_CENTER, row.icon, theme::icons(20.0), faint).right()
                + 12.0;
    }
    let mut right = rect.right() - 12.0;
    for (label, is_pad) in row.caps.iter().rev() {
        right =
            widgets::cap(painter, pos2(right - widgets::cap_width(painter, label), rect.center().y), label, *is_pad)
                .left()
                - 5.0;
    }
    if row.is_adjustable {
        let arrow = left_arrow(rect);
        for (symbol, offset) in [(icon::CARET_LEFT, 0.0), (icon::CARET_RIGHT, VALUE_WIDTH)] {
            painter.text(arrow + vec2(offset, 0.0), Align2::CENTER_CENTER, symbol, theme::icons(16.0), faint);
        }
        let value = widgets::fitted(painter, &row.value, theme::bold(14.5), ink, VALUE_WIDTH - 22.0, 1);
        widgets::put(painter, arrow + vec2(VALUE_WIDTH / 2.0, 0.0), Align2::CENTER_CENTER, value);
        right = arrow.x - 14.0;
    } else if !row.value.is_empty() {
        let value = widgets::fitted(painter, &row.value, theme::text(13.5), faint, rect.width() * 0.55, 1);
        right = widgets::put(painter, pos2(right, rect.center().y), Align2::RIGHT_CENTER, value).left() - 10.0;
    }
    let label = widgets::fitted(painter, &row.label, theme::text(16.0), ink, right - left, 1);
    widgets::put(painter, pos2(left, rect.center().y), Align2::LEFT_CENTER, label);
}
