//! The save states that the console keeps for a cartridge.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use cartwheel_cartridge::Cartridge;

use crate::dirs::hash_name;
use crate::save_state::checksum_of;
use crate::saving::lock_folder;
use crate::{Dirs, FileError, SaveState, unused_path};

/// How many states that other windows had in one slot are kept.
const MOST_DISPLACED: usize = 4;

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
        self.0.join(format!("{}.state", stem(slot)))
    }

    /// The states that one window had in a slot when another saved into it, newest first.
    pub fn displaced(&self, slot: Slot) -> Vec<PathBuf> {
        let prefix = format!("{}.displaced", stem(slot));
        let files = fs::read_dir(&self.0).into_iter().flatten().flatten();
        let mut found: Vec<_> = files.filter(|file| file.file_name().to_string_lossy().starts_with(&prefix)).collect();

        found.sort_by_cached_key(|file| Reverse(file.metadata().and_then(|metadata| metadata.modified()).ok()));
        found.iter().map(fs::DirEntry::path).collect()
    }

    /// Moves a state that cannot be read out of the next one's way, since it may be a newer release's.
    pub fn set_aside(&self, slot: Slot) {
        let _lock = lock_folder(&self.0);
        let _ = fs::rename(self.path(slot), unused_path(&self.0, "unread", ".state"));
    }
}

fn stem(slot: Slot) -> String {
    match slot {
        Slot::Resume => "resume".to_owned(),
        Slot::Quick => "quick".to_owned(),
        Slot::Numbered(number) => number.to_string(),
    }
}

/// One window's way into a cartridge's slots, which never loses what another window has saved meanwhile.
#[derive(Debug)]
pub struct SlotWriter {
    slots: Slots,
    /// The checksums of the states that were in the slots when the game began.
    found: Vec<[u8; 32]>,
    /// The checksum of the last state that this window wrote into each slot.
    written: Vec<(Slot, [u8; 32])>,
}

impl SlotWriter {
    /// Notes what the slots hold now. Those states are the user's to replace.
    pub fn new(slots: Slots) -> Self {
        let found = Slot::ALL.iter().filter_map(|&slot| checksum_of(&slots.path(slot))).collect();
        Self { slots, found, written: Vec::new() }
    }

    /// Saves into a slot. True if another window's state was there, which is now among [`Slots::displaced`].
    pub fn save(&mut self, slot: Slot, state: &SaveState) -> Result<bool, FileError> {
        let _lock = lock_folder(&self.slots.0);
        let path = self.slots.path(slot);
        let own = self.written.iter().find(|(written, _)| *written == slot).map(|&(_, checksum)| checksum);

        let is_anothers = checksum_of(&path).is_some_and(|old| Some(old) != own && !self.found.contains(&old));
        if is_anothers {
            self.displace(slot, &path)?;
        }

        state.save_to(&path)?;
        self.written.retain(|(written, _)| *written != slot);
        self.written.extend(checksum_of(&path).map(|checksum| (slot, checksum)));

        // This window's last state has been replaced, wherever another window has moved it.
        let (replaced, others): (Vec<_>, Vec<_>) =
            self.slots.displaced(slot).into_iter().partition(|path| own.is_some() && checksum_of(path) == own);
        for path in replaced.iter().chain(others.iter().skip(MOST_DISPLACED)) {
            let _ = fs::remove_file(path);
        }
        Ok(is_anothers)
    }

    /// Copies, so that the slot is never empty.
    fn displace(&self, slot: Slot, path: &Path) -> Result<(), FileError> {
        let old = cartwheel_source::read_file(path).map_err(FileError::to("read", path))?;
        let name = format!("{}.displaced", stem(slot));
        crate::save_new(&self.slots.0, &name, ".state", |file| file.write_all(&old)).map(drop)
    }
}
