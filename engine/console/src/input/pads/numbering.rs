//! From gilrs's codes to the numbers that SDL's mappings use.
//!
//! gilrs lists a pad's controls nearly as SDL does. It differs in that a hat is two more axes, and on Linux in that
//! the codes below the joystick's buttons come in another order.

use cartwheel_player::pads::{RawEvent, hat};

/// A code's kind stands above its 16 bits of number.
const fn code(kind: u32, number: u32) -> u32 {
    kind << 16 | number
}

/// Linux's `BTN_JOYSTICK`, with which SDL begins.
const FIRST_JOYSTICK_BUTTON: u32 = code(1, 0x120);

/// The first hat's horizontal axis, and how many hats there can be. Each has two codes.
const HATS: (u32, u32) = if cfg!(windows) {
    (code(2, 0), 0x8000)
} else if cfg!(target_os = "macos") {
    (code(1, 0x39), 1)
} else {
    (code(3, 0x10), 4)
};

/// One pad's codes.
pub(super) struct Numbering {
    /// In gilrs's order.
    pub listed_buttons: Vec<u32>,
    pub listed_axes: Vec<u32>,
    /// In SDL's order.
    buttons: Vec<u32>,
    axes: Vec<u32>,
    /// Each hat's place among the codes, and its position now.
    hats: Vec<(u32, u8)>,
}

impl Numbering {
    pub fn new(listed_buttons: Vec<u32>, listed_axes: Vec<u32>) -> Self {
        let mut buttons = listed_buttons.clone();
        if cfg!(target_os = "linux") {
            buttons.sort_by_key(|&button| (button < FIRST_JOYSTICK_BUTTON, button));
        }

        let axes = listed_axes.iter().copied().filter(|&axis| as_hat(axis).is_none()).collect();
        let mut hats: Vec<_> = listed_axes.iter().filter_map(|&axis| as_hat(axis)).map(|(hat, _)| (hat, 0)).collect();
        hats.dedup();

        Self { listed_buttons, listed_axes, buttons, axes, hats }
    }

    pub fn button(&self, code: u32) -> Option<u16> {
        self.buttons.iter().position(|&known| known == code)?.try_into().ok()
    }

    pub fn axis(&self, code: u32) -> Option<u16> {
        self.axes.iter().position(|&known| known == code)?.try_into().ok()
    }

    /// The hat that an axis is half of, and the bits that its two ends stand for.
    pub fn hat(&self, code: u32) -> Option<(u16, [u8; 2])> {
        let (place, ends) = as_hat(code)?;
        Some((self.hats.iter().position(|(known, _)| *known == place)?.try_into().ok()?, ends))
    }

    /// The event for an axis that now has `value`, from -1 to 1.
    pub fn axis_event(&mut self, code: u32, value: f32) -> Option<RawEvent> {
        let Some((index, [low, high])) = self.hat(code) else { return Some(RawEvent::Axis(self.axis(code)?, value)) };

        let (_, position) = &mut self.hats[usize::from(index)];
        *position &= !(low | high);
        if value.abs() > 0.5 {
            *position |= if value < 0.0 { low } else { high };
        }
        Some(RawEvent::Hat(index, *position))
    }
}

fn as_hat(axis: u32) -> Option<(u32, [u8; 2])> {
    let (first, most) = HATS;
    let offset = axis.checked_sub(first).filter(|offset| offset / 2 < most)?;
    Some((offset / 2, if offset % 2 == 0 { [hat::LEFT, hat::RIGHT] } else { [hat::UP, hat::DOWN] }))
}

#[cfg(all(test, target_os = "linux"))]
pub(super) mod tests {
    use super::*;

    pub fn key(number: u32) -> u32 {
        code(1, number)
    }

    pub fn absolute(number: u32) -> u32 {
        code(3, number)
    }

    #[test]
    fn hats_are_not_counted_among_the_axes_and_low_codes_come_last() {
        let axes = [0, 1, 0x10, 0x11, 0x28].map(absolute);
        let mut pad = Numbering::new([0x100, 0x130, 0x131, 0x9e].map(key).into(), axes.into());

        assert_eq!([0x130, 0x131, 0x9e, 0x100].map(|number| pad.button(key(number))), [0, 1, 2, 3].map(Some));
        assert_eq!(pad.axis_event(absolute(0x28), 1.0), Some(RawEvent::Axis(2, 1.0)));
        assert_eq!(pad.axis_event(absolute(0x10), -1.0), Some(RawEvent::Hat(0, hat::LEFT)));
        assert_eq!(pad.axis_event(absolute(0x11), 1.0), Some(RawEvent::Hat(0, hat::LEFT | hat::DOWN)));
        assert_eq!(pad.axis_event(absolute(0x10), 0.0), Some(RawEvent::Hat(0, hat::DOWN)));
    }
}
