//! BytePusher memory, on both engines.

#![no_main]

use cartwheel_bytepusher::BytePusher;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Each byte becomes an address in the first page, so that instructions meet each other.
    let program: Vec<u8> = [0, 0].into_iter().chain(data.iter().flat_map(|&byte| [0, 0, byte])).collect();
    cartwheel_fuzz::compare_engines(|engine| BytePusher::new(&program, engine).unwrap());
});
