//! Whatever opens a menu over a running game.

use bevy::ecs::system::SystemParam;
use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use bevy_egui::egui::{Align2, Rect, Sense, vec2};

use super::Menus;
use super::notices::Stopped;
use super::pause::Pause;
use crate::base::{Holder, Profile};
use crate::game::{Controls, Deck, Project, ProjectNews};
use crate::input::{Devices, NavQueue};
use crate::ui::{Egui, POINTER_SECONDS, Toasts, theme, widgets};

const BUTTON_MARGIN: f32 = 14.0;
const BUTTON_SIDE: f32 = 38.0;

/// The signs that the player has gone.
#[derive(SystemParam)]
pub(super) struct Absence<'w, 's> {
    focus: MessageReader<'w, 's, WindowFocused>,
    connections: MessageReader<'w, 's, GamepadConnectionEvent>,
    devices: Res<'w, Devices>,
}

impl Absence<'_, '_> {
    fn lost_focus(&mut self) -> bool {
        self.focus.read().last().is_some_and(|window| !window.focused) && self.devices.has_had_focus
    }

    fn lost_pad(&mut self) -> bool {
        let in_use = self.devices.pad_in_use;
        self.connections.read().filter(|pad| pad.disconnected() && Some(pad.gamepad) == in_use).count() > 0
    }
}

/// Opens the pause menu when asked to, when the window loses the focus, and when the pad in use is unplugged.
pub(super) fn pause(
    mut nav: ResMut<NavQueue>,
    mut absence: Absence,
    profile: Res<Profile>,
    deck: NonSend<Deck>,
    project: NonSend<Holder<Project>>,
    mut menus: ResMut<Menus>,
    mut toasts: ResMut<Toasts>,
) {
    let (lost_focus, lost_pad) = (absence.lost_focus(), absence.lost_pad());
    let Some(game) = deck.get().filter(|_| !menus.is_open()) else { return };
    if lost_pad {
        toasts.tell("The gamepad was unplugged");
    }

    // With --watch the author is in another window by design, and a replay needs nobody.
    let is_attended = project.is_none() && !game.is_replaying();
    let is_deserted = lost_focus && is_attended && profile.settings().pause_unfocused;
    if nav.take_escape() || lost_pad || is_deserted {
        menus.open(Pause);
    }
}

/// Tells the player about a fault or an endless loop.
pub(super) fn report_stop(mut deck: NonSendMut<Deck>, mut menus: ResMut<Menus>) {
    let Some(game) = deck.get_mut().filter(|_| !menus.is_open()) else { return };
    if let Some(fault) = game.session.fault() {
        eprintln!("error: {}", cartwheel_source::printable(&fault));
        menus.open(Stopped::Fault);
    } else if game.has_just_stuck() {
        menus.open(Stopped::Stuck);
    }
}

/// A new build takes the place of the program that had stopped.
pub(super) fn close_when_mended(mut news: MessageReader<ProjectNews>, mut menus: ResMut<Menus>) {
    let is_mended = news.read().filter(|news| **news == ProjectNews::Running).count() > 0;
    if is_mended && menus.top::<Stopped>().is_some() {
        menus.close_all();
    }
}

/// A way into the pause menu for someone with only a mouse, shown while that moves.
pub(super) fn menu_button(egui: Res<Egui>, mut menus: ResMut<Menus>, mut controls: ResMut<Controls>) {
    controls.is_over_button = false;
    if menus.is_open() || egui.input(|input| input.pointer.time_since_last_movement()) > POINTER_SECONDS {
        return;
    }

    let ui = egui.background("menu button");
    let rect = Rect::from_min_size(egui.content_rect().shrink(BUTTON_MARGIN).min, vec2(BUTTON_SIDE, BUTTON_SIDE));
    let response = ui.interact(rect, ui.id().with("open"), Sense::CLICK);
    controls.is_over_button = response.hovered();
    if response.clicked() {
        menus.open(Pause);
    }

    let colour = if response.hovered() { theme::ACCENT } else { theme::DIM };
    widgets::plate(ui.painter(), rect);
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, egui_phosphor::regular::LIST, theme::icons(20.0), colour);
}
