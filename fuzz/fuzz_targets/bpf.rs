//! BPF code: run whole and interrupted, and disassembled.

#![no_main]

use cartwheel_bpf::{Bpf, CODE_START, Options, Program, assemble, disassemble};
use cartwheel_source::{MemoryFiles, SourceFile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let program = Program::from_bytes(&[&vec![0; CODE_START], data].concat()).unwrap();
    let source = SourceFile::new("fuzz.asm", disassemble(&program));
    let (again, _) = assemble(&source, &MemoryFiles::default(), &Options::default()).unwrap();
    assert!(again.program.as_bytes() == program.as_bytes());
    cartwheel_fuzz::compare_engines(|_| Bpf::new(program.clone()));
});
