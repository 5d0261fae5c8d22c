//! Input scripts.

#![no_main]

use cartwheel_ibniz::SPEC;
use cartwheel_machine::InputScript;
use cartwheel_source::SourceFile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(script) = cartwheel_fuzz::accepted(InputScript::parse(&SourceFile::decode("fuzz", data), &SPEC)) {
        assert_eq!(InputScript::parse(&SourceFile::new("again", script.to_text(&SPEC)), &SPEC), Ok(script));
    }
});
