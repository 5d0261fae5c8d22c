//! Key presses as IBNIZ's `-e` writes and its `-p` reads them, in SDL 1.2's numbers.

use std::collections::VecDeque;

use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};

/// The symbols of keys that are not a printable character's lower-case code.
#[allow(missing_docs)]
pub mod symbol {
    pub const BACKSPACE: u32 = 8;
    pub const TAB: u32 = 9;
    pub const RETURN: u32 = 13;
    pub const ESCAPE: u32 = 27;
    pub const DELETE: u32 = 127;
    pub const UP: u32 = 273;
    pub const DOWN: u32 = 274;
    pub const RIGHT: u32 = 275;
    pub const LEFT: u32 = 276;
    pub const HOME: u32 = 278;
    pub const END: u32 = 279;
    pub const PAGE_UP: u32 = 280;
    pub const PAGE_DOWN: u32 = 281;
    pub const F1: u32 = 282;
    pub const F2: u32 = 283;
    pub const F12: u32 = 293;
}

/// The bits of the modifier keys. The next bit up from each stands for the right-hand key.
#[allow(missing_docs)]
pub mod modifier {
    pub const SHIFT: u32 = 0x1;
    pub const CTRL: u32 = 0x40;
    pub const ALT: u32 = 0x100;
}

/// One press of a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KeyPress {
    /// Which key; see [`symbol`].
    pub symbol: u32,
    /// The code of the character that it types, or 0.
    pub character: u32,
    /// The [`modifier`] keys held.
    pub modifiers: u32,
}

impl KeyPress {
    /// Whether either of a pair of [`modifier`] keys is held.
    pub fn holds(&self, modifier: u32) -> bool {
        self.modifiers & (modifier | modifier << 1) != 0
    }

    /// The line that stands for this press, `delay` milliseconds after the one before.
    pub fn line(&self, delay: u64) -> String {
        format!("{delay} {} {} {}", self.symbol, self.character, self.modifiers)
    }
}

/// Recorded key presses that are still to come.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Playback(VecDeque<(u64, KeyPress)>);

impl Playback {
    /// Reads lines as [`KeyPress::line`] writes them.
    pub fn parse(file: &SourceFile) -> Result<Self, Diagnostics> {
        let (mut presses, mut problems, mut time) = (VecDeque::new(), Diagnostics::default(), 0);
        for (_, line) in file.lines().filter(|(_, line)| !line.trim().is_empty()) {
            let numbers: Option<Vec<u32>> = line.split_whitespace().map(|word| word.parse().ok()).collect();
            if let Some(&[delay, symbol, character, modifiers]) = numbers.as_deref() {
                time += u64::from(delay);
                presses.push_back((time, KeyPress { symbol, character, modifiers }));
            } else {
                let cause = "expected four numbers: milliseconds, key symbol, character code and modifiers";
                problems.push(Diagnostic::error(cause).at(file, file.span_of(line)));
            }
        }
        problems.finish(Self(presses)).map(|(playback, _)| playback)
    }

    /// Takes the next press if it is due `milliseconds` after the start.
    pub fn next_due(&mut self, milliseconds: u64) -> Option<KeyPress> {
        self.0.pop_front_if(|(time, _)| *time <= milliseconds).map(|(_, press)| press)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn delays_add_up_and_a_bad_line_is_named() {
        let press = KeyPress { symbol: 97, character: 65, modifiers: 2 };
        let mut playback = Playback::parse(&SourceFile::new("keys", format!("{0}\n{0}\n", press.line(40)))).unwrap();
        assert_eq!([39, 40, 79, 80].map(|now| playback.next_due(now)), [None, Some(press), None, Some(press)]);
        assert!(press.holds(modifier::SHIFT) && !press.holds(modifier::CTRL));
        assert!(
            Playback::parse(&SourceFile::new("keys", "1 2 3 4\n5 6\n")).unwrap_err().to_string().contains("keys:2")
        );
    }
}
