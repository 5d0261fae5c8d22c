//! How a file's format is told.

use std::path::Path;

use crate::table::TABLE;
use crate::{Format, MachineKind, sniff};

/// The end of a cartridge's file name.
pub const CARTRIDGE_SUFFIX: &str = ".cart.png";

impl Format {
    /// How much of a file [`Self::from_start`] looks at.
    pub const START_BYTES: usize = 8 << 10;

    /// The format that a path's extension stands for, in any letter case.
    pub fn from_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        let mut known = MachineKind::ALL.into_iter().flat_map(MachineKind::extensions);
        known.find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|&(_, format)| format)
    }

    /// The format as far as a file's name and start tell it. Content that is certain beats the extension.
    pub fn from_start(path: &Path, start: &[u8]) -> Option<Self> {
        let start = &start[..start.len().min(Self::START_BYTES)];
        let named = Self::from_extension(path).filter(|format| !format.is_text() || sniff::is_text(start));
        // A ByteByteJump source is all macros, and mlg1 has variables, which may have any other machine's names.
        let is_mlg1 = named.is_some() && path.extension().is_some_and(|it| it.eq_ignore_ascii_case("mlg1"));
        if named == Some(Self::ByteByteJump) || is_mlg1 { named } else { sniff::by_start(start).or(named) }
    }

    /// The format of a whole file, where it is certain.
    pub fn detect(path: &Path, bytes: &[u8]) -> Option<Self> {
        Self::from_start(path, bytes)
            .or_else(|| TABLE.iter().find_map(|row| (row.recognise_whole)(bytes)))
            .or_else(|| Self::from_extension(path))
    }

    /// The format of a file that is known to be for `machine`.
    pub fn detect_for(machine: MachineKind, path: &Path, bytes: &[u8]) -> Self {
        let mut own = machine.extensions().iter().map(|&(_, format)| format);
        let (first, is_text) = (machine.extensions()[0].1, sniff::is_text(bytes));
        [Self::detect(path, bytes), Self::from_extension(path)]
            .into_iter()
            .flatten()
            .find(|format| format.machine() == machine)
            .or_else(|| own.find(|format| format.is_text() == is_text))
            .unwrap_or(first)
    }

    /// The machine that it is for.
    pub fn machine(self) -> MachineKind {
        let has = |machine: &MachineKind| machine.extensions().iter().any(|&(_, format)| format == self);
        MachineKind::ALL.into_iter().find(has).expect("every format is in the table of machines")
    }

    /// Whether people write it by hand.
    pub fn is_source(self) -> bool {
        self.machine().row().sources.contains(&self)
    }

    /// Whether a machine runs it with no assembler. That holds for the source of a machine that has no other form.
    pub fn is_built(self) -> bool {
        !self.is_source() || self.machine().row().binaries.is_empty()
    }

    fn is_text(self) -> bool {
        !self.machine().row().binaries.contains(&self)
    }
}

/// Whether a path ends in [`CARTRIDGE_SUFFIX`], in any letter case.
pub fn is_cartridge_path(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().to_ascii_lowercase().ends_with(CARTRIDGE_SUFFIX.as_bytes())
}

/// Whether a path is named like a cartridge or like a machine's own file.
pub fn is_program_path(path: &Path) -> bool {
    is_cartridge_path(path) || Format::from_extension(path).is_some()
}
