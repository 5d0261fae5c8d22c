//! The ByteByteJump assembler.

#![no_main]

use cartwheel_bytepusher::{MEMORY_BYTES, Options, assemble};
use cartwheel_source::{MemoryFiles, SourceFile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = MemoryFiles::default().with("a", data);
    let assembled = assemble(&SourceFile::decode("fuzz.bbj", data), &files, &Options::default());
    if let Some((assembly, _)) = cartwheel_fuzz::accepted(assembled) {
        assert!(assembly.program.len() <= MEMORY_BYTES);
        assert!(assembly.memory_map.windows(2).all(|pair| pair[0].start + pair[0].length <= pair[1].start));
    }
});
