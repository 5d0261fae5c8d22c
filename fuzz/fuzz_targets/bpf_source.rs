//! The BPF assembler.

#![no_main]

use cartwheel_bpf::{Bpf, Options, assemble};
use cartwheel_source::{MemoryFiles, SourceFile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = MemoryFiles::default().with("a", data);
    let assembled = assemble(&SourceFile::decode("fuzz.asm", data), &files, &Options::default());
    if let Some((assembly, _)) = cartwheel_fuzz::accepted(assembled) {
        cartwheel_fuzz::run(&mut Bpf::new(assembly.program));
    }
});
