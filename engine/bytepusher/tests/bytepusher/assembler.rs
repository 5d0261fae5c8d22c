//! ByteByteJump's own part of the assembler.

use cartwheel_bytepusher::{Assembly, Asset, BytePusher, MEMORY_BYTES, Options, assemble};
use cartwheel_machine::{Engine, Input, Machine};
use cartwheel_source::{MemoryFiles, SourceFile};

use crate::run_frame;

fn build(source: &str, assets: &[Asset]) -> Result<Assembly, String> {
    let options = Options { assets: assets.to_vec() };
    let assembled = assemble(&SourceFile::new("main.bbj", source), &MemoryFiles::default(), &options);
    assembled.map(|(assembly, _)| assembly).map_err(|errors| errors.to_string())
}

/// A machine for `source` with its screen in bank 2.
fn start(source: &str, assets: &[Asset]) -> BytePusher {
    let assembly =
        build(&format!("{source}\n#org 0x20000\nscreen: #space 0x10000"), assets).unwrap_or_else(|e| panic!("{e}"));
    BytePusher::new(&assembly.program, Engine::Fast).unwrap().with_lines(assembly.lines)
}

fn pixels<const N: usize>(machine: &mut BytePusher, buttons: u32) -> [i32; N] {
    run_frame(machine, buttons);
    std::array::from_fn(|index| machine.peek(0x20000 + index).unwrap())
}

#[test]
fn the_header_comes_from_labels_and_data_is_big_endian() {
    let source = "#byte -1 \"hi\"\nstart: COPY 1, 0x020304\ncopy 5 6 start\n#address here\n#const sound = 0x123400";
    let program = build(source, &[]).unwrap().program;
    assert_eq!(program[..11], [0, 0, 0, 0, 11, 1, 0x12, 0x34, 255, b'h', b'i']);
    assert_eq!(program[11..32], [0, 0, 1, 2, 3, 4, 0, 0, 20, 0, 0, 5, 0, 0, 6, 0, 0, 11, 0, 0, 29]);
}

#[test]
fn set_jump_idle_and_both_lookups() {
    let source = "set screen, 7\njump over\nset screen, 8\nover: lookup double, keys.low, screen + 1\n\
        lookup difference, keys.high, keys.low, screen + 2\nidle\nset screen, 9\n\
        #align 256\ndouble: #byte [2 * n % 256 for n in 0..256]\n\
        #align 0x10000\ndifference: #for row in 0..256\n#byte [(row - n) % 256 for n in 0..256]\n#end";
    assert_eq!(pixels(&mut start(source, &[]), 0x6405), [7, 10, 95]);
}

#[test]
fn comparisons_work_wherever_a_page_ends() {
    for gap in 180..260 {
        let source = format!(
            "#space {gap}\nstart: set screen 0\nset screen + 1, 0\njumpeq keys.low 3 a\nset screen 1\n\
             a: jumpne keys.low 0 b\nset screen + 1, 1\nb: idle"
        );
        let mut machine = start(&source, &[]);
        assert_eq!([3, 0, 4, 3].map(|key| pixels(&mut machine, key)), [[0, 0], [1, 1], [1, 0], [0, 0]]);
    }
}

#[test]
fn assets_are_aligned_named_and_mapped() {
    let asset =
        |name: &str, bytes: Vec<u8>, alignment| Asset { name: name.into(), bytes, alignment, ..Asset::default() };
    let assets =
        [asset("a", vec![4, 5, 6], 1), Asset { constants: vec![("width".into(), 9)], ..asset("b", vec![8], 0x1000) }];
    let source = "main: copy a + a.length - 1, screen\ncopy b, screen + 1\nset screen + 2, b.width\nidle";
    assert_eq!(pixels(&mut start(source, &assets), 0), [6, 8, 9]);
    let map = build("main: idle", &assets).unwrap().memory_map;
    let map: Vec<_> = map.iter().map(|region| (region.name.as_str(), region.start, region.length)).collect();
    assert_eq!(map[..2], [("header", 0, 8), ("main", 8, 9)]);
    assert_eq!(map[3..5], [("a", 0x300, 3), ("b", 0x1000, 1)]);
    let errors = build("idle", &[assets[0].clone(), asset("film", vec![0; MEMORY_BYTES], 1)]).map(drop).unwrap_err();
    assert!(errors.contains("`film` needs") && errors.contains("after `a`"), "{errors}");
}

#[test]
fn each_instruction_knows_its_line() {
    let mut machine = start("\nset screen 1\n\nidle", &[]);
    assert_eq!(machine.location().unwrap().to_string(), "main.bbj:2");
    machine.step(&Input::default()).unwrap();
    assert_eq!(machine.location().unwrap().line, 4);
}

#[test]
fn mistakes_are_explained() {
    let source = "code: cpoy 1 2\nlookup code 1 2\nscreen: set 1 256\ncopy 1 0x1000000\n#org 9\ntable: #byte 1\nx = 1";
    let errors = build(source, &[]).map(drop).unwrap_err();
    for part in
        ["`copy`?", "#align 0x100`", "#align 0x10000`", "not 256", "an address", "`table` overlaps `code`", "assign"]
    {
        assert!(errors.contains(part), "{part}: {errors}");
    }
    assert!(build("#org 0xFFFFFF\nidle", &[]).map(drop).unwrap_err().contains("does not fit"));
}
