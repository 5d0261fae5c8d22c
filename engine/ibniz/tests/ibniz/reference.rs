//! Pictures and sounds as release 1.18 gives them. `tests/reference/README.md` says where they come from.

use std::path::{Path, PathBuf};

use cartwheel_ibniz::SPEC;
use cartwheel_machine::{Input, Machine};

use crate::{ENGINES, finish_frame, start};

/// Colours are converted with other rounding, so a channel may be off by this much.
const COLOUR_SLACK: u8 = 2;

fn path(name: &str, extension: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference").join(name).with_extension(extension)
}

/// Runs a program on both engines, and compares it with whichever of picture and sound lie beside it.
fn check(name: &str, frames: u32, input: &Input) {
    let code = std::fs::read_to_string(path(name, "ib")).unwrap();
    let (picture, sound) = (path(name, "png"), path(name, "wav"));
    assert!(picture.exists() || sound.exists(), "{name} has nothing to be compared with");

    for engine in ENGINES {
        let (mut machine, mut samples) = (start(&code, engine), Vec::new());
        for _ in 0..frames {
            finish_frame(&mut machine, input);
            samples.extend_from_slice(machine.sound());
        }

        if picture.exists() {
            let expected = image::open(&picture).unwrap().into_rgba8().into_raw();
            let mut pairs = machine.picture().rgba.iter().zip(&expected);
            let first_wrong = pairs.position(|(got, expected)| got.abs_diff(*expected) > COLOUR_SLACK);
            assert_eq!((first_wrong, expected.len()), (None, 256 * 256 * 4), "the picture of {name}, {engine:?}");
        }
        if sound.exists() {
            let expected: Vec<i16> = hound::WavReader::open(&sound).unwrap().samples().map(Result::unwrap).collect();
            assert!(samples == expected, "the sound of {name}, {engine:?}");
        }
    }
}

fn check_each(names: &str, frames: u32) {
    names.split(' ').for_each(|name| check(name, frames, &Input::default()));
}

#[test]
fn pictures() {
    check_each("bitmap branches calls noise-lanes plasma rings running series stop swirl t-mode trails xor", 8);
}

#[test]
fn fractals() {
    check_each("escape orbit", 8);
}

#[test]
fn dialects_and_data() {
    check_each("getdata manual released", 8);
}

#[test]
fn each_operation_as_sound() {
    check_each("op-atan op-div op-mod op-mul op-ror op-shift op-sign op-sin op-sqrt", 8);
}

#[test]
fn sound_goes_round_its_ring() {
    check_each("empty", 70);
}

#[test]
fn programs_that_live_on_the_start() {
    check_each("start-difference start-product start-whereami", 30);
}

#[test]
fn pointer_and_buttons() {
    let bit = |name| 1 << SPEC.buttons.iter().position(|&button| button == name).unwrap();
    let buttons = bit("click") | bit("shift") | bit("left");
    check("pointer", 8, &Input { buttons, pointer: (200, 77), ..Input::default() });
}
