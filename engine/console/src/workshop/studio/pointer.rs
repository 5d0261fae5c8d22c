//! The pointer's presses, moves and releases over one part of a pane, in order.
//!
//! egui's responses tell only where the pointer is at the end of a frame. A stroke needs all of its way, and a click
//! within one slow frame must not be lost.

use bevy_egui::egui::{self, Event, Id, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Ui, Vec2};

/// Points of a touchpad's scrolling that count as one notch of a wheel.
const NOTCH_POINTS: f32 = 50.0;

/// What the pointer did, at a place of type `P`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Touch<P> {
    Press { at: P, button: PointerButton, modifiers: Modifiers },
    Drag { at: P, modifiers: Modifiers },
    Release,
}

impl<P> Touch<P> {
    pub fn map<Q>(self, convert: impl FnOnce(P) -> Q) -> Touch<Q> {
        match self {
            Self::Press { at, button, modifiers } => Touch::Press { at: convert(at), button, modifiers },
            Self::Drag { at, modifiers } => Touch::Drag { at: convert(at), modifiers },
            Self::Release => Touch::Release,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Memory {
    held: Option<PointerButton>,
    /// A click that closes a list or a dialog is not also a press.
    was_covered: bool,
}

/// This frame's touches that began in `rect`. A drag goes on outside it.
pub(super) fn touches(ui: &Ui, id: Id, rect: Rect) -> Vec<Touch<Pos2>> {
    let mut memory: Memory = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let is_covered = !ui.is_enabled() || egui::Popup::is_any_open(ui.ctx());
    let is_open = !std::mem::replace(&mut memory.was_covered, is_covered) && !is_covered;

    let (events, modifiers, is_any_down) =
        ui.input(|input| (input.events.clone(), input.modifiers, input.pointer.any_down()));
    let mut touches = Vec::new();
    for event in events {
        match (event, memory.held) {
            (Event::PointerButton { pos, button, pressed: true, modifiers }, None)
                if is_open && is_at(ui, rect, pos) =>
            {
                memory.held = Some(button);
                touches.push(Touch::Press { at: pos, button, modifiers });
            }
            (Event::PointerButton { button, pressed: false, .. }, Some(held)) if button == held => {
                memory.held = None;
                touches.push(Touch::Release);
            }
            (Event::PointerMoved(at), Some(_)) => touches.push(Touch::Drag { at, modifiers }),
            _ => {}
        }
    }

    // The release may have gone elsewhere, while another tab or window was in front.
    if memory.held.take_if(|_| !is_any_down).is_some() {
        touches.push(Touch::Release);
    }
    ui.data_mut(|data| data.insert_temp(id, memory));
    touches
}

/// Where the pointer is, if it is over `rect` with nothing in between.
pub(super) fn hover(ui: &Ui, rect: Rect) -> Option<Pos2> {
    ui.input(|input| input.pointer.hover_pos()).filter(|&at| ui.is_enabled() && is_at(ui, rect, at))
}

/// How far the wheel has turned in this frame, in notches, whatever the modifiers.
pub(super) fn wheel(ui: &Ui) -> Vec2 {
    let notches = |event: &Event| match *event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => delta / NOTCH_POINTS,
        Event::MouseWheel { delta, .. } => delta,
        _ => Vec2::ZERO,
    };
    ui.input(|input| input.events.iter().map(notches).fold(Vec2::ZERO, |sum, notches| sum + notches))
}

fn is_at(ui: &Ui, rect: Rect, at: Pos2) -> bool {
    let is_ours = |layer: egui::LayerId| layer == ui.layer_id() || layer.order == egui::Order::Tooltip;
    rect.intersect(ui.clip_rect()).contains(at) && ui.ctx().layer_id_at(at).is_none_or(is_ours)
}
