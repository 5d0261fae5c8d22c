//! IBNIZ source, on both engines.

#![no_main]

use cartwheel_fuzz::{accepted, compare_engines};
use cartwheel_ibniz::Ibniz;
use cartwheel_machine::Engine;
use cartwheel_source::SourceFile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = SourceFile::decode("fuzz.ib", data);
    if accepted(Ibniz::new(&source, Engine::Interpreter)).is_some() {
        compare_engines(|engine| Ibniz::new(&source, engine).unwrap());
    }
});
