//! Programs whose results were recorded from g1asm 0.3.1 and cg1 1.1.

use cartwheel_g1::{G1, SPEC};
use cartwheel_machine::{Engine, InputScript, Machine};
use cartwheel_source::{SourceFile, decode_image};

use crate::support::*;

const ENGINES: [Engine; 2] = [Engine::Interpreter, Engine::Fast];

#[test]
fn text() {
    let cases = [
        ("arithmetic", 1),
        ("data", 1),
        ("data-file", 1),
        ("rate-25", 12),
        ("rate-144", 6),
        ("fall-through", 3),
        ("getp", 1),
    ];
    for (name, frames) in cases {
        let mut machine = after(stored_program(&format!("{name}.g1")), frames);
        assert_eq!(machine.take_text(), file(&format!("{name}.txt")), "{name}");
    }
}

#[test]
fn pictures() {
    let buttons = InputScript::parse(&SourceFile::decode("buttons.input", &file("buttons.input")), &SPEC).unwrap();
    for (name, frames) in [("shapes", 1), ("buttons", 36), ("sprites", 10), ("fractal", 3)] {
        let expected = decode_image(&file(&format!("{name}.png"))).unwrap();
        for engine in ENGINES {
            let mut machine = G1::new(stored_program(&format!("{name}.g1")), engine);
            for frame in 0..frames {
                machine.run(&buttons.input_at(frame), u64::MAX).unwrap();
            }
            let picture = machine.picture();
            assert_eq!((picture.width, picture.height), expected.dimensions());
            assert!(picture.rgba == expected.as_raw(), "{name} with {engine:?}");
        }
    }
}

#[test]
fn sound() {
    const WAV_HEADER: usize = 44;
    let mut machine = G1::new(stored_program("chord.g1"), Engine::Fast);
    let mut bytes = Vec::new();
    for _ in 0..40 {
        run_frames(&mut machine, 1).unwrap();
        bytes.extend(machine.sound().iter().flat_map(|sample| sample.to_le_bytes()));
    }
    assert!(bytes == file("chord.wav")[WAV_HEADER..]);
}

#[test]
fn assembled_files() {
    for name in ["data", "sprites"] {
        let program = stored_program(&format!("{name}.g1"));
        assert!(program.to_g1b().unwrap() == file(&format!("{name}.g1b")), "{name}");
        assert!(program.to_json(false).as_bytes() == file(&format!("{name}.json")), "{name}");
    }
    let quirks = stored_program("quirks.g1");
    assert_eq!(quirks.to_json(true).as_bytes(), file("quirks.json"));
}
