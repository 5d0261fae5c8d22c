//! The one table of machines.

use std::fmt;
use std::str::FromStr;

use cartwheel_bpf::{Bpf, LineMap};
use cartwheel_bytepusher::BytePusher;
use cartwheel_g1::G1;
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, Machine, Spec};
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile};
use serde::{Deserialize, Serialize};

use crate::Format;

/// One of the console's machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MachineKind {
    /// IBNIZ.
    Ibniz,
    /// BytePusher.
    BytePusher,
    /// g1.
    G1,
    /// BPF.
    Bpf,
}

type Booted = Result<Box<dyn Machine>, Diagnostics>;

struct Row {
    spec: &'static Spec,
    colour: [u8; 3],
    /// The usual extension first.
    extensions: &'static [(&'static str, Format)],
    /// Takes the cartridge's title, for messages, and the program in its stored form.
    boot: fn(&str, &[u8], Engine) -> Booted,
}

/// In the order of [`MachineKind`]'s variants.
static TABLE: [Row; 4] = [
    Row {
        spec: &cartwheel_ibniz::SPEC,
        colour: [0x7d, 0x5b, 0xd0],
        extensions: &[("ib", Format::Ibniz)],
        boot: |title, program, engine| Ok(Box::new(Ibniz::new(&SourceFile::decode(title, program), engine)?)),
    },
    Row {
        spec: &cartwheel_bytepusher::SPEC,
        colour: [0xe8, 0x64, 0x3c],
        extensions: &[
            ("BytePusher", Format::BytePusherRom),
            ("bp", Format::BytePusherRom),
            ("bbj", Format::ByteByteJump),
        ],
        boot: |title, program, engine| {
            let (lines, rom) = LineMap::load_with(program).map_err(unusable(title))?;
            Ok(Box::new(BytePusher::new(rom, engine).map_err(unusable(title))?.with_lines(lines)))
        },
    },
    Row {
        spec: &cartwheel_g1::SPEC,
        colour: [0x1f, 0x9e, 0x89],
        extensions: &[("g1", Format::G1Source), ("g1b", Format::G1Binary), ("json", Format::G1Json)],
        boot: |title, program, engine| {
            Ok(Box::new(G1::new(cartwheel_g1::Program::from_bytes(title, program)?, engine)))
        },
    },
    Row {
        spec: &cartwheel_bpf::SPEC,
        colour: [0x3b, 0x7d, 0xd8],
        extensions: &[("bpf", Format::BpfBinary), ("asm", Format::BpfSource)],
        boot: |title, program, _| {
            let (lines, file) = LineMap::load_with(program).map_err(unusable(title))?;
            Ok(Box::new(Bpf::new(cartwheel_bpf::Program::from_bytes(file).map_err(unusable(title))?.with_lines(lines))))
        },
    },
];

fn unusable(title: &str) -> impl Fn(String) -> Diagnostic {
    move |cause| Diagnostic::error(format!("cannot start \"{title}\": {cause}"))
}

impl MachineKind {
    /// Every machine.
    pub const ALL: [Self; 4] = [Self::Ibniz, Self::BytePusher, Self::G1, Self::Bpf];

    /// Its fixed facts.
    pub fn spec(self) -> &'static Spec {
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

    pub(crate) fn boot(self, title: &str, program: &[u8], engine: Engine) -> Booted {
        (self.row().boot)(title, program, engine)
    }

    fn row(self) -> &'static Row {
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
