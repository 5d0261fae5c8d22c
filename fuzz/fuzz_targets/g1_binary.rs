//! Damaged `.g1b` files: disassembled, and run on both engines.

#![no_main]

use std::sync::LazyLock;

use cartwheel_fuzz::{PROGRAMS, accepted, compare_g1_engines, damaged};
use cartwheel_g1::{Options, Program, assemble, disassemble};
use cartwheel_source::{MemoryFiles, SourceFile};

fn assembled(source: &str) -> Program {
    assemble(&SourceFile::new("fuzz.g1", source), &MemoryFiles::default(), &Options::default()).unwrap().0.program
}

static ORIGINAL: LazyLock<Vec<u8>> = LazyLock::new(|| assembled(PROGRAMS[0].2).to_g1b().unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(program) = accepted(Program::from_g1b("fuzz.g1b", &damaged(&ORIGINAL, data))) {
        assert!(assembled(&disassemble(&program)).to_g1b() == program.to_g1b());
        compare_g1_engines(&program);
    }
});
