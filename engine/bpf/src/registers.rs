//! The 256 registers, of which the first is also the controller.

use cartwheel_machine::StateError;
use serde::{Deserialize, Serialize};

pub(crate) const REGISTERS: usize = 256;
/// A program that writes this to register 0 and reads back [`ANSWER`] knows that there is a controller.
const QUESTION: i32 = 240;
const ANSWER: i32 = 123;

/// What the controller keeps beside register 0.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct Controller {
    buttons: u8,
    is_asked: bool,
}

pub(crate) struct Registers {
    pub values: [i32; REGISTERS],
    pub controller: Controller,
}

impl Registers {
    pub fn new() -> Self {
        Self { values: [0; REGISTERS], controller: Controller::default() }
    }

    pub fn restore(values: Vec<i32>, controller: Controller) -> Result<Self, StateError> {
        let values = values.try_into().map_err(|_| StateError::Damaged("it has another number of registers"))?;
        Ok(Self { values, controller })
    }

    /// Writes the buttons to register 0 if they have changed.
    pub fn press(&mut self, buttons: u8) {
        if std::mem::replace(&mut self.controller.buttons, buttons) != buttons && !self.controller.is_asked {
            self.values[0] = buttons.into();
        }
    }

    #[inline]
    pub fn read(&mut self, register: u8) -> i32 {
        let value = self.values[usize::from(register)];
        if register == 0 && std::mem::take(&mut self.controller.is_asked) {
            self.values[0] = self.controller.buttons.into();
        }
        value
    }

    #[inline]
    pub fn write(&mut self, register: u8, mut value: i32) {
        if register == 0 {
            self.controller.is_asked = value == QUESTION;
            if self.controller.is_asked {
                value = ANSWER;
            }
        }
        self.values[usize::from(register)] = value;
    }
}
