//! Everything that can be pressed, as one set.

use std::collections::HashSet;

use bevy::prelude::*;
use cartwheel_cartridge::PadButton;
use cartwheel_player::Control;

/// A stick presses a direction past the first of these and lets go below the second.
const STICK_PRESS: f32 = 0.5;
const STICK_RELEASE: f32 = 0.35;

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
    stick_directions: HashSet<(Entity, PadButton)>,
}

impl Devices {
    /// Whether it is down, or was for part of the frame.
    pub fn is_down(&self, source: Source) -> bool {
        self.held.contains(&source) || self.pressed.contains(&source)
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

pub(super) fn read(
    keys: Res<ButtonInput<KeyCode>>,
    mouse: Res<ButtonInput<MouseButton>>,
    pads: Query<(Entity, &Gamepad)>,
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
}

fn source_of(button: &GamepadButton) -> Option<Source> {
    Some(Source::Pad(match button {
        GamepadButton::DPadUp => PadButton::Up,
        GamepadButton::DPadDown => PadButton::Down,
        GamepadButton::DPadLeft => PadButton::Left,
        GamepadButton::DPadRight => PadButton::Right,
        GamepadButton::South => PadButton::South,
        GamepadButton::East => PadButton::East,
        GamepadButton::West => PadButton::West,
        GamepadButton::North => PadButton::North,
        // gilrs calls the shoulder buttons triggers, and the triggers second triggers.
        GamepadButton::LeftTrigger => PadButton::LeftShoulder,
        GamepadButton::RightTrigger => PadButton::RightShoulder,
        GamepadButton::LeftTrigger2 => PadButton::LeftTrigger,
        GamepadButton::RightTrigger2 => PadButton::RightTrigger,
        GamepadButton::Select => PadButton::Select,
        GamepadButton::Start => PadButton::Start,
        GamepadButton::Mode => return Some(Source::Guide),
        _ => return None,
    }))
}
