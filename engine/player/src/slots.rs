//! The save states that the console keeps for a cartridge.

use std::fmt;
use std::path::PathBuf;

use cartwheel_cartridge::Cartridge;

use crate::Dirs;
use crate::dirs::hash_name;

/// One of a cartridge's save states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Written on leaving the game.
    Resume,
    /// Written by the hot key.
    Quick,
    /// Written from the menu.
    Numbered(u8),
}

impl Slot {
    /// Every slot, in the order shown.
    pub const ALL: [Self; 6] =
        [Self::Numbered(1), Self::Numbered(2), Self::Numbered(3), Self::Numbered(4), Self::Quick, Self::Resume];
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Resume => f.write_str("Where you left off"),
            Self::Quick => f.write_str("Quick state"),
            Self::Numbered(number) => write!(f, "State {number}"),
        }
    }
}

/// The folder of one cartridge's states. It goes by the program, so renaming or moving the file keeps them.
#[derive(Clone, Debug)]
pub struct Slots(PathBuf);

impl Slots {
    /// The slots of `cartridge`.
    pub fn new(dirs: &Dirs, cartridge: &Cartridge) -> Self {
        Self(dirs.states().join(hash_name(cartridge.id())))
    }

    /// The file of a slot, which need not exist.
    pub fn path(&self, slot: Slot) -> PathBuf {
        self.0.join(match slot {
            Slot::Resume => "resume.state".to_owned(),
            Slot::Quick => "quick.state".to_owned(),
            Slot::Numbered(number) => format!("{number}.state"),
        })
    }
}
