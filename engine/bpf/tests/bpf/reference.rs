//! Programs whose code, text and picture come from an independent model of the machine.

use std::fs;

use cartwheel_bpf::{Bpf, IMAGE_BYTES, Options, SPEC, assemble};
use cartwheel_machine::{InputScript, Machine, Progress};
use cartwheel_source::{MemoryFiles, SourceFile, decode_image};

fn read(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn source(name: &str) -> SourceFile {
    SourceFile::decode(name, &read(name))
}

fn graphics(name: &str) -> Box<[u8; IMAGE_BYTES]> {
    let image = decode_image(&read(name)).unwrap();
    let rgb: Vec<u8> = image.pixels().flat_map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
    rgb.try_into().unwrap()
}

/// Assembles `NAME.asm`, checks its code against `NAME.code`, and runs it.
fn play(name: &str, options: &Options, script: &InputScript, frames: u64) -> Bpf {
    let (assembly, _) = assemble(&source(&format!("{name}.asm")), &MemoryFiles::default(), options).unwrap();
    assert_eq!(assembly.program.code(), read(&format!("{name}.code")), "{name}");

    let mut machine = Bpf::new(assembly.program);
    for frame in 0..frames {
        assert_eq!(machine.run(&script.input_at(frame), u64::MAX), Ok(Progress::FrameDone));
    }
    machine
}

#[test]
fn programs_print_what_the_model_prints() {
    let keys = InputScript::parse(&source("keys.input"), &SPEC).unwrap();
    let none = InputScript::default();
    for (name, script, frames) in [("arithmetic", &none, 2), ("wait", &none, 30), ("keys", &keys, 12)] {
        let printed = play(name, &Options::default(), script, frames).take_text();
        assert_eq!(String::from_utf8(printed).unwrap(), source(&format!("{name}.txt")).text(), "{name}");
    }
}

#[test]
fn scaled_and_masked_drawing_gives_the_models_picture() {
    let options =
        Options { bitmap: Some(graphics("bitmap.png")), mask: Some(graphics("mask.png")), ..Options::default() };
    let machine = play("draw", &options, &InputScript::default(), 2);
    assert!(machine.picture().rgba == decode_image(&read("draw.png")).unwrap().as_raw());
}
