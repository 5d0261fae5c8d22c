//! Programs whose results are those of the mlg1 compiler at commit 2752c4c, run on cg1.

use std::path::Path;

use cartwheel_g1::{G1, Program};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_mlg1::Options;
use cartwheel_source::{MemoryFiles, decode_image, decode_text};

use crate::support::build_with;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(name)).unwrap()
}

/// The machine after some frames, with right held in frames 2 to 4. The program goes through `.g1b`, as for cg1.
fn played(name: &str, frames: u32) -> G1 {
    let names = ["parts/counter.mlg1", "record.bin", "gem.png", "bars.png"];
    let files = names.iter().fold(MemoryFiles::default(), |files, name| files.with(name, file(name)));
    let (program, warnings) = build_with(&decode_text(&file(name)), &files, &Options::default()).unwrap();
    assert!(warnings.is_empty(), "{warnings}");

    let mut machine = G1::new(Program::from_g1b(name, &program.to_g1b().unwrap()).unwrap(), Engine::Fast);
    for frame in 0..frames {
        let buttons = u32::from((2..5).contains(&frame)) << 7;
        machine.run(&Input { buttons, ..Input::default() }, u64::MAX).unwrap();
    }
    machine
}

#[test]
fn programs_print_the_same() {
    for (name, frames) in [("language", 6), ("library", 1), ("nesting", 1)] {
        let text = played(&format!("{name}.mlg1"), frames).take_text();
        assert_eq!(decode_text(&text), decode_text(&file(&format!("{name}.txt"))), "{name}");
    }
}

#[test]
fn textures_text_and_triangles_have_the_same_pixels() {
    assert!(played("drawing.mlg1", 6).picture().rgba == decode_image(&file("drawing.png")).unwrap().as_raw());
}
