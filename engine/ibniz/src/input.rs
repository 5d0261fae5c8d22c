//! The input device that `U` reads.

use std::collections::VecDeque;

use cartwheel_machine::Input;
use serde::{Deserialize, Serialize};

/// The bit of `U`'s top byte for each of the machine's buttons.
const BUTTON_BITS: [u32; 8] = [0x08, 0x04, 0x02, 0x01, 0x10, 0x20, 0x40, 0x80];

/// How many typed characters wait for `U`. Older ones are forgotten.
const MAX_TYPED: usize = 256;

/// The buttons and pointer of this frame, and the characters not yet read.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct InputDevice {
    /// `MM00.YYXX`.
    held: i32,
    typed: VecDeque<u8>,
}

impl InputDevice {
    /// Takes the input of a new frame.
    pub fn latch(&mut self, input: &Input) {
        let buttons: u32 = (0..8).filter(|button| input.buttons >> button & 1 == 1).map(|b| BUTTON_BITS[b]).sum();
        let (x, y) = (u32::from(input.pointer.0.min(255)), u32::from(input.pointer.1.min(255)));
        self.held = (buttons << 24 | y << 8 | x) as i32;
        for character in input.typed.chars() {
            if self.typed.len() == MAX_TYPED {
                self.typed.pop_front();
            }
            self.typed.push_back(character as u8);
        }
    }

    /// `MMKK.YYXX`, which uses up a typed character.
    pub fn read(&mut self) -> i32 {
        self.held | i32::from(self.typed.pop_front().unwrap_or(0)) << 16
    }

    /// What every read gives, unless a typed character is waiting.
    pub fn steady_value(&self) -> Option<i32> {
        self.typed.is_empty().then_some(self.held)
    }

    /// Whether a restored device is one that could have been saved.
    pub fn is_valid(&self) -> bool {
        self.typed.len() <= MAX_TYPED
    }
}
