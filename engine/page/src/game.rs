//! A game as a page holds it: a description for the script, and the program for the WebAssembly module.

use std::collections::BTreeMap;
use std::io::{self, Write};

use cartwheel_cartridge::{Cartridge, Info, PadButton};
use cartwheel_machine::StateWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;

/// The layout that `tools/web` reads. A page always holds the module that goes with it.
const GAME_VERSION: u8 = 1;

/// What `web/description.js` reads.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Description<'a> {
    /// What its saved progress goes by, if it saves any.
    saved_as: Option<String>,
    sample_rate: Option<u32>,
    gain: f32,
    has_pointer: bool,
    has_typing: bool,
    pointer_action: Option<&'a str>,
    buttons: Vec<Button<'a>>,
    pad: BTreeMap<PadButton, u32>,
}

#[derive(Serialize)]
struct Button<'a> {
    name: &'static str,
    mask: u32,
    keys: Vec<&'static str>,
    /// What it does in this game, where the author says so.
    action: Option<&'a str>,
    /// Its place in the author's list.
    rank: Option<usize>,
}

impl<'a> Description<'a> {
    pub fn of(cartridge: &'a Cartridge) -> Self {
        let info = cartridge.info();
        let spec = info.machine.spec();
        Self {
            saved_as: (!cartridge.saving().variables.is_empty()).then(|| cartridge.identity()),
            sample_rate: spec.sample_rate,
            gain: info.machine.gain(),
            has_pointer: spec.has_pointer,
            has_typing: spec.has_typing,
            pointer_action: action_of(info, Info::POINTER),
            buttons: buttons(info),
            pad: info.pad_masks(),
        }
    }
}

/// The machine's buttons in the order of its default keys, which for a keypad is row by row.
fn buttons(info: &Info) -> Vec<Button<'_>> {
    let describe = |(index, &name): (usize, &&'static str)| {
        let keys = info.machine.default_keys().filter(|&(_, button)| button == name).map(|(key, _)| key);
        Button {
            name,
            mask: 1 << index,
            keys: keys.collect(),
            action: action_of(info, name),
            rank: rank_of(info, name),
        }
    };
    let first_key = |name| info.machine.default_keys().position(|(_, button)| button == name);

    let mut buttons: Vec<_> = info.machine.spec().buttons.iter().enumerate().map(describe).collect();
    buttons.sort_by_key(|button| first_key(button.name).unwrap_or(usize::MAX));
    buttons
}

fn rank_of(info: &Info, name: &str) -> Option<usize> {
    info.controls.iter().position(|(button, _)| button.eq_ignore_ascii_case(name))
}

fn action_of<'a>(info: &'a Info, name: &str) -> Option<&'a str> {
    rank_of(info, name).map(|rank| info.controls[rank].1.as_str())
}

/// The program and what it saves, compressed with gzip, which browsers undo by themselves.
pub fn compressed(cartridge: &Cartridge) -> io::Result<Vec<u8>> {
    let mut game = Vec::new();
    let mut writer = StateWriter::new(&mut game, GAME_VERSION);
    writer.bytes(cartridge.program());
    writer.value(&(&cartridge.info().title, cartridge.identity(), &cartridge.saving().variables));

    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&game)?;
    encoder.finish()
}
