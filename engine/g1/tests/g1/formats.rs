//! Reading and writing `.g1b`, `.json`, the cartridge form and listings.

use cartwheel_g1::{G1, Program, disassemble};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_source::SourceFile;

use crate::support::*;

fn from_json(text: &str) -> Result<Program, String> {
    Program::from_json(&SourceFile::new("a.json", text)).map_err(|problems| problems.to_string())
}

#[test]
fn every_form_gives_the_program_back() {
    let odd = program("#words @50 {\n}\n#words @50 -1 -2\nmov $-3 1\njmp -9 1\njmp 99 0\ntick: start:");
    for original in ["data.g1", "sprites.g1", "quirks.g1", "shapes.g1"].map(stored_program).into_iter().chain([odd]) {
        let binary = original.to_g1b().unwrap();
        assert!(Program::looks_like_g1b(&binary));
        assert_eq!(Program::from_g1b("a", &binary).unwrap(), original);
        assert_eq!(from_json(&original.to_json(true)).unwrap(), original);
        assert_eq!(Program::from_bytes("a", &original.to_bytes()).unwrap(), original);
        assert_eq!(program(&disassemble(&original)), original);
    }
}

#[test]
fn log_and_lines_survive_where_the_form_has_room() {
    let original = program("tick:\n\nlog 1");
    assert_mentions(original.to_g1b().unwrap_err(), &["`log`", "test.g1:3", "putc"]);
    assert_eq!(from_json(&original.to_json(true)).unwrap().location(0).unwrap().line, 3);
    assert_eq!(from_json(&original.to_json(false)).unwrap().location(0), None);
    let first_version = Program::from_bytes("a", &file("version-1.program")).unwrap();
    assert_eq!((&first_version, first_version.location(0)), (&original, original.location(0)));
    assert_mentions(Program::from_bytes("a", &[3]).unwrap_err(), &["version 3"]);
}

#[test]
fn bad_json_is_explained() {
    for (text, cause) in [
        (r#"{"instructions":[["mvo",[1,2]]]}"#, "no instruction `mvo`"),
        (r#"{"instructions":[["mov",[1]]]}"#, "takes 2 operands"),
        (r#"{"instructions":[["mov",[1,2147483648]]]}"#, "32-bit"),
        (r#"{"instructions":[["mov",[1,"x"]]]}"#, "$16"),
        (r#"{"instructions":[],"data":[[127,[1,2]]]}"#, "do not fit"),
        (r#"{"instructions":[],"meta":{"memory":4000000000}}"#, "limits"),
        (r#"{"instructions":[],"meta":{"tickrate":0}}"#, "tickrate is 0"),
        ("{}", "instructions"),
        ("", "a.json"),
    ] {
        assert_mentions(from_json(text).unwrap_err(), &[cause, "a.json"]);
    }
    assert!(from_json(r#"{"instructions":[],"data":null,"tick":-1}"#).is_ok());
}

#[test]
fn damaged_files_are_refused_or_harmless() {
    let original = program("#words @20 1 2 3\nstart: mov 16 $20\ntick: rect $16 1 2 3\njmp 0 $2\nsetch 0 1 2 3");
    type Read = fn(&[u8]) -> Option<Program>;
    let forms: [(Vec<u8>, Read); 3] = [
        (original.to_g1b().unwrap(), |bytes| Program::from_g1b("a", bytes).ok()),
        (original.to_bytes(), |bytes| Program::from_bytes("a", bytes).ok()),
        (original.to_json(true).into(), |bytes| Program::from_json(&SourceFile::decode("a", bytes)).ok()),
    ];
    let mut random = fastrand::Rng::with_seed(2);
    for (good, read) in forms {
        assert!((0..good.len()).all(|length| read(&good[..length]).is_none()));
        for _ in 0..1500 {
            let mut bad = good.clone();
            bad[random.usize(..good.len())] = random.u8(..);
            let Some(damaged) = read(&bad).filter(|it| it.memory_size() < 1 << 16) else { continue };
            assert_eq!(program(&disassemble(&damaged)), damaged);
            let mut machine = G1::new(damaged, Engine::Fast);
            let _ = (machine.run(&Input::default(), 1000), machine.location(), machine.registers());
        }
    }
}
