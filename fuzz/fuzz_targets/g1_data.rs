//! g1's `.g1d` data files.

#![no_main]

use cartwheel_g1::{Options, assemble};
use cartwheel_source::{MemoryFiles, SourceFile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let options = Options { data: Some(SourceFile::decode("fuzz.g1d", data)), ..Options::default() };
    let files = MemoryFiles::default().with("a", data);
    cartwheel_fuzz::accepted(assemble(&SourceFile::new("fuzz.g1", "#memory 999"), &files, &options));
});
