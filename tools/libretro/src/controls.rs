//! From the RetroPad and the pointer to a machine's input.

use std::ffi::{CString, c_uint};

use cartwheel_cartridge::PadButton::*;
use cartwheel_cartridge::{Info, PadButton};
use cartwheel_machine::{FRAME_RATE, Input};

use crate::abi::{ANALOG_LEFT, ANALOG_RIGHT, DEVICE_ANALOG, DEVICE_JOYPAD, DEVICE_POINTER, POINTER_PRESSED};
use crate::frontend::{Frontend, c_text};

/// The RetroPad's buttons in the order of their ids. The two sticks' own buttons follow.
#[rustfmt::skip]
const RETROPAD: [PadButton; 14] = [
    South, West, Select, Start, Up, Down, Left, Right,
    East, North, LeftShoulder, RightShoulder, LeftTrigger, RightTrigger,
];
const BUTTON_COUNT: usize = RETROPAD.len() + 2;
/// The tilt at which the left stick presses a direction.
const STICK_PRESS: f32 = 0.5;
const STICK_DEAD_ZONE: f32 = 0.15;
/// Screens crossed in a second with the right stick fully over.
const STICK_POINTER_SPEED: f32 = 1.1;

pub struct Controls {
    /// The machine's button that each of the pad's presses.
    masks: [u32; BUTTON_COUNT],
    /// What the frontend's menu calls them.
    pub descriptions: Vec<(c_uint, CString)>,
    /// The button that a touch presses, on a machine with a pointer.
    click: Option<u32>,
    /// From 0 to 1, across and down.
    pointer: [f32; 2],
    last_touch: [i16; 2],
    /// Whether the stick moved the pointer last, so that it needs drawing.
    pub is_stick_pointing: bool,
}

impl Controls {
    pub fn new(info: &Info) -> Self {
        let (spec, bound) = (info.machine.spec(), info.pad_masks());
        let mut masks = [0; BUTTON_COUNT];
        for (mask, button) in masks.iter_mut().zip(RETROPAD) {
            *mask = bound.get(&button).copied().unwrap_or(0);
        }

        // A handheld has no keyboard, so the machine's other buttons get the pad's free ones.
        let unbound = (0..spec.buttons.len()).map(|bit| 1 << bit).filter(|mask| bound.values().all(|it| it != mask));
        for (free, mask) in masks.iter_mut().filter(|mask| **mask == 0).zip(unbound) {
            *free = mask;
        }

        let descriptions = (0..).zip(masks).filter_map(|(id, mask)| Some((id, describe(info, mask)?))).collect();
        let click = spec.has_pointer.then(|| spec.button_mask("click").unwrap_or(0));
        Self { masks, descriptions, click, pointer: [0.0; 2], last_touch: [0; 2], is_stick_pointing: false }
    }

    /// The pad's and the pointer's part of a frame's input, on a screen of this size.
    pub fn read(&mut self, frontend: Frontend, size: (u32, u32)) -> Input {
        let [x, y] = stick(frontend, ANALOG_LEFT);
        let is_tilted = |id: usize| {
            let tilts = [(Left, -x), (Right, x), (Up, -y), (Down, y)];
            tilts.iter().any(|(direction, tilt)| RETROPAD.get(id) == Some(direction) && *tilt > STICK_PRESS)
        };
        let held = (0..BUTTON_COUNT).filter(|&id| frontend.input(DEVICE_JOYPAD, 0, id as c_uint) != 0 || is_tilted(id));
        let mut buttons = held.fold(0, |all, id| all | self.masks[id]);

        if let Some(click) = self.click {
            self.move_pointer(frontend);
            if frontend.input(DEVICE_POINTER, 0, POINTER_PRESSED) != 0 {
                buttons |= click;
            }
        }
        Input { buttons, pointer: self.pointer_on(size), typed: String::new() }
    }

    /// The pointer in the machine's pixels.
    pub fn pointer_on(&self, (width, height): (u32, u32)) -> (u16, u16) {
        let pixel = |share: f32, side: u32| ((share * side as f32) as u32).min(side - 1) as u16;
        (pixel(self.pointer[0], width), pixel(self.pointer[1], height))
    }

    /// The mouse or a finger puts the pointer somewhere, and the right stick moves it from there.
    fn move_pointer(&mut self, frontend: Frontend) {
        let touch = [0, 1].map(|axis| frontend.input(DEVICE_POINTER, 0, axis));
        let has_moved = std::mem::replace(&mut self.last_touch, touch) != touch;
        let is_pressed = frontend.input(DEVICE_POINTER, 0, POINTER_PRESSED) != 0;
        // Frontends give 0, 0 when nothing touches the screen, and the lowest number for a place outside it.
        let is_somewhere = (is_pressed || touch != [0, 0]) && !touch.contains(&i16::MIN);
        if (has_moved || is_pressed) && is_somewhere {
            self.pointer = touch.map(|position| (f32::from(position) / f32::from(i16::MAX) + 1.0) / 2.0);
            self.is_stick_pointing = false;
        }

        let tilts = stick(frontend, ANALOG_RIGHT);
        let tilt = tilts[0].hypot(tilts[1]).min(1.0);
        if tilt > STICK_DEAD_ZONE {
            // Squared, so that a small tilt can reach a single pixel.
            let reach = tilt * STICK_POINTER_SPEED / FRAME_RATE as f32;
            self.pointer = [0, 1].map(|axis| (self.pointer[axis] + tilts[axis] * reach).clamp(0.0, 1.0));
            self.is_stick_pointing = true;
        }
    }
}

/// From -1 to 1, to the right and down.
fn stick(frontend: Frontend, index: c_uint) -> [f32; 2] {
    [0, 1].map(|axis| f32::from(frontend.input(DEVICE_ANALOG, index, axis)) / f32::from(i16::MAX))
}

/// Such as `Jump (a)`.
fn describe(info: &Info, mask: u32) -> Option<CString> {
    let name = info.machine.spec().button_names(mask).next()?;
    Some(match info.controls.iter().find(|(button, _)| button.eq_ignore_ascii_case(name)) {
        Some((_, action)) => c_text(&format!("{action} ({name})")),
        None => c_text(name),
    })
}
