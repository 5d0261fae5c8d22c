//! The g1 assembler, and its programs on both engines.

#![no_main]

use cartwheel_g1::{Options, assemble};
use cartwheel_source::{MemoryFiles, SourceFile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = MemoryFiles::default().with("a", data);
    let assembled = assemble(&SourceFile::decode("fuzz.g1", data), &files, &Options::default());
    if let Some((assembly, _)) = cartwheel_fuzz::accepted(assembled) {
        cartwheel_fuzz::compare_g1_engines(&assembly.program);
    }
});
