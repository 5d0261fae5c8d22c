//! Data entries, assets and the memory map.

use cartwheel_g1::{Asset, G1, Options, assemble};
use cartwheel_machine::{Engine, Machine};
use cartwheel_source::{MemoryFiles, SourceFile};

use crate::support::*;

fn words(text: &str, data: &str, count: usize) -> Vec<i32> {
    let options = Options { data: Some(SourceFile::new("test.g1d", data)), ..Options::default() };
    let program = build_with(&format!("#memory 400\n{text}"), &data_files(), &options).unwrap().0.program;
    let machine = G1::new(program, Engine::Fast);
    (40..40 + count).map(|address| machine.peek(address).unwrap()).collect()
}

#[test]
fn every_type_and_operation_inline_and_from_a_data_file() {
    let png: String = file("sprite.png").iter().map(|byte| format!("{byte:02x}")).collect();
    let cases: [(&str, &str, &[i32]); 8] = [
        ("string raw", "a; é", &[5, 97, 59, 32, 0xc3, 0xa9, 0]),
        ("string pack", "abcde", &[2, 0x61626364, 0x65303030]),
        ("bytes raw", "00fF 10", &[0, 255, 16]),
        ("BYTES Pack", "ffffffff01", &[-1, 0x01303030]),
        ("bytes img", &png, &[16, 16, 0xff00ff]),
        ("file raw", "five.bin", &[0, 127, 128, 255, 1, 0]),
        ("file pack", r".\five.bin", &[0x007f80ff, 0x01303030]),
        ("file img", "sprite.png", &[16, 16, 0xff00ff]),
    ];
    for (recipe, value, expected) in cases {
        for quote in ['"', '\'', '`'] {
            assert_eq!(words(&format!("@40 {recipe} {quote}{value}{quote} ; note"), "", expected.len()), expected);
        }
        assert_eq!(words("", &format!("; note\n\n40:\t{recipe} {value}  \n"), expected.len()), expected);
    }
    assert_eq!(words(r#"@40 file raw "five.bin" ; not "six.bin""#, "", 2), [0, 127]);
}

#[test]
fn files_are_found_beside_the_source_or_from_the_root() {
    let files = MemoryFiles::default().with("src/a", [1]).with("a", [2]).with("b", [3]);
    let source = SourceFile::new("src/main.g1", "@40 file raw 'a'\n@41 file raw 'b'\nstart: log $40\nlog $41");
    let program = assemble(&source, &files, &Options::default()).unwrap().0.program;
    assert_eq!(logged(&mut after(program, 1)), [1, 3]);
}

#[test]
fn assets_and_named_entries_are_placed_after_the_declared_memory() {
    let ship = Asset { name: "ship".into(), words: vec![7, 8, 9], constants: vec![("width".into(), 3)], place: None };
    let options = Options { assets: vec![ship], ..Options::default() };
    let text = "#memory 40\n@face file img 'sprite.png'\n#var x, y\n#array copy ship.length
        start: log face\nlog face.height\nlog ship\nlog $ship[2]\nlog ship.width\nlog $8";
    let (assembly, _) = build_with(text, &data_files(), &options).unwrap();
    assert_eq!(logged(&mut after(assembly.program, 1)), [45, 16, 303, 9, 3, 306]);
    let rows = ["40         2  2 variables", "42         3  copy", "303         3  ship", "306  in all"];
    assert_mentions(assembly.memory_map, &rows);
}

#[test]
fn overlaps_and_overflows_name_both_sides() {
    let (assembly, warnings) = build("@40 bytes raw '010203'\n@42 bytes raw '09'\nstart: log $42").unwrap();
    assert_mentions(warnings, &["test.g1:2 (words 42 to 42) overlaps", "test.g1:1 (words 40 to 42)"]);
    assert_eq!(logged(&mut after(assembly.program, 1)), [9]);
    assert_mentions(build("@127 bytes raw '0102'").unwrap_err(), &["words 127 to 128", "#memory 129"]);
    assert_mentions(build("#array a 30000000, b 4000000").unwrap_err(), &["`b`", "`a`", "33554432"]);
}

#[test]
fn the_first_form_of_data_file() {
    let cases: [(&str, &[i32]); 6] = [
        ("40 s hé; x", &[5, 104, 0xe9, 59, 32, 120, 0]),
        ("40\tb ff2a ", &[255, 42, 0]),
        ("40 f sprite.png", &[16, 16, 0xff00ff]),
        ("40 f five.bin", &[0, 127, 128, 255, 1, 0]),
        ("40 F sprite.png", &[0x89, 0x50, 0x4e]),
        ("; both forms\n40 b 01\n41: bytes raw 02", &[1, 2]),
    ];
    for (data, expected) in cases {
        assert_eq!(words("", data, expected.len()), expected, "{data}");
    }
    let options = Options { data: Some(SourceFile::new("test.g1d", "40 x 1")), ..Options::default() };
    assert_mentions(build_with("", &data_files(), &options).unwrap_err(), &["test.g1d:1", "s, b, f or F"]);
}
