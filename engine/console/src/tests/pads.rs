//! Pads of several kinds, from their drivers' raw events to the game and the menus.

use bevy::prelude::*;
use bevy::window::WindowFocused;
use cartwheel_player::pads::RawEvent::{self, Axis, Button, Hat};
use cartwheel_player::pads::{KnownPads, PadId, hat};

use super::rig::Rig;
use crate::base::{Profile, Screen};
use crate::input::{Model, Nav, NavQueue, PadChange, PadEvent, Pads};
use crate::menus::{Menus, PadSetUp, UnknownPad};

const ID: PadId = PadId([7; 16]);

/// Copies `a`, up, down, left and right into cells 20 to 24.
const MIRROR: &str = "tick:\nmov 20 $2\nmov 21 $4\nmov 22 $5\nmov 23 $6\nmov 24 $7\n";

impl Rig {
    /// Plugs in a pad, with the mapping that is built in for it if there is one.
    fn plug_raw(&mut self, mapping: Option<&str>) {
        let (is_known, mapping) = (mapping.is_some(), mapping.unwrap_or_default().parse().unwrap());
        let model = Model { id: ID, name: "Retro".into(), mapping, is_known };
        self.app.world_mut().write_message(PadEvent(0, PadChange::Connected(model)));
        self.frames(2);
    }

    fn raw(&mut self, event: RawEvent) {
        self.app.world_mut().write_message(PadEvent(0, PadChange::Raw(event)));
        self.frames(12);
    }

    fn click(&mut self, button: u16) {
        self.raw(Button(button, true));
        self.raw(Button(button, false));
    }

    fn keys(&mut self, steps: &[Nav]) {
        steps.iter().for_each(|&step| self.app.world_mut().resource_mut::<NavQueue>().push(step));
        self.frames(steps.len() + 3);
    }

    fn set_focus(&mut self, focused: bool) {
        self.app.world_mut().write_message(WindowFocused { window: Entity::PLACEHOLDER, focused });
        self.frames(2);
    }

    fn stack(&self) -> &Menus {
        self.app.world().resource()
    }

    fn mirrored(&self) -> [i32; 5] {
        [20, 21, 22, 23, 24].map(|address| self.cell(address))
    }
}

#[test]
fn a_pad_on_half_axes_or_a_hat_gives_the_game_every_direction() {
    let mut rig = Rig::playing("a.g1", MIRROR);
    rig.plug_raw(Some("a:b1,dpup:-a1,dpdown:+a1,dpleft:h0.8,dpright:h0.2,lefttrigger:a2"));

    for (event, expected) in [
        (Axis(2, -1.0), [0, 0, 0, 0, 0]),
        (Axis(1, -1.0), [0, 1, 0, 0, 0]),
        (Hat(0, hat::LEFT), [0, 1, 0, 1, 0]),
        (Axis(1, 1.0), [0, 0, 1, 1, 0]),
        (Hat(0, hat::RIGHT), [0, 0, 1, 0, 1]),
        (Axis(1, 0.0), [0, 0, 0, 0, 1]),
        (Button(1, true), [1, 0, 0, 0, 1]),
    ] {
        rig.raw(event);
        assert_eq!(rig.mirrored(), expected, "after {event:?}");
    }
}

#[test]
fn an_unknown_pad_is_offered_the_set_up_and_works_after_it() {
    let mut rig = Rig::new(&[("a.g1", MIRROR)]);
    rig.plug_raw(None);
    rig.click(5);
    assert!(rig.stack().top::<UnknownPad>().is_some());
    rig.click(5);
    assert!(rig.stack().top::<PadSetUp>().is_some());

    // Up and down are answered, left and right are skipped, and the rest is left out.
    [-1.0, 0.0, 1.0, 0.0].into_iter().for_each(|value| rig.raw(Axis(4, value)));
    rig.keys(&[Nav::Accept, Nav::Accept]);
    rig.click(9);
    rig.keys(&[Nav::Down, Nav::Down, Nav::Accept]);
    assert!(!rig.stack().is_open());
    assert_eq!(KnownPads::load_with(&rig.dirs, "").mapping(ID).unwrap().to_string(), "dpup:-a4,dpdown:+a4,a:b9");

    rig.click(9);
    rig.until("the game starts", |rig| rig.screen() == Screen::GAME);
    rig.raw(Axis(4, -1.0));
    assert_eq!(rig.mirrored(), [0, 1, 0, 0, 0]);
}

#[test]
fn a_cancelled_set_up_changes_nothing() {
    let mut rig = Rig::playing("a.g1", MIRROR);
    rig.plug_raw(Some("a:b0"));
    rig.app.world_mut().resource_mut::<Menus>().open(PadSetUp);
    rig.frames(2);

    rig.click(0);
    assert_eq!(rig.app.world().resource::<Pads>().set_up.as_ref().unwrap().answers().len(), 1);
    rig.keys(&[Nav::Escape]);

    rig.raw(Button(0, true));
    assert_eq!(rig.mirrored(), [1, 0, 0, 0, 0]);
    assert!(!rig.dirs.gamepads().exists());
}

#[test]
fn in_the_background_a_pad_works_neither_the_library_nor_a_menu() {
    let mut rig = Rig::new(&[("a.g1", MIRROR), ("b.g1", MIRROR)]);
    rig.plug_raw(None);
    rig.set_focus(false);
    [GamepadButton::DPadRight, GamepadButton::Start].into_iter().for_each(|button| rig.tap(button));
    rig.click(0);
    assert_eq!(rig.selected(), "a");
    assert!(!rig.stack().is_open());

    rig.set_focus(true);
    rig.play();
    rig.set_focus(false);
    rig.tap(GamepadButton::South);
    assert!(rig.stack().is_open(), "the game is still paused");
}

#[test]
fn a_game_that_runs_on_in_the_background_gets_the_pad_but_no_menu() {
    let mut rig = Rig::playing("a.g1", MIRROR);
    rig.app.world_mut().resource_mut::<Profile>().change_settings(|settings| settings.pause_unfocused = false);
    rig.set_focus(false);

    rig.tap(GamepadButton::Mode);
    rig.set(GamepadButton::South, true);
    rig.frames(3);

    assert_eq!(rig.mirrored(), [1, 0, 0, 0, 0]);
    assert!(!rig.stack().is_open());
}
