use std::time::{Duration, Instant};

use bevy::input::gamepad::{
    GamepadConnection, GamepadConnectionEvent, RawGamepadAxisChangedEvent, RawGamepadButtonChangedEvent,
    RawGamepadEvent,
};
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::{ButtonState, InputPlugin};
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy_egui::{EguiPrimaryContextPass, egui};
use cartwheel_player::Dirs;

use crate::app::add_console;
use crate::base::{Launch, Screen, Start};
use crate::game::{Deck, Game};
use crate::launcher::Launcher;
use crate::menus::{Menu, Menus, Pause};
use crate::ui::Egui;

/// Counts ticks in cell 20, ticks with `a` held in 21, and ticks with `control1` held in 22.
pub const COUNTER: &str = "tick:\nadd 20 $20 1\nadd 21 $21 $2\nadd 22 $22 $0\n";

pub struct Rig {
    pub app: App,
    pub pad: Entity,
    pub dirs: Dirs,
    _home: tempfile::TempDir,
}

/// Does what bevy_egui does, with nothing to draw on.
fn run_interface(world: &mut World) {
    let context = egui::Context::clone(world.resource::<Egui>());
    let screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1280.0, 720.0)));
    context.begin_pass(egui::RawInput { screen_rect, ..default() });
    world.run_schedule(EguiPrimaryContextPass);
    context.end_pass().textures_delta.clear();
}

impl Rig {
    /// The launcher, with a gamepad plugged in and these files in the library.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let home = tempfile::tempdir().unwrap();
        let dirs = Dirs::under(home.path());
        std::fs::create_dir_all(dirs.cartridges()).unwrap();
        for (name, text) in files {
            std::fs::write(dirs.cartridges().join(name), text).unwrap();
        }
        let mut app = App::new();
        let no_window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
        app.add_plugins((MinimalPlugins, StatesPlugin, InputPlugin, no_window)).add_systems(PostUpdate, run_interface);
        add_console(&mut app, Launch { dirs: dirs.clone(), bundled: Vec::new(), start: Start::Launcher(Vec::new()) });
        let pad = app.world_mut().spawn_empty().id();
        let mut rig = Self { app, pad, dirs, _home: home };
        rig.set_frame_time(Duration::from_secs_f64(1.0 / 60.0));
        rig.plug(GamepadConnection::Connected { name: "Pad".into(), vendor_id: None, product_id: None });
        rig.until("the library is read", |rig| rig.launcher().shown.len() == files.len());
        rig
    }

    /// A game that has been started from the launcher.
    pub fn playing(name: &str, text: &str) -> Self {
        let mut rig = Self::new(&[(name, text)]);
        rig.play();
        rig
    }

    pub fn play(&mut self) {
        self.tap(GamepadButton::South);
        self.until("the game starts", |rig| rig.screen() == Screen::GAME);
    }

    pub fn set_frame_time(&mut self, time: Duration) {
        self.app.insert_resource(TimeUpdateStrategy::ManualDuration(time));
    }

    pub fn frames(&mut self, count: usize) {
        (0..count).for_each(|_| self.app.update());
    }

    /// Runs until another thread has done its part. The limit only keeps a failure from hanging.
    pub fn until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !holds(self) {
            assert!(started.elapsed() < Duration::from_secs(60), "never happened: {what}");
            std::thread::sleep(Duration::from_millis(2));
            self.app.update();
        }
    }

    pub fn plug(&mut self, connection: GamepadConnection) {
        let event = GamepadConnectionEvent::new(self.pad, connection);
        self.app.world_mut().write_message(event.clone());
        self.app.world_mut().write_message(RawGamepadEvent::Connection(event));
        self.frames(2);
    }

    pub fn set(&mut self, button: GamepadButton, is_down: bool) {
        let event = RawGamepadButtonChangedEvent::new(self.pad, button, f32::from(u8::from(is_down)));
        self.app.world_mut().write_message(RawGamepadEvent::Button(event));
    }

    pub fn tilt(&mut self, axis: GamepadAxis, value: f32) {
        let event = RawGamepadAxisChangedEvent::new(self.pad, axis, value);
        self.app.world_mut().write_message(RawGamepadEvent::Axis(event));
    }

    pub fn hold(&mut self, button: GamepadButton, frames: usize) {
        self.set(button, true);
        self.frames(frames);
        self.set(button, false);
        self.frames(2);
    }

    pub fn tap(&mut self, button: GamepadButton) {
        self.hold(button, 1);
    }

    /// Moves down so many rows of a menu, or up, and picks that row.
    pub fn pick(&mut self, rows: isize) {
        (0..rows.abs()).for_each(|_| self.tap(if rows > 0 { GamepadButton::DPadDown } else { GamepadButton::DPadUp }));
        self.tap(GamepadButton::South);
    }

    /// Presses and releases the key at a position, which bears `letter`, within one frame.
    pub fn flick(&mut self, key_code: KeyCode, letter: &str) {
        for state in [ButtonState::Pressed, ButtonState::Released] {
            let (logical_key, text) = (Key::Character(letter.into()), Some(letter.into()));
            self.app.world_mut().write_message(KeyboardInput {
                key_code,
                logical_key,
                state,
                text,
                repeat: false,
                window: self.pad,
            });
        }
    }

    pub fn screen(&self) -> Screen {
        *self.app.world().resource::<State<Screen>>().get()
    }

    /// The page on top, if it is an `M`.
    pub fn menu<M: Menu>(&self) -> Option<&M> {
        self.app.world().resource::<Menus>().top()
    }

    pub fn has_menu(&self) -> bool {
        self.app.world().resource::<Menus>().is_open()
    }

    pub fn is_paused(&self) -> bool {
        self.menu::<Pause>().is_some()
    }

    pub fn launcher(&self) -> &Launcher {
        self.app.world().non_send()
    }

    pub fn selected(&self) -> &str {
        &self.launcher().selection().unwrap().name
    }

    pub fn game(&self) -> &Game {
        self.app.world().non_send::<Deck>().as_ref().unwrap()
    }

    pub fn cell(&self, address: usize) -> i32 {
        self.game().session.machine().peek(address).unwrap()
    }
}
