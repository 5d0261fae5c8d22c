//! Which key or pad button does what in a game.

use bevy_egui::egui::{Align2, Painter, Rect, Vec2, pos2, vec2};
use cartwheel_cartridge::Info;
use cartwheel_player::{Bindings, Control};

use super::{theme, widgets};
use crate::input::control_label;

pub const LINE_HEIGHT: f32 = 25.0;
const CAP_GAP: f32 = 4.0;
const COLUMN_GAP: f32 = 10.0;
const MAX_MEANING_WIDTH: f32 = 260.0;

/// Some key caps and what they do.
pub struct Line {
    caps: Vec<String>,
    meaning: String,
}

impl Line {
    pub fn new(caps: &[&str], meaning: &str) -> Self {
        Self { caps: caps.iter().map(|&cap| cap.to_owned()).collect(), meaning: meaning.to_owned() }
    }

    fn caps_width(&self, painter: &Painter) -> f32 {
        self.caps.iter().map(|cap| widgets::cap_width(painter, cap) + CAP_GAP).sum()
    }
}

/// A cartridge that describes itself and names no control is one to watch.
pub fn is_only_watched(info: &Info) -> bool {
    info.controls.is_empty() && !info.description.is_empty()
}

/// The controls that the author named, or else all of the machine's. Those with one meaning share a line.
pub fn lines(info: &Info, bindings: &Bindings, for_pad: bool) -> Vec<Line> {
    let spec = info.machine.spec();
    let unnamed = || {
        let meaning = |button: &'static str| match button {
            "up" | "down" | "left" | "right" => "directions",
            _ => button,
        };
        let pointer = spec.has_pointer.then_some((Info::POINTER, Info::POINTER));
        spec.buttons.iter().map(move |&button| (button, meaning(button))).chain(pointer).collect()
    };
    let named: Vec<(&str, &str)> = if info.controls.is_empty() && !is_only_watched(info) {
        unnamed()
    } else {
        info.controls.iter().map(|(button, meaning)| (&**button, &**meaning)).collect()
    };

    let mut lines: Vec<Line> = Vec::new();
    for (button, meaning) in named {
        let mut bound = bindings.controls(spec.button_mask(button).unwrap_or(0));
        let cap = match bound.find(|control| matches!(control, Control::Pad(_)) == for_pad) {
            Some(control) => control_label(control),
            None if button == Info::POINTER => (if for_pad { "Right stick" } else { "Mouse" }).to_owned(),
            None if button == "click" && !for_pad => "Click".to_owned(),
            None => continue,
        };
        match lines.iter_mut().find(|line| line.meaning == meaning) {
            Some(line) => line.caps.push(cap),
            None => lines.push(Line::new(&[&cap], meaning)),
        }
    }
    lines
}

fn caps_column(painter: &Painter, lines: &[Line]) -> f32 {
    lines.iter().map(|line| line.caps_width(painter)).fold(0.0, f32::max) + COLUMN_GAP
}

/// The room that [`paint`] wants.
pub fn size(painter: &Painter, lines: &[Line]) -> Vec2 {
    let width =
        |line: &Line| painter.layout_no_wrap(line.meaning.clone(), theme::text(14.0), theme::TEXT).size().x + 2.0;
    let meanings = lines.iter().map(width).fold(0.0, f32::max).min(MAX_MEANING_WIDTH);
    vec2(caps_column(painter, lines) + meanings, lines.len() as f32 * LINE_HEIGHT)
}

/// Paints as many lines as fit in `rect`.
pub fn paint(painter: &Painter, rect: Rect, lines: &[Line], is_pad: bool) {
    let column = caps_column(painter, lines);
    for (row, line) in lines.iter().take((rect.height() / LINE_HEIGHT + 0.1) as usize).enumerate() {
        let y = rect.top() + (row as f32 + 0.5) * LINE_HEIGHT;
        line.caps.iter().fold(rect.left(), |x, cap| widgets::cap(painter, pos2(x, y), cap, is_pad).right() + CAP_GAP);
        let meaning = widgets::fitted(painter, &line.meaning, theme::text(14.0), theme::DIM, rect.width() - column, 1);
        widgets::put(painter, pos2(rect.left() + column, y), Align2::LEFT_CENTER, meaning);
    }
}
