//! g1's `.json` programs.

#![no_main]

use cartwheel_g1::Program;
use cartwheel_source::SourceFile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(program) = cartwheel_fuzz::accepted(Program::from_json(&SourceFile::decode("fuzz.json", data))) {
        let json = program.to_json(false);
        assert_eq!(Program::from_json(&SourceFile::new("again.json", &json)).unwrap().to_json(false), json);
        cartwheel_fuzz::compare_g1_engines(&program);
    }
});
