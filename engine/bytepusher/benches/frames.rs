//! The time of one frame, picture conversion included.
//!
//! `CARTWHEEL_BENCH_ROMS=FOLDER` adds every file in that folder to the built-in programs.

use std::fmt;

use cartwheel_bytepusher::BytePusher;
use cartwheel_machine::{Engine, Input, Machine};
use divan::Bencher;

const CODE: usize = 0x2_0000;

struct Rom(String, Vec<u8>);

impl fmt::Display for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Copies that run one after the other, showing bank 1, and then idle. Page 1 holds n + 1 for each n.
fn rom(name: &str, copies: impl Iterator<Item = [usize; 2]>) -> Rom {
    let mut bytes = vec![0, 0, 2, 0, 0, 1];
    bytes.resize(0x100, 0);
    bytes.extend((0..=255u8).map(|index| index.wrapping_add(1)));
    bytes.resize(CODE, 0);
    let mut push = |[from, to]: [usize; 2], step: usize| {
        let next = bytes.len() + step;
        bytes.extend([from, to, next].iter().flat_map(|address| (*address as u32).to_be_bytes().into_iter().skip(1)));
    };
    copies.for_each(|copy| push(copy, 9));
    push([8, 8], 0);
    Rom(name.to_owned(), bytes)
}

fn roms() -> Vec<Rom> {
    let look_up = |pixel: usize| [[0x1_0000 + pixel, CODE + 18 * pixel + 11], [0x100, 0x1_0000 + pixel]];
    let mut roms = vec![
        rom("copies", (0..0x1_0000).map(|pixel| [0x100 + pixel % 256, 0x1_0000 + pixel])),
        rom("look-ups", (0..0x8000).flat_map(look_up)),
        rom("idle", (0..0x100).flat_map(look_up)),
    ];
    for entry in std::env::var_os("CARTWHEEL_BENCH_ROMS").into_iter().flat_map(std::fs::read_dir).flatten().flatten() {
        roms.push(Rom(entry.file_name().to_string_lossy().into(), std::fs::read(entry.path()).unwrap()));
    }
    roms
}

fn started(rom: &Rom, engine: Engine) -> BytePusher {
    let mut machine = BytePusher::new(&rom.1, engine).unwrap();
    (0..10).for_each(|_| drop(machine.run(&Input::default(), u64::MAX)));
    machine
}

#[divan::bench(args = roms())]
fn fast(bencher: Bencher, rom: &Rom) {
    let mut machine = started(rom, Engine::Fast);
    bencher.bench_local(|| machine.run(&Input::default(), u64::MAX));
}

#[divan::bench(args = roms())]
fn interpreter(bencher: Bencher, rom: &Rom) {
    let mut machine = started(rom, Engine::Interpreter);
    bencher.bench_local(|| machine.run(&Input::default(), u64::MAX));
}

#[divan::bench(args = roms())]
fn save_state(bencher: Bencher, rom: &Rom) {
    let (machine, mut state) = (started(rom, Engine::Fast), Vec::new());
    bencher.bench_local(|| {
        state.clear();
        machine.save_state(divan::black_box(&mut state));
    });
}

fn main() {
    divan::main();
}
