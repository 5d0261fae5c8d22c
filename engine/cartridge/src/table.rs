//! The one table of machines. A new machine adds its name, its formats and its row here, and nothing else in this crate.

use std::fmt::Display;

use cartwheel_bpf::Bpf;
use cartwheel_bytepusher::BytePusher;
use cartwheel_g1::G1;
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::{Engine, LineMap, Machine, Spec};
use cartwheel_source::{Diagnostic, Diagnostics, SourceFile, decode_text};
use serde::{Deserialize, Serialize};

use crate::PadButton::{Down, East, Left, LeftShoulder, North, Right, RightShoulder, Select, South, Start, Up, West};
use crate::controls::{ARROWS, D_PAD, Keys, Pad, WASD};
use crate::sniff;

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

impl MachineKind {
    /// Every machine.
    pub const ALL: [Self; 4] = [Self::Ibniz, Self::BytePusher, Self::G1, Self::Bpf];
}

/// A kind of file that holds a program for one machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// IBNIZ source.
    Ibniz,
    /// The start of BytePusher's memory.
    BytePusherRom,
    /// ByteByteJump assembly, for BytePusher.
    ByteByteJump,
    /// Source for g1: assembly, or mlg1 in a file with that extension.
    G1Source,
    /// An assembled g1 program.
    G1Binary,
    /// An assembled g1 program as JSON.
    G1Json,
    /// BPF's bitmap, mask and code.
    BpfBinary,
    /// BPF assembly.
    BpfSource,
}

/// Starts a machine, given the cartridge's title, for messages, and the program in its stored form.
pub type Starter = fn(&str, &[u8], Engine) -> Result<Box<dyn Machine>, Diagnostics>;

/// Gives the stored form of a built file, from its name, for messages, its format and its contents.
type Storer = fn(&str, Format, &[u8]) -> Result<Vec<u8>, Diagnostics>;

/// All that this crate knows of one machine.
pub(crate) struct Row {
    pub spec: &'static Spec,
    pub colour: [u8; 3],
    /// The usual extension first.
    pub extensions: &'static [(&'static str, Format)],
    /// The formats that people write.
    pub sources: &'static [Format],
    /// The formats that are not text.
    pub binaries: &'static [Format],
    /// The format of a file whose start makes it certain.
    pub recognise_start: fn(&sniff::Start) -> Option<Format>,
    /// The format of a file that only the whole makes certain.
    pub recognise_whole: fn(&[u8]) -> Option<Format>,
    pub store: Storer,
    pub start: Starter,
    pub gain: f32,
    pub keys: &'static [Keys],
    pub pad: &'static [Pad],
}

/// In the order of [`MachineKind`]'s variants.
pub(crate) static TABLE: [Row; MachineKind::ALL.len()] = [
    Row {
        spec: &cartwheel_ibniz::SPEC,
        colour: [0x7d, 0x5b, 0xd0],
        extensions: &[("ib", Format::Ibniz)],
        sources: &[Format::Ibniz],
        binaries: &[],
        recognise_start: sniff::ibniz,
        recognise_whole: |_| None,
        store: |_, _, file| Ok(decode_text(file).into_bytes()),
        start: |title, program, engine| Ok(Box::new(Ibniz::new(&SourceFile::decode(title, program), engine)?)),
        // Its sound is nearly always at full scale.
        gain: 0.5,
        // Without WASD, since letters are typed to the program.
        keys: &[
            ARROWS,
            &[("ShiftLeft", "shift"), ("ShiftRight", "shift"), ("AltLeft", "alt"), ("AltRight", "alt")],
            &[("ControlLeft", "ctrl"), ("ControlRight", "ctrl")],
        ],
        pad: &[D_PAD, &[(South, "click"), (RightShoulder, "click"), (East, "shift"), (West, "ctrl"), (North, "alt")]],
    },
    Row {
        spec: &cartwheel_bytepusher::SPEC,
        colour: [0xe8, 0x64, 0x3c],
        extensions: &[
            ("BytePusher", Format::BytePusherRom),
            ("bp", Format::BytePusherRom),
            ("bbj", Format::ByteByteJump),
        ],
        sources: &[Format::ByteByteJump],
        binaries: &[Format::BytePusherRom],
        recognise_start: |_| None,
        recognise_whole: |_| None,
        store: |_, _, file| Ok(LineMap::default().store_with(file)),
        start: |title, program, engine| {
            let (lines, rom) = LineMap::split(program).map_err(unusable(title))?;
            let machine = BytePusher::load(rom, engine).map_err(unusable(title))?;
            Ok(Box::new(machine.with_lines(lines)))
        },
        gain: 0.7,
        // The keypad by position, and directions round 5, as on a telephone.
        keys: &[
            &[("Digit1", "1"), ("Digit2", "2"), ("Digit3", "3"), ("Digit4", "C")],
            &[("KeyQ", "4"), ("KeyW", "5"), ("KeyE", "6"), ("KeyR", "D")],
            &[("KeyA", "7"), ("KeyS", "8"), ("KeyD", "9"), ("KeyF", "E")],
            &[("KeyZ", "A"), ("KeyX", "0"), ("KeyC", "B"), ("KeyV", "F")],
            &[("ArrowUp", "2"), ("ArrowDown", "8"), ("ArrowLeft", "4"), ("ArrowRight", "6")],
        ],
        // Select is left free to move the pad onto the console's keypad.
        pad: &[
            &[(Up, "2"), (Down, "8"), (Left, "4"), (Right, "6")],
            &[(South, "5"), (East, "0"), (West, "A"), (North, "B")],
            &[(LeftShoulder, "1"), (RightShoulder, "3"), (Start, "F")],
        ],
    },
    Row {
        spec: &cartwheel_g1::SPEC,
        colour: [0x1f, 0x9e, 0x89],
        extensions: &[
            ("g1", Format::G1Source),
            ("mlg1", Format::G1Source),
            ("g1b", Format::G1Binary),
            ("json", Format::G1Json),
        ],
        sources: &[Format::G1Source],
        binaries: &[Format::G1Binary],
        recognise_start: sniff::g1,
        recognise_whole: |_| None,
        store: |name, format, file| match format {
            Format::G1Json => Ok(cartwheel_g1::Program::from_json(&SourceFile::decode(name, file))?.to_bytes()),
            _ => Ok(cartwheel_g1::Program::from_g1b(name, file)?.to_bytes()),
        },
        start: |title, program, engine| {
            let program = cartwheel_g1::Program::from_bytes(title, program)?;
            Ok(Box::new(G1::new(program, engine)))
        },
        gain: 1.0,
        keys: &[ARROWS, WASD, &[("Enter", "control1"), ("ShiftRight", "control2"), ("KeyZ", "a"), ("KeyX", "b")]],
        pad: &[D_PAD, &[(Start, "control1"), (Select, "control2"), (South, "a"), (East, "b"), (West, "b")]],
    },
    Row {
        spec: &cartwheel_bpf::SPEC,
        colour: [0x3b, 0x7d, 0xd8],
        extensions: &[("bpf", Format::BpfBinary), ("asm", Format::BpfSource)],
        sources: &[Format::BpfSource],
        binaries: &[Format::BpfBinary],
        recognise_start: sniff::bpf,
        recognise_whole: |file| cartwheel_bpf::Program::looks_like(file).then_some(Format::BpfBinary),
        store: |_, _, file| Ok(LineMap::default().store_with(file)),
        start: |title, program, _| {
            let (lines, file) = LineMap::split(program).map_err(unusable(title))?;
            let program = cartwheel_bpf::Program::read(file).map_err(unusable(title))?;
            Ok(Box::new(Bpf::new(program.with_lines(lines))))
        },
        gain: 1.0,
        keys: &[ARROWS, WASD, &[("KeyZ", "z"), ("KeyX", "x"), ("Enter", "enter"), ("Space", "space")]],
        pad: &[
            D_PAD,
            &[(South, "z"), (East, "x"), (Start, "enter"), (West, "space"), (Select, "space")],
            &[(RightShoulder, "click")],
        ],
    },
];

fn unusable<E: Display>(title: &str) -> impl Fn(E) -> Diagnostic {
    move |cause| Diagnostic::error(format!("cannot start \"{title}\": {cause}"))
}
