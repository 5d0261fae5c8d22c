//! The mlg1 compiler and its outline. What compiles must also be stored, read again and run.

#![no_main]

use cartwheel_g1::{G1, Program};
use cartwheel_machine::{Input, Machine};
use cartwheel_mlg1::{Options, compile, outline};
use cartwheel_source::{MemoryFiles, SourceFile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = SourceFile::decode("fuzz.mlg1", data);
    for definition in outline(&source).definitions {
        assert_eq!(source.text()[definition.span], definition.name);
    }

    let files = MemoryFiles::default().with("a", data).with("a.mlg1", data).with("a.g1", "#words table 1 2");
    let options = Options { saved: vec!["total".to_owned()], ..Options::default() };
    let program = match compile(&source, &files, &options) {
        Ok((assembly, _)) => assembly.program,
        // Showing a message takes far longer than compiling, so one stands for all.
        Err(errors) => return assert!(errors.has_errors() && !errors.iter().next().unwrap().render(false).is_empty()),
    };

    let (width, height) = program.screen_size();
    if program.memory_size() <= 1 << 20 && width * height <= 1 << 18 {
        let mut machine = G1::portable(Program::from_bytes("fuzz", &program.to_bytes()).unwrap());
        let _ = machine.run(&Input::default(), 20_000);
        let _ = (machine.location(), machine.call_chain());
    }
});
