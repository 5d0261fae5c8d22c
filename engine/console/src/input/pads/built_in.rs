//! A pad's mapping in the database that is built into gilrs.
//!
//! gilrs does not give out its lines, only the code that it has kept for each button and axis. Of
//! `dpleft:-a0,dpright:+a0` it keeps one direction and no sign, and the rest is restored here: in the whole database,
//! an axis that two directions share has left or up on its negative side. A `~`, which reverses an axis, is lost.

use cartwheel_cartridge::PadButton;
use cartwheel_player::pads::{Control, Half, Mapping, Role, StickAxis, hat};
use gilrs::{Axis, Button};

use super::numbering::Numbering;

/// gilrs calls the shoulder buttons triggers, and the triggers second triggers.
const BUTTONS: [(Button, Role); 15] = [
    (Button::DPadUp, Role::Button(PadButton::Up)),
    (Button::DPadDown, Role::Button(PadButton::Down)),
    (Button::DPadLeft, Role::Button(PadButton::Left)),
    (Button::DPadRight, Role::Button(PadButton::Right)),
    (Button::South, Role::Button(PadButton::South)),
    (Button::East, Role::Button(PadButton::East)),
    (Button::West, Role::Button(PadButton::West)),
    (Button::North, Role::Button(PadButton::North)),
    (Button::LeftTrigger, Role::Button(PadButton::LeftShoulder)),
    (Button::RightTrigger, Role::Button(PadButton::RightShoulder)),
    (Button::LeftTrigger2, Role::Button(PadButton::LeftTrigger)),
    (Button::RightTrigger2, Role::Button(PadButton::RightTrigger)),
    (Button::Select, Role::Button(PadButton::Select)),
    (Button::Start, Role::Button(PadButton::Start)),
    (Button::Mode, Role::Guide),
];

const STICKS: [(Axis, StickAxis); 4] = [
    (Axis::LeftStickX, StickAxis::LeftX),
    (Axis::LeftStickY, StickAxis::LeftY),
    (Axis::RightStickX, StickAxis::RightX),
    (Axis::RightStickY, StickAxis::RightY),
];

/// Each direction, its opposite, its side of an axis and its bit of a hat.
const DIRECTIONS: [(Button, PadButton, PadButton, Half, u8); 4] = [
    (Button::DPadUp, PadButton::Up, PadButton::Down, Half::Negative, hat::UP),
    (Button::DPadDown, PadButton::Down, PadButton::Up, Half::Positive, hat::DOWN),
    (Button::DPadLeft, PadButton::Left, PadButton::Right, Half::Negative, hat::LEFT),
    (Button::DPadRight, PadButton::Right, PadButton::Left, Half::Positive, hat::RIGHT),
];

/// What gilrs has kept of a pad's mapping.
pub(super) struct Kept {
    pub codes: Vec<(Role, u32)>,
    /// Whether it comes from the database. If not, gilrs went by the driver's names for the codes.
    pub is_listed: bool,
}

impl Kept {
    pub fn of(pad: &gilrs::Gamepad) -> Self {
        let buttons = BUTTONS.into_iter().filter_map(|(button, role)| Some((role, pad.button_code(button)?)));
        let sticks = STICKS.into_iter().filter_map(|(axis, of)| Some((Role::Stick(of, None), pad.axis_code(axis)?)));
        Self {
            codes: buttons.chain(sticks).map(|(role, code)| (role, code.into_u32())).collect(),
            is_listed: pad.mapping_source() == gilrs::MappingSource::SdlMappings,
        }
    }

    pub fn mapping(&self, numbering: &Numbering) -> Mapping {
        let mut bindings = Vec::new();
        for &(role, code) in &self.codes {
            match (role, numbering.hat(code)) {
                (Role::Stick(axis, _), Some((index, [low, high]))) => {
                    bindings.push((Role::Stick(axis, Some(Half::Negative)), Control::Hat(index, low)));
                    bindings.push((Role::Stick(axis, Some(Half::Positive)), Control::Hat(index, high)));
                }
                _ => bindings.extend(self.control(code, numbering).map(|control| (role, control))),
            }
        }

        restore_directions(&mut bindings, self.is_listed);
        Mapping(bindings)
    }

    fn control(&self, code: u32, numbering: &Numbering) -> Option<Control> {
        // gilrs took the database's numbers for places in its own lists, so those places are SDL's numbers.
        let place = |list: &[u32]| list.iter().position(|&listed| listed == code)?.try_into().ok();
        let (button, axis) = if self.is_listed {
            (place(&numbering.listed_buttons), place(&numbering.listed_axes))
        } else {
            (numbering.button(code), numbering.axis(code))
        };

        // A hat's direction it keeps as the code of a d-pad button that the pad does not have.
        let is_direction = |button: Button| button.to_nec().is_some_and(|own| own.into_u32() == code);
        let direction = || DIRECTIONS.into_iter().find(|(button, ..)| is_direction(*button));

        match (button, axis) {
            (Some(index), _) => Some(Control::Button(index)),
            (_, Some(index)) => Some(Control::Axis { index, half: None, is_inverted: false }),
            _ => direction().map(|(.., bit)| Control::Hat(0, bit)),
        }
    }
}

/// Gives each direction that has no control the other side of its opposite's axis, or else the first hat.
fn restore_directions(bindings: &mut Vec<(Role, Control)>, is_listed: bool) {
    for (_, direction, opposite, side, bit) in DIRECTIONS {
        if bindings.iter().any(|(role, _)| *role == direction.into()) {
            continue;
        }

        match bindings.iter_mut().find(|(role, _)| *role == opposite.into()) {
            Some((_, Control::Axis { index, half, .. })) => {
                *half = Some(if side == Half::Negative { Half::Positive } else { Half::Negative });
                let control = Control::Axis { index: *index, half: Some(side), is_inverted: false };
                bindings.push((direction.into(), control));
            }
            _ if !is_listed => bindings.push((direction.into(), Control::Hat(0, bit))),
            _ => {}
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::super::numbering::tests::{absolute, key};
    use super::*;

    fn restored(codes: &[(Role, u32)], is_listed: bool) -> String {
        let numbering = Numbering::new([0x130, 0x131].map(key).into(), [0, 1, 0x10, 0x11].map(absolute).into());
        Kept { codes: codes.into(), is_listed }.mapping(&numbering).to_string()
    }

    #[test]
    fn the_directions_that_gilrs_drops_from_half_axes_come_back() {
        let kept = [(PadButton::Up.into(), absolute(1)), (PadButton::Right.into(), absolute(0))];
        assert_eq!(restored(&kept, true), "dpup:-a1,dpright:+a0,dpdown:+a1,dpleft:-a0");
    }

    #[test]
    fn a_hat_may_be_the_d_pad_or_a_stick() {
        let (up_button, stick) = (key(0x220), Role::Stick(StickAxis::LeftX, None));
        assert_eq!(restored(&[(PadButton::Up.into(), up_button)], true), "dpup:h0.1");
        assert_eq!(restored(&[(stick, absolute(0x10))], true), "-leftx:h0.8,+leftx:h0.2");
    }

    #[test]
    fn a_pad_that_is_not_listed_goes_by_its_drivers_names() {
        let kept = [(PadButton::East.into(), key(0x131)), (PadButton::North.into(), key(0x133))];
        assert_eq!(restored(&kept, false), "b:b1,dpup:h0.1,dpdown:h0.4,dpleft:h0.8,dpright:h0.2");
    }
}
