//! The languages, and how a file's is told.

use std::path::Path;

use cartwheel_cartridge::{Format, MachineKind};

/// A language that people write programs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// g1's assembly.
    G1,
    /// The language that compiles to g1.
    Mlg1,
    /// BPF's assembly.
    Bpf,
    /// BytePusher's assembly.
    ByteByteJump,
    /// IBNIZ.
    Ibniz,
}

impl Language {
    /// The language of a file, by its name, and for `.asm` by its text too.
    pub fn of(path: &Path, text: &str) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            cartwheel_mlg1::EXTENSION => Some(Self::Mlg1),
            "g1" | "g1d" => Some(Self::G1),
            "bbj" => Some(Self::ByteByteJump),
            "ib" => Some(Self::Ibniz),
            "asm" => Format::from_start(path, text.as_bytes()).and_then(|format| Self::of_machine(format.machine())),
            _ => None,
        }
    }

    /// A machine's own language.
    pub fn of_machine(machine: MachineKind) -> Option<Self> {
        [Self::G1, Self::Bpf, Self::ByteByteJump, Self::Ibniz]
            .into_iter()
            .find(|language| language.machine() == machine)
    }

    /// The machine that its programs run on.
    pub fn machine(self) -> MachineKind {
        match self {
            Self::G1 | Self::Mlg1 => MachineKind::G1,
            Self::Bpf => MachineKind::Bpf,
            Self::ByteByteJump => MachineKind::BytePusher,
            Self::Ibniz => MachineKind::Ibniz,
        }
    }

    /// What begins a comment, which runs to the end of its line.
    pub fn comment_prefix(self) -> &'static str {
        match self {
            Self::G1 | Self::Bpf | Self::ByteByteJump => ";",
            Self::Mlg1 => "//",
            Self::Ibniz => "\\",
        }
    }

    /// The line that brings in a part of its library.
    pub(crate) fn include_line(self, part: &str) -> String {
        if self == Self::Mlg1 { format!("include \"{part}\"") } else { format!("#include <{part}>") }
    }
}
