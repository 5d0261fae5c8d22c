//! Pictures, sounds, MIDI, maps and tilesets, through each machine's pipeline and preview.

#![no_main]

use cartwheel_pack::{OpenOptions, preview_asset};

const G1: &[usize] = &[0];
const WITH_RECORDED_SOUND: &[usize] = &[1, 3];
const ALL: &[usize] = &[0, 1, 2, 3];

/// For maps to name as their tileset's picture.
const SHEET: &[u8] = include_bytes!("../seeds/asset/two.gif");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (name, machines, types): (&str, &[usize], &[&str]) = match data {
        [_, _, _, _, 0xE0, 0xA5, ..] => ("a.aseprite", G1, &["sprites"]),
        [b'R', _, _, _, _, _, _, _, b'W', b'E', ..] | [b'G' | b'q', ..] => ("a.webp", G1, &["image", "sprites"]),
        [0x89 | b'B', ..] | [0xFF, 0xD8, ..] => ("a.png", ALL, &["image"]),
        [0, ..] => ("a.tga", G1, &["image"]),
        [b'R' | b'O' | b'f' | b'F' | b'I' | 0xFF, ..] => ("a.wav", WITH_RECORDED_SOUND, &["sound"]),
        [b'M', ..] => ("a.mid", G1, &["song"]),
        [b'{' | b'<', ..] => ("a.tmx", G1, &["tilemap", "level", "tileset"]),
        _ => ("a.csv", G1, &["tilemap"]),
    };
    let (machine, kind) = (machines[data.len() % machines.len()], types[data.len() % types.len()]);

    let manifest = format!("[assets]\nthing = {{ file = '{name}', type = '{kind}' }}");
    let project = cartwheel_fuzz::small_project(machine, &manifest, &[(name, data), ("sheet.gif", SHEET)]);
    if project.open().is_some() {
        cartwheel_fuzz::accepted(preview_asset(&project.origin(), &OpenOptions::default(), "thing"));
    }
});
