//! From the devices to the machine's input.

use std::collections::HashSet;

use bevy::ecs::system::SystemParam;
use bevy::input::keyboard::KeyboardInput;
use bevy::prelude::*;
use cartwheel_cartridge::PadButton;
use cartwheel_machine::Input;

use super::{Deck, Game, Transport};
use crate::base::Covered;
use crate::input::{Devices, Source};
use crate::ui::Stage;

/// Screens crossed in a second with the stick fully over.
const STICK_POINTER_SPEED: f32 = 1.1;
const STICK_DEAD_ZONE: f32 = 0.15;
const MAX_TYPED_BYTES: usize = 256;

const REWIND: [Source; 2] = [Source::Key(KeyCode::Backspace), Source::Pad(PadButton::LeftTrigger)];
const FAST_FORWARD: [Source; 2] = [Source::Key(KeyCode::Backquote), Source::Pad(PadButton::RightTrigger)];

/// The input that the game's next frame will get.
#[derive(Resource, Default)]
pub struct Controls {
    /// Whether the game gets any input: there is one, and no menu is over it.
    pub is_open: bool,
    /// Set by a screen while its editors have the keyboard and mouse.
    pub is_editing: bool,
    /// Set by a screen while it plays sound of its own in place of the game's.
    pub is_silenced: bool,
    /// What is held, and what went down in this frame, as far as the game may see it.
    pub held: Vec<Source>,
    pub pressed: Vec<Source>,
    /// Buttons pressed on screen since they were last looked at.
    pub on_screen: u32,
    /// The machine's buttons that are held.
    pub buttons: u32,
    /// Buttons pressed since the last frame began, so that a short press is not lost.
    tapped: u32,
    typed: String,
    /// In the machine's pixels.
    pub pointer: Vec2,
    /// Whether the stick moved the pointer last, so that it needs drawing.
    pub is_stick_pointing: bool,
    is_mouse_on_picture: bool,
    /// Whether a click would be the console's.
    pub is_over_button: bool,
    /// What was down while the game got no input. It stays unseen until it is let go.
    blocked: HashSet<Source>,
}

impl Controls {
    /// Keeps a source from the machine in this frame, and tells whether it is down.
    pub fn take(&mut self, source: Source) -> bool {
        let count = self.held.len() + self.pressed.len();
        self.held.retain(|&held| held != source);
        self.pressed.retain(|&pressed| pressed != source);
        self.held.len() + self.pressed.len() < count
    }

    /// The input for the game's machine. Short presses are used up only by a frame that begins.
    pub fn input_for(&mut self, game: &mut Game) -> Input {
        let machine = game.session.machine();
        if machine.is_mid_frame() {
            return Input::default();
        }
        let (frame, tapped, typed) =
            (machine.frame(), std::mem::take(&mut self.tapped), std::mem::take(&mut self.typed));
        // Once a replay has nothing more to say, the first press takes over.
        game.replay.take_if(|replay| tapped != 0 && replay.last_frame() < Some(frame));
        match &game.replay {
            Some(replay) => replay.input_at(frame),
            None => {
                Input { buttons: self.buttons | tapped, pointer: (self.pointer.x as u16, self.pointer.y as u16), typed }
            }
        }
    }
}

/// Settles what the game may see of the devices.
pub fn gate_input(devices: Res<Devices>, covered: Res<Covered>, deck: NonSend<Deck>, mut controls: ResMut<Controls>) {
    let controls = &mut *controls;
    controls.is_open = deck.is_some() && !covered.0;
    let is_shut_out = |source: &Source| !controls.is_open || (controls.is_editing && !matches!(source, Source::Pad(_)));
    controls.blocked.retain(|source| devices.held.contains(source) && !devices.pressed.contains(source));
    controls.blocked.extend(devices.held.iter().chain(&devices.pressed).filter(|source| is_shut_out(source)));
    controls.held = devices.held.difference(&controls.blocked).copied().collect();
    controls.pressed = devices.pressed.iter().filter(|source| !controls.blocked.contains(source)).copied().collect();
    if !controls.is_open {
        controls.tapped = 0;
        controls.typed.clear();
    }
}

/// The mouse's place in the window.
#[derive(SystemParam)]
pub(super) struct Mouse<'w, 's> {
    window: Option<Single<'w, 's, &'static Window>>,
    last_place: Local<'s, Option<Vec2>>,
}

impl Mouse<'_, '_> {
    /// Where it is, in physical pixels, and whether it has moved since this was last asked.
    fn read(&mut self) -> (Option<Vec2>, bool) {
        let place = self.window.as_ref().and_then(|window| window.physical_cursor_position());
        (place, std::mem::replace(&mut *self.last_place, place) != place)
    }
}

/// Moves the machine's pointer with the mouse or the right stick, whichever moved last.
pub(super) fn move_pointer(
    mut mouse: Mouse,
    devices: Res<Devices>,
    stage: Res<Stage>,
    time: Res<Time<Virtual>>,
    deck: NonSend<Deck>,
    mut controls: ResMut<Controls>,
) {
    let (place, has_moved) = mouse.read();
    if deck.is_none() {
        controls.pointer = Vec2::ZERO;
    }
    if !deck.get().is_some_and(|game| controls.is_open && game.info().machine.spec().has_pointer) {
        controls.is_stick_pointing = false;
        return;
    }

    let size = stage.picture_size();
    let is_click = controls.pressed.contains(&Source::Mouse);
    if let Some(place) = place.filter(|_| has_moved || is_click) {
        controls.pointer = stage.machine_position(place);
        controls.is_stick_pointing = false;
        if is_click {
            let is_inside = controls.pointer.cmpge(Vec2::ZERO).all() && controls.pointer.cmplt(size).all();
            controls.is_mouse_on_picture = is_inside && !controls.is_over_button;
        }
    }

    let tilt = devices.right_stick.clamp_length_max(1.0);
    if tilt.length() > STICK_DEAD_ZONE {
        // Squared, so that a small tilt can reach a single pixel.
        controls.pointer += Vec2::new(tilt.x, -tilt.y) * tilt.length() * size * STICK_POINTER_SPEED * time.delta_secs();
        controls.is_stick_pointing = true;
    }
    controls.pointer = controls.pointer.min(size - 0.5).max(Vec2::ZERO);
}

pub(super) fn press_buttons(mut deck: NonSendMut<Deck>, mut controls: ResMut<Controls>) {
    let Some(game) = deck.get_mut() else { return };
    let click = game.info().machine.spec().button_mask("click").filter(|_| controls.is_mouse_on_picture).unwrap_or(0);
    let mask_of = |sources: &[Source]| {
        sources
            .iter()
            .fold(0, |mask, &source| mask | if source == Source::Mouse { click } else { game.mask_of(source) })
    };
    let on_screen = std::mem::take(&mut controls.on_screen);
    controls.tapped |= mask_of(&controls.pressed) | (on_screen & !controls.buttons);
    controls.buttons = mask_of(&controls.held) | on_screen;
    let holds = |sources: [Source; 2]| {
        sources.iter().any(|&source| controls.held.contains(&source) && game.mask_of(source) == 0)
    };
    game.transport = match (holds(REWIND), holds(FAST_FORWARD)) {
        (true, _) => Transport::Rewind,
        (false, true) => Transport::FastForward,
        (false, false) => Transport::Play,
    };
}

pub(super) fn type_text(mut keys: MessageReader<KeyboardInput>, deck: NonSend<Deck>, mut controls: ResMut<Controls>) {
    let takes_text = deck.get().is_some_and(|game| game.info().machine.spec().has_typing);
    for key in keys.read().filter(|key| key.state.is_pressed()) {
        let source = Source::Key(key.key_code);
        let is_the_consoles =
            key.key_code == KeyCode::Tab || REWIND.contains(&source) || FAST_FORWARD.contains(&source);
        let is_seen = controls.held.contains(&source) || controls.pressed.contains(&source);
        if takes_text && is_seen && !is_the_consoles && controls.typed.len() < MAX_TYPED_BYTES {
            controls.typed.push_str(key.text.as_deref().unwrap_or_default());
        }
    }
}
