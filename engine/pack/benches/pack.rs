//! Packing, at the usual size and at ten times that, and reading a description.

use std::fs;
use std::io::Cursor;

use cartwheel_machine::Picture;
use cartwheel_pack::export::{WavWriter, png_bytes};
use cartwheel_pack::{OpenOptions, Origin, describe, open, pack};
use divan::Bencher;
use tempfile::TempDir;

fn main() {
    divan::main();
}

fn project(machine: &str, entry: &str, source: &str, asset: &str, bytes: &[u8]) -> (TempDir, Origin) {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!("machine = '{machine}'\nentry = '{entry}'\n[assets]\nart = '{asset}'");
    for (name, bytes) in [("cartridge.toml", manifest.as_bytes()), (entry, source.as_bytes()), (asset, bytes)] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let origin = Origin::Path(folder.path().to_owned());
    (folder, origin)
}

/// Gradients with grain, which compress about as badly as a photograph.
fn photograph(side: u32) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut channel = |position: u32| (position * 240 / side) as u8 + random.u8(..12);
    let rgba: Vec<u8> = (0..side * side)
        .flat_map(|at| [channel(at % side), channel(at / side), channel((at % side + at / side) / 2), 255])
        .collect();
    png_bytes(Picture { width: side, height: side, rgba: &rgba })
}

fn g1_project(asset: &str, bytes: &[u8]) -> (TempDir, Origin) {
    project("g1", "main.g1", "tick:\ncolor 255 0 0\nrect 0 0 art.width 50", asset, bytes)
}

fn bench_pack(bencher: Bencher, (_folder, origin): (TempDir, Origin)) {
    bencher.bench(|| pack(&origin, &OpenOptions::default()).unwrap());
}

/// 2048x2048 has ten times the pixels of 648x648.
#[divan::bench(args = [648, 2048], sample_count = 5)]
fn g1_image(bencher: Bencher, side: u32) {
    bench_pack(bencher, g1_project("art.png", &photograph(side)));
}

#[divan::bench(args = [648, 2048], sample_count = 5)]
fn ibniz_image(bencher: Bencher, side: u32) {
    bench_pack(bencher, project("ibniz", "main.ib", "10r1+FFFF&@", "art.png", &photograph(side)));
}

#[divan::bench(args = [648, 2048], sample_count = 5)]
fn bytepusher_image(bencher: Bencher, side: u32) {
    bench_pack(bencher, project("bytepusher", "art.png", "", "art.png", &photograph(side)));
}

#[divan::bench(args = [200, 632], sample_count = 5)]
fn g1_tile_map(bencher: Bencher, side: usize) {
    let mut random = fastrand::Rng::with_seed(1);
    let csv: String =
        (1..=side * side).map(|at| format!("{}{}", random.u8(..9), if at % side == 0 { '\n' } else { ',' })).collect();
    bench_pack(bencher, g1_project("art.csv", csv.as_bytes()));
}

#[divan::bench(args = [10, 100], sample_count = 5)]
fn bytepusher_sound(bencher: Bencher, seconds: u32) {
    let samples: Vec<i16> = (0..44_100 * seconds).map(|at| (f64::from(at).powf(1.1).sin() * 9000.0) as i16).collect();
    let mut wav = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut wav, 44_100).unwrap();
    writer.push(&samples).and_then(|()| writer.finish()).unwrap();
    bench_pack(bencher, project("bytepusher", "art.wav", "", "art.wav", wav.get_ref()));
}

fn packed_photograph(side: u32) -> (TempDir, Origin) {
    let (folder, origin) = g1_project("art.png", &photograph(side));
    let path = folder.path().join("game.cart.png");
    fs::write(&path, pack(&origin, &OpenOptions::default()).unwrap().bytes).unwrap();
    (folder, Origin::Path(path))
}

#[divan::bench(args = [648, 2048])]
fn describe_cartridge(bencher: Bencher, side: u32) {
    let (_folder, origin) = packed_photograph(side);
    bencher.bench(|| describe(&origin).unwrap());
}

#[divan::bench(args = [648, 2048], sample_count = 5)]
fn open_cartridge(bencher: Bencher, side: u32) {
    let (_folder, origin) = packed_photograph(side);
    bencher.bench(|| open(&origin, &OpenOptions::default()).unwrap());
}
