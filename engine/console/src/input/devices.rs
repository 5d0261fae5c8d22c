//! Everything that can be pressed, as one set.

use std::collections::HashSet;

use bevy::prelude::*;
use bevy::window::WindowFocused;
use cartwheel_cartridge::PadButton;
use cartwheel_player::Control;

use crate::base::{Covered, Screen};

/// A stick presses a direction past the first of these and lets go below the second.
const STICK_PRESS: f32 = 0.5;
const STICK_RELEASE: f32 = 0.35;

/// Bevy's buttons with ours, or with none for the guide button. It calls the shoulder buttons triggers.
pub(super) const PAD_BUTTONS: [(GamepadButton, Option<PadButton>); 15] = [
    (GamepadButton::DPadUp, Some(PadButton::Up)),
    (GamepadButton::DPadDown, Some(PadButton::Down)),
    (GamepadButton::DPadLeft, Some(PadButton::Left)),
    (GamepadButton::DPadRight, Some(PadButton::Right)),
    (GamepadButton::South, Some(PadButton::South)),
    (GamepadButton::East, Some(PadButton::East)),
    (GamepadButton::West, Some(PadButton::West)),
    (GamepadButton::North, Some(PadButton::North)),
    (GamepadButton::LeftTrigger, Some(PadButton::LeftShoulder)),
    (GamepadButton::RightTrigger, Some(PadButton::RightShoulder)),
    (GamepadButton::LeftTrigger2, Some(PadButton::LeftTrigger)),
    (GamepadButton::RightTrigger2, Some(PadButton::RightTrigger)),
    (GamepadButton::Select, Some(PadButton::Select)),
    (GamepadButton::Start, Some(PadButton::Start)),
    (GamepadButton::Mode, None),
];

/// Something that can be pressed. All gamepads count as one, and the left stick as its d-pad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Key(KeyCode),
    Pad(PadButton),
    Guide,
    Mouse,
}

impl Source {
    /// What bindings call it, if it can be bound.
    pub fn control(self) -> Option<Control> {
        match self {
            Self::Key(code) => Some(Control::Key(format!("{code:?}"))),
            Self::Pad(button) => Some(Control::Pad(button)),
            Self::Guide | Self::Mouse => None,
        }
    }
}

/// The state of every device in this frame.
#[derive(Resource, Default)]
pub struct Devices {
    pub held: HashSet<Source>,
    /// What went down since the last frame, even if it is up again.
    pub pressed: Vec<Source>,
    pub right_stick: Vec2,
    /// The gamepad last pressed, unless a key or the mouse was pressed since.
    pub pad_in_use: Option<Entity>,
    /// Whether another window has the focus.
    pub is_in_background: bool,
    /// Whether the window has ever had the focus. X11 reports a new window as without it.
    pub has_had_focus: bool,
    stick_directions: HashSet<(Entity, PadButton)>,
}

impl Devices {
    /// Whether it is down, or was for part of the frame.
    pub fn is_down(&self, source: Source) -> bool {
        self.held.contains(&source) || self.pressed.contains(&source)
    }

    fn forget_pads(&mut self) {
        let is_pads = |source: &Source| matches!(source, Source::Pad(_) | Source::Guide);
        self.held.retain(|source| !is_pads(source));
        self.pressed.retain(|source| !is_pads(source));
        self.right_stick = Vec2::ZERO;
    }

    fn read_pad(&mut self, entity: Entity, pad: &Gamepad) {
        let presses_before = self.pressed.len();
        self.held.extend(pad.get_pressed().filter_map(source_of));
        self.pressed.extend(pad.get_just_pressed().filter_map(source_of));

        let Vec2 { x, y } = pad.left_stick();
        for (direction, tilt) in
            [(PadButton::Right, x), (PadButton::Left, -x), (PadButton::Up, y), (PadButton::Down, -y)]
        {
            if tilt > STICK_PRESS && self.stick_directions.insert((entity, direction)) {
                self.pressed.push(Source::Pad(direction));
            } else if tilt < STICK_RELEASE {
                self.stick_directions.remove(&(entity, direction));
            }
            if self.stick_directions.contains(&(entity, direction)) {
                self.held.insert(Source::Pad(direction));
            }
        }

        self.right_stick += pad.right_stick();
        if self.pressed.len() > presses_before {
            self.pad_in_use = Some(entity);
        }
    }
}

pub(super) fn note_focus(mut changes: MessageReader<WindowFocused>, mut devices: ResMut<Devices>) {
    for change in changes.read() {
        devices.is_in_background = !change.focused;
        devices.has_had_focus |= change.focused;
    }
}

pub(super) fn read(
    keys: Res<ButtonInput<KeyCode>>,
    mouse: Res<ButtonInput<MouseButton>>,
    pads: Query<(Entity, &Gamepad)>,
    covered: Res<Covered>,
    screen: Res<State<Screen>>,
    mut devices: ResMut<Devices>,
) {
    let click = |is_down: bool| is_down.then_some(Source::Mouse);
    devices.held =
        keys.get_pressed().copied().map(Source::Key).chain(click(mouse.pressed(MouseButton::Left))).collect();
    devices.pressed =
        keys.get_just_pressed().copied().map(Source::Key).chain(click(mouse.just_pressed(MouseButton::Left))).collect();
    if !devices.pressed.is_empty() {
        devices.pad_in_use = None;
    }

    devices.right_stick = Vec2::ZERO;
    for (entity, pad) in &pads {
        devices.read_pad(entity, pad);
    }

    // Pads report whichever window has the focus. In the background they are only for a game that runs on.
    if devices.is_in_background && (covered.0 || *screen.get() == Screen::HOME) {
        devices.forget_pads();
    }
}

fn source_of(button: &GamepadButton) -> Option<Source> {
    let (_, own) = PAD_BUTTONS.into_iter().find(|(bevys, _)| bevys == button)?;
    Some(own.map_or(Source::Guide, Source::Pad))
}
