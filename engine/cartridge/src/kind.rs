//! What the table says of a machine.

use std::fmt;
use std::str::FromStr;

use cartwheel_machine::Spec;

use crate::table::{Row, Starter, TABLE};
use crate::{Format, MachineKind};

impl MachineKind {
    /// Its fixed facts.
    pub const fn spec(self) -> &'static Spec {
        self.row().spec
    }

    /// Its name in manifests and on the command line.
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    /// The red, green and blue of its cartridges' shells.
    pub fn colour(self) -> [u8; 3] {
        self.row().colour
    }

    /// The extensions of its own files, with the format that each stands for.
    pub fn extensions(self) -> &'static [(&'static str, Format)] {
        self.row().extensions
    }

    /// What [`Cartridge::boot`](crate::Cartridge::boot) calls. A program that takes this as a constant links no other machine.
    pub const fn starter(self) -> Starter {
        self.row().start
    }

    pub(crate) const fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }
}

/// Its [`MachineKind::name`].
impl fmt::Display for MachineKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that no machine has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no machine `{0}`")]
pub struct UnknownMachine(String);

/// Reads a name in any letter case.
impl FromStr for MachineKind {
    type Err = UnknownMachine;

    fn from_str(name: &str) -> Result<Self, UnknownMachine> {
        Self::ALL
            .into_iter()
            .find(|kind| kind.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownMachine(name.to_owned()))
    }
}
